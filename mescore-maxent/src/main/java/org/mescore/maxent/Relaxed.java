package org.mescore.maxent;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.mescore.api.Constraint;
import org.mescore.api.LogLikelihood;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.FixedPoint;
import org.mescore.core.kit.Metric;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.kit.Residuals;
import org.mescore.core.model.LikelihoodProblem;

/**
 * The relaxed solution U(θ) = λτ(θ). Without constraints the unknowns are the tilts t, in which no step can leave the
 * supports and an estimate may come as close to an end as the score pushes it.
 */
record Relaxed(Program program, double lambda) {
    /** The equations are solved when their zero is this share of the tilts away. */
    private static final double SOLVED = 1e-8;

    private static final int MAX_STAGES = 200;

    Solution solve(double[] feasible) {
        List<Constraint> constraints = program.problem().constraints();
        if (!constraints.isEmpty()) {
            return new Sqp(program, new Conditions(program, constraints, false, feasible), lambda).solve(feasible);
        }
        return program.problem().logLikelihood().map(this::maximize).orElseGet(this::follow);
    }

    private record Point(double value, double[] gradient, Metric metric, boolean isExact) implements Approximation {}

    private Solution maximize(LogLikelihood likelihood) {
        boolean exact = !(program.problem() instanceof LikelihoodProblem model)
                || model.likelihood().isCanonical();
        Optimum<Point> top = Newton.maximize(
                t -> {
                    Support.Tilt[] tilts = program.tilts(t);
                    double[] u = Program.means(tilts);
                    double value = likelihood.at(program.theta(u)) - lambda * Program.divergence(tilts);
                    if (!Double.isFinite(value)) {
                        return new Point(value, t, v -> v, exact);
                    }
                    double[] variances = Program.each(tilts, Support.Tilt::variance);
                    double[] precisions = Program.each(tilts, tilt -> 1 / tilt.variance());
                    Cholesky curvature = Cholesky.of(curvature(program, tilts, lambda));
                    Metric metric =
                            v -> Dense.elementwise(curvature.solve(Dense.elementwise(v, precisions)), precisions);
                    return new Point(value, Dense.elementwise(imbalance(t, lambda), variances), metric, exact);
                },
                new double[program.size()],
                trace());
        return solution(top.point(), top.iterations(), top.converged());
    }

    /** The penalised curvature I + λ/variance in u, made positive definite if it is not. */
    static double[][] curvature(Program program, Support.Tilt[] tilts, double lambda) {
        double[][] curvature = Residuals.information(program.hessian(Program.means(tilts)));
        for (int j = 0; j < tilts.length; j++) {
            curvature[j][j] += lambda / tilts[j].variance();
        }
        return Cholesky.definite(curvature);
    }

    private double[] imbalance(double[] t, double weight) {
        return Dense.plus(program.perUnit(program.score(Program.means(program.tilts(t)))), -weight, t);
    }

    /** With only a score, follows the solution from the prior, where λ is huge, down to the λ asked for. */
    private Solution follow() {
        double[] t = new double[program.size()];
        double slope = Arrays.stream(program.hessian(program.priorMeans()))
                .mapToDouble(Dense::norm)
                .max()
                .orElseThrow();
        double reached = Math.max(lambda, 100 * Math.max(slope, Dense.maxAbs(imbalance(t, 0))));
        double shrink = 10;
        int iterations = 0;
        Monitor<Residuals.Point> trace = trace();
        for (int stage = 0; stage < MAX_STAGES; stage++) {
            double weight = Math.max(lambda, reached / shrink);
            Optimum<Residuals.Point> end = equations(weight, t).solve(t, trace);
            iterations += end.iterations();
            // Close to a fold no smaller stride helps, and a longer one may land on the next branch.
            if (!(end.local().distance() <= SOLVED * (1 + Dense.maxAbs(end.point())))) {
                shrink = shrink > 1.01 ? Math.sqrt(shrink) : 10;
                t = shrink == 10 ? relax(t, weight / 2) : t;
                continue;
            }
            t = end.point();
            reached = weight;
            if (weight == lambda) {
                return solution(t, iterations, true);
            }
        }
        return solution(t, iterations, false);
    }

    /** Lets the tilts drift along the imbalance, which carries them past a fold. */
    private double[] relax(double[] t, double weight) {
        return FixedPoint.solve(at -> new Drift(Dense.scaled(imbalance(at, weight), 1 / weight)), t, SOLVED)
                .point();
    }

    private record Drift(double[] step) implements FixedPoint.Correction {}

    private Residuals equations(double weight, double[] reference) {
        Function<double[], double[][]> jacobian = t -> {
            Support.Tilt[] tilts = program.tilts(t);
            double[] variances = Program.each(tilts, Support.Tilt::variance);
            double[][] rows = program.hessian(Program.means(tilts));
            for (int j = 0; j < rows.length; j++) {
                rows[j] = Dense.elementwise(rows[j], variances);
                rows[j][j] -= weight;
            }
            return rows;
        };
        double[] factors = Arrays.stream(jacobian.apply(reference))
                .mapToDouble(row -> 1 / (weight + Dense.norm(row)))
                .toArray();
        return new Residuals(
                t -> Dense.elementwise(imbalance(t, weight), factors),
                t -> {
                    double[][] rows = jacobian.apply(t);
                    Arrays.setAll(rows, j -> Dense.scaled(rows[j], factors[j]));
                    return rows;
                },
                Double.POSITIVE_INFINITY);
    }

    private <L extends Approximation> Monitor<L> trace() {
        return Monitor.tracing(program.request(), t -> program.theta(Program.means(program.tilts(t))));
    }

    private Solution solution(double[] t, int iterations, boolean converged) {
        Support.Tilt[] tilts = program.tilts(t);
        return new Solution(
                program.theta(Program.means(tilts)), tilts, lambda, new double[0], iterations, converged, 0);
    }
}
