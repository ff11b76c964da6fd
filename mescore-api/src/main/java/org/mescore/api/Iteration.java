package org.mescore.api;

import java.util.List;

/**
 * One step of a fit, as a trace reports it.
 *
 * @param number 0 for the starting point
 * @param objective the value being maximised, up to a constant; NaN where there is none
 * @param score the size of the score: roughly the distance left, in standard errors
 * @param estimates the parameters at this step
 */
public record Iteration(int number, double objective, double score, List<Double> estimates) {
    public Iteration {
        estimates = List.copyOf(estimates);
    }
}
