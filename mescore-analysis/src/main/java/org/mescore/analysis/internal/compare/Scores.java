package org.mescore.analysis.internal.compare;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.mescore.analysis.Measure;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;

/** Computes the {@link Measure}s. Arrays of scores are indexed by their ordinals. */
final class Scores {
    static final double CLIP = 1e-15;

    private Scores() {}

    /** Scores the cases that have a prediction. Outside the binomial family only the squared error exists. */
    static double[] of(List<Accuracy.Case> all, boolean binomial, double level) {
        List<Accuracy.Case> cases = all.stream()
                .filter(c -> !Double.isNaN(c.probability()) && c.weight() > 0)
                .toList();
        double[] scores = Dense.filled(Measure.values().length, Double.NaN);

        scores[Measure.BRIER.ordinal()] =
                mean(cases, c -> Math.pow(c.probability() - c.y(), 2) + (binomial ? c.y() * (1 - c.y()) : 0));
        if (binomial && !cases.isEmpty()) {
            scores[Measure.ACCURACY.ordinal()] = Accuracy.at(0.5, cases);
            scores[Measure.BEST_ACCURACY.ordinal()] = Accuracy.best(cases);
            scores[Measure.LOG_LOSS.ordinal()] = mean(
                    cases,
                    c -> -c.y() * Math.log(Math.max(CLIP, c.probability()))
                            - (1 - c.y()) * Math.log(Math.max(CLIP, 1 - c.probability())));
            double[] pairs = pairs(cases);
            scores[Measure.AUC.ordinal()] = pairs[0] / pairs[1];
            scores[Measure.MEAN_INTERVAL_LENGTH.ordinal()] = wilsonLength(cases, level);
        }
        return scores;
    }

    /** The standard errors of the scores that are means over trials, as if the predictions were fixed; NaN for the others. */
    static double[] errors(List<Accuracy.Case> all, boolean binomial) {
        List<Accuracy.Case> cases = all.stream()
                .filter(c -> !Double.isNaN(c.probability()) && c.weight() > 0)
                .toList();
        double[] errors = Dense.filled(Measure.values().length, Double.NaN);
        if (!binomial) {
            errors[Measure.BRIER.ordinal()] = error(cases, c -> Math.pow(c.probability() - c.y(), 2));
            return errors;
        }
        List<Accuracy.Case> trials = cases.stream()
                .flatMap(c -> Stream.of(
                        new Accuracy.Case(c.probability(), 1, c.weight() * c.y()),
                        new Accuracy.Case(c.probability(), 0, c.weight() * (1 - c.y()))))
                .filter(c -> c.weight() > 0)
                .toList();
        errors[Measure.BRIER.ordinal()] = error(trials, c -> Math.pow(c.probability() - c.y(), 2));
        errors[Measure.ACCURACY.ordinal()] =
                error(trials, c -> c.probability() >= 0.5 - Predictor.TIE ? c.y() : 1 - c.y());
        return errors;
    }

    static double error(List<Accuracy.Case> cases, ToDoubleFunction<Accuracy.Case> value) {
        double mean = mean(cases, value);
        return Math.sqrt(mean(cases, c -> Math.pow(value.applyAsDouble(c) - mean, 2))
                / (cases.stream().mapToDouble(Accuracy.Case::weight).sum() - 1));
    }

    static double wilsonLength(List<Accuracy.Case> cases, double level) {
        return mean(cases, c -> {
            Prediction interval = Prediction.wilson(c.probability(), level);
            return interval.upper() - interval.lower();
        });
    }

    static double mean(List<Accuracy.Case> cases, ToDoubleFunction<Accuracy.Case> value) {
        return cases.stream()
                        .mapToDouble(c -> c.weight() * value.applyAsDouble(c))
                        .sum()
                / cases.stream().mapToDouble(Accuracy.Case::weight).sum();
    }

    /** Predictions near 0 differ in their digits, not by a fixed amount. */
    static boolean areTied(double p, double other) {
        return p == other || Math.abs(other - p) <= 10 * Predictor.TIE * Math.min(p, 1 - p);
    }

    /** The pairs of an event and a non-event in which the event has the higher prediction, ties counting half, and all pairs. */
    static double[] pairs(List<Accuracy.Case> cases) {
        List<Accuracy.Case> sorted = cases.stream()
                .filter(c -> !Double.isNaN(c.probability()))
                .sorted(Comparator.comparingDouble(Accuracy.Case::probability))
                .toList();
        double pairs = 0;
        double events = 0;
        double others = 0;
        int i = 0;
        while (i < sorted.size()) {
            double tiedEvents = 0;
            double tiedOthers = 0;
            for (double p = sorted.get(i).probability();
                    i < sorted.size() && areTied(p, sorted.get(i).probability());
                    i++) {
                tiedEvents += sorted.get(i).weight() * sorted.get(i).y();
                tiedOthers += sorted.get(i).weight() * (1 - sorted.get(i).y());
            }
            pairs += tiedEvents * (others + tiedOthers / 2);
            events += tiedEvents;
            others += tiedOthers;
        }
        return new double[] {pairs, events * others};
    }
}
