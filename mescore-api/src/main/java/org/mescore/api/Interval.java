package org.mescore.api;

/** The numbers from {@code lower} to {@code upper}. Either end may be infinite. */
public record Interval(double lower, double upper) {
    /** The whole real line. */
    public static final Interval ALL = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** The positive numbers. */
    public static final Interval POSITIVE = new Interval(0, Double.POSITIVE_INFINITY);

    /**
     * Checks the ends.
     *
     * @throws InputException if they are in the wrong order, or one is NaN
     */
    public Interval {
        if (!(lower <= upper)) {
            throw new InputException("An interval cannot run from " + lower + " to " + upper + ".");
        }
    }

    /** Whether the value lies strictly between the ends. */
    public boolean surrounds(double value) {
        return lower < value && value < upper;
    }

    public double length() {
        return upper - lower;
    }
}
