package org.mescore.api;

import java.util.List;
import java.util.Optional;

/**
 * What a solver is asked to solve. Only the parameters and the score are required; {@link Equations} builds one from
 * lambdas. Every array of values follows the order of {@link #parameters()}.
 */
public interface Problem {
    List<Parameter> parameters();

    Score score();

    /** The parameters' names. */
    default List<String> terms() {
        return parameters().stream().map(Parameter::name).toList();
    }

    default Optional<Hessian> hessian() {
        return Optional.empty();
    }

    default Optional<LogLikelihood> logLikelihood() {
        return Optional.empty();
    }

    default List<Constraint> constraints() {
        return List.of();
    }

    /** A point in the domain from which an iteration may start. */
    default Optional<double[]> start() {
        return Optional.empty();
    }

    /** Why a solver that would accept this problem must not have it, as a clause; empty if it may. */
    default Optional<String> refusal(Solver solver) {
        return Optional.empty();
    }

    /** Adds to a solver's result what only the problem knows, such as the number of rows and the aliased terms. */
    default Fit complete(Fit fit) {
        return fit;
    }
}
