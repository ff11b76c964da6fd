package org.mescore.core.internal.solve;

import java.util.List;
import java.util.function.UnaryOperator;
import org.mescore.api.Interval;
import org.mescore.api.Problem;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;

/** Derivatives by differences, for problems that supply none. */
public final class Differences {
    /** The cube root of the rounding unit, which balances rounding against curvature in a central difference. */
    private static final double STEP = 6e-6;

    private Differences() {}

    /**
     * Returns ∂fᵢ/∂xⱼ at {@code [i][j]}, without leaving the given ranges.
     *
     * @param scales the distance over which each unknown changes f materially
     */
    public static double[][] jacobian(UnaryOperator<double[]> f, double[] x, double[] scales, List<Interval> ranges) {
        double[][] columns = new double[x.length][];
        for (int j = 0; j < x.length; j++) {
            double room = Math.min(x[j] - ranges.get(j).lower(), ranges.get(j).upper() - x[j]);
            // Next to an end the step shrinks, since f may be singular there, but not so far that rounding takes over.
            double h = Math.max(STEP * Math.min(scales[j], Math.max(room, scales[j] / 100)), 64 * Math.ulp(x[j]));
            double[] up = x.clone();
            double[] down = x.clone();
            up[j] += x[j] + h < ranges.get(j).upper() ? h : 0;
            down[j] -= x[j] - h > ranges.get(j).lower() ? h : 0;
            columns[j] = Dense.scaled(Dense.plus(f.apply(up), -1, f.apply(down)), 1 / (up[j] - down[j]));
        }
        return Dense.transpose(columns);
    }

    /** A problem's Hessian: its own, or else its score's differences. */
    public static double[][] hessian(Problem problem, double[] theta, double[] scales, List<Interval> ranges) {
        return problem.hessian()
                .map(hessian -> hessian.at(theta.clone()))
                .orElseGet(() -> jacobian(problem.score()::at, theta, scales, ranges));
    }

    /** Minus the symmetric part of a Hessian. */
    public static double[][] information(double[][] hessian) {
        return Dense.scaled(Dense.add(Dense.transpose(hessian), hessian), -0.5);
    }

    /** The matrix, with as little added to its diagonal as makes it positive definite. */
    public static double[][] definite(double[][] matrix) {
        double[][] shifted = matrix;
        for (double shift = 1e-10; shift < 1e12 && !Cholesky.of(shifted).isRegular(); shift *= 10) {
            shifted = Dense.scaled(matrix, 1);
            for (int j = 0; j < matrix.length; j++) {
                shifted[j][j] += shift * (matrix[j][j] != 0 ? Math.abs(matrix[j][j]) : 1 + Dense.maxAbs(matrix[j]));
            }
        }
        return shifted;
    }
}
