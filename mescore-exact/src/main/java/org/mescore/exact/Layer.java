package org.mescore.exact;

import java.util.Arrays;

/**
 * The states after some patterns, by ascending key. A state's key holds the given statistics' partial sums. It has a count for each value
 * in a range of the coefficient's own. A count is a mantissa in [1, 2²⁵⁶) times a power of 2²⁵⁶, so none overflows or is lost beside a larger.
 */
final class Layer {
    static final double LOG_BASE = 256 * Math.log(2);
    private static final double BASE = 0x1p256;

    /** The inverse powers of the base. Past the last, the smaller of two terms is below the rounding of the larger. */
    private static final double[] DOWN = {1, 0x1p-256, 0x1p-512, 0x1p-768, 0};

    /** The power of a count of 0. */
    private static final int NONE = Integer.MIN_VALUE / 2;

    /** A state takes as much room as so many counts. */
    private static final int STATE = 2;

    private final Budget budget;
    int size;
    long[] keys = new long[16];

    /** The least value of the coefficient's statistic, which belongs to the state's leading count. */
    long[] least = new long[16];

    private int[] starts = new int[17];
    private double[] mantissas = new double[16];
    private int[] powers = new int[16];

    Layer(Budget budget) {
        this.budget = budget;
    }

    /** The one state before any pattern. */
    static Layer start(Budget budget) {
        Layer layer = new Layer(budget);
        layer.append(0, 0, 1);
        layer.mantissas[0] = 1;
        layer.powers[0] = 0;
        return layer;
    }

    int length(int state) {
        return starts[state + 1] - starts[state];
    }

    /** Adds a state whose counts are 0. */
    void append(long key, long lowest, long length) {
        int start = starts[size];
        budget.hold(start + length + STATE * (size + 1L));
        int end = (int) (start + length);
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, size + size / 2);
            least = Arrays.copyOf(least, keys.length);
            starts = Arrays.copyOf(starts, keys.length + 1);
        }
        if (end > powers.length) {
            powers = Arrays.copyOf(powers, (int) Math.min(budget.states(), 3L * end / 2));
            mantissas = Arrays.copyOf(mantissas, powers.length);
        }
        for (int k = start; k < end; k++) {
            mantissas[k] = 0;
            powers[k] = NONE;
        }
        keys[size] = key;
        least[size] = lowest;
        starts[++size] = end;
    }

    /** Adds to the last state the counts of an earlier layer's, times a weight, with the statistic moved by some steps. */
    void add(Layer earlier, int state, long moved, double mantissa, int power) {
        double[] from = earlier.mantissas;
        int[] fromPowers = earlier.powers;
        int at = starts[size - 1] + (int) (earlier.least[state] + moved - least[size - 1]);
        for (int k = earlier.starts[state], end = earlier.starts[state + 1]; k < end; k++, at++) {
            double term = from[k] * mantissa;
            int ahead = fromPowers[k] + power - powers[at];
            if (ahead == 0) {
                mantissas[at] += term;
            } else if (ahead > 0) {
                mantissas[at] = term + mantissas[at] * DOWN[Math.min(ahead, DOWN.length - 1)];
                powers[at] += ahead;
            } else {
                mantissas[at] += term * DOWN[Math.min(-ahead, DOWN.length - 1)];
            }
        }
    }

    /** Brings every mantissa back into its range. */
    void normalise() {
        for (int k = 0; k < starts[size]; k++) {
            while (mantissas[k] >= BASE) {
                mantissas[k] /= BASE;
                powers[k]++;
            }
            powers[k] = mantissas[k] == 0 ? NONE : powers[k];
        }
    }

    /** The logarithm of a state's count at a place in its range. */
    double logCount(int state, int place) {
        return Math.log(mantissas[starts[state] + place]) + LOG_BASE * powers[starts[state] + place];
    }
}
