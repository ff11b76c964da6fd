package org.mescore.maxent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Coefficient;
import org.mescore.api.Constraint;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Wald;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Residuals;
import org.mescore.core.kit.Span;
import org.mescore.core.model.Inference;
import org.mescore.core.model.LikelihoodProblem;

/** A solution as a fit: estimates, standard errors, each support's distribution, and what the user should know. */
record Presentation(Program program, Solution solution, Request request) {
    /** An estimate in the outer 5% of either half of its support is shaped by where that support ends. */
    private static final double PRESSED = 0.95;

    Fit.Builder fit() {
        Problem problem = program.problem();
        if (!solution.converged()) {
            return Fit.withoutAnswer(Status.NOT_CONVERGED, problem.terms())
                    .lastIterate(solution.theta())
                    .iterations(solution.iterations())
                    .warning("The " + kind()
                            + " solution's optimality conditions were not met, so no estimate is given.");
        }
        double[] score = problem.score().at(solution.theta().clone());
        Fit.Builder fit = table().iterations(solution.iterations()).details(details(score));
        if (!(problem instanceof LikelihoodProblem)) {
            problem.logLikelihood()
                    .ifPresent(likelihood ->
                            fit.logLikelihood(likelihood.at(solution.theta().clone())));
        }
        if (solution.isExact()) {
            fit.note("The solution is exact: the score is zero here"
                    + (solution.roots() > 1
                            ? ", and entropy chose this root among the " + solution.roots() + " found."
                            : "."));
        } else {
            fit.note("The solution is relaxed, with lambda = " + Wording.exact(solution.lambda())
                    + ": the largest score left over is " + Wording.brief(Dense.maxAbs(score)) + ".");
            warnOfRisingScore(fit);
        }
        List<String> pressed = IntStream.range(0, program.size())
                .filter(j -> Math.abs(solution.tilts()[j].mean()) > PRESSED)
                .mapToObj(problem.terms()::get)
                .toList();
        if (!pressed.isEmpty()) {
            fit.warning("The estimate presses against its support for " + Wording.all(pressed)
                    + "; unless that bound is meant, widen the support.");
        }
        return fit;
    }

    private String kind() {
        return solution.isExact() ? "exact" : "relaxed";
    }

    private void warnOfRisingScore(Fit.Builder fit) {
        if (program.problem().logLikelihood().isEmpty()) {
            double[][] jacobian = program.jacobian(Program.means(solution.tilts()));
            if (IntStream.range(0, jacobian.length).anyMatch(j -> jacobian[j][j] > 0)) {
                fit.warning(
                        "An equation rises with its own unknown, so relaxing it moves away from its root; a score falls. Change its sign.");
            }
        }
    }

    private Fit.Builder table() {
        Problem problem = program.problem();
        double[][] covariance =
                problem.logLikelihood().isPresent() && program.equations() == program.size() ? covariance() : null;
        if (covariance == null) {
            List<String> terms = problem.terms();
            return Fit.builder(
                            Status.CONVERGED,
                            IntStream.range(0, terms.size())
                                    .mapToObj(j -> Coefficient.of(terms.get(j), solution.theta()[j], Double.NaN))
                                    .toList())
                    .note("Standard errors need a likelihood with a single maximum here, so there are none.");
        }
        Fit.Builder fit = problem instanceof LikelihoodProblem model
                ? Inference.of(model.likelihood(), request)
                        .wald(solution.theta(), covariance, request.intervals(Intervals.WALD))
                : Wald.fit(problem.terms(), solution.theta(), covariance, request);
        return solution.isExact()
                ? fit
                : fit.note("Standard errors, limits and tests are approximate: they come from the penalised curvature"
                        + (Dense.maxAbs(solution.multipliers()) > 0 ? ", with the active constraints held." : "."));
    }

    /** The inverse curvature, along the constraints that bind; null if the curvature is not positive. */
    private double @Nullable [][] covariance() {
        double[] u = program.units(solution.theta());
        double[][] curvature = Residuals.information(program.hessianAt(solution.theta()));
        for (int j = 0; j < u.length; j++) {
            curvature[j][j] += solution.lambda() / solution.tilts()[j].variance();
        }
        Cholesky factor = Cholesky.of(curvature);
        if (!factor.isRegular()) {
            return null;
        }
        List<Constraint> constraints = program.problem().constraints();
        double[][] binding = IntStream.range(0, constraints.size())
                .filter(i -> !solution.isExact() && (constraints.get(i).isEquality() || solution.multipliers()[i] > 0))
                .mapToObj(i -> factor.whiten(program.gradient(constraints.get(i), u)))
                .toArray(double[][]::new);
        Span held = new Span(u.length);
        Arrays.stream(Residuals.rowSpace(binding, u.length)).forEach(held::add);
        double[][] root = Dense.transpose(factor.lowerInverse());
        for (int j = 0; j < root.length; j++) {
            double[] free = held.residual(root[j]);
            // A coefficient that the constraints fix has no error, rather than a rounding error's worth.
            root[j] = Dense.scaled(
                    free,
                    Dense.norm(free) > 1e-8 * Dense.norm(root[j])
                            ? program.supports().get(j).half()
                            : 0);
        }
        return Dense.times(root, Dense.transpose(root));
    }

    private Details details(double[] score) {
        List<String> terms = program.problem().terms();
        List<Details> supports = new ArrayList<>();
        for (int j = 0; j < terms.size(); j++) {
            Support support = program.supports().get(j);
            Support.Tilt tilt = solution.tilts()[j];
            supports.add(Details.empty()
                    .with("term", terms.get(j))
                    .with("points", support.points())
                    .with("probabilities", tilt.probabilities())
                    .with("entropy", tilt.normalisedEntropy())
                    .with("multiplier", tilt.t() / support.half()));
        }
        Details details = Details.empty()
                .with("solution", kind())
                .with("supports", supports)
                .with("score", score);
        List<Constraint> constraints = program.problem().constraints();
        return constraints.isEmpty()
                ? details
                : details.with(
                        "constraints",
                        IntStream.range(0, constraints.size())
                                .mapToObj(i -> Details.empty()
                                        .with("constraint", constraints.get(i).name())
                                        .with(
                                                "value",
                                                constraints
                                                        .get(i)
                                                        .value(solution.theta().clone()))
                                        .with("multiplier", solution.multipliers()[i]))
                                .toList());
    }
}
