package org.mescore.core.internal.rowsum;

import java.util.Arrays;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.kernels.SinglePrecision;
import org.mescore.core.internal.kernels.VectorKernels;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/**
 * A row model at one point, from one pass that reads each block once.
 *
 * @param information the lower triangle of X'WX
 * @param pearson Pearson's statistic, if it was asked for
 */
public record Evaluation(double value, double[] score, double[][] information, double pearson) {
    public static Evaluation of(Rows rows, RowModel model, double[] gamma, boolean withPearson) {
        return pass(
                rows,
                model,
                gamma,
                withPearson,
                (block, s, out) -> s.kernels.addGram(block.x(), block.rows(), s.weight, out));
    }

    /** With the information in single precision, where that is quicker. It serves as a metric only. */
    public static Evaluation rough(Rows rows, RowModel model, double[] gamma) {
        return !Evaluation.suitsSinglePrecision(rows)
                ? of(rows, model, gamma, false)
                : pass(rows, model, gamma, false, (block, s, out) -> {
                    SinglePrecision kernels = (SinglePrecision) s.kernels;
                    kernels.addGram(kernels.borrow(block.x(), block.rows()), block.rows(), s.weight, out);
                });
    }

    /** Where every row has the same mean, the information is a multiple of the design's own Gram matrix. */
    public static Evaluation ofConstant(Design design, RowModel model, double[] gamma, boolean withPearson) {
        Evaluation e = pass(
                design.rows(),
                model,
                gamma,
                withPearson,
                (block, s, out) -> out[0][0] += Dense.dot(block.x()[0], s.weight));
        double[][] information = new double[gamma.length][];
        Arrays.setAll(
                information,
                j -> Dense.scaled(Arrays.copyOf(design.gram()[j], j + 1), e.information[0][0] / design.gram()[0][0]));
        return new Evaluation(e.value, e.score, information, e.pearson);
    }

    private static Evaluation pass(
            Rows rows, RowModel model, double[] gamma, boolean withPearson, Rows.Step<double[][]> information) {
        int p = rows.columns();
        double[][] sums = rows.fold(
                () -> zeros(p, p, 2),
                (block, s, out) -> {
                    s.predict(block, gamma);
                    out[p + 1][0] += model.evaluate(block, s);
                    s.kernels.addCrossProduct(block.x(), block.rows(), s.score, out[p]);
                    information.add(block, s, out);
                    out[p + 1][1] += withPearson ? Dispersion.pearson(block, s) : 0;
                },
                Dense::add);
        return new Evaluation(sums[p + 1][0], sums[p], Arrays.copyOf(sums, p), sums[p + 1][1]);
    }

    /** A lower triangle of zeros, and below it further rows of these lengths. */
    public static double[][] zeros(int p, int... further) {
        double[][] sums = new double[p + further.length][];
        for (int j = 0; j < sums.length; j++) {
            sums[j] = new double[j < p ? j + 1 : further[j - p]];
        }
        return sums;
    }

    /** Whether the workspaces of these rows offer single precision, and it pays at their width. Another machine's might not. */
    public static boolean suitsSinglePrecision(Rows rows) {
        return rows.columns() >= SinglePrecision.WIDE
                && rows instanceof LocalRows
                && rows.kernels() instanceof VectorKernels;
    }
}
