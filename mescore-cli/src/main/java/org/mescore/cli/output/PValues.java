package org.mescore.cli.output;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mescore.core.Wald;

/** What a report needs of one outcome's p-values, in bounded memory. */
final class PValues {
    /** The steps of -log10 p in the histogram, which gives the median. */
    private static final double STEPS = 2000;

    /** The median of chi-squared on one degree of freedom. */
    private static final double MEDIAN = 0.4549364231195724;

    private final Manhattan manhattan = new Manhattan();
    private final TreeMap<Long, Long> histogram = new TreeMap<>(Comparator.reverseOrder());
    private long tested;

    void add(ScanSummary.Entry entry) {
        double height = -entry.log10P();
        tested++;
        histogram.merge(Math.round(height * (height < 1 ? STEPS : STEPS / 20)) * (height < 1 ? 1 : 20), 1L, Long::sum);
        manhattan.add(
                entry.name(), entry.chromosome(), entry.chromosome().isEmpty() ? tested : entry.position(), height);
    }

    long tested() {
        return tested;
    }

    /** The median test statistic over what it would be without any association. */
    double inflation() {
        long rank = 0;
        for (Map.Entry<Long, Long> step : histogram.entrySet()) {
            rank += step.getValue();
            if (2 * rank >= tested) {
                return Math.pow(Wald.deviate(-step.getKey() / STEPS), 2) / MEDIAN;
            }
        }
        return Double.NaN;
    }

    /** The Manhattan and QQ plots, whose titles end in a text. */
    List<Chart> charts(String ending) {
        Chart qq = new Chart("QQ plot" + ending, "Expected -log10 p", "Observed -log10 p");
        long rank = 0;
        for (Map.Entry<Long, Long> step : histogram.entrySet()) {
            qq.dot("", -Math.log10((rank + step.getValue() / 2.0) / tested), step.getKey() / STEPS);
            rank += step.getValue();
        }
        double end = Math.log10(2.0 * tested);
        return List.of(
                manhattan.chart(
                        "Manhattan plot" + ending + "; the rule marks 0.05 over the number of tests",
                        Math.log10(tested / 0.05)),
                qq.line("no association", 0, 0).line("no association", end, end));
    }
}
