package org.mescore.api;

import java.util.List;
import java.util.Optional;

/**
 * An estimator. Implementations hold no state, so one instance serves any number of threads. They register in
 * {@code META-INF/services/org.mescore.api.Solver}. Callers use {@link #fit}; implementers write {@link #solve}.
 */
public interface Solver {
    /** The name that selects this solver, as in {@code --method}. */
    String id();

    /** One line on what it estimates. */
    String summary();

    /** The options it reads. Any other is refused. */
    default List<Option<?>> options() {
        return List.of();
    }

    /** Why this solver cannot take the problem, as a clause such as "it needs a likelihood"; empty if it can. */
    default Optional<String> refusal(Problem problem) {
        return Optional.empty();
    }

    /** Whether it honours {@link Problem#constraints()}. If not, a constrained problem is refused. */
    default boolean honoursConstraints() {
        return false;
    }

    /**
     * Whether it also takes models other than the four generalised linear families, such as a plug-in's own. If not,
     * they are refused.
     */
    default boolean fitsAnyModel() {
        return false;
    }

    /** Whether it takes a model with absorbed factors, whose information it must use only through its factored form. If not, such a model is refused. */
    default boolean takesAbsorbedFactors() {
        return false;
    }

    /** Whether it takes a model with random effects, and so estimates their variances too. If not, such a model is refused. */
    default boolean takesRandomEffects() {
        return false;
    }

    /** Whether it can fit rows that stay on a cluster: each of its passes brings back a small result, and its fits
     * predict by the link.
     */
    default boolean runsDistributed() {
        return false;
    }

    /** Whether its estimates are the model's own coefficients, so that their signs and ratios mean what the model says. */
    default boolean isOnModelScale() {
        return true;
    }

    /** Whether it estimates all of a model's coefficients together. If not, its fits give no predictions or margins, and are neither compared nor pooled. */
    default boolean estimatesWholeModel() {
        return true;
    }

    /** What one of its fits has added to the model's score. Robust errors give each row its share of that. */
    default Adjustment adjustment(Fit fit) {
        return Adjustment.NONE;
    }

    /** The publications that define the method, each as a line of a reference list. */
    default List<String> references() {
        return List.of();
    }

    /** Solves an accepted problem. Having no answer is a {@link Status}, not an exception. */
    Fit solve(Problem problem, Request request);

    /** Fits with default settings.
     *
     * @throws InputException if the problem is refused
     */
    default Fit fit(Problem problem) {
        return fit(problem, Settings.defaults());
    }

    /**
     * Checks the problem and the settings, then solves.
     *
     * @throws InputException if the problem is refused, or an option is unknown or has a bad value
     */
    default Fit fit(Problem problem, Settings settings) {
        Request request = Request.checked(this, problem, settings);
        return problem.complete(request.stamp(solve(problem, request)));
    }

    /** An addition to a model's score that is a sum over its rows. */
    enum Adjustment {
        NONE,
        /** The gradient of ½ log det I. */
        JEFFREYS,
        /** What removes the leading term of the mean bias. */
        MEAN_BIAS
    }
}
