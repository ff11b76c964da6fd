package org.mescore.core.internal.glm;

import java.util.Arrays;
import org.mescore.core.internal.design.Design;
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
        return pass(rows, model, gamma, withPearson, true);
    }

    /** Where every row has the same mean, the information is a multiple of the design's own Gram matrix. */
    static Evaluation ofConstant(Design design, RowModel model, double[] gamma, boolean withPearson) {
        Evaluation e = pass(design.rows(), model, gamma, withPearson, false);
        double[][] information = new double[gamma.length][];
        Arrays.setAll(
                information,
                j -> Dense.scaled(Arrays.copyOf(design.gram()[j], j + 1), e.information[0][0] / design.gram()[0][0]));
        return new Evaluation(e.value, e.score, information, e.pearson);
    }

    /** Without the Gram matrix, the information's first entry is the sum of the weights. */
    private static Evaluation pass(Rows rows, RowModel model, double[] gamma, boolean withPearson, boolean withGram) {
        int p = rows.columns();
        double[][] sums = rows.fold(
                () -> zeros(p),
                (block, s, out) -> {
                    s.predict(block, gamma);
                    out[p + 1][0] += model.evaluate(block, s);
                    s.kernels.addCrossProduct(block.x(), block.rows(), s.score, out[p]);
                    if (withGram) {
                        s.kernels.addGram(block.x(), block.rows(), s.weight, out);
                    } else {
                        out[0][0] += Dense.dot(block.x()[0], s.weight);
                    }
                    out[p + 1][1] += withPearson ? Dispersion.pearson(block, s) : 0;
                },
                Dense::add);
        return new Evaluation(sums[p + 1][0], sums[p], Arrays.copyOf(sums, p), sums[p + 1][1]);
    }

    private static double[][] zeros(int p) {
        double[][] sums = new double[p + 2][];
        for (int j = 0; j < p; j++) {
            sums[j] = new double[j + 1];
        }
        sums[p] = new double[p];
        sums[p + 1] = new double[2];
        return sums;
    }
}
