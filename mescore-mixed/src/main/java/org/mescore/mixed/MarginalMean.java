package org.mescore.mixed;

import java.util.List;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;

/**
 * The mean of μ(η + sZ) over a standard normal Z, with its derivatives in η and in the variance s².
 */
record MarginalMean(double value, double slope, double varianceSlope) {
    /** The trapezoid rule's step in Z, and its reach beyond the integrand's peak. */
    private static final double STEP = 0.6;

    private static final double REACH = 7.5;

    static MarginalMean of(Link link, double eta, double variance) {
        if (link == Link.LOG || variance == 0) {
            double slope = link.slope(eta + variance / 2);
            return new MarginalMean(link.mean(eta + variance / 2), slope, slope / 2);
        }
        double sd = Math.sqrt(variance);
        double step = Math.min(STEP, Responses.resolution(link) / sd);
        // A rare outcome comes from the effects that lie towards η = 0.
        int nodes = (int) ((REACH + Math.min(Math.abs(eta) / sd, link == Link.PROBIT ? 40 : sd)) / step);
        double value = 0;
        double slope = 0;
        double moment = 0;
        for (int k = -nodes; k <= nodes; k++) {
            double z = k * step;
            double weight = step * Link.PROBIT.slope(z);
            double own = weight * link.slope(eta + sd * z);
            value += weight * link.mean(eta + sd * z);
            slope += own;
            moment += own * z;
        }
        return new MarginalMean(Math.min(1, value), slope, moment / (2 * sd));
    }

    /**
     * Returns a row's mean over the effects of some groups, and adds a multiple of its gradient.
     *
     * @param eta the rest of its linear predictor, whose gradient is {@code row}
     */
    static double add(
            Link link,
            List<Covariance> averaged,
            double[] point,
            double[] x,
            double eta,
            double[] row,
            double weight,
            double[] gradient) {
        double variance = 0;
        for (Covariance covariance : averaged) {
            variance += covariance.variance(point, covariance.columns(x));
        }
        MarginalMean mean = of(link, eta, variance);
        Dense.add(gradient, weight * mean.slope, row, 0, row.length);
        for (Covariance covariance : averaged) {
            covariance.addVarianceSlope(point, covariance.columns(x), weight * mean.varianceSlope, gradient);
        }
        return mean.value;
    }
}
