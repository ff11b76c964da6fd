package org.mescore.core.internal.design;

import java.util.Arrays;
import org.mescore.core.kit.Dense;

/** The factor R of a tall matrix's QR decomposition, built from its rows a block at a time. */
final class Triangle {
    private Triangle() {}

    /** Folds the block {@code x[column][row]} into {@code r[column][row]} by Householder reflections. */
    static double[][] absorb(double[][] r, double[][] x, int rows) {
        double[][] block = new double[x.length][];
        Arrays.setAll(block, j -> Arrays.copyOf(x[j], rows));
        for (int j = 0; j < block.length; j++) {
            double[] v = block[j];
            double below = Dense.dot(v, v);
            if (below < Double.MIN_NORMAL) {
                continue;
            }
            double diagonal = -Math.copySign(Math.sqrt(r[j][j] * r[j][j] + below), r[j][j]);
            double head = r[j][j] - diagonal;
            double factor = 2 / (head * head + below);
            for (int k = j + 1; k < block.length; k++) {
                double t = factor * (head * r[k][j] + Dense.dot(v, block[k]));
                r[k][j] -= t * head;
                Dense.add(block[k], -t, v, 0, rows);
            }
            r[j][j] = diagonal;
        }
        return r;
    }
}
