package org.mescore.core.internal.design;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;

/**
 * The change (x − centre) × factor that brings a column into [−1, 1]. The centre is one of the column's own values near
 * its median and the factor is a power of two, so ties and zeros stay exact and an outlier costs no digits.
 *
 * @param rounding the relative error with which the column was stored, or 0
 */
public record Scaling(double centre, double factor, double range, boolean twoValued, double rounding)
        implements Serializable {
    /** The intercept's. */
    public static final Scaling NONE = new Scaling(0, 1, 0, false, 0);

    /** Beyond this size, or below its reciprocal, a coefficient's variance would not fit a double. */
    private static final double EXTREME = 1e140;

    private static final int SAMPLE = 15;

    /** The scaling of a column with these extremes; {@code centre} is 0 in a model without an intercept. */
    public static Scaling of(String name, double centre, double min, double max, boolean twoValued) {
        double reach = Math.max(max - centre, centre - min);
        if (Math.max(max, -min) > EXTREME || (reach > 0 && reach < 1 / EXTREME)) {
            throw new InputException("Column " + name + " runs from " + min + " to " + max
                    + ", past what can be computed with; change its unit.");
        }
        double factor = reach > 0 ? Math.scalb(1.0, -Math.getExponent(Math.nextDown(reach)) - 1) : 1;
        return new Scaling(centre, factor, max - min, twoValued, 0);
    }

    public Scaling withRounding(double relative) {
        return new Scaling(centre, factor, range, twoValued, relative);
    }

    /** Scans a column; null if a value is not finite. */
    public static @Nullable Scaling of(String name, double[] values, boolean centred) {
        long least = ordered(Double.doubleToRawLongBits(values[0]));
        long most = least;
        for (double value : values) {
            long rank = ordered(Double.doubleToRawLongBits(value));
            if (rank < least) {
                least = rank;
            } else if (rank > most) {
                most = rank;
            }
        }
        double min = Double.longBitsToDouble(ordered(least));
        double max = Double.longBitsToDouble(ordered(most));
        if (!Double.isFinite(min) || !Double.isFinite(max)) {
            return null;
        }
        boolean twoValued = min < max;
        for (int i = 0; twoValued && i < values.length; i++) {
            twoValued = values[i] == min || values[i] == max;
        }
        return of(name, centred ? median(values) : 0, min, max, twoValued);
    }

    /** Turns a double's bits into a number of the same order, with NaN beyond the infinities, and back. Those compare sooner. */
    private static long ordered(long bits) {
        return bits ^ (bits >> 63 >>> 1);
    }

    /** The median of a few evenly spaced values. */
    public static double median(double[] values) {
        double[] sample = new double[Math.min(SAMPLE, values.length)];
        for (int k = 0; k < sample.length; k++) {
            sample[k] = values[(int) ((long) k * values.length / sample.length)];
        }
        Arrays.sort(sample);
        return sample[(sample.length - 1) / 2];
    }

    /** The scaled values of a range of rows. */
    public double[] apply(double[] values, int from, int to) {
        double[] scaled = Arrays.copyOfRange(values, from, to);
        for (int i = 0; i < scaled.length; i++) {
            scaled[i] = (scaled[i] - centre) * factor;
        }
        return scaled;
    }
}
