package org.mescore.analysis.internal.compare;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.analysis.internal.infer.LimitPredictor;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Separation;
import org.mescore.api.Status;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelType;

/** Scores a predicted mean: as a probability for a binomial response, and otherwise by its squared error. */
record MeanScorer(Observed frame, ModelType type, double level, boolean isBinomial) implements Scorer {

    @Override
    public List<Guess> guess(
            Methods.Attempt attempt,
            LikelihoodProblem training,
            int[] rows,
            int copies,
            @Nullable LikelihoodProblem sample) {
        Supplier<Predictor> predictor = () -> training instanceof Regression regression
                ? Methods.predictor(attempt.solver(), attempt.fit(), regression.link(), () -> regression)
                : attempt.fit().status() == Status.CONVERGED
                        ? LimitPredictor.of(
                                type,
                                attempt.fit(),
                                LimitPredictor.state(
                                        type, training, attempt, type.state(training.likelihood(), attempt.fit())))
                        : type.predictor(attempt.fit(), type.state(training.likelihood(), attempt.fit()));
        double[] means;
        if (sample != null) {
            Predictor own = predictor.get();
            means = Arrays.stream(rows)
                    .mapToDouble(i -> own.predict(frame.row(i), frame.offset(i)).mean())
                    .toArray();
        } else {
            means = frame.fitted(training, attempt, predictor, rows);
        }
        return IntStream.range(0, rows.length)
                .mapToObj(k -> new Guess(rows[k], copies, new double[] {means[k]}))
                .toList();
    }

    private List<Accuracy.Case> cases(List<Guess> guesses) {
        return guesses.stream()
                .map(guess -> new Accuracy.Case(
                        guess.values()[0],
                        frame.response(guess.row()) / frame.trials(guess.row()),
                        guess.copies() * frame.weight(guess.row()) * frame.trials(guess.row())))
                .toList();
    }

    @Override
    public double[] scores(List<Guess> guesses) {
        return Scores.of(cases(guesses), isBinomial(), level);
    }

    @Override
    public double[] errors(List<Guess> guesses) {
        return Scores.errors(cases(guesses), isBinomial());
    }

    @Override
    public boolean ranks() {
        return isBinomial();
    }

    @Override
    public double[] pairs(List<Guess> guesses) {
        return Scores.pairs(cases(guesses));
    }

    @Override
    public double pairs(int event, int other) {
        return frame.weight(event)
                * frame.response(event)
                * frame.weight(other)
                * (frame.trials(other) - frame.response(other));
    }

    @Override
    public double outranks(Guess one, Guess other) {
        return Scores.areTied(one.values()[0], other.values()[0]) ? 0.5 : Scorer.super.outranks(one, other);
    }

    /** The mean length of the separated rows' intervals: a method's own one-sided ones, or else Wilson's. */
    double intervalLength(List<Guess> guesses, Separation separation, Fit fit) {
        long[] separated = separation.rows();
        List<Accuracy.Case> apart = cases(guesses.stream()
                .filter(guess -> Arrays.binarySearch(separated, frame.rowNumber(guess.row())) >= 0)
                .toList());
        if (!fit.details().asMap().containsKey("meanIntervals")) {
            return isBinomial() ? Scores.wilsonLength(apart, level) : Double.NaN;
        }
        List<Details> own = fit.details().rows("meanIntervals");
        return IntStream.range(0, own.size())
                        .mapToDouble(k -> apart.get(k).weight()
                                * (own.get(k).number("upper") - own.get(k).number("lower")))
                        .sum()
                / apart.stream().mapToDouble(Accuracy.Case::weight).sum();
    }
}
