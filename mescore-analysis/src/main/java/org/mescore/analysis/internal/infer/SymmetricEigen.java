package org.mescore.analysis.internal.infer;

import java.util.stream.IntStream;
import org.mescore.core.kit.Dense;

/**
 * The eigenvalues of a small symmetric matrix with entries of at most about 1, by Jacobi's rotations.
 *
 * @param vectors one in each row
 */
record SymmetricEigen(double[] values, double[][] vectors) {
    /** An entry this small moves no eigenvalue by more than itself. */
    private static final double NEGLIGIBLE = 1e-13;

    private static final int MAX_SWEEPS = 50;

    static SymmetricEigen of(double[][] matrix) {
        double[][] a = Dense.symmetric(matrix);
        double[][] vectors = Dense.identity(a.length);
        boolean rotated = true;
        for (int sweep = 0; sweep < MAX_SWEEPS && rotated; sweep++) {
            rotated = false;
            for (int j = 1; j < a.length; j++) {
                for (int k = 0; k < j; k++) {
                    if (Math.abs(a[j][k]) > NEGLIGIBLE) {
                        annul(a, vectors, j, k);
                        rotated = true;
                    }
                }
            }
        }
        return new SymmetricEigen(
                IntStream.range(0, a.length).mapToDouble(j -> a[j][j]).toArray(), vectors);
    }

    private static void annul(double[][] a, double[][] vectors, int j, int k) {
        double ratio = (a[k][k] - a[j][j]) / (2 * a[j][k]);
        double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
        double cosine = 1 / Math.sqrt(1 + tangent * tangent);
        double atJ = a[j][j] - tangent * a[j][k];
        double atK = a[k][k] + tangent * a[j][k];
        rotate(a[j], a[k], cosine, tangent * cosine);
        rotate(vectors[j], vectors[k], cosine, tangent * cosine);
        a[j][j] = atJ;
        a[k][k] = atK;
        a[j][k] = 0;
        a[k][j] = 0;
        for (int m = 0; m < a.length; m++) {
            a[m][j] = a[j][m];
            a[m][k] = a[k][m];
        }
    }

    private static void rotate(double[] x, double[] y, double cosine, double sine) {
        for (int m = 0; m < x.length; m++) {
            double own = x[m];
            x[m] = cosine * own - sine * y[m];
            y[m] = sine * own + cosine * y[m];
        }
    }
}
