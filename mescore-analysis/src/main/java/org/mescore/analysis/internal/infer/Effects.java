package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.List;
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
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.Scenarios;

/** Marginal effects by standardisation: means of the predictions over the fitted rows, with errors by the delta method. */
record Effects(Standardisation means, Errors errors, Fit fit, ModelType type) {
    /** A curve has so many points. */
    private static final int POINTS = 41;

    private Coefficient row(String name, Standardisation.Sum sum) {
        if (!Double.isFinite(sum.value())) {
            return Coefficient.without(name, State.UNDETERMINED);
        }
        Errors.Uncertainty error = errors.of(sum.gradient());
        // A mean involves every coefficient, so it may escape what raises the error of the variable's own.
        Errors.Uncertainty direct =
                error.reason().isEmpty() && Dense.maxAbs(sum.direct()) > 0 ? errors.of(sum.direct()) : error;
        if (error.reason().isEmpty() && direct.reason().isPresent()) {
            double raised = Math.sqrt(error.tested() * error.tested() + direct.added());
            error = new Errors.Uncertainty(raised, raised, Math.min(error.degrees(), direct.degrees()));
        }
        return RetestedTable.row(name, sum.value(), error, fit, fit.degreesOfFreedom());
    }

    private String name(int outcome, String term) {
        return means.outcomes().get(outcome).isEmpty() ? term : means.outcomes().get(outcome) + ":" + term;
    }

    /** The mean derivative of a number, or each level of a factor against its reference, for each outcome. */
    List<Margin> margins(Scenarios rows) {
        int outcomes = means.outcomes().size();
        if (rows.levels().isEmpty()) {
            List<Standardisation.Sum> slopes = means.over(rows::around);
            return IntStream.range(0, outcomes)
                    .mapToObj(k ->
                            new Margin(row(name(k, rows.name()), slopes.get(k)), Double.NaN, Double.NaN, Double.NaN))
                    .toList();
        }
        List<List<Standardisation.Sum>> sums = rows.levels().stream()
                .map(level -> means.over(visit -> rows.at(level, visit)))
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
                        row(
                                name(k, rows.levels().get(level).name()),
                                own.combined(own.value() - reference.value(), 1, -1, reference)),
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
                            bounded(means.over(visit -> rows.at(level, visit)).get(0))))
                    .toList();
        }
        Interval range = rows.range();
        return IntStream.range(0, POINTS)
                .mapToDouble(k -> range.lower() + range.length() * k / (POINTS - 1))
                .mapToObj(value -> new CurvePoint(
                        "",
                        value,
                        bounded(means.over(visit -> rows.at(value, visit)).get(0))))
                .toList();
    }

    /** Limits are formed on a scale that keeps them possible values. */
    private Prediction bounded(Standardisation.Sum sum) {
        Link scale =
                type.response() == ModelType.Response.SHARE || means.outcomes().size() > 1
                        ? Link.LOGIT
                        : type.link().orElse(Link.LOG) == Link.IDENTITY || sum.value() <= 0 ? Link.IDENTITY : Link.LOG;
        double eta = scale.predictor(sum.value());
        Coefficient c = row("", sum.combined(eta, 1 / scale.slope(eta), 0, sum));
        return new Prediction(sum.value(), scale.mean(c.lower()), scale.mean(c.upper()));
    }
}
