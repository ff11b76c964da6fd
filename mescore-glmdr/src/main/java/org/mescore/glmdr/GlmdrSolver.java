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
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.model.Inference;
import org.mescore.core.model.Likelihood;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.separation.Limit;
import org.mescore.separation.Separations;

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
        RowLikelihood likelihood = regression.likelihood();
        Intervals intervals = request.intervals(Intervals.WALD);
        Separation separation = Separations.of(regression);
        if (separation.kind() == Separation.Kind.UNDECIDED) {
            return Fit.withoutAnswer(
                            Status.NOT_CONVERGED, likelihood.coordinates().terms())
                    .separation(separation)
                    .warning(
                            "The limiting model needs to know which rows are separated, and that could not be decided.")
                    .build();
        }
        Limit limit = Limit.of(regression);
        if (request.trace().isPresent()) {
            Newton.maximize(
                    limit.model(), limit.model().origin(), Monitor.tracing(request, point -> finitePart(limit, point)));
        }
        if (!limit.converged()) {
            return Inference.of(likelihood, request)
                    .failed(Status.NOT_CONVERGED, limit.point())
                    .separation(separation)
                    .build();
        }
        Fit.Builder fit = limit.table(request, intervals);
        Details details = Details.empty()
                .with(
                        "nullSpaceDimension",
                        limit.face().map(face -> face.span().length).orElse(0));
        if (regression.family() == Family.BINOMIAL) {
            details = details.with("cutoff", Cutoff.of(limit, regression.link()));
        }
        if (!separation.isSeparated()) {
            return fit.details(details.with("meanIntervals", List.of()))
                    .note("The data are not separated, so this is the ordinary maximum-likelihood fit.")
                    .build();
        }
        explain(fit, regression, separation);
        details = details.with("direction", direction(limit));
        if (intervals != Intervals.NONE) {
            details = details.with("meanIntervals", meanIntervals(regression, request.level(), fit));
        }
        return fit.details(details).build();
    }

    /** Users' coefficients at a point of the limiting model, with NaN for those that it does not estimate. */
    private static double[] finitePart(Limit limit, double[] point) {
        Likelihood likelihood = limit.whole();
        double[] beta = likelihood.coordinates().toUser(limit.lift(point));
        Arrays.setAll(
                beta,
                j -> limit.separation()
                                        .states()
                                        .get(likelihood.coordinates().terms().get(j))
                                == State.FINITE
                        ? beta[j]
                        : Double.NaN);
        return beta;
    }

    private static void explain(Fit.Builder fit, Regression regression, Separation separation) {
        fit.note(
                "The likelihood keeps rising as the coefficients move ever further in one direction, the direction of recession."
                        + " In the limit the separated rows are fitted exactly"
                        + (separation.kind() == Separation.Kind.COMPLETE
                                ? ", and no row is left to estimate anything from."
                                : ", and the finite estimates come from the other "
                                        + Wording.count(
                                                regression.likelihood().units() - separation.rows().length, "row")
                                        + "."));
        fit.note("An exact fit does not make an outcome certain. Each separated row's "
                + (regression.family() == Family.BINOMIAL ? "probability" : "mean")
                + " has a one-sided interval, which reaches as far from the observed value as the data allow.");
    }

    /** One direction of recession in users' coefficients, with a largest entry of 1. */
    private static List<Details> direction(Limit limit) {
        Likelihood likelihood = limit.whole();
        double[] direction = likelihood
                .coordinates()
                .toUser(limit.face().map(face -> face.scale(face.direction())).orElseThrow());
        Map<String, State> states = limit.separation().states();
        Arrays.setAll(
                direction, j -> states.get(likelihood.coordinates().terms().get(j)) == State.FINITE ? 0 : direction[j]);
        double size = Dense.maxAbs(direction);
        return IntStream.range(0, direction.length)
                .mapToObj(j -> Details.empty()
                        .with("term", likelihood.coordinates().terms().get(j))
                        .with("value", direction[j] / size))
                .toList();
    }

    private static List<Details> meanIntervals(Regression regression, double level, Fit.Builder fit) {
        List<MeanLimits.Bounds> limits = new MeanLimits(regression, 1 - level).all();
        long[] failed = limits.stream()
                .filter(row -> Double.isNaN(row.lower() + row.upper()))
                .mapToLong(MeanLimits.Bounds::row)
                .toArray();
        if (failed.length > 0) {
            fit.warning("The one-sided limit did not converge, and is left empty, for " + Wording.rows(failed) + ".");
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
        Regression regression =
                training.orElseThrow(() -> new InputException("A glmdr fit needs its training data to predict."));
        Limit limit = Limit.of(regression);
        if (fit.status() != Status.CONVERGED) {
            return (x, offset) -> Prediction.NONE;
        }
        return link == Link.LOG
                ? new LimitingPredictor(limit, fit.level())
                : new AveragedPredictor(regression, fit.level(), fit.details().number("cutoff"));
    }

    @Override
    public List<String> references() {
        return List.of(
                "Geyer CJ (2009). Likelihood inference in exponential families and directions of recession. Electronic Journal of Statistics 3, 259-289.");
    }
}
