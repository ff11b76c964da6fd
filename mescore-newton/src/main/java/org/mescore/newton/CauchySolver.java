package org.mescore.newton;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Option;
import org.mescore.api.Request;
import org.mescore.api.internal.Numbers;
import org.mescore.core.ColumnSummary;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.internal.glm.Evaluation;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.Likelihood;
import org.mescore.core.internal.inference.Report;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.solve.FixedPoint;
import org.mescore.core.internal.solve.Monitor;
import org.mescore.core.internal.solve.Newton;
import org.mescore.core.internal.solve.Optimum;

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
        Glm glm = Glm.of(regression);
        Intervals intervals = request.intervals(Intervals.WALD);
        double stretch = glm.link() == Link.PROBIT ? 1.6 : 1;
        double slopeScale = request.find(SCALE).orElse(2.5 * stretch);
        double interceptScale = request.find(INTERCEPT_SCALE).orElse(10 * stretch);
        double[] scales = glm.columns().stream()
                .mapToDouble(column ->
                        slopeScale / (column.twoValued() ? column.range() : column.sd() > 0 ? 2 * column.sd() : 1))
                .toArray();
        if (glm.hasIntercept()) {
            scales[0] = interceptScale;
        }
        Updates updates =
                new Updates(glm, scales, request.get(DF), glm.warmStart(request).orElseGet(glm::origin));
        Monitor<Likelihood.Point> trace = glm.monitor(request);
        FixedPoint.Result<Update> end = FixedPoint.solve(
                logVariances -> {
                    Update update = updates.at(logVariances);
                    trace.stops(0, update.top.point(), update.top.local(), update.step, Dense.norm(update.step));
                    return update;
                },
                Arrays.stream(scales).map(s -> 2 * Math.log(s)).toArray(),
                TOLERANCE);
        Update last = end.correction();
        Optimum<Likelihood.Point> top =
                new Optimum<>(last.top.point(), last.top.local(), end.steps(), end.converged(), false);
        return Report.of(glm, last.objective, top, intervals, request.level())
                .options(Map.of(
                        SCALE.name(), Numbers.exact(slopeScale), INTERCEPT_SCALE.name(), Numbers.exact(interceptScale)))
                .note("Standard errors are approximate posterior standard deviations.")
                .build();
    }

    private record Update(double[] step, Likelihood objective, Optimum<Likelihood.Point> top)
            implements FixedPoint.Correction {}

    /** Fits under normal priors of given variances, each from the last, and the variances that each fit implies. */
    private static final class Updates {
        private final Glm glm;
        private final double[] scales;
        private final double df;
        private final double[][] a;
        private double[] point;
        private @Nullable Evaluation atPoint;

        Updates(Glm glm, double[] scales, double df, double[] start) {
            this.glm = glm;
            this.scales = scales;
            this.df = df;
            point = start;
            a = Dense.identity(scales.length);
            if (glm.hasIntercept()) {
                a[0] = glm.columns().stream().mapToDouble(ColumnSummary::mean).toArray();
            }
        }

        Update at(double[] logVariances) {
            double[] precisions =
                    Arrays.stream(logVariances).map(v -> Math.exp(-v)).toArray();
            Likelihood objective =
                    new Likelihood(glm, (beta, gradient, curvature) -> logPrior(precisions, beta, gradient, curvature));
            Likelihood.Point atStart = atPoint == null ? objective.at(point) : objective.at(point, atPoint);
            Optimum<Likelihood.Point> top = Newton.maximize(objective, point, atStart, Monitor.none());
            double[] step = Dense.filled(scales.length, Double.NaN);
            if (top.converged()) {
                point = top.point();
                atPoint = top.local().evaluation();
                // The last Newton step is free, and keeps the map smooth at the level of the tolerance.
                double[] beta = glm.basis()
                        .toUser(Dense.plus(
                                point, 1, top.local().metric().solve(top.local().gradient())));
                for (int j = 0; j < step.length; j++) {
                    double[] whitened = top.local().metric().whiten(glm.basis().t()[j]);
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
}
