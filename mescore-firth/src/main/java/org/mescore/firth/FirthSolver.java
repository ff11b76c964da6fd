package org.mescore.firth;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Option;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.MixedLikelihood;
import org.mescore.core.model.Nuisance;

/**
 * Firth's (1993) bias reduction. Under a canonical link it maximises l + ½ log det I; for the logit link the adjusted
 * score is X'(y − μ + h(½ − μ)), with h the leverages. Standard errors come from I⁻¹.
 */
public final class FirthSolver implements RegressionSolver {
    private static final Option<String> TYPE = Option.choice(
            "type",
            "Reduce the mean bias, reduce the median bias, or maximise the likelihood times Jeffreys' prior. With random effects, soft weakens that prior.",
            "mean",
            "median",
            "jeffreys",
            "soft");

    @Override
    public String id() {
        return "firth";
    }

    @Override
    public String summary() {
        return "Firth's bias reduction, which is finite on separated data.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(TYPE, Maxima.STARTS, Maxima.SEARCH, Maxima.BUDGET);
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
    public Fit solve(Regression regression, Request request) {
        return solve((Problem) regression, request);
    }

    @Override
    public Fit solve(Problem problem, Request request) {
        Likelihood likelihood = ((LikelihoodProblem) problem).likelihood();
        String type = request.get(TYPE);

        if (likelihood instanceof MixedLikelihood mixed) {
            return withRandomEffects(mixed, request, type);
        }
        if (type.equals("soft")) {
            throw new InputException("Option type=soft is for models with random effects, such as y ~ x + (1 | g).");
        }
        boolean sampled = request.hasSamplingWeights()
                && !type.equals("median")
                && Nuisance.of(likelihood)
                        .under(Adjustment.JEFFREYS)
                        .at(likelihood.origin())
                        .sampled()
                        .isPresent();
        Fit fit = solve(problem, request, type, sampled);
        return request.hasSamplingWeights() && !sampled ? takingFrequencies(fit) : fit;
    }

    /** The penalty is the fixed part's, and so each maximum that it gives that part is a start. */
    private static Fit withRandomEffects(MixedLikelihood mixed, Request request, String type) {
        if (type.equals("median")) {
            throw new InputException("With random effects there is no reduction of the median bias; leave out type.");
        }
        Intervals intervals = request.intervals(Intervals.PROFILE, Intervals.WALD);
        List<double[]> starts = new Maxima(Jeffreys.quick(mixed.fixedPart()), request).points();
        return mixed.penalised(type.equals("soft"), starts, request, intervals).build();
    }

    /** A fit whose penalty could not allow for the sampling weights, with a warning of that. */
    static Fit takingFrequencies(Fit fit) {
        return fit.toBuilder()
                .warning(
                        "This penalty takes the sampling weights as frequencies. It pulls rows of small weight far too hard, so the estimates and tests of "
                                + Wording.all(fit.coefficients().stream()
                                        .map(Coefficient::term)
                                        .toList())
                                + " can be wrong where the weights differ much.")
                .build();
    }

    /** Under sampling weights the adjustment is no gradient, even with a canonical link, and a nuisance parameter is held as under Jeffreys' penalty. */
    private static Fit solve(Problem problem, Request request, String type, boolean sampled) {
        Likelihood likelihood = ((LikelihoodProblem) problem).likelihood();
        boolean penalised = type.equals("jeffreys") || (type.equals("mean") && likelihood.isCanonical());
        boolean unadjusted = type.equals("mean") && !penalised && !likelihood.hasMeanAdjustment();
        if ((penalised || unadjusted) && !sampled) {
            Intervals intervals = request.intervals(Intervals.PROFILE, Intervals.WALD);
            Likelihood held = Nuisance.of(likelihood).under(Adjustment.JEFFREYS);
            Maxima maxima = new Maxima(Jeffreys.quick(held), request);
            Fit.Builder fit = maxima.describe(maxima.table(intervals, request));
            if (unadjusted) {
                fit.options(Map.of(TYPE.name(), "jeffreys"))
                        .warning("This model has no adjustment for the mean bias, so type=jeffreys was used.");
            }
            return fit.build();
        }
        Intervals intervals = request.intervals(Intervals.WALD);
        if (request.get(Maxima.STARTS) > 1) {
            throw new InputException("Option starts needs an objective to compare maxima by; with "
                    + (sampled
                            ? "sampling weights"
                            : problem instanceof Regression regression
                                    ? "the " + regression.link().label() + " link"
                                    : "this model")
                    + ", type=" + type + " has none.");
        }
        AdjustedScore score = new AdjustedScore(
                Nuisance.of(likelihood)
                        .under(type.equals("jeffreys") || sampled ? Adjustment.JEFFREYS : Adjustment.MEAN_BIAS),
                new Jeffreys(Nuisance.of(likelihood).under(Adjustment.JEFFREYS)),
                type,
                sampled);
        Optional<Fit> direct =
                problem instanceof Regression || LinearStructure.of(likelihood).absorbsFactors()
                        ? Optional.empty()
                        : score.solveDirectly(likelihood, intervals, request);
        return direct.orElseGet(() -> {
            Maxima maxima = new Maxima(score.pilot(), request);
            return maxima.describe(score.solve(maxima.best(), intervals, request))
                    .build();
        });
    }

    @Override
    public List<String> references() {
        return List.of(
                "Firth D (1993). Bias reduction of maximum likelihood estimates. Biometrika 80, 27-38.",
                "Kosmidis I, Kenne Pagui EC, Sartori N (2020). Mean and median bias reduction in generalized linear models. Statistics and Computing 30, 43-59.");
    }

    @Override
    public Adjustment adjustment(Fit fit) {
        return "jeffreys".equals(fit.options().get(TYPE.name())) ? Adjustment.JEFFREYS : Adjustment.MEAN_BIAS;
    }
}
