package org.mescore.maxent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.mescore.api.Constraint;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.kit.Residuals;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inference;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.separation.Separations;

/** The exact solution: among the score's roots inside the supports and the constraints, the one of least KL(p‖w). */
final class Exact {
    /** Roots closer than this are the same. A double root is found to about the square root of the rounding unit. */
    private static final double SAME = 1e-6;

    /** Where roots form a continuum, entropy is maximised along it from this many of them. */
    private static final int REFINED = 8;

    private record Root(double[] u, Support.Tilt[] tilts, int iterations, boolean isolated) {}

    private Exact() {}

    static Optional<Solution> solve(Program program) {
        return program.problem() instanceof LikelihoodProblem model
                ? maximumLikelihood(program, model)
                : general(program);
    }

    /** A model's root is its maximum-likelihood estimate. Only a path that strays calls for a diagnosis. */
    private static Optional<Solution> maximumLikelihood(Program program, LikelihoodProblem problem) {
        Likelihood likelihood = problem.likelihood();
        Monitor<Expansion> trace = Inference.of(likelihood, program.request()).trace();
        Monitor<Expansion> flat = Monitor.untilFlat();
        boolean[] separated = {false};
        Optimum<Expansion> top =
                Newton.maximize(likelihood, likelihood.origin(), (iteration, point, local, step, distance) -> {
                    trace.stops(iteration, point, local, step, distance);
                    boolean strayed =
                            Dense.maxAbs(program.units(likelihood.coordinates().toUser(point))) >= 1
                                    || (flat.stops(iteration, point, local, step, distance)
                                            && !Newton.isSmall(Dense.scaled(step, 1e-3), point));
                    separated[0] = strayed && Separations.of(problem).isSeparated();
                    return separated[0];
                });
        double[] theta = likelihood.coordinates().toUser(top.point());
        double[] u = program.units(theta);
        List<Constraint> constraints = problem.constraints();
        if (separated[0]
                || !(Dense.maxAbs(u) < 1)
                || (!constraints.isEmpty() && !new Conditions(program, constraints, false, u).areMet(u))) {
            return Optional.empty();
        }
        problem.remember(top.local());
        return Optional.of(new Solution(
                theta,
                program.tiltsWithMeans(u),
                0,
                new double[constraints.size()],
                top.iterations(),
                top.converged(),
                1));
    }

    private static Optional<Solution> general(Program program) {
        List<Constraint> constraints = program.problem().constraints();
        List<double[]> starts = program.starts();
        int fullRank =
                starts.stream().limit(4).mapToInt(u -> rank(program, u)).max().orElseThrow();
        List<Root> roots = new ArrayList<>();
        Monitor<Residuals.Point> trace = Monitor.tracing(program.request(), s -> program.theta(Conditions.units(s)));
        for (double[] start : starts) {
            new Conditions(program, constraints, true, start)
                    .search(start, roots.isEmpty() ? trace : Monitor.none())
                    .ifPresent(end -> {
                        double[] u = Conditions.units(end.point());
                        // A score that has only faded to zero in floating point has lost rank; that is no root.
                        if (roots.stream().allMatch(known -> Dense.maxAbs(Dense.plus(known.u, -1, u)) > SAME)
                                && (rank(program, u) >= fullRank || isPointRoot(program, u))) {
                            roots.add(new Root(
                                    u, program.tiltsWithMeans(u), end.iterations(), fullRank == program.size()));
                        }
                    });
        }
        roots.sort(Comparator.comparingDouble(root -> Program.divergence(root.tilts)));
        return roots.stream()
                .limit(REFINED)
                .map(root -> root.isolated
                        ? new Solution(
                                program.theta(root.u),
                                root.tilts,
                                0,
                                new double[constraints.size()],
                                root.iterations,
                                true,
                                roots.size())
                        : new Sqp(program, new Conditions(program, constraints, true, root.u), 0).solve(root.u))
                .min(Comparator.comparing((Solution s) -> !s.converged())
                        .thenComparingDouble(s -> Program.divergence(s.tilts())));
    }

    private static int rank(Program program, double[] u) {
        return Residuals.rowSpace(program.jacobian(u), program.size()).length;
    }

    /** Whether the rank is lost at this point alone, as at a double root, and not on a plateau around it. */
    private static boolean isPointRoot(Program program, double[] u) {
        double[] beside = u.clone();
        Arrays.setAll(beside, j -> u[j] + 1e-4 * (1 - Math.abs(u[j])) * Math.cos(j + 1.0));
        return rank(program, beside) == Math.min(program.size(), program.equations());
    }
}
