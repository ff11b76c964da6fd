package org.mescore.newton;

import java.util.List;
import java.util.Optional;
import org.mescore.api.Coefficient;
import org.mescore.api.Criteria;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Option;
import org.mescore.api.Request;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.Prior;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.model.Inference;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.separation.Separations;

/**
 * What the floor and the ceiling share. Form 2 maximises the Bernoulli likelihood of the bounded mean. Form 1's loss is
 * the ordinary one minus n log(1 − c), so it keeps the ordinary coefficients, and its own best c is 0.
 */
abstract class AsymptoteSolver implements RegressionSolver {
    private static final Option<String> FORM =
            Option.choice("form", "2 fits the bounded mean; 1 only shifts the ordinary fit's predictions.", "2", "1");
    private static final Option<Double> C = Option.number(
            "c",
            "The asymptote's distance from the edge. Estimated unless given.",
            "at least 0 and below 1",
            c -> c >= 0 && c < 1);
    private static final Option<Double> LAMBDA = Option.number(
                    "lambda", "A ridge penalty on the slopes.", "a number of at least 0", x -> x >= 0)
            .withDefault("0");

    private final int side;

    AsymptoteSolver(int side) {
        this.side = side;
    }

    @Override
    public List<Option<?>> options() {
        return List.of(FORM, C, LAMBDA, RidgePenalty.STANDARDIZE);
    }

    @Override
    public List<Family> families() {
        return List.of(Family.BINOMIAL);
    }

    @Override
    public List<Link> links() {
        return List.of(Link.LOGIT);
    }

    @Override
    public boolean isOnModelScale() {
        return false;
    }

    @Override
    public Fit solve(Regression regression, Request request) {
        RowLikelihood likelihood = regression.likelihood();
        Inference inference = Inference.of(likelihood, request);
        Intervals intervals = request.intervals(Intervals.WALD);
        double lambda = request.get(LAMBDA);
        Optional<Double> given = request.find(C);
        boolean shiftOnly = request.get(FORM).equals("1");
        Prior penalty = lambda == 0
                ? null
                : RidgePenalty.of(likelihood.coordinates(), lambda, request.get(RidgePenalty.STANDARDIZE));
        Details fixed = details(given.orElse(shiftOnly ? 0 : Double.NaN));
        Optional<Fit.Builder> infinite = inference.interceptAtInfinity();
        if (penalty != null && infinite.isPresent()) {
            return infinite.get().details(fixed).build();
        }
        if (penalty == null && Separations.of(regression).isSeparated()) {
            return separated(regression, request, shiftOnly).details(fixed).build();
        }
        AsymptoteProfile profile = new AsymptoteProfile(likelihood, side, penalty, inference.trace());
        AsymptoteProfile.Cut cut =
                shiftOnly ? profile.given(0) : given.map(profile::given).orElseGet(profile::estimate);
        double c = given.orElse(cut.model().c());
        if (cut.unbounded()) {
            return inference
                    .failed(Status.NO_FINITE_ESTIMATE, cut.top().point())
                    .iterations(profile.iterations())
                    .details(fixed.with("lastC", c))
                    .warning("The likelihood keeps rising as the curve "
                            + (penalty == null
                                    ? "becomes a step; set lambda for a finite answer."
                                    : "flattens onto its asymptote; set a smaller c."))
                    .build();
        }
        Fit.Builder fit = inference.table(cut.objective(), cut.top(), intervals).details(details(c));
        if (cut.top().converged() && shiftOnly) {
            likelihood.describe(
                    fit,
                    likelihood
                            .rows()
                            .expand(new Asymptote(c, side), cut.top().point())
                            .value());
        } else if (cut.top().converged() && given.isEmpty() && c > 0) {
            fit = withEstimatedC(likelihood, cut, intervals, inference);
        } else if (cut.top().converged() && given.isEmpty()) {
            fit.note("The best c is 0, so this is the ordinary logistic fit.");
        }
        if (given.isEmpty() && !shiftOnly) {
            fit.criteria(Criteria.of(fit.build().logLikelihood(), likelihood.size() + 1, likelihood.sampleSize()));
        }
        return fit.iterations(profile.iterations()).build();
    }

    private static Details details(double c) {
        return Details.empty().with("c", c).with("scale", "logit between the asymptotes");
    }

    private static Fit.Builder separated(Regression regression, Request request, boolean shiftOnly) {
        Fit ordinary = NewtonSolver.maximumLikelihood(regression, request).build();
        // Under form 2 a coefficient that ordinary likelihood keeps finite has another limit, or none.
        List<Coefficient> table = ordinary.coefficients().stream()
                .map(c ->
                        c.state() == State.FINITE && !shiftOnly ? Coefficient.without(c.term(), State.UNDETERMINED) : c)
                .toList();
        Fit.Builder fit = Fit.builder(Status.NO_FINITE_ESTIMATE, table).iterations(ordinary.iterations());
        ordinary.lastIterate().ifPresent(fit::lastIterate);
        return fit.intervals(shiftOnly ? ordinary.intervals() : Intervals.NONE)
                .separation(Separations.of(regression))
                .warning(
                        "An asymptote does not cure separation, and without an optimum no coefficient has an estimate; set lambda for a finite answer.");
    }

    /** The table with standard errors from the joint information of the coefficients and c. */
    private static Fit.Builder withEstimatedC(
            RowLikelihood likelihood, AsymptoteProfile.Cut cut, Intervals intervals, Inference inference) {
        Asymptote.Slope slope = cut.model().slope(likelihood.rows(), cut.top().point());
        Information information = cut.top().local().metric();
        double[] coupling = information.solve(slope.cross());
        double left = slope.information() - Dense.dot(coupling, slope.cross());
        double variance = left > 1e-10 * slope.information() ? 1 / left : Double.NaN;
        double[][] covariance = information.covariance(Dense.identity(coupling.length));
        for (int j = 0; j < coupling.length; j++) {
            Dense.add(covariance[j], coupling[j] * variance, coupling, 0, coupling.length);
        }
        Fit.Builder fit = inference.wald(
                likelihood.coordinates().toUser(cut.top().point()),
                Dense.sandwich(likelihood.coordinates().functions(), covariance),
                intervals);
        if (Double.isNaN(variance)) {
            fit.warning("These data cannot tell c from the coefficients, so there are no standard errors; set c.");
        }
        return likelihood
                .describe(fit, cut.top().local().likelihood().value())
                .details(details(cut.model().c()).with("cStdError", Math.sqrt(variance)));
    }

    @Override
    public Predictor predictor(Fit fit, Link link, Optional<Regression> training) {
        double c = fit.details().number(fit.details().asMap().containsKey("lastC") ? "lastC" : "c");
        Asymptote asymptote = new Asymptote(Double.isNaN(c) ? 0 : c, side);
        Predictor curve = Predictor.linear(fit, link);
        return (x, offset) -> curve.predict(x, offset).map(asymptote::mean);
    }

    @Override
    public List<String> references() {
        return List.of(
                "Kulikovskikh IM, Prokhorov SA (2017). Minimizing the effects of floor and ceiling to improve the convergence of log-likelihood. Procedia Engineering 201, 779-788.");
    }
}
