package org.mescore.newton;

import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Separation;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Regression;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inference;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.MixedLikelihood;
import org.mescore.core.model.Recession;
import org.mescore.separation.Limit;
import org.mescore.separation.Separations;

/**
 * Maximum likelihood: the root of the score U(β) = 0, by Newton's method. On separated data there is none; the result
 * then gives each coefficient's state, and the limits of those that stay finite.
 */
public final class NewtonSolver implements Solver {
    /** R's {@code glm} stops when the deviance changes by this share, or after {@link #R_ITERATIONS}. */
    private static final double R_TOLERANCE = 1e-8;

    private static final int R_ITERATIONS = 25;

    private static final String EXACT =
            "The rows that are not separated are fitted exactly, so the dispersion, limits and tests cannot be estimated.";

    @Override
    public String id() {
        return "newton";
    }

    @Override
    public String summary() {
        return "Maximum likelihood. Reports infinite estimates as infinite.";
    }

    @Override
    public boolean fitsAnyModel() {
        return true;
    }

    @Override
    public boolean takesAbsorbedFactors() {
        return true;
    }

    @Override
    public boolean takesRandomEffects() {
        return true;
    }

    @Override
    public boolean runsDistributed() {
        return true;
    }

    @Override
    public Fit solve(Problem problem, Request request) {
        if (problem instanceof LikelihoodProblem model) {
            return maximumLikelihood(model, request).build();
        }
        return new GeneralProblem(problem).solve(request);
    }

    static Fit.Builder maximumLikelihood(LikelihoodProblem problem, Request request) {
        Intervals intervals = request.intervals(Intervals.WALD, Intervals.PROFILE);
        Separation separation = Separations.of(problem);
        if (problem.likelihood() instanceof MixedLikelihood mixed) {
            return mixed.maximumLikelihood(request, intervals).separation(separation);
        }
        if (separation.isSeparated()) {
            return atInfinity(problem, request, intervals).separation(separation);
        }
        Likelihood likelihood = problem.likelihood();
        Inference inference = Inference.of(likelihood, request);
        Expansion start = inference
                .warmStart()
                .map(likelihood::at)
                .filter(warm -> Double.isFinite(warm.value()))
                .orElseGet(() -> likelihood.at(LinearStructure.of(likelihood)
                        .recession()
                        .map(Recession::limit)
                        .orElse(likelihood)
                        .origin()));
        Optimum<Expansion> optimum = inference.maximize(likelihood, start.point(), start);
        return inference.table(likelihood, optimum, intervals).separation(separation);
    }

    private static Fit.Builder atInfinity(LikelihoodProblem problem, Request request, Intervals intervals) {
        Likelihood likelihood = problem.likelihood();
        Inference inference = Inference.of(likelihood, request);
        if (LinearStructure.of(likelihood).recession().isPresent()) {
            return ofLimit(problem, request, intervals);
        }
        Monitor<Expansion> trace = inference.trace();
        Optimum<Expansion> last = Newton.maximize(
                likelihood,
                likelihood.origin(),
                (iteration, point, local, step, distance) -> trace.stops(iteration, point, local, step, distance)
                        || iteration == R_ITERATIONS
                        || distance * distance
                                < R_TOLERANCE
                                        * (0.1
                                                + Math.abs(LinearStructure.of(likelihood)
                                                        .deviance(local.value()))));
        Limit limit = Limit.of(problem);
        if (!limit.converged()) {
            return inference.failed(Status.NOT_CONVERGED, last.point());
        }
        Fit.Builder fit = limit.table(request, intervals);
        if (!(limit.optimum().local().dispersion() > 0)) {
            fit.warning(EXACT);
        } else if (intervals == Intervals.PROFILE) {
            inference.profileSupremum(
                    fit, Newton.maximize(likelihood, last.point(), last.local(), Monitor.untilFlat()));
        }
        if (limit.model().size() > 0) {
            fit.note(tends(problem));
        }
        return fit.status(Status.NO_FINITE_ESTIMATE)
                .iterations(last.iterations())
                .lastIterate(likelihood.coordinates().toUser(last.point()));
    }

    /** A model that diagnoses itself is fitted in the limit alone. It has an answer if only levels that it does not report run to infinity. */
    private static Fit.Builder ofLimit(LikelihoodProblem problem, Request request, Intervals intervals) {
        Limit limit = Limit.of(problem);
        Inference inference = Inference.of(problem.likelihood(), request);
        if (!limit.converged()) {
            return inference.failed(Status.NOT_CONVERGED, limit.point());
        }
        Fit.Builder fit = limit.table(request, intervals).note(tends(problem));
        boolean finite = fit.build().coefficients().stream().allMatch(c -> c.state() == State.FINITE)
                && limit.separation().kind() != Separation.Kind.COMPLETE;
        if (!(limit.optimum().local().dispersion() > 0)) {
            fit.warning(EXACT);
        } else if (intervals == Intervals.PROFILE) {
            inference.profileLimit(fit, limit.model(), limit.optimum());
            if (!finite) {
                fit.note("With absorbed factors, an estimate that is not finite gets no one-sided limit.");
            }
        }
        return fit.status(finite ? Status.CONVERGED : Status.NO_FINITE_ESTIMATE);
    }

    /** Outside a GLM, a separated row may still be compared with others on which the direction of separation is silent. */
    private static String tends(LikelihoodProblem problem) {
        return "A finite estimate here is the value that its coefficient tends to; only the "
                + (problem instanceof Regression
                                || LinearStructure.of(problem.likelihood()).absorbsFactors()
                        ? "rows that are not separated"
                        : "comparisons that the separation leaves open")
                + " inform it.";
    }
}
