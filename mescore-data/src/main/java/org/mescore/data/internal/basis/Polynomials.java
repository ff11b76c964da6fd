package org.mescore.data.internal.basis;

import java.util.Arrays;
import org.mescore.core.kit.Dense;
import org.mescore.data.internal.formula.Arguments;

/**
 * R's {@code poly}: polynomials that are orthonormal on the training rows, by the recurrence
 * bₖ₊₁pₖ₊₁ = (x − aₖ)pₖ − bₖpₖ₋₁. What is learnt is b₀, a₀, b₁, a₁ and so on, where p₀ = 1/b₀.
 */
final class Polynomials {
    private static final int MAX_DEGREE = 25;

    private Polynomials() {}

    static int degree(Arguments arguments) {
        return arguments.whole("degree", 1, 1, MAX_DEGREE);
    }

    static double[] learn(Arguments arguments, double[] x) {
        int degree = degree(arguments);
        if (arguments.flag("raw", false)) {
            return new double[0];
        }
        if (Arrays.stream(x).distinct().limit(degree + 1L).count() <= degree) {
            throw arguments.refusal("needs more different values than its degree");
        }
        double[] learnt = new double[2 * degree + 1];
        learnt[0] = Math.sqrt(x.length);
        double[] before = new double[x.length];
        double[] last = Dense.filled(x.length, 1 / learnt[0]);
        for (int k = 0; k < degree; k++) {
            learnt[2 * k + 1] = Dense.dot(x, Dense.elementwise(last, last)) / Dense.dot(last, last);
            double[] next = step(x, learnt, k, before, last);
            learnt[2 * k + 2] = Dense.norm(next);
            before = last;
            last = Dense.scaled(next, 1 / learnt[2 * k + 2]);
        }
        return learnt;
    }

    private static double[] step(double[] x, double[] learnt, int k, double[] before, double[] last) {
        double[] next = new double[x.length];
        Arrays.setAll(next, i -> (x[i] - learnt[2 * k + 1]) * last[i] - learnt[2 * k] * before[i]);
        return next;
    }

    static double[][] columns(Arguments arguments, double[] learnt, double[] x) {
        double[][] columns = new double[degree(arguments)][];
        if (arguments.flag("raw", false)) {
            Arrays.setAll(
                    columns,
                    k -> Arrays.stream(x).map(value -> Math.pow(value, k + 1)).toArray());
            return columns;
        }
        double[] before = new double[x.length];
        double[] last = Dense.filled(x.length, 1 / learnt[0]);
        for (int k = 0; k < columns.length; k++) {
            columns[k] = Dense.scaled(step(x, learnt, k, before, last), 1 / learnt[2 * k + 2]);
            before = last;
            last = columns[k];
        }
        return columns;
    }
}
