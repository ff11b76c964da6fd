package org.mescore.core.kit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mescore.core.internal.parallel.Workers;
import org.mescore.core.internal.wiring.Wiring;

/**
 * Maximises by steps M⁻¹g with a backtracking line search. Where the metric M is not the Hessian, secants
 * correct it, and if progress still stalls, steps come from the true curvature. It has converged when both the score and the step are small; a flat value
 * proves nothing.
 */
public final class Newton {
    /** The score is small when the step it implies is this many standard errors. */
    static final double SCORE_TOLERANCE = 1e-8;

    /** The step is small at this share of 1 + |coefficient|. On a path to infinity the score fades but the step stays. */
    private static final double STEP_TOLERANCE = 1e-6;

    /** A score below this that will not shrink further is rounding, from a badly conditioned metric. */
    private static final double SCORE_NOISE = 1e-6;

    /** A step below this share of the point changes only its last bits. */
    private static final double LAST_BITS = 4e-15;

    /** Values closer than this share may differ by rounding alone, so slopes judge the step instead. */
    private static final double VALUE_NOISE = 1e-7;

    /** The share of the gain promised by the slope that a step must deliver (Armijo's rule). */
    private static final double SUFFICIENT_GAIN = 1e-4;

    /** The metric has stalled when a step leaves more than this share of the score. */
    private static final double STALL = 0.25;

    /** A step this many times the size of the point may come from curvature that has vanished, so it is tried short. */
    private static final double WILD = 100;

    /** Secants correct the metric from within this many standard errors, where the Hessian hardly changes. */
    private static final double NEAR = 1;

    /** After this many stalls, the true curvature takes over from the secants. */
    private static final int PATIENCE = 10;

    private static final int MAX_ITERATIONS = 500;
    private static final int MAX_BACKTRACKS = 100;

    private Newton() {}

    /** Climbs from a start. Not reaching a maximum is in the result, and is no exception.
     *
     * @throws java.util.concurrent.CancellationException if the thread is interrupted
     */
    public static <L extends Approximation> Optimum<L> maximize(
            Objective<L> objective, double[] start, Monitor<L> monitor) {
        return maximize(objective, start, objective.at(start), monitor);
    }

    /** Climbs with some linear functions, one in each row of {@code fixed}, held as they are at the start. */
    public static <L extends Approximation> Optimum<L> maximize(
            Objective<L> objective, double[][] fixed, double[] start, L atStart, Monitor<L> monitor) {
        return Wiring.maximize(objective, fixed, start, atStart, monitor);
    }

    /** Starts from a point that has been evaluated already. */
    public static <L extends Approximation> Optimum<L> maximize(
            Objective<L> objective, double[] start, L atStart, Monitor<L> monitor) {
        double[] point = start;
        L here = atStart;
        boolean curved = false;
        double previous = Double.POSITIVE_INFINITY;
        Secants secants = new Secants();
        int stalls = 0;
        int idle = 0;
        int iteration = 0;
        for (; iteration < MAX_ITERATIONS && Double.isFinite(here.value()); iteration++) {
            Workers.checkInterrupt();

            double[] step = here.metric().solve(here.gradient());
            double gain = Math.max(0, Dense.dot(step, here.gradient()));
            double distance = gain == 0 ? 0 : Math.sqrt(gain / here.unit());
            if (!Dense.isFinite(step)) {
                break;
            }
            idle = distance < SCORE_NOISE && distance > previous / 2 ? idle + 1 : 0;
            boolean settled = (distance <= SCORE_TOLERANCE || idle > 3) && isSmall(step, point);
            if (monitor.stops(iteration, point, here, step, distance)
                    || settled
                    || Dense.maxAbs(step) <= LAST_BITS * Dense.maxAbs(point)) {
                return new Optimum<>(point, here, iteration, true, curved);
            }
            // Far from the top every method is slow, so a stall counts only near it or after many steps.
            boolean stalled = !here.isExact() && distance > STALL * previous && (distance < 1 || iteration > 10);
            stalls += stalled ? 1 : 0;
            curved |= stalled;
            previous = distance;
            Optimum<L> next = null;
            if (!here.isExact()) {
                double[] better =
                        stalls > PATIENCE ? Curvature.step(objective, point, here, distance) : secants.step(here, step);
                next = Arrays.equals(better, step) ? null : search(objective, point, here, better);
            }
            if (next == null) {
                secants.clear();
                next = search(objective, point, here, step);
            }
            if (next != null && !here.isExact() && (distance < NEAR || here.isRough()) && stalls <= PATIENCE) {
                secants.add(
                        Dense.plus(next.point(), -1, point),
                        here.gradient(),
                        next.local().gradient());
            }
            if (next == null) {
                boolean accepted = (distance < SCORE_NOISE && isSmall(step, point)) || monitor.acceptsStall(distance);
                return new Optimum<>(point, here, iteration, accepted, curved);
            }
            point = next.point();
            here = next.local();
        }
        return new Optimum<>(point, here, iteration, false, curved);
    }

    /** Whether a step no longer moves the point. */
    public static boolean isSmall(double[] step, double[] point) {
        for (int j = 0; j < step.length; j++) {
            if (Math.abs(step[j]) > STEP_TOLERANCE * (1 + Math.abs(point[j]))) {
                return false;
            }
        }
        return true;
    }

    /** A fraction of the step that gains enough, or null. */
    private static <L extends Approximation> @Nullable Optimum<L> search(
            Objective<L> objective, double[] point, L here, double[] step) {
        double slope = Dense.dot(here.gradient(), step);
        double noise = VALUE_NOISE * (here.unit() + Math.abs(here.value()));
        double relative = Dense.maxAbs(step) / (1 + Dense.maxAbs(point));
        double t = relative > WILD ? 0.1 / relative : 1;
        for (int trial = 0; trial < MAX_BACKTRACKS && slope >= 0; trial++) {
            double[] moved = Dense.plus(point, t, step);
            if (Arrays.equals(moved, point)) {
                break;
            }
            L there = objective.at(moved);
            double change = there.value() - here.value();
            // Where values cannot tell, the mean of the slopes at both ends measures the gain.
            boolean blurred = Math.abs(change) <= noise && t * slope <= noise;
            // Along a direction that only rows far in the tails inform, even the slopes are rounding.
            boolean faint = slope < SCORE_TOLERANCE * SCORE_TOLERANCE * SCORE_TOLERANCE * here.unit();
            if (Double.isFinite(change)
                    && (blurred
                            ? faint || Dense.dot(there.gradient(), step) >= -0.9 * slope
                            : change >= SUFFICIENT_GAIN * t * slope)) {
                return trial == 0 && t < 1
                        ? extend(objective, point, step, t, there, slope)
                        : new Optimum<>(moved, there, 0, false, false);
            }
            double parabola = slope * t / (2 * (slope * t - change));
            t *= blurred ? 0.5 : parabola > 0.1 ? Math.min(0.5, parabola) : 0.1;
        }
        return null;
    }

    /** Lengthens a short trial of a wild step for as long as that keeps paying. */
    private static <L extends Approximation> Optimum<L> extend(
            Objective<L> objective, double[] point, double[] step, double shortest, L reached, double slope) {
        double t = shortest;
        L best = reached;
        while (t < 1) {
            double longer = Math.min(1, 8 * t);
            L there = objective.at(Dense.plus(point, longer, step));
            if (!(there.value() - best.value() > 0.01 * (longer - t) * slope) || Double.isInfinite(there.value())) {
                break;
            }
            t = longer;
            best = there;
        }
        return new Optimum<>(Dense.plus(point, t, step), best, 0, false, false);
    }
}
