package org.mescore.analysis.internal.scan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Alleles;
import org.mescore.analysis.Inheritance;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

/** The one path of every scan of markers: a source gives them, filters remove some, sets or a coding transform the rest, and each phenotype tests them. */
final class MarkerScan {
    /** So many markers show whether the counted allele is usually the minor one. */
    private static final int SAMPLED = 200;

    private final Specification analysis;
    private final ScanPlan plan;
    private final MarkerSource source;
    private final List<Phenotype> phenotypes;
    private final @Nullable Burdens burdens;
    private final Map<Marker.Panel, AlleleCounter> counters = new ConcurrentHashMap<>();
    private final List<String> warnings = new ArrayList<>();

    MarkerScan(Specification analysis, ScanPlan plan, MarkerSource.Opener opener) {
        this.analysis = analysis;
        this.plan = plan;
        Map<String, List<Long>> places = new HashMap<>();
        Stream.concat(plan.conditions.stream(), plan.sets.values().stream().flatMap(List::stream))
                .forEach(name -> places.put(name, new ArrayList<>(1)));
        Set<String> unkept = new TreeSet<>(plan.names == null ? Set.of() : plan.names);
        Set<String> unexcluded = new TreeSet<>(plan.excluded == null ? Set.of() : plan.excluded);
        long[] count = new long[1];
        source = opener.open(analysis, plan, name -> {
            long place = count[0]++;
            Optional.ofNullable(places.get(name)).ifPresent(own -> own.add(place));
            unkept.remove(name);
            unexcluded.remove(name);
        });
        Map<String, double[]> conditions = conditions(places);
        Map<String, Specification> responses = plan.outcomes == null
                ? Map.of("", analysis)
                : OutcomeScan.phenotypes(analysis, plan.outcomes, warnings);
        phenotypes = responses.entrySet().stream()
                .map(own -> named(
                        own.getKey(),
                        () -> new Phenotype(own.getKey(), own.getValue(), plan, source, conditions, responses.size())))
                .toList();
        warnOfPhenotypes();
        warnings.addAll(source.warnings());
        warnOfNames(unkept, "keep");
        warnOfNames(unexcluded, "exclude");
        burdens = plan.sets.isEmpty()
                ? null
                : new Burdens(source, plan, places, this::counter, analysis.execution.threads());
        warnings.addAll(burdens == null ? List.of() : burdens.warnings());
        checkAlleles();
    }

    /** Has a refusal name the phenotype that it is about. */
    private static <T> T named(String phenotype, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw phenotype.isEmpty() ? e : new InputException("For " + phenotype + ": " + e.getMessage(), e);
        }
    }

    private Map<String, double[]> conditions(Map<String, List<Long>> places) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (String name : plan.conditions) {
            List<Long> own = places.getOrDefault(name, List.of());
            Studies.require(
                    !own.isEmpty(), "No marker is named " + Wording.quote(name) + ", so it cannot be conditioned on.");
            own.forEach(place -> source.forEach(
                    place,
                    place + 1,
                    marker -> columns.put(
                            name + (own.size() == 1 ? "" : " (" + (own.indexOf(place) + 1) + ")"),
                            marker.copies().get())));
        }
        return columns;
    }

    /** What holds for every phenotype is said once. */
    private void warnOfPhenotypes() {
        List<List<String>> all =
                phenotypes.stream().map(own -> named(own.name, own::check)).toList();
        Set<String> found = new LinkedHashSet<>();
        IntStream.range(0, all.size())
                .forEach(k -> all.get(k)
                        .forEach(warning -> found.add(
                                all.stream().allMatch(other -> other.contains(warning))
                                        ? warning
                                        : "For " + phenotypes.get(k).name + ": " + warning)));
        warnings.addAll(found);
        if (plan.matchesIds()) {
            plan.dotWarning(phenotypes.get(0).frame.coding().swept()).ifPresent(warnings::add);
        }
    }

    private void warnOfNames(Set<String> unseen, String purpose) {
        if (!unseen.isEmpty()) {
            warnings.add("The markers lack " + unseen.size() + " of the names to " + purpose + ": "
                    + Wording.all(List.copyOf(unseen)) + ".");
        }
    }

    /** Counts among the rows that some phenotype fits. */
    private AlleleCounter counter(Marker.Panel panel) {
        return counters.computeIfAbsent(
                panel,
                own -> new AlleleCounter(
                        phenotypes.stream()
                                .flatMapToInt(Phenotype::rows)
                                .filter(own.rows())
                                .sorted()
                                .distinct()
                                .toArray(),
                        new double[0]));
    }

    private void checkAlleles() {
        boolean columns = plan.inputs.isEmpty();
        boolean coded = plan.inheritance != Inheritance.ADDITIVE && burdens == null;
        if (coded || (columns && plan.readsAlleles())) {
            List<Alleles> sample = new ArrayList<>();
            source.forEach(
                    0,
                    columns ? source.size() : Math.min(SAMPLED, source.size()),
                    marker -> sample.add(
                            counter(marker.panel()).of(marker.copies().get(), marker)));
            plan.majorWarning(
                            sample.subList(0, coded ? Math.min(SAMPLED, sample.size()) : 0),
                            columns
                                    ? "For the other allele, replace each column by 2 less its values."
                                    : "Choose the other with Scan.withCountedAllele.")
                    .ifPresent(warnings::add);
        }
    }

    Scans.Prepared prepared() {
        long size = burdens == null ? source.size() : burdens.size();
        String whole = Wording.count(size, burdens == null ? "marker" : "set");
        Map<String, Long> filters = new LinkedHashMap<>();
        plan.siteFilters().forEach(why -> filters.put(why, 0L));
        if (burdens != null) {
            plan.alleleFilters().forEach(why -> filters.put(why, 0L));
        }
        Stream.concat(burdens == null ? plan.alleleFilters() : Stream.empty(), plan.countFilter().stream())
                .forEach(why -> phenotypes.forEach(own -> filters.put(key(why, own), 0L)));
        return new Scans.Prepared(
                new Scans.Shape(
                        analysis.type(),
                        source.autosomes(),
                        plan.outcomes == null
                                ? List.of()
                                : phenotypes.stream().map(own -> own.name).toList(),
                        burdens != null,
                        plan.interaction != null),
                plan,
                size,
                (from, to, tasks) -> {
                    Consumer<Marker> each = marker -> tasks.accept(fitted -> run(marker, fitted));
                    if (burdens == null) {
                        source.forEach(from, to, each);
                    } else {
                        burdens.forEach(from, to, each);
                    }
                },
                analysis.execution.threads(),
                analysis.table.rows(),
                new Scans.Filters(
                        filters,
                        why -> burdens == null
                                        || Burdens.EMPTY.equals(why)
                                        || plan.countFilter()
                                                .filter(why::startsWith)
                                                .isPresent()
                                        || why.startsWith(Phenotype.UNPREDICTED)
                                ? whole
                                : Wording.count(burdens.variants(), "variant") + " in sets"),
                warnings,
                () -> Scans.fingerprint(
                        analysis,
                        source.stamp()
                                + phenotypes.stream().map(Phenotype::stamp).toList()));
    }

    private static String key(String why, Phenotype phenotype) {
        return phenotype.name.isEmpty() ? why : why + ", for " + phenotype.name;
    }

    private Scans.Outcome run(Marker marker, boolean fitted) {
        Map<String, Long> removed = new LinkedHashMap<>(marker.parts().removed());
        if (!marker.removal().isEmpty()) {
            removed.put(marker.removal(), 1L);
            return new Scans.Outcome(removed, 0, List.of());
        }
        List<ScanFit> fits = new ArrayList<>();
        int rows = 0;
        // Without a filter on alleles, a row that an earlier run has written needs no decoding.
        double[] copies = fitted || plan.readsAlleles() ? marker.copies().get() : new double[0];
        for (Phenotype phenotype : phenotypes) {
            String why = phenotype.removal(marker.panel());
            if (why.isEmpty() && copies.length > 0) {
                why = test(marker, copies, phenotype, fitted ? fits::add : null);
            }
            if (why.isEmpty()) {
                rows++;
            } else {
                removed.put(key(why, phenotype), 1L);
            }
        }
        return new Scans.Outcome(removed, rows, fits);
    }

    /** Returns why the marker is removed for this phenotype, or else hands on its fit if that is wanted. */
    private String test(Marker marker, double[] copies, Phenotype phenotype, @Nullable Consumer<ScanFit> wanted) {
        Markers model;
        try {
            model = phenotype.model(marker.panel());
        } catch (InputException refusal) {
            if (wanted != null) {
                wanted.accept(ScanFit.refused(marker.name(), phenotype.analysis, refusal, phenotype.frame.labels())
                        .of(new ScanFit.Subject(
                                marker.variant(),
                                null,
                                phenotype.name,
                                marker.parts().variants())));
            }
            return "";
        }
        boolean single = burdens == null;
        Alleles alleles = model.counter()
                .of(copies, marker.panel().ploidy(), single && marker.panel().imputed());
        String why = alleles == null
                ? ""
                : single ? plan.removal(alleles, marker.panel().imputed()) : plan.scarcity(alleles);

        if (why.isEmpty() && wanted != null) {
            wanted.accept(model.fit(marker.name(), plan.coded(copies), alleles != null)
                    .warned(marker.parts().warnings())
                    .of(new ScanFit.Subject(
                            marker.variant(),
                            alleles,
                            phenotype.name,
                            marker.parts().variants())));
        }
        return why;
    }
}
