package org.mescore.maxent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Interval;
import org.mescore.api.Iteration;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Residuals;

/**
 * Sequential quadratic programming under conditions. With λ = 0 it minimises KL(p‖w); otherwise λ KL(p‖w) − l. It has
 * converged only when the Karush–Kuhn–Tucker conditions, measured here, hold.
 */
record Sqp(Program program, Conditions conditions, double lambda) {
    /** The Lagrangian's gradient is small at this length, by the inverse curvature. */
    private static final double STATIONARY = 1e-7;

    /** No point comes closer to the end of a support; the rest of the way changes no digit of an estimate. */
    private static final double WALL = 1e-12;

    /** A step leaves this share of the distance to an end, where the entropy's curvature grows without bound. */
    private static final double ROOM = 0.01;

    private static final int MAX_ITERATIONS = 300;
    private static final int MAX_BACKTRACKS = 40;

    /** A step in u, with the multipliers of the conditions and then of each parameter's upper and lower end. */
    record Step(double[] move, double[] multipliers) {}

    /** The objective at a point; its value is NaN where there is only a score. */
    private record Site(double[] u, Support.Tilt[] tilts, double value, double[] gradient, double violation) {}

    Solution solve(double[] start) {
        Site here = site(start);
        double[] multipliers = new double[conditions.count()];
        double penalty = 0;
        int iteration = 0;
        boolean converged = false;
        for (; iteration < MAX_ITERATIONS; iteration++) {
            double[][] plain = curvature(here);
            Optional<Step> found = bentStep(here, plain, multipliers);
            if (found.isEmpty()) {
                break;
            }
            Step step = found.get();
            multipliers = Arrays.copyOf(step.multipliers, conditions.count());
            double error = Dense.norm(Cholesky.of(plain).whiten(lagrangianGradient(here, step.multipliers)));
            Iteration report = new Iteration(
                    iteration,
                    -here.value,
                    error,
                    Arrays.stream(program.theta(here.u)).boxed().toList());
            program.request().trace().ifPresent(trace -> trace.accept(report));
            converged = error <= STATIONARY && here.violation <= Conditions.MET && areComplementary(here, multipliers);
            penalty = Math.max(1.5 * Dense.maxAbs(multipliers), (penalty + 1.5 * Dense.maxAbs(multipliers)) / 2);
            Site next = converged ? null : search(here, step.move, penalty);
            if (next == null) {
                break;
            }
            here = next;
        }
        return new Solution(
                program.theta(here.u),
                here.tilts,
                lambda,
                conditions.userMultipliers(multipliers),
                iteration,
                converged,
                0);
    }

    private Site site(double[] point) {
        double[] u = Arrays.stream(point)
                .map(x -> Math.max(WALL - 1, Math.min(1 - WALL, x)))
                .toArray();
        Support.Tilt[] tilts = program.tiltsWithMeans(u);
        double[] t = Program.each(tilts, Support.Tilt::t);
        double violation = Arrays.stream(conditions.violations(conditions.values(u)))
                .map(Math::abs)
                .sum();
        if (lambda == 0) {
            return new Site(u, tilts, Program.divergence(tilts), t, violation);
        }
        double likelihood = program.problem()
                .logLikelihood()
                .map(l -> l.at(program.theta(u)))
                .orElse(Double.NaN);
        return new Site(
                u,
                tilts,
                lambda * Program.divergence(tilts) - likelihood,
                Dense.plus(Dense.scaled(t, lambda), -1, program.perUnit(program.score(u))),
                violation);
    }

    private double[][] curvature(Site site) {
        if (lambda > 0) {
            return Relaxed.curvature(program, site.tilts, lambda);
        }
        double[][] diagonal = Dense.identity(site.u.length);
        Arrays.setAll(diagonal, j -> Dense.scaled(diagonal[j], 1 / site.tilts[j].variance()));
        return diagonal;
    }

    /** The step with the conditions' own curvature, if that leaves the model convex along the active ones. */
    private Optional<Step> bentStep(Site here, double[][] plain, double[] multipliers) {
        int size = here.u.length;
        double[][] jacobian = conditions.jacobian(here.u);
        double[] values = conditions.values(here.u);
        double[][] bend = Dense.scaled(
                Residuals.information(Residuals.differences(
                        u -> Dense.combine(conditions.jacobian(u), multipliers, size),
                        here.u,
                        Dense.filled(size, 20),
                        Collections.nCopies(size, new Interval(-1, 1)))),
                -1);
        double[][] model = Dense.add(bend, plain);
        double[] gradient = here.gradient.clone();
        // Squares of the active conditions change neither the step nor its multipliers, and add curvature across them.
        double stiffness = Dense.maxAbs(multipliers);
        for (int round = 0; round < 6 && !Cholesky.of(model).isRegular(); round++, stiffness *= 10) {
            for (int i = 0; i < multipliers.length; i++) {
                double weight = multipliers[i] == 0 ? 0 : stiffness;
                Dense.add(gradient, weight * values[i], jacobian[i], 0, size);
                for (int j = 0; j < size; j++) {
                    Dense.add(model[j], weight * jacobian[i][j], jacobian[i], 0, size);
                }
            }
        }
        boolean convex = Cholesky.of(model).isRegular();
        Cholesky metric = Cholesky.of(convex ? model : plain);
        double[] slope = convex ? gradient : here.gradient;
        return step(conditions, here.u, slope, metric, ROOM).or(() -> step(conditions, here.u, slope, metric, 0));
    }

    /** Minimises g'd + ½d'Md under the linearised conditions, leaving a share of the distance to each end. */
    static Optional<Step> step(Conditions conditions, double[] u, double[] gradient, Cholesky metric, double room) {
        List<QuadraticProgram.Row> rows = new ArrayList<>();
        double[] values = conditions.values(u);
        double[][] jacobian = conditions.jacobian(u);
        for (int i = 0; i < values.length; i++) {
            rows.add(new QuadraticProgram.Row(metric.whiten(jacobian[i]), -values[i], conditions.isEquality(i)));
        }
        double[][] axes = Dense.identity(u.length);
        for (int j = 0; j < 2 * u.length; j++) {
            int side = j % 2 == 0 ? 1 : -1;
            double distance = 1 - side * u[j / 2];
            rows.add(new QuadraticProgram.Row(
                    metric.whiten(Dense.scaled(axes[j / 2], side)),
                    Math.max(0, distance - Math.max(WALL, room * distance)),
                    false));
        }
        return new QuadraticProgram(metric.whiten(gradient), rows)
                .solve()
                .map(answer ->
                        new Step(Dense.combine(metric.lowerInverse(), answer.point(), u.length), answer.multipliers()));
    }

    /** An end of a support may carry a multiplier only where the point has reached it. */
    private double[] lagrangianGradient(Site site, double[] multipliers) {
        double[] gradient =
                Dense.plus(site.gradient, 1, Dense.combine(conditions.jacobian(site.u), multipliers, site.u.length));
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] = 1 - Math.abs(site.u[j]) < 2 * WALL && gradient[j] * site.u[j] < 0 ? 0 : gradient[j];
        }
        return gradient;
    }

    private boolean areComplementary(Site site, double[] multipliers) {
        double[] values = conditions.values(site.u);
        return IntStream.range(0, values.length)
                .allMatch(i -> conditions.isEquality(i)
                        || multipliers[i] == 0
                        || (multipliers[i] > 0 && values[i] > -Conditions.MET));
    }

    /** Backtracks on the objective plus a multiple of the violation. */
    private @Nullable Site search(Site here, double[] move, double penalty) {
        double slope = Dense.dot(here.gradient, move) - penalty * here.violation;
        double t = 1;
        for (int trial = 0; trial < MAX_BACKTRACKS; trial++, t /= 2) {
            Site there = site(Dense.plus(here.u, t, move));
            // Short steps, and objectives known only by their gradient, are judged by the mean slope.
            boolean bySlope =
                    Double.isNaN(here.value) || Math.abs(there.value - here.value) < 1e-9 * (1 + Math.abs(here.value));
            double change = bySlope
                    ? t * (Dense.dot(here.gradient, move) + Dense.dot(there.gradient, move)) / 2
                    : there.value - here.value;
            // Near the answer a full step along a curved condition seems to lose, though it gains (the Maratos effect).
            boolean close = -slope < 1e-4 && there.violation < 1e-4 && change < 1e-4;
            if (Dense.isFinite(there.gradient)
                    && (close || change + penalty * (there.violation - here.violation) <= 1e-4 * t * slope)) {
                return there;
            }
        }
        return null;
    }
}
