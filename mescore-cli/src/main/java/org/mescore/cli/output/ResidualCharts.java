package org.mescore.cli.output;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.analysis.FittedModel;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ResidualPlot;

/** A model's residuals, with their running mean. */
final class ResidualCharts {
    /** The mean runs over this share of the points, and over at least {@link #FEWEST} on each side. */
    private static final double SPAN = 0.3;

    private static final int FEWEST = 3;
    private static final int MEANS = 60;

    /** Of more points than this, evenly spaced ones are drawn. The mean takes them all. */
    private static final int DOTS = 1500;

    private ResidualCharts() {}

    static List<Chart> of(FittedModel model) {
        return model.residualPlots().stream()
                .limit(FitCharts.PANELS)
                .map(ResidualCharts::of)
                .toList();
    }

    private static Chart of(ResidualPlot plot) {
        int n = plot.x().length;
        int[] order = IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> plot.x()[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] x = Dense.select(plot.x(), order);
        double[] y = Dense.select(plot.y(), order);
        Chart chart = new Chart(plot.title(), plot.xLabel(), plot.yLabel()).horizontalRule(plot.level());
        IntStream.iterate(0, i -> i < n, i -> i + 1 + n / DOTS).forEach(i -> chart.dot("", x[i], y[i]));
        int reach = Math.max(FEWEST, (int) (SPAN * n / 2));
        for (int k = 0; k < MEANS && n > 2 * FEWEST; k++) {
            int middle = (int) ((n - 1L) * k / (MEANS - 1));
            int from = Math.max(0, middle - reach);
            int to = Math.min(n, middle + reach + 1);
            chart.line(
                    "Running mean",
                    Arrays.stream(x, from, to).average().orElseThrow(),
                    Arrays.stream(y, from, to).average().orElseThrow());
        }
        return chart;
    }
}
