package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.mescore.analysis.CurvePoint;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Interval;
import org.mescore.api.Margin;
import org.mescore.api.State;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.Scenarios;

/** Marginal effects by standardisation: means of the predictions over the fitted rows, with errors by the delta method.
 *
 * @param direct gives the part of a gradient that is due to the variable's own coefficients
 */
record Effects(Standardisation means, Errors errors, Fit fit, ModelType type, UnaryOperator<double[]> direct) {
    /** A curve has so many points. */
    private static final int POINTS = 41;

    Effects(Standardisation means, Errors errors, Fit fit, ModelType type) {
        this(means, errors, fit, type, gradient -> new double[0]);
    }

    /** The effects of a variable whose coefficients have these places among the terms, beside a table with so many degrees of freedom. */
    Effects of(int[] own, Coordinates coordinates, double degrees) {
        double[][] axes = Arrays.stream(own)
                .mapToObj(j -> {
                    double[] axis = new double[coordinates.terms().size()];
                    axis[j] = 1;
                    return coordinates.toWorking(axis);
                })
                .toArray(double[][]::new);
        double[][] functions = Dense.select(coordinates.functions(), own);
        return new Effects(
                means,
                errors,
                degrees < fit.degreesOfFreedom()
                        ? fit.toBuilder().degreesOfFreedom(degrees).build()
                        : fit,
                type,
                gradient -> Dense.combine(functions, Dense.times(axes, gradient), gradient.length));
    }

    private Errors.Uncertainty error(Standardisation.Sum sum) {
        Errors.Uncertainty error = errors.of(sum.gradient());
        double[] part = direct.apply(sum.gradient());
        if (Dense.maxAbs(part) == 0) {
            return error;
        }
        // A mean involves every coefficient, so it may escape what raises the error of the variable's own.
        Errors.Uncertainty own = errors.of(part);
        double raised = Math.sqrt(error.tested() * error.tested() + own.added() - error.added());
        return own.added() > error.added()
                ? new Errors.Uncertainty(
                        error.stdError() < Errors.MISLEADING * raised ? raised : error.stdError(),
                        raised,
                        Math.min(error.degrees(), own.degrees()))
                : error;
    }

    private Coefficient row(String name, Standardisation.Sum sum) {
        return Double.isFinite(sum.value())
                ? RetestedTable.row(name, sum.value(), error(sum), fit, fit.degreesOfFreedom())
                : Coefficient.without(name, State.UNDETERMINED);
    }

    /** The difference and the ratio of two means, by the delta method unless one of them is rare. */
    private Margin compare(
            String name, Standardisation.Sum own, Standardisation.Sum reference, List<Margin.Mean> both) {
        Coefficient difference = row(name, own.combined(own.value() - reference.value(), 1, -1, reference));
        Coefficient log = row(
                "",
                own.combined(
                        Math.log(own.value()) - Math.log(reference.value()),
                        1 / own.value(),
                        -1 / reference.value(),
                        reference));
        Interval ratio = null;
        Link scale = scale(Math.min(own.value(), reference.value()));
        if (scale != Link.IDENTITY && !Double.isNaN(difference.log10P())) {
            Standardisation.Sum a = on(scale, own);
            Standardisation.Sum b = on(scale, reference);
            Standardisation.Sum between = a.combined(a.value() - b.value(), 1, -1, b);
            MeanEllipse ellipse = new MeanEllipse(
                    scale,
                    b.value(),
                    row(name, between),
                    error(a).tested(),
                    error(b).tested(),
                    error(between).tested());
            if (ellipse.isNeeded()) {
                difference = ellipse.difference(difference);
                // The logarithm serves a ratio as well as the logit does, unless it is the non-events that are rare.
                ratio = scale == Link.LOGIT && Math.max(own.value(), reference.value()) > 0.5
                        ? ellipse.extremes((one, other) -> one / other)
                        : null;
            }
        }
        return new Margin(
                difference,
                Math.exp(log.estimate()),
                ratio == null ? Math.exp(log.lower()) : ratio.lower(),
                ratio == null ? Math.exp(log.upper()) : ratio.upper(),
                both);
    }

    private String name(int outcome, String term) {
        return means.outcomes().get(outcome).isEmpty() ? term : means.outcomes().get(outcome) + ":" + term;
    }

    /** The mean derivative of a number, or each level of a factor against its reference, for each outcome. */
    List<Margin> margins(Scenarios rows) {
        int outcomes = means.outcomes().size();
        if (rows.levels().isEmpty()) {
            List<Standardisation.Sum> slopes = means.over(visit -> rows.around(visit::row));
            return IntStream.range(0, outcomes)
                    .mapToObj(k ->
                            new Margin(row(name(k, rows.name()), slopes.get(k)), Double.NaN, Double.NaN, Double.NaN))
                    .toList();
        }
        List<List<Standardisation.Sum>> sums = rows.levels().stream()
                .map(level -> means.over(visit -> rows.at(level, visit::row)))
                .toList();
        List<Margin> margins = new ArrayList<>();
        for (int k = 0; k < outcomes; k++) {
            Standardisation.Sum reference = sums.get(0).get(k);
            Margin.Mean referenceMean = mean(rows.levels().get(0), reference);
            for (int level = 1; level < sums.size(); level++) {
                Standardisation.Sum own = sums.get(level).get(k);
                margins.add(compare(
                        name(k, rows.levels().get(level).name()),
                        own,
                        reference,
                        List.of(referenceMean, mean(rows.levels().get(level), own))));
            }
        }
        return margins;
    }

    private Margin.Mean mean(Scenarios.Level level, Standardisation.Sum sum) {
        Prediction mean = bounded(sum);
        return new Margin.Mean(level.label(), mean.mean(), mean.lower(), mean.upper());
    }

    /** The mean prediction at each level, or at evenly spaced values over the range. */
    List<CurvePoint> curve(Scenarios rows) {
        if (!rows.levels().isEmpty()) {
            return rows.levels().stream()
                    .map(level -> new CurvePoint(
                            level.label(),
                            Double.NaN,
                            bounded(means.over(visit -> rows.at(level, visit::row))
                                    .get(0))))
                    .toList();
        }
        Interval range = rows.range();
        return IntStream.range(0, POINTS)
                .mapToDouble(k -> range.lower() + range.length() * k / (POINTS - 1))
                .mapToObj(value -> new CurvePoint(
                        "",
                        value,
                        bounded(means.over(visit -> rows.at(value, visit::row)).get(0))))
                .toList();
    }

    /** The scale for the limits of a mean, which keeps them possible values. */
    private Link scale(double mean) {
        return type.description().predicts() == Description.Predicts.PROBABILITY
                        || means.outcomes().size() > 1
                ? Link.LOGIT
                : type.link().orElse(Link.LOG) == Link.IDENTITY || mean <= 0 ? Link.IDENTITY : Link.LOG;
    }

    private static Standardisation.Sum on(Link scale, Standardisation.Sum sum) {
        double eta = scale.predictor(sum.value());
        return sum.combined(eta, 1 / scale.slope(eta), 0, sum);
    }

    private Prediction bounded(Standardisation.Sum sum) {
        Link scale = scale(sum.value());
        Coefficient c = row("", on(scale, sum));
        return new Prediction(sum.value(), scale.mean(c.lower()), scale.mean(c.upper()));
    }
}
