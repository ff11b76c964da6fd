package org.mescore.models.negbin;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Solver;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.FixedPoint;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Metric;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.LinearRows;

/** Estimates κ = 1/θ: by maximum likelihood, or by median bias reduction beside the mean bias reduction of β (Kenne Pagui, Salvan and Sartori 2022). */
final class DispersionEstimate {
    /** Below this κ the variance differs from the mean by rounding; above the other end no data can place it. */
    private static final double LEAST = 1e-18;

    private static final double GREATEST = 1e8;
    /** From this many rows on, interpolating their moments costs less than summing them. */
    private static final int MANY = 150;

    /** The inner equations are solved to this many standard errors, and the outer one holds to {@link #HOLDS}. */
    private static final double SOLVED = 1e-9;

    private static final double HOLDS = 1e-5;

    private static final int MAX_RETREATS = 5;
    private static final double LEAST_FACTOR = 1.5;
    private static final double OVERSHOOT = 1.5;

    /** The reduced equation may dip below zero only briefly, so κ grows by at most this factor at a time. The score takes long strides. */
    private static final double SHORT_STRIDE = 2.25;

    private static final double LONG_STRIDE = 100;

    /** A coefficient that moves by this much more than its own size is on its way to infinity: the equations have no root. */
    private static final double RUN_OFF = 10;

    private final LinearRows poisson;
    private @Nullable Counts held;
    private @Nullable Counts reduced;

    DispersionEstimate(LinearRows poisson) {
        this.poisson = poisson;
    }

    /** The rows at the maximum-likelihood estimate of κ, or at its limit. */
    synchronized Counts held() {
        if (held == null) {
            held = new Counts(likeliest(Newton.maximize(
                            point -> poisson.with(new Counts(likeliest(point))).at(point),
                            poisson.origin(),
                            Monitor.untilFlat())
                    .point()));
        }
        return held;
    }

    /** The rows at the κ that solves its equation where β solves its own. It is NaN if there is none: a zero count's score is above −1/κ, and so cannot offset half a leverage of 1 once κ is past 2. */
    synchronized Counts reduced() {
        if (reduced == null) {
            double plain = held().kappa();
            double[] last = Newton.<Approximation>maximize(
                            point -> {
                                Expansion here = poisson.under(Solver.Adjustment.MEAN_BIAS)
                                        .with(held())
                                        .at(point);
                                return Double.isFinite(here.value())
                                        ? new Penalised(
                                                here.value() + here.metric().logDeterminant() / 2,
                                                Dense.plus(
                                                        here.gradient(),
                                                        1,
                                                        here.jeffreys()
                                                                .orElseThrow()
                                                                .gradient()),
                                                here.metric())
                                        : here;
                            },
                            poisson.origin(),
                            Monitor.untilFlat())
                    .point();
            Map<Double, Double> known = new HashMap<>();
            DoubleUnaryOperator equation =
                    kappa -> known.computeIfAbsent(kappa, key -> profiled(new Counts(kappa), last));
            double kappa = plain == 0 && equation.applyAsDouble(0) <= 0
                    ? 0
                    : root(equation, plain > 0 ? plain : 0.1 / Math.max(1, poisson.meanResponse()), SHORT_STRIDE);
            reduced = new Counts(kappa);
        }
        return reduced;
    }

    /** Jeffreys' objective with the model's own metric, which need not be dense. */
    private record Penalised(double value, double[] gradient, Metric metric) implements Approximation {}

    private record Step(double[] step, Information metric) implements FixedPoint.Correction {
        @Override
        public double[] measure(double[] vector) {
            return metric.stretch(vector);
        }
    }

    /** κ's equation where β solves its own, or NaN. The search starts from a point, and leaves its root there. */
    private double profiled(Counts counts, double[] point) {
        Predicate<double[]> ranOff = gamma -> IntStream.range(0, gamma.length)
                .anyMatch(j -> Math.abs(gamma[j] - point[j]) > RUN_OFF + Math.abs(point[j]));
        FixedPoint.Result<Step> end = FixedPoint.solve(
                gamma -> {
                    Expansion here = poisson.under(Solver.Adjustment.MEAN_BIAS)
                            .with(counts)
                            .at(gamma);
                    return new Step(
                            ranOff.test(gamma)
                                    ? new double[gamma.length]
                                    : Double.isFinite(here.value())
                                            ? here.metric()
                                                    .solve(Dense.plus(
                                                            here.gradient(),
                                                            1,
                                                            here.meanAdjustment()
                                                                    .orElseThrow()))
                                            : Dense.filled(gamma.length, Double.NaN),
                            here.metric());
                },
                point.clone(),
                SOLVED);
        if (!end.converged() || ranOff.test(end.point())) {
            return Double.NaN;
        }
        System.arraycopy(end.point(), 0, point, 0, point.length);
        return equation(counts, point);
    }

    /** Whether the reduced κ solves its equation at a point too. */
    boolean isReducedAt(double[] point) {
        double gap = equation(reduced(), point);
        return (reduced().kappa() == 0 ? gap : Math.abs(gap)) < HOLDS;
    }

    /** U + ½ Σ hW + Σ E[u³] / 6 Σ E[u²] in standard errors, with u a row's score in κ and W its weight for one copy. */
    private double equation(Counts counts, double[] point) {
        ScoreMoments skewness = new ScoreMoments(counts, poisson.units() > MANY);
        double[] sums = poisson
                .with(counts)
                .<double[]>collect(point, true, (block, s, out) -> {
                    double[] own = new double[3];
                    for (int i = 0; i < block.rows(); i++) {
                        Dense.add(own, block.weight()[i], skewness.at(Math.max(-60, Math.min(60, s.eta[i]))), 0, 2);
                        own[2] += s.spare[i] * s.weight[i] / block.weight()[i];
                    }
                    out.add(own);
                })
                .stream()
                .reduce(new double[3], (a, b) -> Dense.plus(a, 1, b));
        return (sum(fitted(point), counts.kappa(), true) + sums[2] / 2 + sums[1] / (6 * sums[0])) / Math.sqrt(sums[0]);
    }
    /** Each block's rows with their means, as its linear predictors, means, responses and weights. */
    private List<double[][]> fitted(double[] point) {
        return poisson.collect(point, false, (block, s, out) -> {
            double[] eta = Arrays.copyOf(s.eta, block.rows());
            out.add(new double[][] {eta, Arrays.stream(eta).map(Math::exp).toArray(), block.y(), block.weight()});
        });
    }

    private static double sum(List<double[][]> fitted, double kappa, boolean score) {
        Counts counts = new Counts(kappa);
        double sum = 0;
        for (double[][] block : fitted) {
            for (int i = 0; i < block[0].length; i++) {
                sum += block[3][i]
                        * (score
                                ? counts.score(block[2][i], block[1][i])
                                : counts.logProbability(block[2][i], block[0][i], block[1][i]));
            }
        }
        return sum;
    }

    /** The likelihood may have a maximum at 0 and another inside, so the inner one is sought from the best of a grid. */
    double likeliest(double[] point) {
        List<double[][]> fitted = fitted(point);
        double best = 0;
        double highest = sum(fitted, 0, false);
        double poissonValue = highest;
        for (double kappa = 1.0 / 256; kappa <= 16; kappa *= 4) {
            double value = sum(fitted, kappa, false);
            best = value > highest ? kappa : best;
            highest = Math.max(highest, value);
        }
        if (best == 0 && !(sum(fitted, 0, true) > 0)) {
            double inner = sum(fitted, 1, true) > 0 || sum(fitted, 0.1, true) > 0 || sum(fitted, 0.01, true) > 0
                    ? root(kappa -> sum(fitted, kappa, true), 1, LONG_STRIDE)
                    : 0;
            return sum(fitted, inner, false) > poissonValue ? inner : 0;
        }
        return root(kappa -> sum(fitted, kappa, true), best > 0 ? best : 1.0 / 1024, LONG_STRIDE);
    }

    /** Where a falling function crosses zero, near a guess: 0 if it is below zero all the way down, NaN if it never is. */
    private static double root(DoubleUnaryOperator function, double guess, double stride) {
        double near = guess;
        // A function may be undefined past some size.
        for (int k = 0; k < MAX_RETREATS && Double.isNaN(function.applyAsDouble(near)); k++) {
            near /= 2;
        }
        double here = function.applyAsDouble(near);
        double sign = Math.signum(here);
        int retreats = 0;
        boolean receding = false;
        double factor = LEAST_FACTOR;
        while (sign != 0 && !Double.isNaN(sign)) {
            double far = sign > 0 ? near * factor : near / factor;
            if (far < LEAST || far > GREATEST) {
                return far < LEAST ? 0 : Double.NaN;
            }
            double there = function.applyAsDouble(far);
            // Where the function ends, a root is looked for before that only if it was coming closer to zero.
            for (int k = 0; k < MAX_RETREATS && Double.isNaN(there) && !receding; k++) {
                far = Math.sqrt(far * near);
                there = function.applyAsDouble(far);
                retreats++;
            }
            if (Double.isNaN(there) || retreats > 2 * MAX_RETREATS) {
                return Double.NaN;
            }
            if (there * sign <= 0) {
                return new BrentSolver(1e-12, 0, 0).findRoot(function, Math.min(near, far), Math.max(near, far));
            }
            // The function may dip below zero and rise again, so a step goes little farther than the secant in log κ
            // points.
            double ahead = Math.abs(there) < Math.abs(here)
                    ? OVERSHOOT * Math.abs(Math.log(far / near) * there / (here - there))
                    : Double.POSITIVE_INFINITY;
            factor = Math.min(
                    Math.min(sign > 0 ? stride : LONG_STRIDE, factor * factor),
                    Math.max(LEAST_FACTOR, Math.exp(ahead)));
            receding = Math.abs(there) > Math.abs(here);
            near = far;
            here = there;
        }
        return sign == 0 ? near : Double.NaN;
    }
}
