package org.mescore.analysis.internal.scan;

import java.util.stream.IntStream;
import org.mescore.api.Coefficient;
import org.mescore.api.State;

/**
 * Decides where a Wald test will not do. With m the information in units of the marker's typical departure from its mean, about
 * the events among its carriers, the test's log p-value is off by up to |z|³/(6√m).
 */
final class WaldAccuracy {
    /** With less information than this, even a small z has a wrong tail. */
    static final double LEAST = 5;

    private static final double LOG_ERROR = 0.2;

    private WaldAccuracy() {}

    /** Σ|g − ḡ|³ / Σ(g − ḡ)² over so many values, of which only some differ from the usual one. */
    static double reach(double[] values, double usual, int[] unusual, int count) {
        double sum = 0;
        for (int i : unusual) {
            sum += values[i] - usual;
        }
        double mean = sum / count;
        double squares = (count - unusual.length) * mean * mean;
        double cubes = squares * Math.abs(mean);
        for (int i : unusual) {
            double gap = Math.abs(values[i] - usual - mean);
            squares += gap * gap;
            cubes += gap * gap * gap;
        }
        return cubes / squares;
    }

    /** The same over the values that are not NaN. */
    static double reach(double[] values) {
        int[] present = IntStream.range(0, values.length)
                .filter(i -> !Double.isNaN(values[i]))
                .toArray();
        return reach(values, 0, present, present.length);
    }

    static boolean holds(Coefficient c, double reach) {
        double skew = c.stdError() * reach;
        return c.state() != State.FINITE
                || (LEAST * skew * skew <= 1
                        && Math.pow(Math.abs(c.estimate() / c.stdError()), 3) * skew / 6 <= LOG_ERROR);
    }
}
