package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.mescore.analysis.ScanRow;
import org.mescore.api.Coefficient;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Wald;

/** A scan's rows, and what its report needs of them. Points are pooled by position, so memory stays bounded. */
public final class ScanSummary {
    private static final int TOP = 10;

    /** Points that fall in one cell of this grid are drawn once. */
    private static final int COLUMNS = 500;

    private static final int LEVELS_PER_UNIT = 25;

    /** The steps of -log10 p in the histogram, which gives the median. */
    private static final double STEPS = 2000;

    /** The median of chi-squared on one degree of freedom. */
    private static final double MEDIAN = 0.4549364231195724;

    /** What is kept of one row. */
    public record Entry(
            String name,
            String chromosome,
            boolean answered,
            boolean warned,
            double estimate,
            double log10P,
            double error,
            boolean written) {
        public static Entry of(ScanRow row, boolean written) {
            return new Entry(
                    row.name(),
                    row.chromosome().orElse(""),
                    row.status() == Status.CONVERGED && row.fault().isEmpty(),
                    !row.warnings().isEmpty(),
                    row.coefficient().estimate(),
                    row.coefficient().log10P(),
                    Double.isNaN(row.impliedStdError()) ? row.coefficient().stdError() : row.impliedStdError(),
                    written);
        }

        String line() {
            return String.join(
                    "\t",
                    Wording.plain(name),
                    Wording.plain(chromosome),
                    String.valueOf(answered),
                    String.valueOf(warned),
                    String.valueOf(estimate),
                    String.valueOf(log10P),
                    String.valueOf(error),
                    String.valueOf(written));
        }

        static Optional<Entry> parse(String line) {
            String[] parts = line.split("\t", -1);
            try {
                return parts.length != 8
                        ? Optional.empty()
                        : Optional.of(new Entry(
                                parts[0],
                                parts[1],
                                Boolean.parseBoolean(parts[2]),
                                Boolean.parseBoolean(parts[3]),
                                Double.parseDouble(parts[4]),
                                Double.parseDouble(parts[5]),
                                Double.parseDouble(parts[6]),
                                Boolean.parseBoolean(parts[7])));
            } catch (NumberFormatException e) {
                return Optional.empty();
            }
        }
    }

    private final long total;
    private final Chart manhattan = new Chart(
                    "Manhattan plot; the rule marks 0.05 over the number of tests", "In input order", "-log10 p")
            .panorama();
    private final Set<Long> drawnInColumn = new HashSet<>();
    private final TreeMap<Long, Long> histogram = new TreeMap<>(Comparator.reverseOrder());
    private final List<Entry> top = new ArrayList<>();
    private long count;
    private long unanswered;
    private long warned;
    private long tested;

    private long unwritten;
    private final Optional<String> ratio;
    private final double level;
    /** The highest point of each column of the plot. */
    private final Map<Long, Peak> peaks = new TreeMap<>();

    private record Peak(String name, long place, double height) {}

    public ScanSummary(long total, Optional<String> ratio, double level) {
        this.total = total;
        this.ratio = ratio;
        this.level = level;
    }

    public long count() {
        return count;
    }

    public void add(Entry entry) {
        if (count * COLUMNS / total != (count - 1) * COLUMNS / total) {
            drawnInColumn.clear();
        }
        count++;
        unwritten += entry.written ? 0 : 1;
        unanswered += entry.answered ? 0 : 1;
        warned += entry.answered && entry.warned ? 1 : 0;
        if (Double.isFinite(entry.log10P)) {
            tested++;
            histogram.merge(
                    Math.round(-entry.log10P * (entry.log10P > -1 ? STEPS : STEPS / 20)) * (entry.log10P > -1 ? 1 : 20),
                    1L,
                    Long::sum);
            if (drawnInColumn.add(Math.round(-entry.log10P * LEVELS_PER_UNIT))) {
                manhattan.dot(entry.chromosome, (double) count, -entry.log10P);
            }
            peaks.merge(
                    count * COLUMNS / total,
                    new Peak(entry.name, count, -entry.log10P),
                    (one, two) -> two.height > one.height ? two : one);
            if (top.size() < TOP || entry.log10P < top.get(TOP - 1).log10P) {
                top.add(entry);
                top.sort(Comparator.comparingDouble(Entry::log10P));
                top.subList(Math.min(TOP, top.size()), top.size()).clear();
            }
        }
    }

    /** What the filters removed, and the rows that need care. */
    public List<String> warnings(Map<String, Long> removed) {
        List<String> warnings = new ArrayList<>();
        removed.forEach((why, number) ->
                warnings.add("Removed " + number + " of " + Wording.count(total, "marker") + ": those " + why + "."));
        if (unwritten > 0) {
            warnings.add(
                    unwritten + " of " + count
                            + " rows are not written: GWAS-SSF needs one estimate, a test, a human chromosome, a position, and alleles of A, C, G and T. The other formats have them all.");
        }
        if (unanswered > 0) {
            warnings.add(unanswered + " of " + count
                    + " rows have no answer; each has its status, and any cause under 'warning'.");
        }
        if (warned > 0) {
            warnings.add(warned + " of " + count
                    + " rows have an answer that needs care; 'warning' says why, in every format but ssf.");
        }
        return warnings;
    }

    /** The median test statistic over what it would be without any association. */
    private double inflation() {
        long rank = 0;
        for (Map.Entry<Long, Long> step : histogram.entrySet()) {
            rank += step.getValue();
            if (2 * rank >= tested) {
                return Math.pow(Wald.deviate(-step.getKey() / STEPS), 2) / MEDIAN;
            }
        }
        return Double.NaN;
    }

    public Page page(String title) {
        double z = Wald.critical(level, Double.POSITIVE_INFINITY);
        TextTable table = new TextTable()
                .add(List.of(
                        "",
                        "Chromosome",
                        ratio.orElse("Estimate") + " (" + Wording.percent(level) + " CI)",
                        "p-value"));
        top.forEach(entry -> table.add(List.of(
                entry.name + (entry.warned ? " (has a warning)" : ""),
                entry.chromosome,
                Double.isNaN(entry.estimate)
                        ? ""
                        : PaperTables.figures(
                                Coefficient.of("", entry.estimate, entry.error)
                                        .withInference(
                                                entry.estimate - z * entry.error,
                                                entry.estimate + z * entry.error,
                                                entry.log10P),
                                ratio.isPresent()),
                Wording.pValue(entry.log10P))));
        return new Page(title)
                .line(Wording.count(count, "fit") + ", " + tested + " with a test."
                        + (tested == 0
                                ? ""
                                : " The inflation factor, from the median p-value, is "
                                        + Wording.rounded(inflation(), 3) + "."))
                .table("The smallest p-values", table)
                .small("Intervals are normal ones; beside a likelihood-ratio test, that which has the same p-value.");
    }

    public List<Chart> charts() {
        Chart qq = new Chart("QQ plot", "Expected -log10 p", "Observed -log10 p");
        long rank = 0;
        for (Map.Entry<Long, Long> step : histogram.entrySet()) {
            qq.dot("", -Math.log10((rank + step.getValue() / 2.0) / tested), step.getKey() / STEPS);
            rank += step.getValue();
        }
        double end = Math.log10(2.0 * tested);
        List<Peak> named = new ArrayList<>();
        peaks.values().stream()
                .filter(peak -> peak.height > Math.log10(tested / 0.05))
                .sorted(Comparator.comparingDouble(peak -> -peak.height))
                .forEach(peak -> {
                    // A label is about a twelfth of the plot wide.
                    if (named.size() < TOP
                            && named.stream().allMatch(other -> 12 * Math.abs(other.place - peak.place) > count)) {
                        named.add(peak);
                        manhattan.label(peak.name, (double) peak.place, peak.height);
                    }
                });
        return List.of(
                manhattan.horizontalRule(Math.log10(tested / 0.05)),
                qq.line("no association", 0, 0).line("no association", end, end));
    }
}
