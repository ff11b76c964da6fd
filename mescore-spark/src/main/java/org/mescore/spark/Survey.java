package org.mescore.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.internal.design.Scaling;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.Block;

/** What one pass learns of raw blocks: their size, each column's range, and the first fault. */
final class Survey implements Serializable {
    private static final long serialVersionUID = 1L;

    long rows;
    long weighted;
    /** The numbers that the packed blocks hold. */
    long cells;

    @Nullable
    String fault;
    /** For each column: its least and greatest value, a central one, 1 if it has any between the two, 1 if any needs 64 bits, and 1 if any has a fraction. */
    private double[][] columns = {};

    int width() {
        return columns.length;
    }

    static Survey failed(String fault) {
        Survey survey = new Survey();
        survey.fault = fault;
        return survey;
    }

    static Survey of(Block block, long rows, long cells) {
        Survey survey = new Survey();
        survey.cells = cells;
        survey.rows = rows;
        survey.weighted = block.rows();
        survey.columns = Arrays.stream(block.x())
                .filter(column -> column.length > 0)
                .map(column -> {
                    DoubleSummaryStatistics range = Arrays.stream(column).summaryStatistics();
                    boolean between = Arrays.stream(column).anyMatch(v -> v > range.getMin() && v < range.getMax());
                    return new double[] {
                        range.getMin(),
                        range.getMax(),
                        Scaling.median(column),
                        between ? 1 : 0,
                        Arrays.stream(column).anyMatch(v -> v != (float) v) ? 1 : 0,
                        Arrays.stream(column).anyMatch(v -> v != Math.rint(v)) ? 1 : 0
                    };
                })
                .toArray(double[][]::new);
        return survey;
    }

    Survey plus(Survey other) {
        Survey sum = new Survey();
        sum.rows = rows + other.rows;
        sum.cells = cells + other.cells;
        sum.weighted = weighted + other.weighted;
        sum.fault = fault != null ? fault : other.fault;
        sum.columns = weighted == 0 ? other.columns : columns;
        if (weighted > 0 && other.weighted > 0 && width() != other.width()) {
            sum.fault = "The feature vectors have different sizes: " + width() + " and " + other.width() + ".";
        } else if (weighted > 0 && other.weighted > 0) {
            sum.columns = IntStream.range(0, width())
                    .mapToObj(j -> joined(columns[j], other.columns[j]))
                    .toArray(double[][]::new);
        }
        return sum;
    }

    private static double[] joined(double[] a, double[] b) {
        double min = Math.min(a[0], b[0]);
        double max = Math.max(a[1], b[1]);
        boolean between =
                a[3] + b[3] > 0 || DoubleStream.of(a[0], a[1], b[0], b[1]).anyMatch(v -> v > min && v < max);
        // The centre nearer to zero is chosen, so that it does not depend on the order of joining.
        boolean first = Math.abs(a[2]) < Math.abs(b[2]) || (Math.abs(a[2]) == Math.abs(b[2]) && a[2] < b[2]);
        return new double[] {min, max, first ? a[2] : b[2], between ? 1 : 0, Math.max(a[4], b[4]), Math.max(a[5], b[5])
        };
    }

    Scaling scaling(int j, String name, boolean centred) {
        double[] c = columns[j];
        // A vector holds doubles, so only its values show that they were floats.
        return Scaling.of(name, centred ? c[2] : 0, c[0], c[1], c[3] == 0 && c[0] < c[1])
                .withRounding(c[4] == 0 && c[5] > 0 ? ModelData.Column.SINGLE_PRECISION : 0);
    }
}
