package org.mescore.core.model;

import java.util.Map;
import org.mescore.api.Fit;

/** One kind of residual. */
@FunctionalInterface
public interface Residual {
    /**
     * The residual of one row of a fit.
     *
     * @param y its response: a share for grouped rows, and the event for survival times
     * @param times of survival data, any start and the stop
     * @param mean its fitted value
     * @param weight its frequency times its trials
     */
    double of(Fit fit, double y, double[] times, double mean, double weight);

    /** A distribution's variance and unit deviance, which may depend on what a fit has estimated. */
    interface Distribution {
        double variance(Fit fit, double mean);

        double deviance(Fit fit, double y, double mean);
    }

    /** Pearson's and the deviance residuals of a distribution, as R defines them. */
    static Map<String, Residual> of(Distribution distribution) {
        return Map.of(
                "pearson",
                        (fit, y, times, mean, weight) ->
                                y == mean ? 0 : (y - mean) * Math.sqrt(weight / distribution.variance(fit, mean)),
                "deviance",
                        (fit, y, times, mean, weight) -> y == mean
                                ? 0
                                : Math.copySign(
                                        Math.sqrt(weight * Math.max(0, distribution.deviance(fit, y, mean))),
                                        y - mean));
    }
}
