package org.mescore.analysis.internal.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.mescore.analysis.Calibration;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.Status;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Regression;
import org.mescore.core.Wald;
import org.mescore.core.model.Description;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;

/** Finds the {@link Calibration} of some guesses, by maximum likelihood. */
record Recalibration(Observed frame, ModelType type, Methods methods, double level) {
    private static final int GROUPS = 10;

    /** A group has at least about so many observations. */
    private static final int FEWEST = 15;

    private static final String PREDICTOR = "prediction";

    Calibration of(List<Scorer.Guess> all) {
        List<Scorer.Guess> guesses = all.stream()
                .filter(guess -> guess.isMade() && frame.weight(guess.row()) * frame.trials(guess.row()) > 0)
                .toList();
        if (guesses.isEmpty()) {
            return Calibration.NONE;
        }
        double[] values =
                guesses.stream().mapToDouble(guess -> guess.values()[0]).toArray();
        ModelData data = frame.outcomes(
                        guesses.stream().mapToInt(Scorer.Guess::row).toArray())
                .withWeights(guesses.stream()
                        .mapToDouble(guess -> guess.copies() * frame.weight(guess.row()))
                        .toArray());
        return switch (type.description().scoring()) {
            case PROBABILITY ->
                line(
                        ModelType.of(Family.BINOMIAL, Link.LOGIT),
                        data,
                        Arrays.stream(values)
                                .map(p -> Link.LOGIT.predictor(Math.max(Scores.CLIP, Math.min(1 - Scores.CLIP, p))))
                                .toArray(),
                        groups(guesses));
            case SQUARED_ERROR ->
                line(
                        ModelType.of(Family.GAUSSIAN, Link.IDENTITY),
                        data.withResponse(
                                        data.responseName(),
                                        guesses.stream()
                                                .mapToDouble(guess ->
                                                        frame.response(guess.row()) / frame.trials(guess.row()))
                                                .toArray())
                                .withWeights(
                                        guesses.stream().mapToDouble(this::size).toArray()),
                        values,
                        List.of());
            case RISK, TIME ->
                new Calibration(
                        (type.description().scoring() == Description.Scoring.RISK ? 1 : -1)
                                * estimate(fit(type, data.withColumn(PREDICTOR, values)), PREDICTOR),
                        Double.NaN,
                        Double.NaN,
                        List.of());
            case LEVELS, LIKELIHOOD -> Calibration.NONE;
        };
    }

    private Calibration line(ModelType model, ModelData data, double[] values, List<Calibration.Group> groups) {
        Optional<Fit> line = fit(model, data.withColumn(PREDICTOR, values));
        double slope = estimate(line, PREDICTOR);
        return new Calibration(
                slope,
                Double.isNaN(slope) ? Double.NaN : estimate(line, Regression.INTERCEPT),
                estimate(fit(model, data.withOffset(values)), Regression.INTERCEPT),
                groups);
    }

    /** Empty if the outcomes leave nothing to fit, as times without any event do. */
    private Optional<Fit> fit(ModelType model, ModelData data) {
        try {
            return Optional.of(methods.registry()
                    .solver(Methods.LIKELIHOOD)
                    .fit(
                            LikelihoodProblem.of(model.likelihood(data)),
                            Settings.defaults().withIntervals(Intervals.NONE)));
        } catch (InputException nothingToFit) {
            return Optional.empty();
        }
    }

    private static double estimate(Optional<Fit> fit, String term) {
        return fit.filter(own -> own.status() == Status.CONVERGED).stream()
                .flatMap(own -> own.coefficients().stream())
                .filter(c -> c.term().equals(term))
                .mapToDouble(Coefficient::estimate)
                .findFirst()
                .orElse(Double.NaN);
    }

    private double size(Scorer.Guess guess) {
        return guess.copies() * frame.weight(guess.row()) * frame.trials(guess.row());
    }

    /** Equal predictions stay in one group. */
    private List<Calibration.Group> groups(List<Scorer.Guess> guesses) {
        List<Scorer.Guess> sorted = guesses.stream()
                .sorted(Comparator.comparingDouble(guess -> guess.values()[0]))
                .toList();
        double total = sorted.stream().mapToDouble(this::size).sum();
        double count = Math.max(1, Math.min(GROUPS, Math.floor(total / FEWEST)));
        List<Calibration.Group> groups = new ArrayList<>();
        double passed = 0;
        for (int from = 0, k = 0; k < sorted.size(); k++) {

            passed += size(sorted.get(k));
            if (k == sorted.size() - 1
                    || (passed >= total * (groups.size() + 1) / count
                            && !Scores.areTied(
                                    sorted.get(k).values()[0], sorted.get(k + 1).values()[0]))) {
                groups.add(group(sorted.subList(from, k + 1)));
                from = k + 1;
            }
        }
        return List.copyOf(groups);
    }

    private Calibration.Group group(List<Scorer.Guess> guesses) {
        double size = guesses.stream().mapToDouble(this::size).sum();
        double share = guesses.stream()
                        .mapToDouble(guess -> size(guess) * frame.response(guess.row()) / frame.trials(guess.row()))
                        .sum()
                / size;
        // Sampling weights count by Kish's effective size.
        double effective = size
                * size
                / guesses.stream()
                        .mapToDouble(guess -> size(guess) * frame.weightOfOne(guess.row()))
                        .sum();
        double z = Wald.critical(level, Double.POSITIVE_INFINITY) / Math.sqrt(effective);
        double half = z * Math.sqrt(share * (1 - share) + z * z / 4);
        return new Calibration.Group(
                size,
                guesses.stream()
                                .mapToDouble(guess -> size(guess) * guess.values()[0])
                                .sum()
                        / size,
                new Prediction(
                        share,
                        Math.max(0, (share + z * z / 2 - half) / (1 + z * z)),
                        Math.min(1, (share + z * z / 2 + half) / (1 + z * z))));
    }
}
