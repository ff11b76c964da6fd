package org.mescore.newton;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Interval;
import org.mescore.api.Intervals;
import org.mescore.api.LogLikelihood;
import org.mescore.api.Parameter;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Status;
import org.mescore.core.Wald;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Metric;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.kit.Residuals;
import org.mescore.core.model.Expansion;

/** Newton's method on a problem that is no model with data: up its likelihood if it has one, else to a root of its score. */
final class GeneralProblem {
    /** The score has a root here if each equation's own zero is this close, relative to the unknowns' sizes. */
    private static final double ROOT = 1e-9;

    private final Problem problem;
    private final List<Interval> domains;
    private final double[] start;
    /** The iteration runs on θ over these scales. */
    private final double[] scales;

    GeneralProblem(Problem problem) {
        this.problem = problem;
        List<Parameter> parameters = problem.parameters();
        domains = parameters.stream().map(Parameter::domain).toList();
        start = problem.start()
                .orElseGet(() ->
                        parameters.stream().mapToDouble(GeneralProblem::inside).toArray());
        scales = new double[start.length];
        for (int j = 0; j < scales.length; j++) {
            double span = parameters.get(j).span().length();
            scales[j] = Double.isFinite(span) && span > 0 ? span / 2 : start[j] != 0 ? Math.abs(start[j]) : 1;
        }
    }

    private static double inside(Parameter parameter) {
        Interval range = Double.isFinite(parameter.span().length()) ? parameter.span() : parameter.domain();
        if (Double.isFinite(range.length())) {
            return range.lower() + range.length() / 2;
        }
        return range.surrounds(0) ? 0 : Double.isFinite(range.lower()) ? range.lower() + 1 : range.upper() - 1;
    }

    private record Point(double value, double[] gradient, Metric metric) implements Approximation {}

    Fit solve(Request request) {
        double[] from = new double[start.length];
        Arrays.setAll(from, j -> start[j] / scales[j]);
        Optional<LogLikelihood> likelihood = problem.logLikelihood();
        if (likelihood.isEmpty()) {
            return root(from, request);
        }
        Optimum<Point> top =
                Newton.maximize(x -> at(likelihood.get(), x), from, Monitor.tracing(request, this::scaled));
        double[] theta = scaled(top.point());
        Cholesky information = top.converged() ? Cholesky.of(Residuals.information(hessian(theta))) : null;
        if (information == null || !information.isRegular()) {
            return failed(top, "No maximum was found; it may lie at infinity or on the edge of the domain.");
        }
        return (request.intervals(Intervals.WALD, Intervals.PROFILE) == Intervals.PROFILE
                        ? GeneralProfile.table(problem, theta, own -> expansion(likelihood.get(), own), request)
                        : Wald.fit(problem.terms(), theta, information.inverse(), request))
                .logLikelihood(top.local().value())
                .iterations(top.iterations())
                .build();
    }

    /** The likelihood in the parameters' own units. */
    private Expansion expansion(LogLikelihood likelihood, double[] theta) {
        double value = isInside(theta) ? likelihood.at(theta) : Double.NaN;
        return Double.isFinite(value)
                ? Expansion.of(
                        theta,
                        value,
                        problem.score().at(theta),
                        Cholesky.definite(Residuals.information(hessian(theta))),
                        false)
                : Expansion.of(
                        theta, Double.NEGATIVE_INFINITY, new double[theta.length], Dense.identity(theta.length), false);
    }

    private Point at(LogLikelihood likelihood, double[] x) {
        double[] theta = scaled(x);
        double value = isInside(theta) ? likelihood.at(theta) : Double.NaN;
        if (!Double.isFinite(value)) {
            return new Point(value, x, v -> v);
        }
        double[][] information = scaled(Dense.transpose(scaled(Residuals.information(hessian(theta)))));
        return new Point(value, scaled(problem.score().at(theta)), Cholesky.of(Cholesky.definite(information)));
    }

    private Fit root(double[] from, Request request) {
        int count = problem.score().at(start.clone()).length;
        Residuals equations = new Residuals(
                x -> isInside(scaled(x)) ? problem.score().at(scaled(x)) : Dense.filled(count, Double.NaN),
                x -> scaled(hessian(scaled(x))),
                Double.POSITIVE_INFINITY);
        Optimum<Residuals.Point> end = equations.solve(from, Monitor.tracing(request, this::scaled));
        double[] theta = scaled(end.point());
        if (!(end.local().distance() <= ROOT * (1 + Dense.maxAbs(end.point())))) {
            return failed(end, "No root was found from this start.");
        }
        if (Residuals.rowSpace(scaled(hessian(theta)), theta.length).length < theta.length) {
            return failed(end, "The equations do not single out one root; maxent chooses among many by entropy.");
        }
        List<String> terms = problem.terms();
        List<Coefficient> table = IntStream.range(0, theta.length)
                .mapToObj(j -> Coefficient.of(terms.get(j), theta[j], Double.NaN))
                .toList();
        return Fit.builder(Status.CONVERGED, table)
                .iterations(end.iterations())
                .note("Without a likelihood there are no standard errors.")
                .build();
    }

    private Fit failed(Optimum<?> end, String why) {
        return Fit.withoutAnswer(Status.NOT_CONVERGED, problem.terms())
                .iterations(end.iterations())
                .lastIterate(scaled(end.point()))
                .warning(why)
                .build();
    }

    private boolean isInside(double[] theta) {
        return IntStream.range(0, theta.length).allMatch(j -> domains.get(j).surrounds(theta[j]));
    }

    private double[][] hessian(double[] theta) {
        return Residuals.hessian(problem, theta, scales, domains);
    }

    private double[] scaled(double[] vector) {
        return Dense.elementwise(vector, scales);
    }

    private double[][] scaled(double[][] rows) {
        return Arrays.stream(rows).map(this::scaled).toArray(double[][]::new);
    }
}
