package org.mescore.core.kit;

/**
 * Where an iteration ended.
 *
 * @param curved whether the metric alone stalled, a sign that the objective is far from quadratic
 */
public record Optimum<L extends Approximation>(
        double[] point, L local, int iterations, boolean converged, boolean curved) {
    /** The same end, with the iterations of an earlier stage counted in. */
    public Optimum<L> after(int earlier) {
        return new Optimum<>(point, local, iterations + earlier, converged, curved);
    }

    /** The same end, as another objective sees it. */
    public <M extends Approximation> Optimum<M> with(M other) {
        return new Optimum<>(point, other, iterations, converged, curved);
    }
}
