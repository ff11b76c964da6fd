package org.mescore.analysis.internal.compare;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Measure;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.api.Fit;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;

/** Scores a model of survival or of matched sets. Its log loss is what the held-out rows add to the likelihood of the training rows, for each event (Verweij and van Houwelingen 1993).
 * Its AUC is the concordance: the share of pairs of an event and a row that outlasts it in its stratum, in which the event has the higher predictor (Harrell et al. 1982).
 */
final class RankScorer implements Scorer {
    private final Observed frame;

    private final boolean ranks;
    /** Predictors from different fits are comparable only about a common centre. */
    private final double[] centre;

    /** The place of each of the design's columns among the coefficients, or −1 for an intercept that the model lacks. */
    private final int[] places;

    private final int sign;

    /** {@code sign} is 1 if x'β raises the risk, −1 if it lowers it, and 0 if that is unknown. */
    RankScorer(Observed frame, List<String> terms, int sign) {
        this.frame = frame;
        this.sign = sign;
        places = frame.columns().stream().mapToInt(terms::indexOf).toArray();
        ranks = sign != 0
                && frame.columns().stream().allMatch(name -> name.equals(Regression.INTERCEPT) || terms.contains(name));
        centre = new double[frame.row(0).length];
        IntStream.range(0, frame.rows())
                .forEach(i -> Dense.add(centre, 1.0 / frame.rows(), frame.row(i), 0, centre.length));
    }

    /** A guess holds the row's predictor, and its shares of the fold's loss and of the fold's events. */
    @Override
    public List<Guess> guess(
            Methods.Attempt attempt,
            LikelihoodProblem training,
            int[] rows,
            int copies,
            @Nullable LikelihoodProblem sample) {
        Fit fit = attempt.fit();
        double[] beta = fit.lastIterate()
                .filter(last -> fit.status() != Status.CONVERGED)
                .orElseGet(fit::estimates);
        Arrays.setAll(beta, j -> fit.coefficients().get(j).state() == State.ALIASED ? 0 : beta[j]);
        double[] own = loss(training.likelihood(), beta);
        double[] loss = Dense.scaled(
                sample == null ? own : Dense.plus(loss(sample.likelihood(), beta), -1, own), 1.0 / rows.length);
        double[] slopes = Arrays.stream(places)
                .mapToDouble(place -> place < 0 ? 0 : beta[place])
                .toArray();
        IntToDoubleFunction risk =
                i -> !ranks ? 0 : sign * (frame.offset(i) + Dense.dot(Dense.plus(frame.row(i), -1, centre), slopes));
        return Arrays.stream(rows)
                .mapToObj(i -> new Guess(i, copies, new double[] {
                    Double.isFinite(loss[0]) ? risk.applyAsDouble(i) : Double.NaN, loss[0], loss[1]
                }))
                .toList();
    }

    @Override
    public List<Guess> guessAll(
            Methods.Attempt attempt, LikelihoodProblem training, int[] rows, LikelihoodProblem own) {
        return guess(attempt, own, rows, 1, null);
    }

    private static double[] loss(Likelihood model, double[] beta) {
        return new double[] {
            -model.at(model.coordinates()
                            .toWorking(Dense.select(beta, model.coordinates().kept())))
                    .value(),
            model.sampleSize()
        };
    }

    @Override
    public double[] scores(List<Guess> guesses) {
        List<Guess> made = guesses.stream().filter(Guess::isMade).toList();
        double[] scores = errors(guesses);
        scores[Measure.LOG_LOSS.ordinal()] =
                made.stream().mapToDouble(guess -> guess.values()[1]).sum()
                        / made.stream().mapToDouble(guess -> guess.values()[2]).sum();
        if (ranks) {
            double[] pairs = pairs(made);
            scores[Measure.AUC.ordinal()] = pairs[0] / pairs[1];
        }
        return scores;
    }

    @Override
    public boolean ranks() {
        return ranks;
    }

    @Override
    public double[] pairs(List<Guess> guesses) {
        return new Concordance(frame, guesses).pairs();
    }

    /** Only survival data is asked this, since a matched set is held out whole. */
    @Override
    public double pairs(int event, int other) {
        List<double[]> times = frame.times();
        double[] stop = times.get(times.size() - 1);
        boolean outlasts = frame.stratum(event) == frame.stratum(other)
                && (times.size() == 1 || times.get(0)[other] < stop[event])
                && (stop[other] > stop[event] || (stop[other] == stop[event] && frame.response(other) == 0));
        return outlasts ? frame.weight(event) * frame.response(event) * frame.weight(other) : 0;
    }

    @Override
    public double[] errors(List<Guess> guesses) {
        return Dense.filled(Measure.values().length, Double.NaN);
    }
}
