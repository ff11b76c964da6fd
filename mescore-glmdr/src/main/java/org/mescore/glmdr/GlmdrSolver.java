package org.mescore.glmdr;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.internal.Names;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.Likelihood;
import org.mescore.core.internal.inference.Report;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.solve.Monitor;
import org.mescore.core.internal.solve.Newton;
import org.mescore.separation.Separations;
import org.mescore.separation.internal.LimitingModel;

/**
 * Maximum likelihood in the completion of the model. Separated rows have their observed value as fitted mean, with a
 * one-sided interval; the other rows have an ordinary fit, the limiting conditional model.
 */
public final class GlmdrSolver implements RegressionSolver {
    @Override
    public String id() {
        return "glmdr";
    }

    @Override
    public String summary() {
        return "The limiting model at infinity, with one-sided intervals for separated rows.";
    }

    @Override
    public List<Family> families() {
        return List.of(Family.BINOMIAL, Family.POISSON);
    }

    /** The one-sided intervals need a concave log-likelihood, which the cauchit link does not give. */
    @Override
    public List<Link> links() {
        return List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG, Link.LOG);
    }

    @Override
    public Fit solve(Regression regression, Request request) {
        Glm glm = Glm.of(regression);
        Intervals intervals = request.intervals(Intervals.WALD);
        Separation separation = Separations.of(glm);
        if (separation.kind() == Separation.Kind.UNDECIDED) {
            return Fit.withoutAnswer(Status.NOT_CONVERGED, glm.terms())
                    .separation(separation)
                    .warning(
                            "The limiting model needs to know which rows are separated, and that could not be decided.")
                    .build();
        }
        LimitingModel limit = LimitingModel.of(glm);
        if (request.trace().isPresent()) {
            Newton.maximize(
                    new Likelihood(limit.model()),
                    limit.model().origin(),
                    Monitor.tracing(request, point -> finitePart(limit, point)));
        }
        if (!limit.converged()) {
            return Report.failed(glm, Status.NOT_CONVERGED, limit.point())
                    .separation(separation)
                    .build();
        }
        Fit.Builder fit = limit.table(intervals, request.level());
        Details details =
                Details.empty().with("nullSpaceDimension", limit.diagnosis().nullSpace().length);
        if (glm.family() == Family.BINOMIAL) {
            details = details.with("cutoff", Cutoff.of(limit));
        }
        if (!separation.isSeparated()) {
            return fit.details(details.with("meanIntervals", List.of()))
                    .note("The data are not separated, so this is the ordinary maximum-likelihood fit.")
                    .build();
        }
        explain(fit, glm, separation);
        details = details.with("direction", direction(limit));
        if (intervals != Intervals.NONE) {
            details = details.with("meanIntervals", meanIntervals(limit, request.level(), fit));
        }
        return fit.details(details).build();
    }

    /** Users' coefficients at a point of the limiting model, with NaN for those that it does not estimate. */
    private static double[] finitePart(LimitingModel limit, double[] point) {
        Glm glm = limit.glm();
        double[] beta = glm.basis().toUser(limit.lift(point));
        Arrays.setAll(
                beta,
                j -> limit.diagnosis().separation().states().get(glm.terms().get(j)) == State.FINITE
                        ? beta[j]
                        : Double.NaN);
        return beta;
    }

    private static void explain(Fit.Builder fit, Glm glm, Separation separation) {
        fit.note(
                "The likelihood keeps rising as the coefficients move ever further in one direction, the direction of recession."
                        + " In the limit the separated rows are fitted exactly"
                        + (separation.kind() == Separation.Kind.COMPLETE
                                ? ", and no row is left to estimate anything from."
                                : ", and the finite estimates come from the other "
                                        + Names.count(glm.totals().rows() - separation.rows().length, "row") + "."));
        fit.note("An exact fit does not make an outcome certain. Each separated row's "
                + (glm.family() == Family.BINOMIAL ? "probability" : "mean")
                + " has a one-sided interval, which reaches as far from the observed value as the data allow.");
    }

    /** One direction of recession in users' coefficients, with a largest entry of 1. */
    private static List<Details> direction(LimitingModel limit) {
        Glm glm = limit.glm();
        double[] direction = glm.basis().toUser(limit.diagnosis().direction());
        Map<String, State> states = limit.diagnosis().separation().states();
        Arrays.setAll(direction, j -> states.get(glm.terms().get(j)) == State.FINITE ? 0 : direction[j]);
        double size = Dense.maxAbs(direction);
        return IntStream.range(0, direction.length)
                .mapToObj(j -> Details.empty().with("term", glm.terms().get(j)).with("value", direction[j] / size))
                .toList();
    }

    private static List<Details> meanIntervals(LimitingModel limit, double level, Fit.Builder fit) {
        List<MeanLimits.Limit> limits = new MeanLimits(limit, 1 - level).all();
        long[] failed = limits.stream()
                .filter(row -> Double.isNaN(row.lower() + row.upper()))
                .mapToLong(MeanLimits.Limit::row)
                .toArray();
        if (failed.length > 0) {
            fit.warning("The one-sided limit did not converge, and is left empty, for " + Names.rows(failed) + ".");
        }
        return limits.stream()
                .map(row -> Details.empty()
                        .with("row", (double) row.row())
                        .with("lower", row.lower())
                        .with("upper", row.upper()))
                .toList();
    }

    @Override
    public boolean predictsFromTrainingData() {
        return true;
    }

    @Override
    public Predictor predictor(Fit fit, Link link, Optional<Regression> training) {
        LimitingModel limit = LimitingModel.of(Glm.of(
                training.orElseThrow(() -> new InputException("A glmdr fit needs its training data to predict."))));
        if (fit.status() != Status.CONVERGED) {
            return (x, offset) -> Prediction.NONE;
        }
        return link == Link.LOG
                ? new LimitingPredictor(limit, fit.level())
                : new AveragedPredictor(limit, fit.level(), fit.details().number("cutoff"));
    }
}
