package org.mescore.mixed;

import java.util.Arrays;
import java.util.Optional;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;

/**
 * k · ½ log det X'WX − c Σ ρ(θ), with W the fixed part's weights. θ holds the logarithms of each Λ's diagonal and its other entries, ρ is Huber's
 * loss, and c = 2√(p/N) for N trials or rows. Sterzinger and Kosmidis (2023) have k = c. Firth's method has k = 1.
 *
 * <p>For counts the determinant holds M to the power p, where M is the sum of the means at effects of 0. That has no bound, and a large
 * variance lets the likelihood bear any M. So log M levels off above a ceiling.
 *
 * @param ceiling as a multiple of the total that Firth's method fits without random effects
 */
record FirthPenalty(Likelihood fixed, MixedRows rows, double k, double c, double ceiling) implements Penalty {
    /** This ceiling lies beyond every estimate that the data hold in place. */
    private static final double DISTANT = 3;

    /** A typical group lies below the mean of all, so an estimate whose M is this far above that has been pushed there. */
    private static final double PUSHED = 1.5;

    static FirthPenalty of(Likelihood fixed, MixedRows rows, boolean soft) {
        // A model without coefficients still needs a penalty for its variances.
        double c = 2
                * Math.sqrt(
                        Math.max(1, fixed.size()) / Dense.sum(rows.responses().weight(), rows.count()));
        return new FirthPenalty(fixed, rows, soft ? c : 1, c, DISTANT);
    }

    /** The penalty with its ceiling at the data's own total, if an estimate lies far above that. */
    Optional<FirthPenalty> lowered(double[] estimate) {
        return rows.responses().link() == Link.LOG && Dense.sum(means(estimate), rows.count()) > PUSHED * total()
                ? Optional.of(new FirthPenalty(fixed, rows, k, c, 1))
                : Optional.empty();
    }

    /** The penalty without a ceiling, if that is the same around the estimate. */
    Optional<FirthPenalty> unlimited() {
        return rows.responses().link() == Link.LOG && ceiling == DISTANT
                ? Optional.of(new FirthPenalty(fixed, rows, k, c, Double.POSITIVE_INFINITY))
                : Optional.empty();
    }

    private double total() {
        return Dense.dot(rows.responses().weight(), rows.responses().y()) + fixed.size() / 2.0;
    }

    private double[] means(double[] point) {
        double[] means = rows.predictors(point, 0, rows.count());
        Arrays.setAll(means, i -> rows.responses().weight()[i] * Math.exp(means[i]));
        return means;
    }

    /** Returns Jeffreys' penalty times k, and adds its gradient. */
    private double jeffreys(double[] point, double[] gradient) {
        Expansion plain = fixed.at(Arrays.copyOf(point, fixed.size()));
        double value = k * plain.metric().logDeterminant() / 2;
        if (!Double.isFinite(value)) {
            return value;
        }
        Dense.add(gradient, k, plain.jeffreys().orElseThrow().gradient(), 0, fixed.size());
        double[] means = rows.responses().link() == Link.LOG ? means(point) : new double[0];
        double sum = Dense.sum(means, means.length);
        double above = Math.log(sum / (ceiling * total()));
        if (above > 0) {
            // In place of t = log(M / ceiling) stands (1 − exp(−2t)) / 2.
            double power = k * fixed.size() / 2;
            value -= power * (above + Math.expm1(-2 * above) / 2);
            Dense.add(gradient, power * Math.expm1(-2 * above) / sum, Dense.times(rows.x(), means), 0, fixed.size());
        }
        return value;
    }

    @Override
    public boolean isBarrier() {
        return true;
    }

    private boolean isDiagonal(int j) {
        return Arrays.binarySearch(rows.diagonal(), j) >= 0;
    }

    @Override
    public double add(double[] point, double[] gradient) {
        double value = 0;
        for (int j = fixed.size(); j < point.length; j++) {
            boolean logarithm = isDiagonal(j);
            double theta = logarithm ? Math.log(point[j]) : point[j];
            value -= c * (Math.abs(theta) <= 1 ? theta * theta / 2 : Math.abs(theta) - 0.5);
            gradient[j] -= c * Math.max(-1, Math.min(1, theta)) / (logarithm ? point[j] : 1);
        }
        return !Double.isFinite(value) || fixed.size() == 0 ? value : value + jeffreys(point, gradient);
    }

    @Override
    public double[][] curvature(double[] point, boolean accurate) {
        double[][] jeffreys = Differences.curvature(
                gamma -> {
                    double[] gradient = new double[gamma.length];
                    jeffreys(gamma, gradient);
                    return gradient;
                },
                Arrays.copyOf(point, fixed.size()),
                accurate,
                1);
        double[][] curvature = new double[point.length][point.length];
        for (int j = 0; j < point.length; j++) {
            if (j < jeffreys.length) {
                Dense.add(curvature[j], 1, jeffreys[j], 0, jeffreys.length);
            } else if (isDiagonal(j)) {
                double theta = Math.log(point[j]);
                curvature[j][j] = c * (Math.abs(theta) <= 1 ? 1 - theta : -Math.signum(theta)) / (point[j] * point[j]);
            } else {
                curvature[j][j] = Math.abs(point[j]) <= 1 ? c : 0;
            }
        }
        return curvature;
    }
}
