package org.mescore.mixed;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;

/**
 * Adds up ∫ exp h(u) du / √2π for consecutive groups, where h(u) = Σ lᵢ(ηᵢ + σu) − u²/2. Nodes are centred on h's mode and spread by its
 * curvature. With S the score at a given u, the gradient is E S, and the information is E(−∇S) − Var S (Louis 1982).
 *
 * <p>By default the nodes are evenly spaced. That rule converges as fast as Gauss–Hermite's where h is nearly a parabola, and far faster
 * where a group's outcomes all agree, so that the integrand is a bell cut off on one side. Its alternate nodes also tell its error.
 */
final class GroupIntegrals {
    /** The spacing in standard deviations, at which a bell's integral is exact to rounding even from every other node. */
    private static final double SPACING = 0.55;

    /** If alternate nodes disagree by less than this share, all of them together are right to about its square. */
    private static final double AGREEMENT = 1e-5;

    /** Nodes end where the integrand has fallen to this share of its peak. Cauchit's need not fall steadily, so it goes on to the square. */
    private static final double NEGLIGIBLE = 1e-12;

    /** The mode is found to this many standard deviations. */
    private static final double MODE_TOLERANCE = 1e-9;

    /** The information is a difference of terms that are about this many times as large where the effect is so well known. */
    private static final double CANCELLING = 1e5;

    /** A step towards the mode changes the predictors by no more than this, or than they have changed so far. */
    private static final double STRIDE = 3;

    private static final int MAX_STEPS = 300;
    private static final int MAX_HALVINGS = 6;
    private static final int MAX_NODES = 100_000;

    private final double[][] x;
    private final int first;
    private final int fixed;
    private final double sd;
    private final Link link;
    private final @Nullable HermiteRule rule;
    private final Responses.Run run;

    // Of all the groups so far. The rows' means are E w and E wu, with w minus the second derivative.
    private double value;
    private boolean exact;
    private final double[] gradient;
    private final double[][] information;
    private final double[] meanCurvature;
    private final double[] meanMoment;

    // Of the present group. Sums over nodes are not yet divided by the total, and scores are centred on the mode's.
    private int from;
    private int to;
    private double mode;
    private double peak;
    private double total;
    private double slopes;
    private double slopeMoments;
    private final double[] centre;
    private final double[] score;
    private final double[] scores;
    private final double[][] squares;

    GroupIntegrals(MixedRows rows, double[] point, int first, int end, @Nullable HermiteRule rule) {
        this.first = first;
        this.rule = rule;
        x = rows.x();
        fixed = x.length;
        sd = point[fixed];
        link = rows.responses().link();
        run = rows.responses().at(first, rows.predictors(point, first, end));
        exact = rule == null;
        gradient = new double[fixed + 1];
        information = new double[fixed + 1][fixed + 1];
        meanCurvature = new double[end - first];
        meanMoment = new double[end - first];
        centre = new double[fixed + 1];
        score = new double[fixed + 1];
        scores = new double[fixed + 1];
        squares = new double[fixed + 1][fixed + 1];
    }

    /** Adds the group of these rows, which count from the first. */
    void add(int start, int end) {
        from = start;
        to = end;
        if (!Double.isFinite(value) || !findMode()) {
            value = Double.NaN;
            return;
        }
        double sumScore = sum(run.score);
        double sumCurvature = sum(run.curvature);
        double precision = 1 + sd * sd * sumCurvature;
        exact &= precision < CANCELLING;
        products(run.score, centre);
        centre[fixed] = mode * sumScore;
        // The nodes move with the mode and the curvature, and a rule of few nodes changes with them.
        double[] modeSlope = new double[fixed + 1];
        double[] precisionSlope = new double[fixed + 1];
        products(run.curvature, modeSlope);
        products(run.curvatureSlope, precisionSlope);
        double skew = sum(run.curvatureSlope);
        for (int j = 0; j <= fixed; j++) {
            modeSlope[j] = (j < fixed ? -sd * modeSlope[j] : sumScore - sd * mode * sumCurvature) / precision;
            precisionSlope[j] = sd * sd * ((j < fixed ? precisionSlope[j] : mode * skew) + sd * skew * modeSlope[j]);
            Arrays.fill(squares[j], 0);
        }
        precisionSlope[fixed] += 2 * sd * sumCurvature;
        Arrays.fill(scores, 0);
        total = 0;
        slopes = 0;
        slopeMoments = 0;
        double width =
                rule == null ? evenNodes(1 / Math.sqrt(precision)) : hermiteNodes(rule, 1 / Math.sqrt(precision));
        value += peak + Math.log(total * width);
        for (int j = 0; j <= fixed; j++) {
            gradient[j] += centre[j]
                    + (scores[j] + slopes * modeSlope[j]) / total
                    - (1 + slopeMoments / total) * precisionSlope[j] / (2 * precision);
            for (int k = 0; k <= j; k++) {
                information[j][k] -= (squares[j][k] - scores[j] * scores[k] / total) / total;
            }
        }
        for (int i = from; i < to; i++) {
            meanCurvature[i] /= total;
            meanMoment[i] /= total;
        }
    }

    /** Newton's method within a bracket. It leaves the rows evaluated at the mode. */
    private boolean findMode() {
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        mode = 0;
        for (int step = 0; step < MAX_STEPS; step++) {
            peak = run.evaluate(from, to, sd * mode) - mode * mode / 2;
            double slope = sd * sum(run.score) - mode;
            double precision = 1 + sd * sd * sum(run.curvature);
            double move = slope / (precision > 0 ? precision : 1);
            if (!Double.isFinite(peak + move)) {
                return false;
            }
            if (Math.abs(move * slope) < MODE_TOLERANCE * MODE_TOLERANCE || high - low < 8 * Math.ulp(mode)) {
                return precision > 0;
            }
            low = slope > 0 ? mode : low;
            high = slope > 0 ? high : mode;
            double most = Math.max(STRIDE / Math.abs(sd), Math.abs(mode));
            double next = mode + Math.max(-most, Math.min(most, move));
            if (next == mode) {
                return precision > 0;
            }
            mode = next > low && next < high ? next : (low + high) / 2;
        }
        return false;
    }

    /** Adds a rule's nodes, and returns what their total must be multiplied by. */
    private double hermiteNodes(HermiteRule given, double spread) {
        for (int k = 0; k < given.nodes().length; k++) {
            double z = given.nodes()[k];
            node(mode + spread * z, Math.log(given.weights()[k]) + z * z / 2);
        }
        return spread;
    }

    /** The same for the trapezoid rule, whose step is halved until its integral stands still. */
    private double evenNodes(double spread) {
        double step = Math.min(SPACING * spread, Responses.resolution(link) / Math.abs(sd));
        double least = link == Link.CAUCHIT ? NEGLIGIBLE * NEGLIGIBLE : NEGLIGIBLE;
        double alternating = node(mode, 0);
        // The alternating sum can vanish by chance, but then not together with its moment.
        double moment = 0;
        int[] ends = new int[2];
        for (int side = 0; side < 2; side++) {
            int k = 0;
            for (double weight = 1; weight > least && Math.abs(k) < MAX_NODES; ) {
                k += 2 * side - 1;
                weight = node(mode + k * step, 0);
                alternating += k % 2 == 0 ? weight : -weight;
                moment += k % 2 == 0 ? k * weight : -k * weight;
            }
            ends[side] = k;
        }
        double gap = (Math.abs(alternating) + Math.abs(moment) / (ends[1] - ends[0]) * 4) / total;
        double lowest = mode + ends[0] * step;
        int intervals = ends[1] - ends[0];
        for (int halving = 0; gap > AGREEMENT; halving++) {
            if (halving == MAX_HALVINGS || intervals > MAX_NODES) {
                return Double.NaN;
            }
            double before = total;
            for (int k = 0; k < intervals; k++) {
                node(lowest + (k + 0.5) * step, 0);
            }
            gap = Math.abs(total - 2 * before) / total;
            step /= 2;
            intervals *= 2;
        }
        return step / Math.sqrt(2 * Math.PI);
    }

    /** Adds one node, and returns its weight. */
    private double node(double u, double logWeight) {
        double weight = Math.exp(run.evaluate(from, to, sd * u) - u * u / 2 - peak + logWeight);
        if (!(weight > 0)) {
            return 0;
        }
        double sumScore = 0;
        double sumCurvature = 0;
        for (int i = from; i < to; i++) {
            double w = run.curvature[i];
            sumScore += run.score[i];
            sumCurvature += w;
            meanCurvature[i] += weight * w;
            meanMoment[i] += weight * u * w;
        }
        products(run.score, score);
        score[fixed] = u * sumScore;
        for (int j = 0; j <= fixed; j++) {
            score[j] -= centre[j];
            double weighted = weight * score[j];
            scores[j] += weighted;
            double[] row = squares[j];
            for (int k = 0; k <= j; k++) {
                row[k] += weighted * score[k];
            }
        }
        squares[fixed][fixed] -= weight * u * u * sumCurvature;
        double slope = sd * sumScore - u;
        total += weight;
        slopes += weight * slope;
        slopeMoments += weight * slope * (u - mode);
        return weight;
    }

    private double sum(double[] values) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += values[i];
        }
        return sum;
    }

    /** X'v over the present rows. Four columns at a time keep the adder busy. */
    private void products(double[] v, double[] out) {
        for (int j = 0; j < fixed; j += 4) {
            int second = Math.min(j + 1, fixed - 1);
            int third = Math.min(j + 2, fixed - 1);
            int fourth = Math.min(j + 3, fixed - 1);
            double[] a = x[j];
            double[] b = x[second];
            double[] c = x[third];
            double[] d = x[fourth];
            double sa = 0;
            double sb = 0;
            double sc = 0;
            double se = 0;
            for (int i = from; i < to; i++) {
                sa += a[first + i] * v[i];
                sb += b[first + i] * v[i];
                sc += c[first + i] * v[i];
                se += d[first + i] * v[i];
            }
            out[j] = sa;
            out[second] = sb;
            out[third] = sc;
            out[fourth] = se;
        }
    }

    /** The sums over all the groups that were added. */
    Integral.Evaluation total() {
        from = 0;
        to = meanCurvature.length;
        double[] weighted = new double[to];
        for (int j = 0; j <= fixed; j++) {
            for (int i = 0; i < to; i++) {
                weighted[i] = j < fixed ? meanCurvature[i] * x[j][first + i] : meanMoment[i];
            }
            products(weighted, score);
            Dense.add(information[j], 1, score, 0, Math.min(j + 1, fixed));
        }
        return new Integral.Evaluation(value, gradient, exact ? Dense.mirror(information) : null, new double[0]);
    }
}
