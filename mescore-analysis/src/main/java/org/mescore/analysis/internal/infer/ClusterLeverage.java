package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import org.mescore.core.kit.Dense;

/**
 * One cluster's working rows, rotated so that their block H of the hat matrix is diagonal. The fit shrinks each residual's
 * variance by 1 − h, which the bias-reduced sandwich undoes (Bell and McCaffrey 2002).
 *
 * @param rows of one copy, along directions in which the information is the identity
 * @param copies how many units the cluster stands for
 * @param scale its score's variance over its information: its mean sampling weight, or else 1
 */
record ClusterLeverage(int code, double[][] rows, double[] leverages, double[] residuals, double copies, double scale) {
    /** Past this leverage the fit follows the cluster, and its residual says nothing of its error. */
    private static final double FITTED = 0.95;

    /** Whether a row's residual is lost in the fit. */
    boolean isFitted(int row) {
        return leverages[row] > FITTED;
    }

    /** 1/(1 − h), or 0 for a row that is fitted. */
    double inflation(int row) {
        return isFitted(row) ? 0 : 1 / (1 - leverages[row]);
    }

    /** What (1 − H)^−½ adds to the cluster's score. */
    double[] correction() {
        double[] factors = new double[rows.length];
        Arrays.setAll(factors, i -> residuals[i] * (Math.sqrt(inflation(i)) - 1));
        return Dense.combine(rows, factors, rows[0].length);
    }
}
