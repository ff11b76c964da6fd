package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.mescore.analysis.ScanRow;
import org.mescore.api.Coefficient;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.TermTest;
import org.mescore.api.Wording;

/** A scan's rows, and what its report needs of them. Points are pooled by position, so memory stays bounded. */
public final class ScanSummary {
    private static final int TOP = 10;

    /** Points that fall in one cell of this grid are drawn once. */
    private static final int COLUMNS = 500;

    private static final int LEVELS_PER_UNIT = 25;

    /** What is kept of one row. */
    public record Entry(
            String name, String chromosome, boolean answered, boolean warned, double estimate, double log10P) {
        public static Entry of(ScanRow row) {
            return new Entry(
                    row.name(),
                    row.chromosome().orElse(""),
                    row.status() == Status.CONVERGED && row.fault().isEmpty(),
                    !row.warnings().isEmpty(),
                    row.coefficient().estimate(),
                    row.coefficient().log10P());
        }

        String line() {
            return String.join(
                    "\t",
                    Wording.plain(name),
                    Wording.plain(chromosome),
                    String.valueOf(answered),
                    String.valueOf(warned),
                    String.valueOf(estimate),
                    String.valueOf(log10P));
        }

        static Optional<Entry> parse(String line) {
            String[] parts = line.split("\t", -1);
            try {
                return parts.length != 6
                        ? Optional.empty()
                        : Optional.of(new Entry(
                                parts[0],
                                parts[1],
                                Boolean.parseBoolean(parts[2]),
                                Boolean.parseBoolean(parts[3]),
                                Double.parseDouble(parts[4]),
                                Double.parseDouble(parts[5])));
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

    public ScanSummary(long total) {
        this.total = total;
    }

    /** A row's fields in the result; {@code joint} if some rows may test several coefficients together. */
    public static Fields fields(ScanRow row, boolean ofOutcomes, boolean joint, Format format) {
        Coefficient c = row.coefficient();
        Fields fields = new Fields().with("marker", row.name());
        if (ofOutcomes) {
            fields.with("term", c.term());
        }
        row.chromosome()
                .ifPresent(chromosome -> fields.with("chromosome", chromosome)
                        .with("position", row.position().orElseThrow())
                        .with("allele", row.allele().orElseThrow())
                        .with("otherAllele", row.otherAllele().orElseThrow()));
        fields.with("observations", row.observations());
        if (format != Format.CSV) {
            // Programs may know the columns of a CSV file by their places, so there it comes last.
            fields.with("events", row.events());
        }
        String warning = row.fault().orElseGet(() -> String.join(" ", row.warnings()));
        fields.with("method", row.method())
                .with("status", row.status().label())
                .with("state", row.state().label())
                .with("estimate", c.estimate())
                .with("stdError", c.stdError())
                .with("pValue", c.pValue())
                .with("log10P", c.log10P())
                .with("test", row.test().testName())
                .with("impliedStdError", row.impliedStdError())
                .with("lower", c.lower())
                .with("upper", c.upper())
                .with("event", row.event().<Object>map(event -> event).orElse(Double.NaN))
                .with("warning", warning.isEmpty() ? (Object) Double.NaN : warning)
                .with("events", row.events());
        return joint
                ? fields.with(
                                "df",
                                row.jointTest()
                                        .<Object>map(TermTest::degreesOfFreedom)
                                        .orElse(Double.NaN))
                        .with(
                                "estimates",
                                row.jointTest().isEmpty()
                                        ? Double.NaN
                                        : row.coefficients().stream()
                                                .map(own -> own.term()
                                                                .substring(
                                                                        0,
                                                                        own.term()
                                                                                        .length()
                                                                                - c.term()
                                                                                        .length()
                                                                                - 1)
                                                        + "="
                                                        + (own.state() == State.FINITE
                                                                ? Wording.rounded(
                                                                        own.estimate(), format == Format.TEXT ? 4 : 10)
                                                                : own.state().label()))
                                                .collect(Collectors.joining(" ")))
                : fields;
    }

    public long count() {
        return count;
    }

    public void add(Entry entry) {
        if (count * COLUMNS / total != (count - 1) * COLUMNS / total) {
            drawnInColumn.clear();
        }
        count++;
        unanswered += entry.answered ? 0 : 1;
        warned += entry.answered && entry.warned ? 1 : 0;
        if (Double.isFinite(entry.log10P)) {
            tested++;
            histogram.merge(Math.round(-entry.log10P * 100), 1L, Long::sum);
            if (drawnInColumn.add(Math.round(-entry.log10P * LEVELS_PER_UNIT))) {
                manhattan.dot(entry.chromosome, (double) count, -entry.log10P);
            }
            top.add(entry);
            top.sort(Comparator.comparingDouble(Entry::log10P));
            top.subList(Math.min(TOP, top.size()), top.size()).clear();
        }
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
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
        TextTable table = new TextTable().add(List.of("", "Estimate", "p-value", ""));
        top.forEach(entry -> table.add(List.of(
                entry.name,
                Wording.brief(entry.estimate),
                Wording.pValue(entry.log10P),
                entry.warned ? "has a warning" : "")));
        return new Page(title)
                .line(Wording.count(count, "fit") + ", " + tested + " with a test.")
                .table("The smallest p-values", table);
    }

    public List<Chart> charts() {
        Chart qq = new Chart("QQ plot", "Expected -log10 p", "Observed -log10 p");
        long rank = 0;
        for (Map.Entry<Long, Long> level : histogram.entrySet()) {
            qq.dot("", -Math.log10((rank + level.getValue() / 2.0) / tested), level.getKey() / 100.0);
            rank += level.getValue();
        }
        double end = Math.log10(2.0 * tested);
        return List.of(
                manhattan.horizontalRule(Math.log10(tested / 0.05)),
                qq.line("no association", 0, 0).line("no association", end, end));
    }
}
