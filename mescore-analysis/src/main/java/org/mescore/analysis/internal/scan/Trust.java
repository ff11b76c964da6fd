package org.mescore.analysis.internal.scan;

import org.mescore.api.Coefficient;
import org.mescore.api.State;

/**
 * Decides where a Wald test will not do. With m the information in units of the marker's typical departure from its mean, about
 * the events among its carriers, the test's log p-value is off by up to |z|³/(6√m).
 */
final class Trust {
    /** With less information than this, even a small z has a wrong tail. */
    static final double LEAST = 5;

    private static final double LOG_ERROR = 0.2;

    private Trust() {}

    /** Σ|g − ḡ|³ / Σ(g − ḡ)² of a column's values that are not NaN. */
    static double reach(double[] values) {
        double sum = 0;
        int count = 0;
        for (double value : values) {
            sum += Double.isNaN(value) ? 0 : value;
            count += Double.isNaN(value) ? 0 : 1;
        }
        double mean = sum / count;
        double squares = 0;
        double cubes = 0;
        for (double value : values) {
            double gap = Double.isNaN(value) ? 0 : Math.abs(value - mean);
            squares += gap * gap;
            cubes += gap * gap * gap;
        }
        return cubes / squares;
    }

    static boolean holds(Coefficient c, double reach) {
        double skew = c.stdError() * reach;
        return c.state() != State.FINITE
                || (LEAST * skew * skew <= 1
                        && Math.pow(Math.abs(c.estimate() / c.stdError()), 3) * skew / 6 <= LOG_ERROR);
    }
}
