package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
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
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.Scenarios;

/** Marginal effects by standardisation: means of the predictions over the fitted rows, with errors by the delta method.
 *
 * @param direct gives the part of a gradient that is due to the variable's own coefficients
 */
record Effects(Standardisation means, Errors errors, Fit fit, ModelType type, UnaryOperator<double[]> direct) {
    /** A curve has so many points. */
    private static final int POINTS = 41;

    /** A mean whose logit or logarithm has a larger error than this rests on fewer than about 16 events. */
    private static final double RARE = 0.25;

    /** So many points of an ellipse find its extremes to six digits. */
    private static final int ANGLES = 4000;

    Effects(Standardisation means, Errors errors, Fit fit, ModelType type) {
        this(means, errors, fit, type, gradient -> new double[0]);
    }

    /** The effects of a variable whose coefficients have these places among the terms. */
    Effects of(int[] own, Coordinates coordinates) {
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
                fit,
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

    /**
     * The difference of two means. The error of a rare risk shrinks with its estimate, so Wald's test rejects too often. Then the
     * means are taken as normal on their own scale, and the limits are the extremes of the difference over their ellipse.
     */
    private Coefficient difference(String name, Standardisation.Sum own, Standardisation.Sum reference) {
        Coefficient plain = row(name, own.combined(own.value() - reference.value(), 1, -1, reference));
        Link scale = scale(Math.min(own.value(), reference.value()));
        if (scale == Link.IDENTITY || Double.isNaN(plain.log10P())) {
            return plain;
        }
        Standardisation.Sum a = on(scale, own);
        Standardisation.Sum b = on(scale, reference);
        double atLevel = error(a).tested();
        double atReference = error(b).tested();
        Standardisation.Sum between = a.combined(a.value() - b.value(), 1, -1, b);
        Coefficient gap = row(name, between);
        double atGap = error(between).tested();
        if (Double.isNaN(gap.log10P()) || !(atLevel > RARE || atReference > RARE || atGap > 2 * RARE)) {
            return plain;
        }
        double reach = gap.upper() - gap.estimate();
        double correlation = Math.max(
                -1,
                Math.min(
                        1,
                        (atLevel * atLevel - atReference * atReference - atGap * atGap) / (2 * atReference * atGap)));
        double referenceReach = atReference * reach / atGap;
        DoubleSummaryStatistics extremes = IntStream.range(0, ANGLES)
                .mapToDouble(k -> {
                    double angle = 2 * Math.PI * k / ANGLES;
                    double base = b.value()
                            + (Double.isNaN(correlation)
                                    ? 0
                                    : referenceReach * Math.cos(angle + Math.acos(correlation)));
                    return scale.mean(base + gap.estimate() + reach * Math.cos(angle)) - scale.mean(base);
                })
                .summaryStatistics();
        return new Coefficient(
                name,
                State.FINITE,
                plain.estimate(),
                plain.stdError(),
                extremes.getMin(),
                extremes.getMax(),
                gap.log10P(),
                gap.degreesOfFreedom());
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
                Coefficient log = row(
                        "",
                        own.combined(
                                Math.log(own.value()) - Math.log(reference.value()),
                                1 / own.value(),
                                -1 / reference.value(),
                                reference));
                margins.add(new Margin(
                        difference(name(k, rows.levels().get(level).name()), own, reference),
                        Math.exp(log.estimate()),
                        Math.exp(log.lower()),
                        Math.exp(log.upper()),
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
        return type.response() == ModelType.Response.SHARE || means.outcomes().size() > 1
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
