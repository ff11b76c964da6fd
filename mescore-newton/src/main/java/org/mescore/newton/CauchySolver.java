package org.mescore.newton;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Option;
import org.mescore.api.Request;
import org.mescore.api.Wording;
import org.mescore.core.ColumnSummary;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Prior;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.FixedPoint;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inference;
import org.mescore.core.rows.RowLikelihood;

/**
 * The weakly informative prior of Gelman et al. (2008), as {@code arm::bayesglm} computes it. With P = A'diag(1/σ²)A
 * and V = (I + P)⁻¹, it is the fixed point of U(β) = Pβ and σⱼ² = (βⱼ² + Vⱼⱼ + νsⱼ²)/(1 + ν). A is the identity with
 * the intercept's row replaced by the column means. This is not the posterior mode.
 */
public final class CauchySolver implements RegressionSolver {
    private static final Option<Double> SCALE = Option.positive(
            "scale",
            "The slopes' prior scale, over two standard deviations of a column. Unless given 2.5, or 4 for probit.");
    private static final Option<Double> INTERCEPT_SCALE =
            Option.positive("intercept-scale", "The intercept's prior scale. Unless given 10, or 16 for probit.");
    private static final Option<Double> DF = Option.positive("df", "The prior's degrees of freedom; 1 is Cauchy.")
            .withDefault("1");

    /** The variances have settled when their logarithms change by less than this. */
    private static final double TOLERANCE = 1e-8;

    @Override
    public String id() {
        return "cauchy";
    }

    @Override
    public String summary() {
        return "Weakly informative Cauchy priors, as in R's bayesglm.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(SCALE, INTERCEPT_SCALE, DF);
    }

    @Override
    public List<Family> families() {
        return List.of(Family.BINOMIAL, Family.POISSON);
    }

    @Override
    public Fit solve(Regression regression, Request request) {
        RowLikelihood likelihood = regression.likelihood();
        Intervals intervals = request.intervals(Intervals.WALD);
        double stretch = regression.link() == Link.PROBIT ? 1.6 : 1;
        double slopeScale = request.find(SCALE).orElse(2.5 * stretch);
        double interceptScale = request.find(INTERCEPT_SCALE).orElse(10 * stretch);
        double[] scales = likelihood.coordinates().columns().stream()
                .mapToDouble(column ->
                        slopeScale / (column.twoValued() ? column.range() : column.sd() > 0 ? 2 * column.sd() : 1))
                .toArray();
        if (likelihood.coordinates().hasIntercept()) {
            scales[0] = interceptScale;
        }
        Updates updates = new Updates(
                likelihood,
                scales,
                request.get(DF),
                Inference.of(likelihood, request).start());
        Monitor<Expansion> trace = Inference.of(likelihood, request).trace();
        FixedPoint.Result<Update> end = FixedPoint.solve(
                logVariances -> {
                    Update update = updates.at(logVariances);
                    trace.stops(0, update.top.point(), update.top.local(), update.step, Dense.norm(update.step));
                    return update;
                },
                Arrays.stream(scales).map(s -> 2 * Math.log(s)).toArray(),
                TOLERANCE);
        Update last = end.correction();
        Optimum<Expansion> top = new Optimum<>(last.top.point(), last.top.local(), end.steps(), end.converged(), false);
        return Inference.of(likelihood, request)
                .table(last.objective, top, intervals)
                .options(Map.of(
                        SCALE.name(), Wording.exact(slopeScale), INTERCEPT_SCALE.name(), Wording.exact(interceptScale)))
                .note("Standard errors are approximate posterior standard deviations.")
                .build();
    }

    private record Update(double[] step, Objective<Expansion> objective, Optimum<Expansion> top)
            implements FixedPoint.Correction {}

    /** Fits under normal priors of given variances, each from the last, and the variances that each fit implies. */
    private static final class Updates {
        private final RowLikelihood likelihood;
        private final double[] scales;
        private final double df;
        private final double[][] a;
        private double[] point;
        private @Nullable Expansion atPoint;

        Updates(RowLikelihood likelihood, double[] scales, double df, double[] start) {
            this.likelihood = likelihood;
            this.scales = scales;
            this.df = df;
            point = start;
            a = Dense.identity(scales.length);
            if (likelihood.coordinates().hasIntercept()) {
                a[0] = likelihood.coordinates().columns().stream()
                        .mapToDouble(ColumnSummary::mean)
                        .toArray();
            }
        }

        Update at(double[] logVariances) {
            double[] precisions =
                    Arrays.stream(logVariances).map(v -> Math.exp(-v)).toArray();
            Prior prior = (beta, gradient, curvature) -> logPrior(precisions, beta, gradient, curvature);
            Objective<Expansion> objective = prior.on(likelihood);
            Expansion atStart =
                    atPoint == null ? objective.at(point) : prior.addedTo(atPoint, likelihood.coordinates());
            Optimum<Expansion> top = Newton.maximize(objective, point, atStart, Monitor.none());
            double[] step = Dense.filled(scales.length, Double.NaN);
            if (top.converged()) {
                point = top.point();
                atPoint = top.local().likelihood();
                // The last Newton step is free, and keeps the map smooth at the level of the tolerance.
                double[] beta = likelihood
                        .coordinates()
                        .toUser(Dense.plus(
                                point, 1, top.local().metric().solve(top.local().gradient())));
                for (int j = 0; j < step.length; j++) {
                    double[] whitened =
                            top.local().metric().whiten(likelihood.coordinates().functions()[j]);
                    double variance =
                            (beta[j] * beta[j] + Dense.dot(whitened, whitened) + df * scales[j] * scales[j]) / (1 + df);
                    step[j] = Math.log(variance) - logVariances[j];
                }
            }
            return new Update(step, objective, top);
        }

        private double logPrior(double[] precisions, double[] beta, double[] gradient, double[][] curvature) {
            double value = 0;
            for (int j = 0; j < beta.length; j++) {
                double centred = Dense.dot(a[j], beta);
                value -= precisions[j] * centred * centred / 2;
                Dense.add(gradient, -precisions[j] * centred, a[j], 0, beta.length);
                for (int k = 0; k < beta.length; k++) {
                    if (a[j][k] != 0) {
                        Dense.add(curvature[k], precisions[j] * a[j][k], a[j], 0, beta.length);
                    }
                }
            }
            return value;
        }
    }

    @Override
    public List<String> references() {
        return List.of(
                "Gelman A, Jakulin A, Pittau MG, Su YS (2008). A weakly informative default prior distribution for logistic and other regression models. Annals of Applied Statistics 2, 1360-1383.");
    }
}
