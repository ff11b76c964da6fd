package org.mescore.core.kit;

/**
 * Ends an iteration whose value has converged, though its point may be on the way to infinity.
 *
 * @param quickSteps for so many steps the coarse tolerance is enough
 */
record Flatness<L extends Approximation>(int quickSteps) implements Monitor<L> {
    /** A value this close to its supremum is as good as it, for tests and limits. */
    private static final double SUPREMUM_TOLERANCE = 1e-11;
    /** A margin so thin that this many steps do not reach that leaves rounding of about {@link #COARSE_TOLERANCE}. */
    private static final int PATIENCE = 60;

    private static final double COARSE_TOLERANCE = 1e-7;

    @Override
    public boolean stops(int iteration, double[] point, L local, double[] step, double distance) {
        return (iteration >= quickSteps && iteration < PATIENCE)
                ? distance * distance < SUPREMUM_TOLERANCE
                : acceptsStall(distance);
    }

    @Override
    public boolean acceptsStall(double distance) {
        return distance * distance < COARSE_TOLERANCE;
    }
}
