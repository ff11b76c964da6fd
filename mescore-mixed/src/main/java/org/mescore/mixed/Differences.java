package org.mescore.mixed;

import java.util.List;
import java.util.function.UnaryOperator;
import org.mescore.core.Execution;

/** Second derivatives from differences of an analytic gradient, in coordinates of a size near 1. */
final class Differences {
    /** The steps at which rounding and bending leave about equal errors: 1e-8 from both sides, and 1e-6 from one. */
    private static final double CENTRAL = 5e-5;

    private static final double FORWARD = 2e-6;

    private Differences() {}

    /** Minus the Hessian. */
    static double[][] curvature(UnaryOperator<double[]> gradient, double[] point, boolean central, int threads) {
        int size = point.length;
        double step = central ? CENTRAL : FORWARD;
        List<double[]> slopes = Execution.map(central || size == 0 ? 2 * size : size + 1, threads, k -> {
            double[] moved = point.clone();
            moved[k % size] += k < size ? step : central ? -step : 0;
            return gradient.apply(moved);
        });
        double[][] curvature = new double[size][size];
        for (int j = 0; j < size; j++) {
            double[] behind = slopes.get(central ? size + j : size);
            for (int k = 0; k < size; k++) {
                double half = (behind[k] - slopes.get(j)[k]) / (central ? 4 * step : 2 * step);
                curvature[j][k] += half;
                curvature[k][j] += half;
            }
        }
        return curvature;
    }
}
