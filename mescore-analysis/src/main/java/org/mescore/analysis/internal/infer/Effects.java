package org.mescore.analysis.internal.infer;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mescore.analysis.CurvePoint;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Interval;
import org.mescore.api.Intervals;
import org.mescore.api.Margin;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.Scenarios;

/** Marginal effects by standardisation: means of the predictions over the fitted rows, with errors by the delta method. */
public final class Effects {
    /** A curve has so many points, each a mean over at most {@link #CURVE_ROWS} rows. */
    private static final int POINTS = 41;

    public static final int CURVE_ROWS = 2000;

    /** The step in η for the slope of a model that has no link. */
    private static final double STEP = 1e-5;

    private final Fit fit;
    private final Coordinates coordinates;
    private final ModelType type;
    private final int[] kept;
    private final double[] beta;
    private final double[][] covariance;
    private final DoubleUnaryOperator mean;
    private final DoubleUnaryOperator slope;

    /** Takes a fit that {@link #obstacle} has passed. */
    public Effects(Fit fit, Likelihood likelihood, ModelType type) {
        this.fit = fit;
        this.type = type;
        coordinates = likelihood.coordinates();
        kept = coordinates.kept();
        beta = Dense.select(fit.estimates(), kept);
        covariance = Dense.submatrix(fit.covariance().orElseThrow(), kept);
        Link link = type.link().orElse(null);
        if (link != null) {
            mean = eta -> link == Link.INVERSE && eta <= 0 ? Double.NaN : link.mean(eta);
            slope = link::slope;
        } else {
            Predictor predictor = type.predictor(fit, type.state(likelihood, fit));
            double[] nothing = new double[fit.coefficients().size()];
            mean = eta -> predictor.predict(nothing, eta).mean();
            slope = eta -> (mean.applyAsDouble(eta + STEP) - mean.applyAsDouble(eta - STEP)) / (2 * STEP);
        }
    }

    /** Why a fit has no marginal effects, as a clause. */
    public static Optional<String> obstacle(Methods.Attempt attempt, Likelihood likelihood) {
        if (likelihood.size() > likelihood.coordinates().terms().size()) {
            return Optional.of("they are not worked out over absorbed factors");
        }
        if (likelihood.linearRows().isEmpty()) {
            return Optional.of("this model has no one mean for each row");
        }
        if (!attempt.isOnModelScale()) {
            return Optional.of("the estimates of " + attempt.fit().method() + " are not the model's coefficients");
        }
        return attempt.fit().status() != Status.CONVERGED
                        || attempt.isInfinite()
                        || attempt.fit().covariance().isEmpty()
                ? Optional.of("they need finite estimates and their covariance")
                : Optional.empty();
    }

    /** Adds some variables' margins to a result, or says why it has none. */
    public static void addTo(
            Fit.Builder result,
            Methods.Attempt attempt,
            Likelihood likelihood,
            ModelType type,
            List<Function<Effects, List<Margin>>> variables) {
        Optional<String> obstacle = obstacle(attempt, likelihood);
        if (obstacle.isPresent()) {
            result.warning("There are no margins: " + obstacle.get() + ".");
            return;
        }
        Effects effects = new Effects(attempt.fit(), likelihood, type);
        List<Margin> margins = variables.stream()
                .flatMap(variable -> variable.apply(effects).stream())
                .toList();
        List<String> unknown = margins.stream()
                .map(Margin::difference)
                .filter(c -> c.state() != State.FINITE)
                .map(Coefficient::term)
                .toList();
        if (!unknown.isEmpty()) {
            result.warning("There is no margin for " + Wording.all(unknown)
                    + ": it needs the mean of a combination of values that these data cannot estimate.");
        }
        result.margins(margins);
    }

    /** A weighted sum of predictions, with its gradient in the coefficients. It is NaN if a row cannot be estimated. */
    private final class Sum implements Scenarios.Visit {
        private final double[] gradient = new double[beta.length];
        private double value;

        @Override
        public void row(double[] x, double offset, double weight) {
            double[] own = Dense.select(x, kept);
            double eta = own.length == x.length || coordinates.spans(x) ? offset + Dense.dot(own, beta) : Double.NaN;
            value += weight * mean.applyAsDouble(eta);
            Dense.add(gradient, weight * slope.applyAsDouble(eta), own, 0, own.length);
        }
    }

    private Sum sum(Consumer<Scenarios.Visit> rows) {
        Sum sum = new Sum();
        rows.accept(sum);
        return sum;
    }

    private Coefficient row(String name, double estimate, double[] gradient) {
        double error = Math.sqrt(Dense.dot(gradient, Dense.times(covariance, gradient)));
        Coefficient c = Wald.coefficient(name, estimate, error, fit.level(), fit.degreesOfFreedom());
        return fit.intervals() == Intervals.NONE ? c.withInference(Double.NaN, Double.NaN, Double.NaN) : c;
    }

    /** The mean derivative of a number, or each level of a factor against its reference. */
    public List<Margin> margins(Scenarios rows) {
        if (rows.levels().isEmpty()) {
            Sum derivative = sum(rows::around);
            return List.of(new Margin(
                    row(rows.name(), derivative.value, derivative.gradient), Double.NaN, Double.NaN, Double.NaN));
        }
        Sum reference = sum(visit -> rows.at(rows.levels().get(0), visit));
        return rows.levels().stream()
                .skip(1)
                .map(level -> {
                    Sum own = sum(visit -> rows.at(level, visit));
                    Coefficient log = row(
                            "",
                            Math.log(own.value) - Math.log(reference.value),
                            Dense.plus(
                                    Dense.scaled(own.gradient, 1 / own.value),
                                    -1 / reference.value,
                                    reference.gradient));
                    return new Margin(
                            row(
                                    level.name(),
                                    own.value - reference.value,
                                    Dense.plus(own.gradient, -1, reference.gradient)),
                            Math.exp(log.estimate()),
                            Math.exp(log.lower()),
                            Math.exp(log.upper()));
                })
                .toList();
    }

    /** The mean prediction at each level, or at evenly spaced values over the range. */
    public List<CurvePoint> curve(Scenarios rows) {
        if (!rows.levels().isEmpty()) {
            return rows.levels().stream()
                    .map(level ->
                            new CurvePoint(level.label(), Double.NaN, bounded(sum(visit -> rows.at(level, visit)))))
                    .toList();
        }
        Interval range = rows.range();
        return IntStream.range(0, POINTS)
                .mapToDouble(k -> range.lower() + range.length() * k / (POINTS - 1))
                .mapToObj(value -> new CurvePoint("", value, bounded(sum(visit -> rows.at(value, visit)))))
                .toList();
    }

    /** Limits are formed on a scale that keeps them possible values. */
    private Prediction bounded(Sum sum) {
        Link scale = type.response() == ModelType.Response.SHARE
                ? Link.LOGIT
                : type.link().orElse(Link.LOG) == Link.IDENTITY || sum.value <= 0 ? Link.IDENTITY : Link.LOG;
        double eta = scale.predictor(sum.value);
        Coefficient c = row("", eta, Dense.scaled(sum.gradient, 1 / scale.slope(eta)));
        return new Prediction(sum.value, scale.mean(c.lower()), scale.mean(c.upper()));
    }
}
