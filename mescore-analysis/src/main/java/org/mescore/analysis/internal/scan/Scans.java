package org.mescore.analysis.internal.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Intervals;
import org.mescore.api.Wording;
import org.mescore.core.Link;
import org.mescore.core.model.ModelType;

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

    /**
     * What became of a task.
     *
     * @param removed how many each filter removed
     * @param rows how many results it has, which are its fits if those were asked for
     */
    public record Outcome(Map<String, Long> removed, int rows, List<ScanFit> fits) {}

    /**
     * What a scan's rows are like.
     *
     * @param phenotypes that each marker is tested for; empty for the formula's response
     */
    public record Shape(ModelType type, int autosomes, List<String> phenotypes, boolean ofSets, boolean interacts) {}

    /**
     * The filters that were asked for, each with a count of 0.
     *
     * @param among what a filter removes from, such as "200 markers"
     */
    public record Filters(Map<String, Long> asked, UnaryOperator<String> among) {
        static final Filters NONE = new Filters(Map.of(), why -> "");
    }

    /** A scan whose inputs have been checked. {@code all} counts its tasks in all parts, and {@code samples} the rows of its table. */
    public record Prepared(
            Shape shape,
            ScanPlan plan,
            long all,
            Source source,
            int threads,
            int samples,
            Filters filters,
            List<String> warnings,
            Supplier<String> fingerprint) {
        public long start() {
            return plan.edge(all, 0);
        }

        public long end() {
            return plan.edge(all, 1);
        }
    }

    private Scans() {}

    public static Prepared prepare(Specification given, ScanPlan plan) {
        Studies.require(
                !plan.inputs.isEmpty() || (plan.counted == null && plan.autosomes == 0),
                "Scan.withCountedAllele and Scan.withAutosomes need a file of genotypes; a table's columns have no alleles or chromosomes.");
        List<String> warnings = new ArrayList<>();
        Specification analysis = SampleLists.applied(given, plan, warnings);
        String columns = plan.markers;
        Prepared own = plan.term != null
                ? OutcomeScan.prepare(analysis, plan, Objects.requireNonNull(plan.outcomes), plan.term)
                : new MarkerScan(
                                analysis,
                                plan,
                                columns == null
                                        ? FileMarkers::new
                                        : (table, same, seen) -> new TableMarkers(table, same, columns, seen))
                        .prepared();
        own.warnings.addAll(0, warnings);
        return own;
    }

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

    static String fingerprint(Specification analysis, String data) {
        return String.join(
                " ",

                // A run whose rows have other fields or meanings cannot be continued.
                "positions",
                analysis.type().id(),
                analysis.type().link().map(Link::label).orElse(""),
                Methods.settings(analysis.method, analysis.settings).options().toString(),
                analysis.method.id(),
                analysis.settings.intervals().map(Intervals::label).orElse("default"),
                Wording.exact(analysis.settings.level()),
                data
                        + (analysis.precision ? " precision" : "")
                        + (analysis.isRobust() ? " robust " + analysis.sampling : "")
                        + (analysis.hazard == null ? "" : " " + analysis.hazard)
                        + (analysis.ties == null ? "" : " " + analysis.ties));
    }
}
