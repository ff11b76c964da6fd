package org.mescore.analysis.internal.scan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.mescore.core.kit.Dense;

/**
 * Firth's objective along a marker's coefficient β, roughly and at almost no cost. Where the covariates are well determined, only β can have several
 * maxima: with dosages, one where the carriers have weight, and one far out where only the faint dosages do.
 *
 * <p>Rows of like dosage g are pooled into a binomial count with their summed mean and variance, and only the intercept α is refitted. With K a pool's
 * cumulant function and t = α + βg, the objective is Σ yt − K(t) + ½ log Σ K″(g − ḡ)².
 */
final class MarkerProfile {
    /** Dosages are pooled by their power of 2 and their next two bits, from 2⁻¹⁶ to 2. */
    private static final int SHIFT = 50;

    private static final long LOWEST = Double.doubleToRawLongBits(0x1p-16) >>> SHIFT;
    private static final int POOLS = (int) ((Double.doubleToRawLongBits(2) >>> SHIFT) - LOWEST) + 2;

    /** So many rows of more than {@link #CARRIER} stay on their own, since a few rows of unlike risks can have maxima of their own. */
    private static final int SINGLES = 8;

    private static final double CARRIER = 0.25;

    /** The grid of β grows by this factor, and ends where the likelihood alone is so far below the best point. */
    private static final double GROWTH = 1.4;

    private static final double HOPELESS = 8;
    private static final int MOST_POINTS = 45;

    /** A maximum may be the highest if it is within this of the best, plus the next share of its gain in likelihood, which covariates could raise. */
    private static final double MARGIN = 1;

    private static final double SHARE = 0.6;

    /** A point: the change of the intercept, the marker's coefficient, the objective, and the likelihood's part of that. */
    record Point(double alpha, double beta, double value, double likelihood) {}

    /** Each pool's expected events, their variance, its mean dosage, its events, and the chance of one of its trials. */
    private final double[] means = new double[POOLS + SINGLES];

    private final double[] variances = new double[means.length];
    private final double[] dosages = new double[means.length];
    private final double[] events = new double[means.length];
    private final double[] chances = new double[means.length];
    private int size;
    private double statistic;
    private double largest;

    private MarkerProfile() {}

    /**
     * The maxima that may be the highest, the likeliest first; none if the marker is no dosage, or the profile has no clear top.
     *
     * @param rows each row's events, and its mean and variance at the fit without the marker
     * @param usual 0 or 2, from which the dosages depart
     */
    static List<Point> maxima(double[] values, double usual, double[][] rows) {
        MarkerProfile profile = new MarkerProfile();
        if (!profile.pool(values, usual, rows)) {
            return List.of();
        }
        Point zero = profile.at(0, 0);
        List<Point> grid = new ArrayList<>(profile.walk(zero, -1, zero.value));
        Collections.reverse(grid);
        grid.add(zero);
        grid.addAll(profile.walk(
                zero, 1, grid.stream().mapToDouble(Point::value).max().orElseThrow()));
        double best = grid.stream().mapToDouble(Point::value).max().orElseThrow();
        List<Point> found = new ArrayList<>();
        for (int k = 1; k < grid.size() - 1; k++) {
            Point own = grid.get(k);
            if (own.value > grid.get(k - 1).value
                    && own.value >= grid.get(k + 1).value
                    && own.value > best - MARGIN - SHARE * Math.max(0, own.likelihood - zero.likelihood)) {
                Point top = profile.between(grid.get(k - 1), own, grid.get(k + 1));
                double beta = usual == 0 ? top.beta : -top.beta;
                found.add(new Point(top.alpha - zero.alpha - usual * beta, beta, top.value, top.likelihood));
            }
        }
        found.sort(Comparator.comparingDouble(point -> -point.value));
        return found.isEmpty() || !(found.get(0).value >= best) ? List.of() : found;
    }

    private boolean pool(double[] values, double usual, double[][] rows) {
        double[] y = rows[0];
        double[] mean = rows[1];
        double[] variance = rows[2];
        int singles = 0;
        for (int i = 0; i < values.length; i++) {
            double g = usual == 0 ? values[i] + 0.0 : usual - values[i];
            if (!(g >= 0 && g <= 2)) {
                if (Double.isNaN(g)) {
                    continue;
                }
                return false;
            }
            int pool = g > CARRIER && singles < SINGLES
                    ? POOLS + singles++
                    : (int) Math.max(0, (Double.doubleToRawLongBits(g) >>> SHIFT) - LOWEST + 1);
            means[pool] += mean[i];
            variances[pool] += variance[i];
            dosages[pool] += variance[i] * g;
            events[pool] += y[i];
        }
        for (int pool = 0; pool < means.length; pool++) {
            if (variances[pool] > 0) {
                // A count cannot pass its trials.
                chances[size] = Math.max(0, Math.min(1 - variances[pool] / means[pool], means[pool] / events[pool]));
                dosages[size] = dosages[pool] / variances[pool];
                means[size] = means[pool];
                events[size] = events[pool];
                statistic += events[size] * dosages[size];
                largest = Math.max(largest, dosages[size++]);
            }
        }
        return size > 1 && Dense.sum(events, size) > 0;
    }

    /** The grid on one side of 0. */
    private List<Point> walk(Point zero, int way, double known) {
        List<Point> points = new ArrayList<>();
        Point last = zero;
        double best = known;
        double penalty = zero.value - zero.likelihood;
        for (double beta = way * 0.3 / largest; points.size() < MOST_POINTS; beta *= GROWTH) {
            Point own = at(last.alpha, beta);
            if (!Double.isFinite(own.value)) {
                break;
            }
            points.add(own);
            best = Math.max(best, own.value);
            // The likelihood is concave, so once it falls it goes on falling.
            if (own.value < last.value
                    && own.likelihood <= last.likelihood
                    && own.likelihood + Math.max(penalty, own.value - own.likelihood) < best - HOPELESS) {
                break;
            }
            last = own;
        }
        return points;
    }

    /** The top of the parabola through three points, if that is higher than the middle one. */
    private Point between(Point low, Point middle, Point high) {
        double left = (middle.beta - low.beta) * (middle.value - high.value);
        double right = (high.beta - middle.beta) * (middle.value - low.value);
        Point own = at(
                middle.alpha,
                middle.beta
                        + ((high.beta - middle.beta) * right - (middle.beta - low.beta) * left) / (2 * (left + right)));
        return own.value > middle.value ? own : middle;
    }

    /** The point of a coefficient, with the intercept found by Newton's steps on the logarithm of the expected events. */
    private Point at(double start, double beta) {
        double total = Dense.sum(events, size);
        double[] factors = new double[size];
        for (int k = 0; k < size; k++) {
            factors[k] = Math.exp(beta * dosages[k]);
        }
        double alpha = start;
        double[] weights = new double[size];
        double step = 1;
        for (int round = 0; round < 20 && Math.abs(step) > 1e-3; round++) {
            double scale = Math.exp(alpha);
            double expected = 0;
            for (int k = 0; k < size; k++) {
                double odds = scale * factors[k];
                double inverse = 1 / (1 + chances[k] * (odds - 1));
                expected += means[k] * odds * inverse;
                weights[k] = means[k] * odds * inverse * (1 - chances[k]) * inverse;
            }
            step = Math.max(-3, Math.min(3, Math.log(total / expected) * expected / Dense.sum(weights, size)));
            alpha += step;
        }
        double likelihood = alpha * total + beta * statistic;
        double centre = Dense.dot(weights, dosages, 0, size) / Dense.sum(weights, size);
        double spread = 0;
        double scale = Math.exp(alpha);
        for (int k = 0; k < size; k++) {
            double rise = scale * factors[k] - 1;
            likelihood -= means[k] * (chances[k] < 1e-9 ? rise : Math.log1p(chances[k] * rise) / chances[k]);
            spread += weights[k] * (dosages[k] - centre) * (dosages[k] - centre);
        }
        return new Point(alpha, beta, likelihood + Math.log(spread) / 2, likelihood);
    }
}
