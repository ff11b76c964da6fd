package org.mescore.core.kit;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.mescore.api.Iteration;
import org.mescore.api.Request;

/** Watches an iteration, and may end it. */
@FunctionalInterface
public interface Monitor<L extends Approximation> {
    static <L extends Approximation> Monitor<L> none() {
        return (iteration, point, local, step, distance) -> false;
    }

    /** Ends an iteration whose value has converged, though its point may be on the way to infinity. */
    static <L extends Approximation> Monitor<L> untilFlat() {
        return untilFlat(0);
    }

    /** The same, but content with a coarse tolerance in the first few steps, for a caller that adds the gain left. */
    static <L extends Approximation> Monitor<L> untilFlat(int quickSteps) {
        return new Flatness<>(quickSteps);
    }

    /** Reports to the request's trace, if it has one, in the coordinates that {@code toUser} gives. */
    static <L extends Approximation> Monitor<L> tracing(Request request, UnaryOperator<double[]> toUser) {
        Consumer<Iteration> trace = request.trace().orElse(null);
        if (trace == null) {
            return none();
        }

        return (iteration, point, local, step, distance) -> {
            trace.accept(new Iteration(
                    iteration,
                    local.value(),
                    distance,
                    Arrays.stream(toUser.apply(point)).boxed().toList()));
            return false;
        };
    }

    /**
     * Sees each point, and returns true to accept it as converged.
     *
     * @param step the metric's step from here
     * @param distance the step's length in standard errors
     */
    boolean stops(int iteration, double[] point, L local, double[] step, double distance);

    /** Whether a point from which no step gains, this many standard errors from the top, counts as converged. */
    default boolean acceptsStall(double distance) {
        return false;
    }
}
