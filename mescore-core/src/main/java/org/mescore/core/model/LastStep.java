package org.mescore.core.model;

import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;

/**
 * Ends a costly climb with a step whose end is not evaluated. It does so once the progress so far says that the step lands on the top, and the step is too short to
 * change the information.
 */
final class LastStep<L extends Approximation> implements Monitor<L> {
    /** An evaluation of fewer operations is too cheap to be worth any digit. */
    private static final double COSTLY = 3e5;

    /** The distance from the top, in standard errors, that may be left. */
    private static final double LEFT = 1e-7;

    /** Columns are scaled to 1, so a step of this size changes a standard error by at most half that share. */
    private static final double SHORT = 4e-7;

    private final Monitor<L> trace;
    private double previous;
    private double @Nullable [] last;

    private LastStep(Monitor<L> trace) {
        this.trace = trace;
    }

    public static boolean isCostly(Likelihood likelihood) {
        return Workload.of(likelihood).operations() >= COSTLY
                && !LinearStructure.of(likelihood).absorbsFactors();
    }

    public static <L extends Approximation> Optimum<L> climb(
            Objective<L> objective, double[] start, L atStart, Monitor<L> trace) {
        LastStep<L> monitor = new LastStep<>(trace);
        Optimum<L> top = Newton.maximize(objective, start, atStart, monitor);
        return monitor.last == null
                ? top
                : new Optimum<>(
                        Dense.plus(top.point(), 1, monitor.last),
                        top.local(),
                        top.iterations() + 1,
                        true,
                        top.curved());
    }

    @Override
    public boolean stops(int iteration, double[] point, L local, double[] step, double distance) {
        if (trace.stops(iteration, point, local, step, distance)) {
            return true;
        }
        double ratio = distance / previous;
        previous = distance;
        if (ratio < 0.25 && distance * ratio <= LEFT && Dense.maxAbs(step) <= SHORT && local.unit() == 1) {
            last = step;
        }
        return last != null;
    }
}
