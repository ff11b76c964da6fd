package org.mescore.separation.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Span;

/**
 * Splits a vector g into a combination of some rows with weights that are not negative, and a rest that no row points
 * along (Lawson and Hanson 1974). Either part is a witness: with no rest, g'b ≥ 0 wherever all aᵢ'b ≥ 0; otherwise minus
 * the rest is such a b with g'b below zero. The simplex method stalls on this question, whose dual is degenerate.
 */
final class NonNegativeLeastSquares {
    /** A row that points along the rest by less than this does so through rounding. */
    private static final double ALONG = 1e-13;

    private final double[][] rows;
    private final double[] g;
    private final List<Integer> active = new ArrayList<>();
    /** Each active row in the basis of the span; together they form a triangle. */
    private final List<double[]> triangle = new ArrayList<>();

    private Span span;
    private double[] weights = {};

    private NonNegativeLeastSquares(double[][] rows, double[] g) {
        this.rows = rows;
        this.g = g;
        span = new Span(g.length);
    }

    /** Minus the rest of g, for rows of length about 1. It stops early once that is shorter than {@code enough}. */
    static double[] against(double[][] rows, double[] g, double enough) {
        NonNegativeLeastSquares projection = new NonNegativeLeastSquares(rows, g);
        double[] rest = g;
        for (int step = 0; step < 50 + 20 * g.length && Dense.norm(rest) > enough; step++) {
            double[] along = Dense.times(rows, Dense.unit(rest));
            int best = -1;
            for (int i = 0; i < along.length; i++) {
                best = along[i] > (best < 0 ? ALONG : along[best]) ? i : best;
            }
            if (best < 0) {
                break;
            }
            projection.add(best);
            rest = projection.span.residual(g);
        }
        return Dense.scaled(rest, -1);
    }

    private void add(int row) {
        extend(row);
        weights = Dense.join(weights, 0);
        while (true) {
            Execution.checkInterrupt();
            double[] target = leastSquares();
            int leaving = -1;
            double share = 1;
            for (int k = 0; k < target.length; k++) {
                if (target[k] < 0 && weights[k] / (weights[k] - target[k]) <= share) {
                    share = weights[k] / (weights[k] - target[k]);
                    leaving = k;
                }
            }
            if (leaving < 0) {
                weights = target;
                return;
            }
            remove(leaving, Dense.plus(weights, share, Dense.plus(target, -1, weights)));
        }
    }

    private void extend(int row) {
        span.add(span.residual(rows[row]));
        active.add(row);
        triangle.add(Dense.times(span.vectors(), rows[row]));
    }

    private void remove(int position, double[] moved) {
        List<Integer> later = List.copyOf(active.subList(position + 1, active.size()));
        double[][] basis = span.vectors();
        span = new Span(g.length);
        Arrays.stream(basis, 0, position).forEach(span::add);
        active.subList(position, active.size()).clear();
        triangle.subList(position, triangle.size()).clear();
        later.forEach(this::extend);
        weights = IntStream.range(0, moved.length)
                .filter(k -> k != position)
                .mapToDouble(k -> Math.max(0, moved[k]))
                .toArray();
    }

    private double[] leastSquares() {
        double[] x = Dense.times(span.vectors(), g);
        for (int k = x.length - 1; k >= 0; k--) {
            x[k] /= triangle.get(k)[k];
            Dense.add(x, -x[k], triangle.get(k), 0, k);
        }
        return x;
    }
}
