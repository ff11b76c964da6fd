package org.mescore.maxent;

/**
 * Where a search ended.
 *
 * @param lambda 0 for an exact solution
 * @param multipliers of the problem's constraints, as {@link Conditions} scales them back
 * @param roots how many separate roots were found
 */
record Solution(
        double[] theta,
        Support.Tilt[] tilts,
        double lambda,
        double[] multipliers,
        int iterations,
        boolean converged,
        int roots) {
    boolean isExact() {
        return lambda == 0;
    }
}
