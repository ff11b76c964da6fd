package org.mescore.analysis.internal.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Alleles;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.data.Variant;

/**
 * Turns the variants of each set into one marker: the most copies that a sample has of any of them. A sample that has no call of any has none. Sets
 * come in the order in which their last variants do, so only those that are under way are held.
 */
final class Burdens {
    static final String EMPTY = "that the filters leave no variant";

    /** So many variants are decoded at a time, on all threads. */
    private static final int BATCH = 32;

    /** A set, and the numbers of its earliest and its last variant in the source. */
    private record Span(String name, long first, long last) {}

    /** One variant's copies, or why it is removed. */
    private record Decoded(double[] copies, String removal, boolean major) {}

    /** A set whose variants are still arriving. */
    private static final class Burden {
        final Marker leading;
        double @Nullable [] copies;
        int variants;
        int major;
        boolean mixed;

        Burden(Marker leading) {
            this.leading = leading;
        }

        void add(Marker variant, Decoded own) {
            double[] most = copies == null ? own.copies.clone() : copies;
            for (int i = 0; i < most.length; i++) {
                most[i] = own.copies[i] > most[i] || Double.isNaN(most[i]) ? own.copies[i] : most[i];
            }
            copies = most;
            variants++;
            major += own.major ? 1 : 0;
            Marker.Panel panel = leading.panel();
            mixed |= !panel.chromosome().equals(variant.panel().chromosome())
                    || panel.ploidy() != variant.panel().ploidy()
                    || (panel.sexes() == null) != (variant.panel().sexes() == null);
        }
    }

    private static final Marker.Panel MIXED = new Marker.Panel(
            row -> true,
            null,
            2,
            "",
            false,
            "The set's variants lie on chromosomes that are fitted in different ways.");

    private final MarkerSource source;
    private final ScanPlan plan;
    private final Function<Marker.Panel, AlleleCounter> counters;
    private final int threads;
    private final List<Span> sets = new ArrayList<>();

    /** For each variant's name, the places of its sets. */
    private final Map<String, List<Integer>> owners = new HashMap<>();

    private final long variants;
    private final List<String> warnings = new ArrayList<>();

    /** {@code places} has the numbers of the source's markers that have each name of the sets. */
    Burdens(
            MarkerSource source,
            ScanPlan plan,
            Map<String, List<Long>> places,
            Function<Marker.Panel, AlleleCounter> counters,
            int threads) {
        this.source = source;
        this.plan = plan;
        this.counters = counters;
        this.threads = threads;
        List<String> empty = new ArrayList<>();
        plan.sets.forEach((name, members) -> {
            LongSummaryStatistics range = members.stream()
                    .flatMap(id -> places.getOrDefault(id, List.of()).stream())
                    .mapToLong(Long::longValue)
                    .summaryStatistics();
            if (range.getCount() == 0) {
                empty.add(name);
            } else {
                sets.add(new Span(name, range.getMin(), range.getMax()));
            }
        });
        sets.sort(Comparator.comparingLong(Span::last));
        IntStream.range(0, sets.size())
                .forEach(k -> plan.sets
                        .getOrDefault(sets.get(k).name, List.of())
                        .forEach(id -> owners.computeIfAbsent(id, key -> new ArrayList<>())
                                .add(k)));
        variants = owners.keySet().stream()
                .mapToLong(id -> places.getOrDefault(id, List.of()).size())
                .sum();
        List<String> lacking = plan.sets.values().stream()
                .flatMap(List::stream)
                .distinct()
                .filter(id -> places.getOrDefault(id, List.of()).isEmpty())
                .toList();
        Studies.require(
                !sets.isEmpty(),
                "No variant of the sets is among the markers: " + Wording.all(lacking)
                        + ". A line has the set, and then the variant's id.");
        if (!lacking.isEmpty()) {
            warnings.add("The markers lack " + Wording.count(lacking.size(), "variant") + " of the sets: "
                    + Wording.all(lacking) + "."
                    + (empty.isEmpty() ? "" : " That leaves nothing of " + Wording.all(empty) + "."));
        }
    }

    long size() {
        return sets.size();
    }

    /** How many of the source's markers are in some set. */
    long variants() {
        return variants;
    }

    List<String> warnings() {
        return warnings;
    }

    /** Hands on the sets with the numbers from one up to another. */
    void forEach(long from, long to, Consumer<Marker> each) {
        if (from >= to) {
            return;
        }
        Pass pass = new Pass((int) from, (int) to, each);
        source.forEach(pass.place, sets.get((int) to - 1).last + 1, pass::accept);
        pass.flush();
    }

    private Decoded decode(Marker variant) {
        if (!variant.removal().isEmpty()) {
            return new Decoded(new double[0], variant.removal(), false);
        }
        double[] copies = variant.copies().get();
        Alleles alleles = counters.apply(variant.panel()).of(copies, variant);
        boolean major = alleles.frequency() > 0.5;
        int ploidy = variant.panel().ploidy();
        // A variant that is kept for being rare must count its rare allele.
        boolean flipped = major && plan.maxFrequency < 0.5;
        return new Decoded(
                flipped ? Arrays.stream(copies).map(own -> ploidy - own).toArray() : copies,
                plan.removal(alleles, variant.panel().imputed()),
                major && !flipped);
    }

    /** One walk through the source. */
    private final class Pass {
        private final int end;
        private final Consumer<Marker> each;
        private final List<Marker> waiting = new ArrayList<>();
        private final Map<Integer, Burden> open = new HashMap<>();
        private final Map<String, Long> removed = new LinkedHashMap<>();

        /** The next set to hand on, and the number of the next variant. */
        private int next;

        private long place;

        Pass(int from, int to, Consumer<Marker> each) {
            next = from;
            end = to;
            this.each = each;
            place = sets.subList(from, to).stream().mapToLong(Span::first).min().orElseThrow();
        }

        private Stream<Integer> setsOf(Marker variant) {
            return owners.getOrDefault(variant.name(), List.of()).stream().filter(k -> k >= next && k < end);
        }

        void accept(Marker variant) {
            if (setsOf(variant).findAny().isPresent()) {
                waiting.add(variant);
            }
            place++;
            if (waiting.size() == BATCH) {
                flush();
            }
        }

        void flush() {
            List<Decoded> decoded = Execution.map(waiting.size(), threads, k -> decode(waiting.get(k)));
            for (int k = 0; k < waiting.size(); k++) {
                Marker variant = waiting.get(k);
                Decoded own = decoded.get(k);
                if (own.removal.isEmpty()) {
                    setsOf(variant)
                            .forEach(set -> open.computeIfAbsent(set, key -> new Burden(variant))
                                    .add(variant, own));
                } else {
                    removed.merge(own.removal, 1L, Long::sum);
                }
            }
            waiting.clear();
            for (; next < end && sets.get(next).last < place; next++) {
                each.accept(marker(sets.get(next).name, open.remove(next), new LinkedHashMap<>(removed)));
                removed.clear();
            }
        }
    }

    private static Marker marker(String name, @Nullable Burden set, Map<String, Long> removed) {
        if (set == null) {
            return new Marker(
                    name, null, Marker.Panel.ALL, EMPTY, () -> new double[0], new Marker.Parts(0, removed, List.of()));
        }
        double[] copies = Objects.requireNonNull(set.copies);
        Variant first = set.leading.variant();
        return new Marker(
                name,
                first == null ? null : new Variant(first.chromosome(), name, first.position(), "", ""),
                set.mixed ? MIXED : set.leading.panel(),
                "",
                () -> copies,
                new Marker.Parts(
                        set.variants,
                        removed,
                        set.major == 0
                                ? List.of()
                                : List.of(
                                        "The counted allele is the major one in " + Wording.count(set.major, "variant")
                                                + " of this set, which then decides its burden. Keep the rare ones with Scan.withMaxAlleleFrequency.")));
    }
}
