package org.mescore.core.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.mescore.api.Constraint;
import org.mescore.api.InputException;
import org.mescore.api.Problem;
import org.mescore.core.internal.wiring.Wiring;

/**
 * A {@link Likelihood} as a problem for any solver. Its parameters are the coefficients that are not aliased, and its
 * Hessian is minus the information. Only {@link #of} and {@link org.mescore.core.Regression#builder} make one.
 */
public interface LikelihoodProblem extends Problem {
    /** The problem of a model. Solvers that do not declare {@link org.mescore.api.Solver#fitsAnyModel()} are refused it. */
    static LikelihoodProblem of(Likelihood likelihood) {
        return Wiring.problem(likelihood);
    }

    /**
     * The problem of a kind of model on some data, which it keeps as its {@link #origin()}.
     *
     * @throws InputException naming the row and the value, if the response is not one that the model takes
     */
    static LikelihoodProblem of(ModelType type, ModelData data) {
        LikelihoodProblem problem = of(type.likelihood(data));
        problem.memoised(Origin.class, likelihood -> new Origin(type, data));
        return problem;
    }

    /** A kind of model, and its data as they were given. */
    record Origin(ModelType type, ModelData data) {}

    /** What it was made from, if {@link #of(ModelType, ModelData)} made it. A solver needs that where working columns will not do. */
    default Optional<Origin> origin() {
        return Optional.empty();
    }

    /**
     * The model in working coordinates.
     *
     * @throws InputException if this problem was not made by mescore
     */
    default Likelihood likelihood() {
        throw Wiring.foreign(this);
    }

    /** The same problem with these constraints in place of its own. */
    default LikelihoodProblem withConstraints(List<Constraint> constraints) {
        return of(likelihood()).withConstraints(constraints);
    }

    /** A result that depends on the data alone, such as its diagnosis, computed once for all solvers. */
    default <T> T memoised(Class<T> type, Function<Likelihood, T> compute) {
        return compute.apply(likelihood());
    }

    /** Hands over an expansion, so that the score and Hessian at its coefficients need no further pass. */
    default void remember(Expansion expansion) {}
}
