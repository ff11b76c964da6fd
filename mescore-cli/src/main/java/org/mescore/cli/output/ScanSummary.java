package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.mescore.analysis.ScanRow;
import org.mescore.api.Coefficient;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Wald;

/** A scan's rows, and what its report needs of them. Points are pooled by position, so memory stays bounded. */
public final class ScanSummary {
    private static final int TOP = 10;

    /** What is kept of one row. */
    public record Entry(
            String name,
            String chromosome,
            boolean answered,
            boolean warned,
            double estimate,
            double log10P,
            double error,
            boolean written,
            long position,
            String outcome) {
        public static Entry of(ScanRow row, boolean written) {
            return new Entry(
                    row.name(),
                    row.chromosome().orElse(""),
                    row.status() == Status.CONVERGED && row.fault().isEmpty(),
                    !row.warnings().isEmpty(),
                    row.coefficient().estimate(),
                    row.coefficient().log10P(),
                    Double.isNaN(row.impliedStdError()) ? row.coefficient().stdError() : row.impliedStdError(),
                    written,
                    row.position().orElse(0),
                    row.outcome().orElse(""));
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
                    String.valueOf(written),
                    String.valueOf(position),
                    Wording.plain(outcome));
        }

        static Optional<Entry> parse(String line) {
            String[] parts = line.split("\t", -1);
            try {
                return parts.length != 10
                        ? Optional.empty()
                        : Optional.of(new Entry(
                                parts[0],
                                parts[1],
                                Boolean.parseBoolean(parts[2]),
                                Boolean.parseBoolean(parts[3]),
                                Double.parseDouble(parts[4]),
                                Double.parseDouble(parts[5]),
                                Double.parseDouble(parts[6]),
                                Boolean.parseBoolean(parts[7]),
                                Long.parseLong(parts[8]),
                                parts[9]));
            } catch (NumberFormatException e) {
                return Optional.empty();
            }
        }
    }

    private final Map<String, PValues> byOutcome = new LinkedHashMap<>();
    private final List<Entry> top = new ArrayList<>();
    private long count;
    private long unanswered;
    private long warned;

    private long unwritten;
    private final Optional<String> ratio;
    private final double level;

    public ScanSummary(Optional<String> ratio, double level) {
        this.ratio = ratio;
        this.level = level;
    }

    public long count() {
        return count;
    }

    public void add(Entry entry) {

        count++;
        unwritten += entry.written ? 0 : 1;
        unanswered += entry.answered ? 0 : 1;
        warned += entry.answered && entry.warned ? 1 : 0;
        if (Double.isFinite(entry.log10P)) {
            byOutcome.computeIfAbsent(entry.outcome, key -> new PValues()).add(entry);
            if (top.size() < TOP || entry.log10P < top.get(TOP - 1).log10P) {
                top.add(entry);
                top.sort(Comparator.comparingDouble(Entry::log10P));
                top.subList(Math.min(TOP, top.size()), top.size()).clear();
            }
        }
    }

    /** The rows that need care. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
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
            warnings.add(warned + " of " + count + " rows have an answer that needs care; 'warning' says why.");
        }
        return warnings;
    }

    public Page page(String title) {
        double z = Wald.critical(level, Double.POSITIVE_INFINITY);
        TextTable table = new TextTable()
                .add(List.of(
                        "", "Position", ratio.orElse("Estimate") + " (" + Wording.percent(level) + " CI)", "p-value"));
        top.forEach(entry -> table.add(List.of(
                entry.name
                        + (entry.outcome.isEmpty() ? "" : ", for " + entry.outcome)
                        + (entry.warned ? " (has a warning)" : ""),
                entry.chromosome.isEmpty() ? "" : entry.chromosome + ":" + entry.position,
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
        long tested = byOutcome.values().stream().mapToLong(PValues::tested).sum();
        String inflation = byOutcome.entrySet().stream()
                .map(own -> Wording.rounded(own.getValue().inflation(), 3)
                        + (own.getKey().isEmpty() ? "" : " for " + own.getKey()))
                .collect(Collectors.joining(", "));
        return new Page(title)
                .line(Wording.count(count, "fit") + ", " + tested + " with a test."
                        + (tested == 0 ? "" : " The inflation factor, from the median p-value, is " + inflation + "."))
                .table("The smallest p-values", table)
                .small("Intervals are normal ones; beside a likelihood-ratio test, that which has the same p-value.");
    }

    public List<Chart> charts() {
        return byOutcome.entrySet().stream()
                .limit(FitCharts.PANELS)
                .flatMap(own -> own.getValue().charts(own.getKey().isEmpty() ? "" : " of " + own.getKey()).stream())
                .toList();
    }
}
