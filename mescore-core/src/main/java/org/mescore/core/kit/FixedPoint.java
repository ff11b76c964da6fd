package org.mescore.core.kit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.mescore.core.internal.parallel.Workers;

/**
 * Finds a zero of a correction f(x) whose plain iteration x + f(x) converges, though perhaps slowly. Near the zero,
 * Anderson's (1965) mixing of recent steps speeds it up; a mixed step that does harm is undone.
 */
public final class FixedPoint {
    private static final int MEMORY = 12;

    /** Mixing starts once the correction is this small, so that the plain iteration chooses among several zeros. */
    private static final double NEAR = 0.3;

    /** An old step that the newer ones explain to this share adds only noise. */
    private static final double REDUNDANT = 1e-7;

    private static final int PATIENCE = 30;
    private static final int MAX_STEPS = 2000;

    private FixedPoint() {}

    /** The correction at a point. */
    public interface Correction {
        double[] step();

        /** A vector in the units in which {@code tolerance} is given; linear in its argument. */
        default double[] measure(double[] vector) {
            return vector;
        }
    }

    /** Where the iteration ended. */
    public record Result<C extends Correction>(double[] point, C correction, int steps, boolean converged) {}

    /** Iterates from a point where the correction exists; elsewhere the function may give one that is not finite. */
    public static <C extends Correction> Result<C> solve(
            Function<double[], C> function, double[] start, double tolerance) {
        double[] x = start;
        C here = function.apply(x);
        Deque<double[][]> history = new ArrayDeque<>();
        double damping = 1;
        double mostDamping = 1;
        double boost = 1;
        double best = Double.POSITIVE_INFINITY;
        int sinceBest = 0;
        double[] landmark = start;
        int plainSteps = 0;
        for (int step = 0; step < MAX_STEPS; step++) {
            Workers.checkInterrupt();
            double[] f = here.measure(here.step());
            double size = Dense.norm(f);
            if (!(size > tolerance)) {
                return new Result<>(x, here, step, size <= tolerance);
            }
            sinceBest = size < best ? 0 : sinceBest + 1;
            best = Math.min(best, size);
            if (sinceBest % PATIENCE == PATIENCE - 1) {
                // Steps that bring no progress and lead nowhere are going round in a cycle.
                boolean circling = Dense.norm(here.measure(Dense.plus(x, -1, landmark))) < 3 * damping * size;
                mostDamping = circling ? Math.max(0.02, mostDamping / 2) : mostDamping;
                landmark = x;
            }
            boolean mixed = size < NEAR && !history.isEmpty() && plainSteps <= 0;
            // While each correction repeats the last, the plain steps lengthen, which carries them through a
            // bottleneck.
            double stride = Math.max(damping / Math.max(1, size), Math.min(boost, NEAR / 3 / size) * damping);
            double[] move = mixed ? mix(here, history, damping) : Dense.scaled(here.step(), stride);
            if (mixed && Dense.dot(here.measure(move), f) < 0) {
                // Mixing points back, at a zero that repels.
                move = Dense.scaled(here.step(), stride);
                mixed = false;
            }
            C there = function.apply(Dense.plus(x, 1, move));
            double[] next = here.measure(there.step());
            plainSteps--;
            if (mixed && !(Dense.norm(next) < 1.5 * size)) {
                history.clear();
                plainSteps = 3 + step / 5;
                continue;
            }
            if (!mixed) {
                // A correction that turns back on itself has overshot.
                double turn = Dense.dot(f, next) / (size * size);
                boost = turn > 0.8 ? Math.min(1e6, 2 * boost) : 1;
                damping = turn > -0.5 ? Math.min(mostDamping, 1.2 * damping) : damping / 2;
                if (!(turn > -1) || !Dense.isFinite(next)) {
                    continue;
                }
            }
            history.addFirst(new double[][] {move, Dense.plus(there.step(), -1, here.step())});
            if (history.size() > MEMORY) {
                history.removeLast();
            }
            x = Dense.plus(x, 1, move);
            here = there;
        }
        return new Result<>(x, here, MAX_STEPS, false);
    }

    /** Takes out of the correction what recent changes explain, and makes the moves that caused them. */
    private static double[] mix(Correction here, Deque<double[][]> history, double damping) {
        double[] f = here.measure(here.step());
        double[] move = Dense.scaled(here.step(), damping);
        Span changes = new Span(f.length);
        List<double[]> causes = new ArrayList<>();
        for (double[][] past : history) {
            double[] change = here.measure(past[1]);
            double[] fresh = changes.residual(change);
            double length = Dense.norm(fresh);
            if (length > REDUNDANT * Dense.norm(change)) {
                double[] explained = Dense.combine(
                        causes.toArray(double[][]::new), Dense.times(changes.vectors(), change), move.length);
                double[] cause =
                        Dense.scaled(Dense.plus(Dense.plus(past[0], damping, past[1]), -1, explained), 1 / length);
                causes.add(cause);
                move = Dense.plus(move, -Dense.dot(changes.add(fresh), f), cause);
            }
        }
        return Dense.scaled(move, 1 / Math.max(1, Dense.norm(here.measure(move))));
    }
}
