package org.mescore.analysis.internal.compare;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.core.model.Description;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelType;

/** How one kind of model's predictions are made and scored. Arrays of scores are indexed by the ordinals of the measures. */
sealed interface Scorer permits MeanScorer, LevelScorer, RankScorer {
    /** What a fit said of one row, which stands for so many alike; it starts with NaN if it said nothing. */
    record Guess(int row, int copies, double[] values) {
        boolean isMade() {
            return !Double.isNaN(values[0]);
        }
    }

    static Scorer of(Observed frame, ModelType type, double level, List<String> terms) {
        Description.Scoring rule = type.description().scoring();
        return switch (rule) {
            case LEVELS -> new LevelScorer(frame, type);
            case PROBABILITY, SQUARED_ERROR ->
                new MeanScorer(frame, type, level, rule == Description.Scoring.PROBABILITY);
            case LIKELIHOOD, RISK, TIME ->
                new RankScorer(
                        frame, terms, rule == Description.Scoring.RISK ? 1 : rule == Description.Scoring.TIME ? -1 : 0);
        };
    }

    /** A fit's guesses at some rows. One without an answer guesses from its last iterate.
     *
     * @param sample the model of the training rows and these together, if these were held out
     */
    List<Guess> guess(
            Methods.Attempt attempt,
            LikelihoodProblem training,
            int[] rows,
            int copies,
            @Nullable LikelihoodProblem sample);

    /** A fit's guesses at all the rows of another problem, which may share some with its own. */
    default List<Guess> guessAll(
            Methods.Attempt attempt, LikelihoodProblem training, int[] rows, LikelihoodProblem own) {
        return guess(attempt, training, rows, 1, own);
    }

    /** The scores of the guesses that were made. */
    double[] scores(List<Guess> guesses);

    /** The standard errors of the scores that are means over rows, as if the guesses were fixed; NaN for the others. */
    double[] errors(List<Guess> guesses);

    /** The weight of the pairs that some guesses rank rightly, ties counting half, and that of all their pairs. */
    default double[] pairs(List<Guess> guesses) {
        return new double[2];
    }

    /** The weight of the pairs of an event in one row and a trial of another row that it should outrank. */
    default double pairs(int event, int other) {
        return 0;
    }

    /** Whether one guess outranks another: 1 or 0, or ½ for a tie. */
    default double outranks(Guess one, Guess other) {
        return (1 + Math.signum(one.values()[0] - other.values()[0])) / 2;
    }

    /** Whether its scores include the AUC or the concordance. */
    default boolean ranks() {
        return false;
    }

    static List<Guess> none(int[] rows, int copies) {
        return Arrays.stream(rows)
                .mapToObj(i -> new Guess(i, copies, new double[] {Double.NaN}))
                .toList();
    }
}
