package org.mescore.firth;

import java.util.Optional;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.Workload;

/**
 * How many points one search may evaluate. It follows from the data's shape, and never from a clock.
 *
 * @param most where the search ends, finished or not
 * @param operations about what one evaluation costs
 */
record Budget(long most, double operations) {
    /** The default is this over the root of one evaluation's operations, so that large data still gets some. */
    private static final double SCALE = 8e6;

    private static final int LEAST = 20;
    private static final int GREATEST = 30_000;

    /** The operations that a slice may spend on moves that seldom lead anywhere: some milliseconds. */
    private static final double SLIGHT = 2e7;

    /** The same for the estimate, once it is known to have rivals. */
    private static final double GENEROUS = 3e9;

    /** Small data would otherwise go on for as long as it has maxima. */
    private static final int MAX_ALLOWANCE = 4000;

    static Budget of(Likelihood likelihood, Optional<Integer> given) {
        double operations = Workload.of(likelihood).operations();
        return new Budget(
                given.orElse((int) Math.max(LEAST, Math.min(GREATEST, SCALE / Math.sqrt(operations)))), operations);
    }

    /** Up to how many points a search goes on with unlikely moves, after it has made the likely ones. */
    long slight() {
        return allowance(SLIGHT);
    }

    /** The same for the estimate, once it is known to have rivals. */
    long generous() {
        return allowance(GENEROUS);
    }

    private long allowance(double allowed) {
        return Math.min(Math.min(most, MAX_ALLOWANCE), (long) (allowed / operations));
    }
}
