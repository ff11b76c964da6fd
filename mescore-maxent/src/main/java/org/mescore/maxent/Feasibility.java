package org.mescore.maxent;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mescore.api.Constraint;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;

/** Finds a point that meets the constraints, or the constraints that contradict each other. */
final class Feasibility {
    private Feasibility() {}

    /** Linear constraints are settled by one quadratic program; others by a search from many starts. */
    static Optional<double[]> point(Program program, List<Constraint> constraints) {
        double[] prior = program.priorMeans();
        Conditions conditions = new Conditions(program, constraints, false, prior);
        if (conditions.areMet(prior)) {
            return Optional.of(prior);
        }
        for (double room : new double[] {0.1, 1e-3, 0}) {
            Optional<double[]> nearest = Sqp.step(
                            conditions,
                            prior,
                            new double[prior.length],
                            Cholesky.of(Dense.identity(prior.length)),
                            room)
                    .map(step -> Dense.plus(prior, 1, step.move()))
                    .filter(conditions::areMet);
            if (nearest.isPresent()) {
                return nearest;
            }
        }
        return program.starts().stream()
                .flatMap(start -> conditions.search(start, Monitor.none()).stream())
                .map(end -> Conditions.units(end.point()))
                .findFirst();
    }

    /** Constraints that cannot be met together, though they can if any one of them is dropped. */
    static List<Constraint> conflict(Program program) {
        List<Constraint> conflict = new ArrayList<>(program.problem().constraints());
        for (int i = conflict.size() - 1; i >= 0; i--) {
            Constraint dropped = conflict.remove(i);
            if (point(program, conflict).isPresent()) {
                conflict.add(i, dropped);
            }
        }
        return conflict;
    }
}
