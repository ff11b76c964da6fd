package org.mescore.core;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.internal.wald.Tails;

/** Predicts the mean of new rows. Safe to share between threads. */
@FunctionalInterface
public interface Predictor {
    /** Probabilities closer than this differ by the rounding of their fits, and count as tied. */
    double TIE = 1e-9;

    /** Predicts at {@code x}, which has one value for each of the fit's coefficients, the intercept's 1 included. */
    Prediction predict(double[] x, double offset);

    /**
     * Predicts a row of a model with random effects. Without its levels, a row's mean is averaged over the effects. In both cases
     * {@code x} goes on with the columns of the random terms.
     *
     * @param levels the row's label in each group, by the group's name; a group that is absent, or whose level is new, is averaged over
     */
    default Prediction predict(double[] x, double offset, Map<String, String> levels) {
        return predict(x, offset);
    }

    /** Further predictions, by the names that the model's description gives them. */
    default Map<String, Prediction> quantities(double[] x, double offset) {
        return Map.of();
    }

    /** The probability from which a row is labelled an event. */
    default double cutoff() {
        return 0.5;
    }

    /** The levels of a response that has several, or none. */
    default List<String> levels() {
        return List.of();
    }

    /** The probability of each of {@link #levels()}. Such a model has no mean. */
    default double[] probabilities(double[] x, double offset) {
        return new double[0];
    }

    /**
     * The chance of surviving past each of some times; NaN past the end of follow-up, or for a stratum that was not fitted.
     *
     * @param stratum its label; empty for a model without strata
     * @throws InputException if the model has no survival curve
     */
    default double[] survival(double[] x, double offset, String stratum, double[] times) {
        throw new InputException("This model does not predict survival at given times, as a Cox model does.");
    }

    /** The same chances with their confidence limits, which are NaN where there are none. */
    default List<Prediction> survivalWithLimits(double[] x, double offset, String stratum, double[] times) {
        return Arrays.stream(survival(x, offset, stratum, times))
                .mapToObj(chance -> new Prediction(chance, Double.NaN, Double.NaN))
                .toList();
    }

    /**
     * Under competing risks, the chance of having had the event by each of some times; NaN as for {@link #survival}.
     *
     * @throws InputException if the model cannot give it
     */
    default double[] incidence(double[] x, double offset, String stratum, double[] times) {
        throw new InputException("This model has no competing risks, and predicts no cumulative incidence.");
    }

    /** A sentence that whoever reads the predictions at given times needs. */
    default Optional<String> curveCaveat() {
        return Optional.empty();
    }

    /** A sentence that whoever reads these predictions needs, such as what their limits are for. */
    default Optional<String> caveat() {
        return Optional.empty();
    }

    /**
     * The cut-off that labels the most trials rightly: one half if none does better, else the middle of the best gap nearest
     * to one half.
     *
     * @param shares of events among each row's trials
     */
    static double bestCutoff(double[] probabilities, double[] shares, double[] trials) {
        return Cutoffs.best(probabilities, shares, trials);
    }

    /**
     * The link's mean at x'β, with a Wald interval if the fit has a covariance. Aliased columns are ignored. A fit
     * without an answer predicts from its {@link Fit#lastIterate() last iterate}, with no interval.
     */
    static Predictor linear(Fit fit, Link link) {
        boolean answered = fit.status() == Status.CONVERGED;
        double[] beta = fit.lastIterate().filter(last -> !answered).orElseGet(fit::estimates);
        int[] used = IntStream.range(0, beta.length)
                .filter(j -> fit.coefficients().get(j).state() != State.ALIASED)
                .toArray();
        double[][] covariance = fit.covariance().filter(matrix -> answered).orElse(null);
        double critical = Tails.critical(fit.level(), fit.degreesOfFreedom());
        return (x, offset) -> {
            double eta = offset;
            double variance = covariance == null ? Double.NaN : 0;
            for (int j : used) {
                eta += x[j] * beta[j];
                for (int k = 0; covariance != null && x[j] != 0 && k < used.length; k++) {
                    variance += x[used[k]] == 0 ? 0 : x[j] * covariance[j][used[k]] * x[used[k]];
                }
            }
            double half = critical * Math.sqrt(Math.max(0, variance));
            if (link == Link.INVERSE) {
                // Only a positive predictor has a mean.
                return eta > 0
                        ? new Prediction(eta, Math.max(0, eta - half), eta + half).map(link::mean)
                        : Prediction.NONE;
            }
            return new Prediction(eta, eta - half, eta + half).map(link::mean);
        };
    }
}
