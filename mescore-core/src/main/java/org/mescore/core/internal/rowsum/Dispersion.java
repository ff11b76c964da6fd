package org.mescore.core.internal.rowsum;

import org.mescore.core.Family;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Scratch;

/** A dispersion by Pearson's statistic.
 *
 * @param unit the change in value that counts as one unit of log-likelihood
 * @param estimate 0 in an exact fit, and NaN without residual freedom
 */
public record Dispersion(double unit, double estimate) {
    public static final Dispersion FIXED = new Dispersion(1, 1);

    /** Convergence is judged in standard errors; in an exact fit they are taken as this share of the responses. */
    private static final double LEAST_SPREAD = 1e-5;
    /** Residuals below this share of the responses are rounding, and measure no dispersion. */
    private static final double EXACT_FIT = 1e-14;

    public static Dispersion of(FamilyRows model, Totals totals, double pearson, double degrees) {
        // The size of a Pearson residual whose mean is off by its whole self is the scale of their rounding errors.
        double scale = model.family() == Family.GAUSSIAN
                ? totals.largestResponse()
                : model.family() == Family.POISSON && totals.largestResponse() > 0
                        ? Math.sqrt(totals.largestResponse())
                        : 1;
        double estimate = degrees > 0 ? pearson / degrees : Double.NaN;
        return new Dispersion(
                Math.max(Math.pow(LEAST_SPREAD * scale, 2), totals.copies() > 0 ? pearson / totals.copies() : 0),
                Math.sqrt(estimate) <= EXACT_FIT * scale ? 0 : estimate);
    }

    /** An evaluated block's part of Pearson's statistic. */
    public static double pearson(Block block, Scratch s) {
        double sum = 0;
        for (int i = 0; i < block.rows(); i++) {
            sum += s.score[i] == 0 ? 0 : s.score[i] * s.score[i] / s.weight[i];
        }
        return sum;
    }
}
