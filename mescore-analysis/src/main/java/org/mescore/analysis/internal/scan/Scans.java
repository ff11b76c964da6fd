package org.mescore.analysis.internal.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.mescore.analysis.Alleles;
import org.mescore.analysis.Inheritance;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Wording;
import org.mescore.core.Link;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.Table;
import org.mescore.data.internal.frame.ModelFrame;

/** Checks each kind of scan's inputs, and makes its fits. */
public final class Scans {

    /** Hands on the tasks from one position up to another. */
    public interface Source {
        void forEach(long from, long to, Consumer<Task> tasks);
    }

    /** One marker or outcome, still to be filtered and, if asked, fitted. */
    public interface Task {
        Outcome run(boolean fitted);
    }

    /** A task's fit, or why a filter removed it, or neither. */
    public record Outcome(Optional<String> removal, Optional<ScanFit> fit) {
        static Outcome removed(String why) {
            return new Outcome(Optional.of(why), Optional.empty());
        }

        static Outcome of(boolean fitted, Supplier<ScanFit> fit) {
            return new Outcome(Optional.empty(), fitted ? Optional.of(fit.get()) : Optional.empty());
        }
    }

    /** A scan whose inputs have been checked; {@code all} counts its tasks in all parts. */
    public record Prepared(
            ModelType type,
            ScanPlan plan,
            long all,
            Source source,
            int threads,
            List<String> warnings,
            Supplier<String> fingerprint) {
        public long start() {
            return plan.edge(all, 0);
        }

        public long end() {
            return plan.edge(all, 1);
        }

        public Map<String, Long> filters() {
            return plan.filters();
        }

        /** Whether some tasks may have no result. */
        public boolean isFiltered() {
            return plan.readsAlleles() || !plan.filters().isEmpty();
        }
    }

    private Scans() {}

    static List<String> matching(Specification analysis, String pattern, Predicate<String> matches) {
        List<String> names = analysis.table.names().stream()
                .filter(name -> matches.test(name) && !analysis.hasRole(name))
                .toList();
        for (String part : pattern.split(",", -1)) {
            Studies.require(
                    analysis.table.names().stream().anyMatch(Glob.of(part)),
                    "No column matches " + Wording.quote(part) + ".");
        }
        Studies.require(
                !names.isEmpty(), "Every column that matches " + Wording.quote(pattern) + " is already in the model.");
        return names;
    }

    static String fingerprint(Specification analysis, ModelFrame frame, Object source) {
        return String.join(
                " ",
                frame.hash(),
                // A run whose rows have other fields or meanings cannot be continued.
                "dosages",
                analysis.type().id(),
                analysis.type().link().map(Link::label).orElse(""),
                Methods.settings(analysis.method, analysis.settings).options().toString(),
                analysis.method.id(),
                analysis.settings.intervals().map(Intervals::label).orElse("default"),
                Wording.exact(analysis.settings.level()),
                source
                        + (analysis.precision ? " precision" : "")
                        + (analysis.isRobust() ? " robust " + analysis.sampling : "")
                        + (analysis.ties == null ? "" : " " + analysis.ties)
                        + String.join(" ", frame.levels()));
    }

    /** A hash of some columns' names and cells. */
    private static long stamp(Table table, List<String> names) {
        long hash = 0;
        for (String name : names) {
            Column column = table.column(name);
            int cells;
            try {
                cells = Arrays.hashCode(column.numbers());
            } catch (InputException notNumbers) {
                cells = String.valueOf(notNumbers.getMessage()).hashCode();
            }
            hash = (hash * 0x9E3779B97F4A7C15L + name.hashCode()) * 0x9E3779B97F4A7C15L + cells;
        }
        return hash;
    }

    public static Prepared markers(Specification analysis, ScanPlan plan, String pattern, Predicate<String> matches) {
        Studies.require(
                plan.regions.isEmpty(), "Columns of a table have no positions, so a region needs a file of genotypes.");
        Table table = analysis.table;
        Set<String> own = analysis.formula.columns();
        List<String> names = matching(analysis, pattern, matches.and(name -> !own.contains(name)));

        ModelFrame frame = analysis.frame(
                table,
                analysis.formula,
                matches.and(name -> !own.contains(name))
                        .or(name -> plan.covariates != null && GenotypeScan.identifies(plan, name)),
                List.of());
        Markers test = new Markers(analysis, frame, names.size());
        for (String name : names) {
            double[] values = table.column(name).numbers();
            Studies.require(
                    !plan.readsAlleles() || test.alleles(values, 2, false) != null,
                    "Filters and codings of alleles need values from 0 to 2, but column " + Wording.quote(name)
                            + " has others.");
        }
        List<String> warnings = new ArrayList<>(test.warnings());
        if (plan.covariates != null) {
            plan.dotWarning(frame.coding().swept()).ifPresent(warnings::add);
        }
        if (plan.inheritance != Inheritance.ADDITIVE) {
            plan.majorWarning(
                            names.stream()
                                    .limit(ScanPlan.SAMPLED)
                                    .map(name -> Objects.requireNonNull(
                                            test.alleles(table.column(name).numbers(), 2, false)))
                                    .toList(),
                            "For the other allele, replace each column by 2 less its values.")
                    .ifPresent(warnings::add);
        }
        List<String> inModel = own.stream().filter(matches).toList();
        if (!inModel.isEmpty()) {
            warnings.add("Not scanned, because the formula uses them: " + Wording.all(inModel) + ".");
        }
        return new Prepared(
                analysis.type(),
                plan,
                names.size(),
                (from, to, tasks) -> names.subList((int) from, (int) to)
                        .forEach(name -> tasks.accept(fitted -> {
                            if (plan.names != null && !plan.names.contains(name)) {
                                return Outcome.removed(plan.unlisted());
                            }
                            double[] values = table.column(name).numbers();
                            Alleles alleles = test.alleles(values, 2, false);
                            return Optional.ofNullable(alleles)
                                    .flatMap(plan::removal)
                                    .map(Outcome::removed)
                                    .orElseGet(() -> Outcome.of(
                                            fitted,
                                            () -> test.fit(name, plan.coded(values))
                                                    .of(null, alleles)));
                        })),
                analysis.execution.threads(),
                warnings,
                () -> fingerprint(analysis, frame, stamp(table, names)));
    }
}
