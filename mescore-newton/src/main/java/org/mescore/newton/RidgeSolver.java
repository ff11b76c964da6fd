package org.mescore.newton;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Option;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.model.Inference;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;

/** Ridge regression: maximises l(β) − λ Σβⱼ² over the slopes (le Cessie and van Houwelingen 1992). */
public final class RidgeSolver implements RegressionSolver {
    private static final Option<Double> LAMBDA = Option.number(
            "lambda",
            "The penalty's weight. Unless given, it minimises the approximate leave-one-out deviance.",
            "a number of at least 0",
            x -> x >= 0);

    @Override
    public String id() {
        return "ridge";
    }

    @Override
    public String summary() {
        return "Maximum likelihood with a quadratic penalty on the slopes.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(LAMBDA, RidgePenalty.STANDARDIZE);
    }

    @Override
    public List<Family> families() {
        return List.of(Family.BINOMIAL, Family.POISSON);
    }

    @Override
    public boolean fitsAnyModel() {
        return true;
    }

    @Override
    public Fit solve(Regression regression, Request request) {
        return solve((Problem) regression, request);
    }

    @Override
    public Fit solve(Problem problem, Request request) {
        LikelihoodProblem model = (LikelihoodProblem) problem;
        Likelihood likelihood = model.likelihood();
        Optional<Double> given = request.find(LAMBDA);
        if (given.isPresent() && given.get() == 0) {
            return NewtonSolver.maximumLikelihood(model, request)
                    .details(Details.empty().with("lambda", 0))
                    .build();
        }
        Optional<Fit.Builder> infinite = Inference.of(likelihood, request).interceptAtInfinity();
        if (infinite.isPresent()) {
            return infinite.get().build();
        }
        boolean standardize = request.get(RidgePenalty.STANDARDIZE);
        RidgeTuning.Choice choice = given.isPresent()
                ? new RidgeTuning.Choice(given.get(), false)
                : new RidgeTuning(likelihood, standardize).choose();
        Fit.Builder fit =
                RidgePenalty.of(likelihood.coordinates(), choice.lambda(), standardize)
                        .maximize(likelihood, request)
                        .toBuilder()
                        .details(Details.empty().with("lambda", choice.lambda()))
                        .options(Map.of(LAMBDA.name(), Wording.exact(choice.lambda())));
        if (given.isEmpty()) {
            fit.note("lambda = " + Wording.brief(choice.lambda())
                    + " minimises the approximate leave-one-out deviance.");
        }
        if (choice.atLowEnd()) {
            fit.warning(
                    "The leave-one-out deviance was still falling at the smallest lambda tried; set lambda yourself if the estimates look too large.");
        }
        return fit.note(
                        "Standard errors come from the penalised curvature. They ignore the penalty's bias, so limits and tests are approximate.")
                .build();
    }

    @Override
    public List<String> references() {
        return List.of(
                "le Cessie S, van Houwelingen JC (1992). Ridge estimators in logistic regression. Applied Statistics 41, 191-201.");
    }
}
