package org.mescore.analysis.internal.compare;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Measure;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelType;

/** Scores the probabilities of several levels: by the likeliest, by their summed squared errors, and by log loss. */
record LevelScorer(Observed frame, ModelType type) implements Scorer {
    @Override
    public List<Guess> guess(
            Methods.Attempt attempt,
            LikelihoodProblem training,
            int[] rows,
            int copies,
            @Nullable LikelihoodProblem sample) {
        Predictor predictor = type.predictor(attempt.fit(), type.state(training.likelihood(), attempt.fit()));
        return Arrays.stream(rows)
                .mapToObj(i -> {
                    // A level that the training rows lack has no probability.
                    double[] all = new double[frame.levels().size()];
                    double[] own = predictor.probabilities(frame.row(i), frame.offset(i));
                    IntStream.range(0, own.length)
                            .forEach(k -> all[
                                    frame.levels().indexOf(predictor.levels().get(k))] = own[k]);
                    return new Guess(i, copies, Dense.isFinite(own) ? all : new double[] {Double.NaN});
                })
                .toList();
    }

    /** Each guess's own score, as a case with its weight. */
    private List<Accuracy.Case> each(List<Guess> guesses, Measure measure) {
        return guesses.stream()
                .filter(guess -> guess.isMade() && frame.weight(guess.row()) > 0)
                .map(guess -> {
                    double[] p = guess.values();
                    double own = p[(int) frame.response(guess.row())];
                    double top = Dense.maxAbs(p) - Predictor.TIE;
                    double score = switch (measure) {
                        case ACCURACY ->
                            own >= top
                                    ? 1.0
                                            / (double) Arrays.stream(p)
                                                    .filter(share -> share >= top)
                                                    .count()
                                    : 0;
                        case BRIER -> Dense.dot(p, p) - 2 * own + 1;
                        default -> -Math.log(Math.max(Scores.CLIP, own));
                    };
                    return new Accuracy.Case(score, 0, guess.copies() * frame.weight(guess.row()));
                })
                .toList();
    }

    private double[] summary(List<Guess> guesses, ToDoubleFunction<List<Accuracy.Case>> statistic) {
        double[] all = Dense.filled(Measure.values().length, Double.NaN);
        Stream.of(Measure.ACCURACY, Measure.BRIER, Measure.LOG_LOSS)
                .forEach(measure -> all[measure.ordinal()] = statistic.applyAsDouble(each(guesses, measure)));
        return all;
    }

    @Override
    public double[] scores(List<Guess> guesses) {
        return summary(guesses, cases -> Scores.mean(cases, Accuracy.Case::probability));
    }

    @Override
    public double[] errors(List<Guess> guesses) {
        return summary(guesses, cases -> Scores.error(cases, Accuracy.Case::probability));
    }
}
