package org.mescore.core.kit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Corrects the metric by the last few steps and the changes of gradient that they caused (limited-memory BFGS). This
 * costs no pass, and removes the few directions in which the metric is far from the Hessian.
 */
final class Secants {
    private static final int MEMORY = 6;

    /** A step along which the objective curves less than this share of what the metric says is left to better means. */
    private static final double LEAST_CURVATURE = 0.1;

    private record Pair(double[] move, double[] fall, double curvature) {}

    private final Deque<Pair> pairs = new ArrayDeque<>();

    void clear() {
        pairs.clear();
    }

    /** Notes a move from one gradient to the next. */
    void add(double[] move, double[] before, double[] after) {
        double[] fall = Dense.plus(before, -1, after);
        double curvature = Dense.dot(move, fall);
        if (!(curvature > LEAST_CURVATURE * Dense.dot(move, before))) {
            pairs.clear();
            return;
        }
        pairs.addFirst(new Pair(move, fall, curvature));
        if (pairs.size() > MEMORY) {
            pairs.removeLast();
        }
    }

    /** The corrected step, which is the metric's own until a move has been noted. */
    double[] step(Approximation here, double[] plain) {
        if (pairs.isEmpty()) {
            return plain;
        }
        List<Pair> recent = List.copyOf(pairs);
        double[] shares = new double[recent.size()];
        double[] rest = here.gradient().clone();
        for (int k = 0; k < shares.length; k++) {
            shares[k] = Dense.dot(recent.get(k).move, rest) / recent.get(k).curvature;
            Dense.add(rest, -shares[k], recent.get(k).fall, 0, rest.length);
        }
        double[] step = here.metric().solve(rest);
        for (int k = shares.length - 1; k >= 0; k--) {
            Dense.add(
                    step,
                    shares[k] - Dense.dot(recent.get(k).fall, step) / recent.get(k).curvature,
                    recent.get(k).move,
                    0,
                    step.length);
        }
        return step;
    }
}
