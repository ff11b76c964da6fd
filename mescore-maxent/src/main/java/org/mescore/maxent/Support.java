package org.mescore.maxent;

import org.mescore.api.Interval;
import org.mescore.core.kit.Dense;

/** One parameter's support points and prior weights, and the tilts pₖ ∝ wₖ exp(t·uₖ) of those weights. */
final class Support {
    /** A variance is kept above this, so that it can be divided by where a tilt has emptied all but one point. */
    private static final double LEAST_VARIANCE = 1e-100;

    private static final int MAX_STEPS = 200;

    private final double[] points;
    private final double[] units;
    private final double[] logPrior;
    private final double middle;
    private final double half;

    /**
     * A tilted distribution.
     *
     * @param below the mean's distance from −1, exact however small; {@code above} is its distance from 1
     * @param divergence KL(p‖w)
     */
    record Tilt(double t, double[] probabilities, double below, double above, double variance, double divergence) {
        double mean() {
            return below < above ? below - 1 : 1 - above;
        }

        /** The entropy as a share of the uniform distribution's. */
        double normalisedEntropy() {
            double sum = 0;
            for (double p : probabilities) {
                sum -= p > 0 ? p * Math.log(p) : 0;
            }
            return sum / Math.log(probabilities.length);
        }
    }

    Support(double[] points, double[] weights) {
        this.points = points;
        half = (points[points.length - 1] - points[0]) / 2;
        middle = points[0] + half;
        units = new double[points.length];
        logPrior = new double[points.length];
        double total = Dense.dot(weights, Dense.filled(weights.length, 1));
        for (int k = 0; k < points.length; k++) {
            units[k] = (points[k] - points[0]) / half - 1;
            logPrior[k] = k > 0 && weights[k] == weights[k - 1] ? logPrior[k - 1] : Math.log(weights[k] / total);
        }
    }

    double[] points() {
        return points;
    }

    double half() {
        return half;
    }

    Interval range() {
        return new Interval(points[0], points[points.length - 1]);
    }

    /** The parameter at u, kept off the ends, where a score need not exist. */
    double toParameter(double u) {
        return Math.max(Math.nextUp(points[0]), Math.min(Math.nextDown(points[points.length - 1]), middle + half * u));
    }

    double toUnit(double theta) {
        return (theta - middle) / half;
    }

    Tilt tilt(double t) {
        // Exponents are taken from the end that t favours, so none overflows and no large terms cancel.
        double end = t < 0 ? -1 : 1;
        double[] p = new double[units.length];
        double total = 0;
        for (int k = 0; k < p.length; k++) {
            p[k] = Math.exp(logPrior[k] + t * (units[k] - end));
            total += p[k];
        }
        double below = 0;
        double above = 0;
        for (int k = 0; k < p.length; k++) {
            p[k] /= total;
            below += p[k] * (1 + units[k]);
            above += p[k] * (1 - units[k]);
        }
        double variance = 0;
        for (int k = 0; k < p.length; k++) {
            double deviation = below < above ? (1 + units[k]) - below : above - (1 - units[k]);
            variance += p[k] * deviation * deviation;
        }
        return new Tilt(
                t,
                p,
                below,
                above,
                Math.max(variance, LEAST_VARIANCE),
                (t < 0 ? t * below : -t * above) - Math.log(total));
    }

    /** The tilt whose mean is u. The log-odds of the mean are nearly linear in t, so Newton's method runs on them. */
    Tilt withMean(double u) {
        double target = Math.log((1 + u) / (1 - u));
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        Tilt tilt = tilt(target);
        for (int step = 0; step < MAX_STEPS; step++) {
            double gap = target - Math.log(tilt.below / tilt.above);
            if (Math.abs(gap) < 1e-14 * (1 + Math.abs(target))) {
                break;
            }
            low = gap > 0 ? tilt.t : low;
            high = gap > 0 ? high : tilt.t;
            double reach = 10 * (1 + Math.abs(tilt.t));
            double next =
                    tilt.t + Math.max(-reach, Math.min(reach, gap * tilt.below * tilt.above / (2 * tilt.variance)));
            if (next == tilt.t) {
                break;
            }
            tilt = tilt(next > low && next < high ? next : (low + high) / 2);
        }
        return tilt;
    }
}
