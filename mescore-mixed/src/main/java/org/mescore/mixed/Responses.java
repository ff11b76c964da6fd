package org.mescore.mixed;

import org.apache.commons.numbers.gamma.Erfcx;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;

/**
 * The rows' log-likelihoods as functions of their linear predictors, with three derivatives. The terms that are free of the
 * predictor are left out as the family's plain rows leave them out.
 *
 * @param y a count under the log link, and otherwise the share of successes
 * @param weight the frequency times the trials; a row of weight 0 adds nothing
 */
record Responses(Link link, double[] y, double[] weight) {
    /** Below this size, two exponentials can be multiplied, and then many such products, without overflow. */
    private static final double MODERATE = 150;

    /** A product of the logit's denominators gives up its logarithm at this size. */
    private static final double LARGE_PRODUCT = 1e150;

    /** Past this, the cloglog link's exp(η) would overflow in the derivatives. Such a row is far from any mode. */
    private static final double CLOGLOG_CAP = 200;

    /** Some consecutive rows at their linear predictors. Indices count from the run's first row. One thread uses it. */
    final class Run {
        /** The first derivative, minus the second, and minus the third, at the latest evaluation. */
        final double[] score;

        final double[] curvature;
        final double[] curvatureSlope;
        private final int first;
        private final double[] eta;
        private final double[] exponential;
        private final boolean moderate;

        private Run(int first, double[] eta) {
            this.first = first;
            this.eta = eta;
            score = new double[eta.length];
            curvature = new double[eta.length];
            curvatureSlope = new double[eta.length];
            moderate = (link == Link.LOGIT || link == Link.LOG) && Dense.maxAbs(eta) < MODERATE;
            exponential = new double[moderate ? eta.length : 0];
            for (int i = 0; i < exponential.length; i++) {
                exponential[i] = Math.exp(eta[i]);
            }
        }

        /** The log-likelihood of some of the rows, with a shift added to all their predictors. */
        double evaluate(int from, int to, double shift) {
            if (moderate && Math.abs(shift) < MODERATE) {
                return link == Link.LOGIT ? logit(from, to, shift) : poisson(from, to, shift);
            }
            double sum = 0;
            for (int i = from; i < to; i++) {
                sum += weight[first + i] == 0 ? 0 : row(i, eta[i] + shift);
            }
            return sum;
        }

        /** The weights in Laplace's determinant and their slopes, after an evaluation without a shift. Cauchit's are the expected ones. */
        double[][] determinantWeights() {
            if (link != Link.CAUCHIT) {
                return new double[][] {curvature, curvatureSlope};
            }
            double[][] both = new double[2][eta.length];
            for (int i = 0; i < eta.length; i++) {
                double a = link.slope(eta[i]) / link.mean(eta[i]);
                double b = link.slope(eta[i]) / link.mean(-eta[i]);
                both[0][i] = weight[first + i] * a * b;
                both[1][i] = both[0][i] * (b - a - 4 * eta[i] / (1 + eta[i] * eta[i]));
            }
            return both;
        }

        /** Takes one exponential and, where the weights are 1, one logarithm for all the rows. */
        private double logit(int from, int to, double shift) {
            double factor = Math.exp(shift);
            double sum = 0;
            double product = 1;
            for (int i = from; i < to; i++) {
                double odds = exponential[i] * factor;
                double q = 1 / (1 + odds);
                double p = odds * q;
                double w = weight[first + i];
                double share = y[first + i];
                score[i] = w * (share * q - (1 - share) * p);
                curvature[i] = w * p * q;
                curvatureSlope[i] = curvature[i] * (q - p);
                sum += w * share * (eta[i] + shift);
                if (w == 1 && product < LARGE_PRODUCT) {
                    product *= 1 + odds;
                } else if (w == 1) {
                    sum -= Math.log(product);
                    product = 1 + odds;
                } else {
                    sum -= w * Math.log1p(odds);
                }
            }
            return sum - Math.log(product);
        }

        private double poisson(int from, int to, double shift) {
            double factor = Math.exp(shift);
            double sum = 0;
            for (int i = from; i < to; i++) {
                sum += count(i, eta[i] + shift, exponential[i] * factor);
            }
            return sum;
        }

        private double count(int i, double predictor, double mean) {
            double w = weight[first + i];
            double count = y[first + i];
            score[i] = w * (count - mean);
            curvature[i] = w * mean;
            curvatureSlope[i] = curvature[i];
            return w * (count * (count > 1 ? predictor - Math.log(count) : predictor) + (count - mean));
        }

        private double row(int i, double predictor) {
            if (link == Link.LOG) {
                return count(i, predictor, Math.exp(predictor));
            }
            double events = weight[first + i] * y[first + i];
            double others = weight[first + i] * (1 - y[first + i]);
            score[i] = 0;
            curvature[i] = 0;
            curvatureSlope[i] = 0;
            return (events > 0 ? event(i, predictor, events, 1) : 0) + (others > 0 ? other(i, predictor, others) : 0);
        }

        private double other(int i, double predictor, double count) {
            if (link != Link.CLOGLOG) {
                return event(i, -predictor, count, -1);
            }
            double hazard = count * Math.exp(Math.min(predictor, CLOGLOG_CAP));
            score[i] -= hazard;
            curvature[i] += hazard;
            curvatureSlope[i] += hazard;
            return -hazard;
        }

        /** Adds so many times log μ(t), where t is the predictor times a sign. With a = μ′/μ and κ = μ″/μ′, a′ = a(κ − a). */
        private double event(int i, double t, double count, int sign) {
            double log;
            double a;
            double bend;
            double bendSlope;
            switch (link) {
                case LOGIT -> {
                    log = Math.min(t, 0) - Math.log1p(Math.exp(-Math.abs(t)));
                    a = link.mean(-t);
                    bend = 2 * a - 1;
                    bendSlope = -2 * link.slope(t);
                }
                case PROBIT -> {
                    double scaledTail = Erfcx.value(Math.abs(t) / Math.sqrt(2)) / 2;
                    double gauss = Math.exp(-t * t / 2);
                    log = t < 0 ? Math.log(scaledTail) - t * t / 2 : Math.log1p(-scaledTail * gauss);
                    a = (t < 0 ? 1 / scaledTail : gauss / (1 - scaledTail * gauss)) / Math.sqrt(2 * Math.PI);
                    bend = -t;
                    bendSlope = -1;
                }
                case CLOGLOG -> {
                    double e = Math.exp(Math.min(t, CLOGLOG_CAP));
                    log = e > 1 ? Math.log1p(-Math.exp(-e)) : t + (e > 0 ? Math.log(-Math.expm1(-e) / e) : 0);
                    a = e > 0 ? e / Math.expm1(e) : 1;
                    bend = 1 - e;
                    bendSlope = -e;
                }
                default -> {
                    double mean = link.mean(t);
                    log = Math.log(mean);
                    a = link.slope(t) / mean;
                    bend = -2 * t / (1 + t * t);
                    bendSlope = bend * bend - 2 / (1 + t * t);
                }
            }
            double slope = a * (bend - a);
            score[i] += sign * count * a;
            curvature[i] -= count * slope;
            curvatureSlope[i] -= sign * count * (slope * (bend - 2 * a) + a * bendSlope);
            return count * log;
        }
    }

    /** The rows from one on, with these linear predictors. */
    Run at(int first, double[] eta) {
        return new Run(first, eta);
    }

    /**
     * The widest step in the linear predictor at which the trapezoid rule integrates a row to about twelve digits. It follows from how far
     * from the real axis the link stays analytic and bounded.
     */
    static double resolution(Link link) {
        return switch (link) {
            case LOGIT -> 0.65;
            case PROBIT -> 0.6;
            case CAUCHIT -> 0.22;
            default -> 0.33;
        };
    }
}
