package org.mescore.analysis.internal.infer;

import java.util.Optional;
import org.mescore.api.TermTest;
import org.mescore.core.Wald;

/** A way to get Wald's errors for linear functions of a model's working coordinates. */
interface Errors {
    /** A usual standard error stays in the table, as other software prints it, unless it is under this share of the right one. */
    double MISLEADING = 0.8;

    /** An interval that is too short by this factor covers 93.8%, which is left alone. */
    double SLACK = 1.05;

    Uncertainty of(double[] function);

    double[][] covariance(double[][] functions);

    /** The test that the functions are all zero. Its statistic is NaN if there is none. */
    TermTest test(String term, double[] estimates, double[][] functions);

    /**
     * The error of one function. It is NaN where that rests on a single cluster.
     *
     * @param tested the error behind its limits and test
     * @param degrees of freedom of those
     * @param reason why it is not the fit's usual error; empty if it is
     * @param added how much variance that reason adds
     */
    record Uncertainty(double stdError, double tested, double degrees, Optional<Reason> reason, double added) {
        static final Uncertainty NONE = new Uncertainty(Double.NaN, Double.NaN, Double.POSITIVE_INFINITY);

        Uncertainty(double stdError, double tested, double degrees) {
            this(stdError, tested, degrees, Optional.empty(), 0);
        }

        /** Half the length of a 95% interval. */
        double reach() {
            return tested * Wald.critical(0.95, degrees);
        }

        /** Limits and a test by the larger of this error and another, beside some reported error. */
        Uncertainty raised(Uncertainty least, double reported, Reason why) {
            double larger = Math.max(tested, least.tested);
            return new Uncertainty(
                    reported,
                    larger,
                    Math.min(degrees, least.degrees),
                    Optional.of(why),
                    larger * larger - tested * tested);
        }
    }

    /** Why an error was raised. */
    enum Reason {
        /** The sandwich collapses for a term that separates the data. */
        SEPARATING,
        /** Few events, or few clusters of a skewed response, leave the sandwich too small by chance. */
        SMALL_BY_CHANCE,
        /** Firth's method takes information from rows that are separated. */
        SEPARATED_ROWS,
        /** The information is biased where levels have few rows. */
        SMALL_LEVELS
    }
}
