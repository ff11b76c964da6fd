package org.mescore.firth;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;

/** Climbs Firth's objective, or one slice of it, and counts the points that it evaluates. One thread uses it. */
final class Climber {
    /** A climb without some rows only leads into another basin, so it ends this many standard errors from its top. */
    private static final double ROUGH = 0.05;

    /** A climb that comes within this many standard errors of a known maximum, from below, would end there. */
    private static final double CAPTURE = 0.2;

    private static final int MAX_ROUGH_STEPS = 40;

    /** A jump moves each coefficient by up to about this many standard errors, and stretches them all by as many times; a long one, by its square. */
    private static final double JUMP = 3;

    private final Jeffreys objective;
    private final double[][] fixed;
    private final List<Optimum<Jeffreys.Point>> known;
    private int evaluations;

    /** Keeps {@code fixed}γ as it is at each start; with no rows there, the climbs are free. */
    Climber(Jeffreys objective, double[][] fixed, List<Optimum<Jeffreys.Point>> known) {
        this.objective = objective;
        this.fixed = fixed;
        this.known = known;
    }

    boolean isOnSlice() {
        return fixed.length > 0;
    }

    int evaluations() {
        return evaluations;
    }

    /** The maximum above a start, unless that is a known one, the start lies below {@code floor}, or the climb fails. */
    Optional<Optimum<Jeffreys.Point>> climb(double[] start, double floor) {
        evaluations++;
        Jeffreys.Point first = objective.at(start);
        if (!(first.value() > floor)) {
            return Optional.empty();
        }
        Monitor<Jeffreys.Point> flat = Monitor.untilFlat();
        Optimum<Jeffreys.Point> end = maximize(
                objective,
                start,
                first,
                (iteration, point, local, step, distance) -> isCaptured(point, local)
                        || (isOnSlice() && flat.stops(iteration, point, local, step, distance)));
        return Optional.of(end).filter(top -> top.converged() && !isCaptured(top.point(), top.local()));
    }

    private boolean isCaptured(double[] point, Jeffreys.Point local) {
        for (Optimum<Jeffreys.Point> top : known) {
            double below = top.local().value() - local.value();
            if (below > -MaximaSearch.SAME && below < 2 * CAPTURE * CAPTURE && isWithin(CAPTURE, point, local, top)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a point is this many standard errors from a maximum at most, by the information at both. */
    static boolean isWithin(double errors, double[] point, Jeffreys.Point local, Optimum<Jeffreys.Point> top) {
        return distance(point, local.metric(), top) < errors;
    }

    /** How many standard errors a point lies from a maximum: the more of what the information at each says. */
    static double distance(double[] point, Information there, Optimum<Jeffreys.Point> top) {
        double[] apart = Dense.plus(point, -1, top.point());
        return Math.max(Dense.norm(top.local().metric().stretch(apart)), Dense.norm(there.stretch(apart)));
    }

    /** Near the top of the objective without these rows in its determinant; empty if they alone span a column. */
    Optional<Optimum<DeletedRowsObjective.Point>> release(Set<Long> rows, double[] start) {
        DeletedRowsObjective without =
                DeletedRowsObjective.of(objective.likelihood(), rows).orElse(null);
        if (without == null) {
            return Optional.empty();
        }
        evaluations++;
        DeletedRowsObjective.Point first = without.at(start);
        if (!first.exists()) {
            return Optional.empty();
        }
        // A far row hides the others' pull from the full information, so their own measures what is left to gain.
        return Optional.of(maximize(
                without,
                start,
                first,
                (iteration, point, local, step, distance) -> iteration == MAX_ROUGH_STEPS
                        || (distance < ROUGH
                                && Dense.dot(local.gradient(), direction(local.remaining(), local.gradient()))
                                        < ROUGH * ROUGH)));
    }

    /** The nearest point at which a row has weight again; empty if the slice does not let it move. */
    Optional<double[]> recall(InfluentialRows.Row row, Optimum<Jeffreys.Point> from) {
        double[] direction = direction(from.local().metric(), row.x());
        double variance = Dense.dot(direction, row.x());
        return row.shift() * row.shift() < 2 * Move.Recall.HOPELESS * variance
                ? Optional.of(Dense.plus(from.point(), row.shift() / variance, direction))
                : Optional.empty();
    }

    /** M⁻¹v along the slice. */
    private double[] direction(Information metric, double[] v) {
        return metric.along(fixed).solve(v);
    }

    private <L extends Approximation> Optimum<L> maximize(
            Objective<L> free, double[] start, L first, Monitor<L> monitor) {
        Objective<L> counted = point -> {
            evaluations++;
            return free.at(point);
        };
        return Newton.maximize(counted, fixed, start, first, monitor);
    }

    /** A seeded point of the slice some way from a maximum, most often outwards. */
    double[] jump(long seed, Optimum<Jeffreys.Point> from) {
        Random random = RandomStarts.random(seed);
        double[] noise = RandomStarts.noise(random, from);
        double reach = seed % 3 == 0 ? JUMP * JUMP : JUMP;
        double[] move = Dense.plus(
                Dense.scaled(from.point(), reach * (random.nextDouble() - 0.3)), reach * random.nextDouble(), noise);
        double[] pull = from.local().likelihood().times(move);
        return Dense.plus(from.point(), 1, direction(from.local().metric(), pull));
    }
}
