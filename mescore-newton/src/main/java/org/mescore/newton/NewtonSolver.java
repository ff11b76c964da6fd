package org.mescore.newton;

import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Separation;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.Likelihood;
import org.mescore.core.internal.inference.Profiles;
import org.mescore.core.internal.inference.Report;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.Block;
import org.mescore.core.internal.rows.Rows;
import org.mescore.core.internal.solve.Monitor;
import org.mescore.core.internal.solve.Newton;
import org.mescore.core.internal.solve.Optimum;
import org.mescore.separation.Separations;
import org.mescore.separation.internal.LimitingModel;

/**
 * Maximum likelihood: the root of the score U(β) = 0, by Newton's method. On separated data there is none; the result
 * then gives each coefficient's state, and the limits of those that stay finite.
 */
public final class NewtonSolver implements Solver {
    /** R's {@code glm} stops when the deviance changes by this share, or after {@link #R_ITERATIONS}. */
    private static final double R_TOLERANCE = 1e-8;

    private static final int R_ITERATIONS = 25;

    @Override
    public String id() {
        return "newton";
    }

    @Override
    public String summary() {
        return "Maximum likelihood. Reports infinite estimates as infinite.";
    }

    @Override
    public Fit solve(Problem problem, Request request) {
        if (problem instanceof Regression regression) {
            return maximumLikelihood(Glm.of(regression), request).build();
        }
        return new GeneralProblem(problem).solve(request);
    }

    static Fit.Builder maximumLikelihood(Glm glm, Request request) {
        Intervals intervals = request.intervals(Intervals.WALD, Intervals.PROFILE);
        Separation separation = Separations.of(glm);
        if (separation.isSeparated()) {
            return atInfinity(glm, request, intervals).separation(separation);
        }
        Likelihood likelihood = new Likelihood(glm);
        double[] start = glm.warmStart(request).orElseGet(glm::origin);
        Likelihood.Point atStart = likelihood.at(start);
        if (!Double.isFinite(atStart.value()) && glm.link() == Link.INVERSE) {
            start = positiveStart(glm);
            atStart = likelihood.at(start);
        }
        Optimum<Likelihood.Point> optimum = Newton.maximize(likelihood, start, atStart, glm.monitor(request));
        return Report.of(glm, likelihood, optimum, intervals, request.level()).separation(separation);
    }

    /** A point at which every linear predictor is positive, if the columns allow one, as the inverse link needs. */
    private static double[] positiveStart(Glm glm) {
        double unit = glm.totals().meanResponse();
        Rows events = glm.rows()
                .map(
                        glm.rank(),
                        (block, scratch) -> Block.of(
                                block.x(),
                                Dense.filled(block.rows(), 1),
                                block.weight(),
                                block.frequency(),
                                Dense.scaled(block.offset(), unit),
                                block.number()));
        Glm allEvents = Glm.of(Family.BINOMIAL, Link.LOGIT, glm.design().withRows(events));
        double[] far = Newton.maximize(new Likelihood(allEvents), new double[glm.rank()], Likelihood.untilFlat())
                .point();
        return Dense.scaled(far, 1 / unit);
    }

    private static Fit.Builder atInfinity(Glm glm, Request request, Intervals intervals) {
        Likelihood likelihood = new Likelihood(glm);
        Monitor<Likelihood.Point> trace = glm.monitor(request);
        Optimum<Likelihood.Point> last = Newton.maximize(
                likelihood,
                glm.origin(),
                (iteration, point, local, step, distance) -> trace.stops(iteration, point, local, step, distance)
                        || iteration == R_ITERATIONS
                        || distance * distance
                                < R_TOLERANCE * (0.1 + 2 * (glm.totals().saturated() - local.value())));
        LimitingModel limit = LimitingModel.of(glm);
        if (!limit.converged()) {
            return Report.failed(glm, Status.NOT_CONVERGED, last.point());
        }
        Fit.Builder fit = limit.table(intervals, request.level());
        if (intervals == Intervals.PROFILE) {
            Profiles.ofSupremum(
                            glm,
                            likelihood,
                            Newton.maximize(likelihood, last.point(), last.local(), Likelihood.untilFlat()))
                    .report(fit, request.level());
        }
        if (limit.model().rank() > 0) {
            fit.note(
                    "A finite estimate here is the value that its coefficient tends to; only the rows that are not separated inform it.");
        }
        return fit.status(Status.NO_FINITE_ESTIMATE)
                .iterations(last.iterations())
                .lastIterate(glm.basis().toUser(last.point()));
    }
}
