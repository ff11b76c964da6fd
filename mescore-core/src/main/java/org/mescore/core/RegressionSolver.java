package org.mescore.core;

import java.util.List;
import java.util.Optional;
import org.mescore.api.Fit;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Solver;
import org.mescore.api.Wording;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;

/** A solver for {@link Regression} problems. Any other {@link Solver} predicts by {@link Predictor#linear}. */
public interface RegressionSolver extends Solver {
    /** Solves an accepted regression. */
    Fit solve(Regression regression, Request request);

    /** The families that it fits; all by default. */
    default List<Family> families() {
        return List.of(Family.values());
    }

    /** The links that it fits; all by default. */
    default List<Link> links() {
        return List.of(Link.values());
    }

    /** Whether {@link #predictor} needs the training data, which a saved model must then hold. */
    default boolean predictsFromTrainingData() {
        return false;
    }

    /**
     * How one of this solver's fits predicts.
     *
     * @param training present if {@link #predictsFromTrainingData()}
     */
    default Predictor predictor(Fit fit, Link link, Optional<Regression> training) {
        return Predictor.linear(fit, link);
    }

    @Override
    default Optional<String> refusal(Problem problem) {
        if (!takesAbsorbedFactors()
                && problem instanceof LikelihoodProblem model
                && !(problem instanceof Regression)
                && LinearStructure.of(model.likelihood()).absorbsFactors()) {
            return problem.refusal(this);
        }
        if (fitsAnyModel() && problem instanceof LikelihoodProblem model && !(problem instanceof Regression)) {
            boolean estimated = Double.isFinite(model.likelihood().degreesOfFreedom());
            return Optional.of("it takes no family whose dispersion is estimated")
                    .filter(why -> estimated && families().stream().noneMatch(Family::hasDispersion));
        }
        if (!(problem instanceof Regression regression)) {
            return Optional.of(
                    problem instanceof LikelihoodProblem
                            ? "it takes only generalised linear models"
                            : "it needs a regression");
        }
        if (!families().contains(regression.family())) {
            return Optional.of("it takes the "
                    + Wording.either(families().stream().map(Family::label).toList()) + " family, not "
                    + regression.family().label());
        }
        if (!links().contains(regression.link())) {
            return Optional.of("it takes the "
                    + Wording.either(links().stream().map(Link::label).toList()) + " link, not "
                    + regression.link().label());
        }
        return Optional.empty();
    }

    @Override
    default Fit solve(Problem problem, Request request) {
        return solve((Regression) problem, request);
    }
}
