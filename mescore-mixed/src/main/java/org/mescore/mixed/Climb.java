package org.mescore.mixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Iteration;
import org.mescore.core.Execution;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;

/**
 * Where one climb of an objective ended, and its way there. It has not converged if a variance ran off, or if the data leave some
 * direction flat.
 */
record Climb(Optimum<MixedObjective.Point> end, List<Iteration> path) {
    /** An entry of Λ below this is 0. Its square, the variance, is then below what the likelihood can show. */
    private static final double ZERO = 1e-5;

    /** A variance's parameter with a standard error above this is not determined by the data. */
    private static final double FLAT_ERROR = 300;

    /** One maximum is higher than another if by more than this; less is rounding. */
    static final double HIGHER = 1e-6;

    /** On costly data, the Hessian is taken again after so many steps. */
    private static final int STEPS_PER_HESSIAN = 15;

    private static final int MAX_STEPS = 200;

    /** The highest of the climbs from a point of the fixed part with several variances, each given up past some standard deviation. */
    static Climb highest(MixedObjective objective, List<double[]> fixed, double largest) {
        List<double[]> starts = new ArrayList<>();
        MixedRows rows = objective.rows();
        fixed.forEach(gamma -> starts.add(rows.point(gamma, 0.8)));
        // Further maxima come from few informative groups, so large data is spared the search.
        if (rows.count() <= 2000) {
            starts.add(rows.point(fixed.get(0), 0.1));
            starts.add(rows.point(Dense.scaled(fixed.get(0), rows.responses().link() == Link.LOG ? 1 : 1.5), 2.5));
            int[] diagonal = rows.diagonal();
            for (int j = rows.x().length; j < rows.size() && diagonal.length > 1; j++) {
                boolean variance = Arrays.binarySearch(diagonal, j) >= 0;
                for (double value : variance ? new double[] {1.5} : new double[] {-1, 1}) {
                    double[] start = rows.point(fixed.get(0), variance ? 0.1 : 0.5);
                    start[j] = value;
                    starts.add(start);
                }
            }
        }
        return Execution.map(
                        starts.size(),
                        objective.isCostly() ? rows.threads() : 1,
                        k -> from(objective, starts.get(k), largest))
                .stream()
                .reduce((best, next) -> next.outranks(best) ? next : best)
                .orElseThrow()
                .finished(objective);
    }

    /** A climb that failed counts only if it got higher than all that did not. */
    private boolean outranks(Climb other) {
        double lead = end.converged() && !other.end.converged() ? -HIGHER : HIGHER;
        return value() > other.value() + lead;
    }

    double value() {
        return end.local().value();
    }

    /** The climb from a higher point that a profile met. */
    static Climb resumed(MixedObjective objective, double[] start, double largest) {
        return from(objective, start, largest).finished(objective);
    }

    private static Climb from(MixedObjective objective, double[] start, double largest) {
        Walk walk = new Walk(objective, objective.at(start), largest);
        while (true) {
            MixedObjective.Point anchor = walk.here.afresh(false);
            walk.stopped = false;
            Optimum<MixedObjective.Point> end = Newton.maximize(
                    point -> walk.at(point, objective.isCostly() ? anchor : null), anchor.point(), anchor, walk::stops);
            if (!walk.stopped || walk.isLost()) {
                return new Climb(
                        new Optimum<>(
                                end.point(),
                                end.local(),
                                Math.max(0, walk.path.size() - 1),
                                end.converged() && !walk.stopped,
                                false),
                        walk.path);
            }
            walk.path.remove(walk.path.size() - 1);
        }
    }

    /** Sets the variances that are 0, and takes the Hessian that the errors come from. */
    private Climb finished(MixedObjective objective) {
        if (!end.converged()) {
            return this;
        }
        double[] point = end.point().clone();
        int fixed = objective.rows().x().length;
        for (int j = fixed; j < point.length && !objective.penalty().isBarrier(); j++) {
            point[j] = Math.abs(point[j]) < ZERO ? 0 : point[j];
        }
        MixedObjective.Point top = (Arrays.equals(point, end.point())
                        ? end.local()
                        : objective.at(point, end.local().modes(), null))
                .afresh(true);
        boolean determined =
                top.metric().isRegular() && objective.largestEntry(top.metric().variances()) < FLAT_ERROR * FLAT_ERROR;
        return new Climb(new Optimum<>(point, top, end.iterations(), determined, false), path);
    }

    /** The state of one climb. */
    private static final class Walk {
        private final MixedObjective objective;
        private final double largest;
        private final List<Iteration> path = new ArrayList<>();
        private MixedObjective.Point here;
        private boolean stopped;

        Walk(MixedObjective objective, MixedObjective.Point start, double largest) {
            this.objective = objective;
            this.largest = largest;
            here = start;
        }

        /** The curvature in a standard deviation passes through 0, so a step may be wild. One that triples it is not even tried. */
        MixedObjective.Point at(double[] point, MixedObjective.@Nullable Point anchor) {
            return objective.largestEntry(point) > 1 + 3 * objective.largestEntry(here.point())
                    ? objective.outside(point)
                    : objective.at(point, here.modes(), anchor);
        }

        boolean stops(int iteration, double[] point, MixedObjective.Point local, double[] step, double distance) {
            here = local;
            path.add(new Iteration(
                    path.size(),
                    local.value(),
                    distance,
                    Arrays.stream(point).boxed().toList()));
            stopped = isLost() || (local.isRough() && iteration >= STEPS_PER_HESSIAN && distance > HIGHER);
            return stopped;
        }

        boolean isLost() {
            return path.size() > MAX_STEPS || objective.largestEntry(here.point()) > largest;
        }
    }
}
