package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mescore.analysis.CurvePoint;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.RowResults;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Margin;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.MixedLikelihood;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.Scenarios;
import org.mescore.separation.Limit;
import org.mescore.separation.Separations;

/**
 * A fit's marginal effects. Firth's predictions lean towards ½, which inflates rare risks. So where the method was left open, a
 * variable whose own coefficients are finite has its effects from the limit of maximum likelihood.
 */
public final class Margins {
    /** Each point of a curve is a mean over at most so many rows. */
    private static final int CURVE_ROWS = 2000;

    /** Predicted events that are further than this share from the observed ones get a warning. */
    private static final double OFF = 0.1;

    /** A point counts as the limit where its log-likelihood is this close to the supremum. */
    private static final double AT_SUPREMUM = 1e-9;

    private final RowResults fitted;
    private final ModelType type;
    private final LikelihoodProblem problem;
    private final Methods.Attempt attempt;
    private final WaldErrors errors;
    private final boolean automatic;

    /** The effects at the limit, under true, and at the estimate, once they have been needed. */
    private final Map<Boolean, Optional<Effects>> known = new ConcurrentHashMap<>();

    /** {@code automatic} says whether the method was left open. */
    public Margins(RowResults fitted, boolean robust, boolean automatic) {
        this.fitted = fitted;
        type = fitted.type();
        problem = fitted.problem();
        attempt = fitted.attempt();
        errors = new WaldErrors(fitted, robust);
        this.automatic = automatic;
    }

    private boolean isLinear() {
        return LinearStructure.of(problem.likelihood()).linearRows().isPresent();
    }

    private boolean hasOneMean() {
        return isLinear() || problem.likelihood() instanceof MixedLikelihood;
    }

    /** Why no variable has marginal effects, as a clause. */
    private Optional<String> obstacle() {
        if (!hasOneMean() && fitted.frame().levels().isEmpty()) {
            return Optional.of("this model has no mean for each row");
        }
        return attempt.isOnModelScale()
                ? Optional.empty()
                : Optional.of("the estimates of " + attempt.fit().method() + " are not the model's coefficients");
    }

    /** {@code own} are the places of the variable's coefficients, which only a mixed model's errors depend on. */
    private Optional<Effects> atEstimate(int... own) {
        Fit fit = attempt.fit();
        Likelihood likelihood = problem.likelihood();
        if (fit.status() != Status.CONVERGED
                || attempt.isInfinite()
                || attempt.isLimit(problem)
                || fit.covariance().isEmpty()) {
            return Optional.empty();
        }
        if (likelihood instanceof MixedLikelihood mixed) {
            MarginalMeans means = MarginalMeans.of(mixed, fit, own);
            return Optional.of(new Effects(means, means, fit, type));
        }
        double[] point = likelihood.coordinates().pointOf(fit);
        return Optional.of(new Effects(
                isLinear()
                        ? new LinearMeans(fitted, point, new long[0])
                        : new LevelShares(type, likelihood, fit, point),
                errors.ofEstimate().errors(),
                fit,
                type));
    }

    private Optional<Effects> atLimit() {
        Limit limit = Limit.of(problem);
        Fit fit = attempt.fit();
        Likelihood likelihood = problem.likelihood();
        if (!limit.converged() || (isLinear() && type.link().isEmpty())) {
            return Optional.empty();
        }
        Optional<Standardisation> means = isLinear()
                ? Optional.of(new LinearMeans(
                        fitted, limit.point(), limit.separation().rows()))
                : farPoint(limit).map(point -> new LevelShares(type, likelihood, fit, point));
        return means.map(own -> new Effects(own, errors.ofLimit().errors(), fit, type));
    }

    /** A point so far along the direction of separation that it predicts as the limit does. */
    private Optional<double[]> farPoint(Limit limit) {
        double[] direction = Dense.unit(Separations.witness(problem).orElseThrow());
        double supremum = limit.optimum().local().value();
        return DoubleStream.iterate(16, distance -> distance < 1e7, distance -> 2 * distance)
                .filter(distance -> problem.likelihood()
                                .at(Dense.plus(limit.point(), distance, direction))
                                .value()
                        > supremum - AT_SUPREMUM * (1 + Math.abs(supremum)))
                .mapToObj(distance -> Dense.plus(limit.point(), 2 * distance, direction))
                .findFirst();
    }

    private Stream<String> coefficients(Scenarios variable) {
        return fitted.frame().summaries(type).stream()
                .filter(term -> term.columns().contains(variable.column()))
                .flatMap(term -> term.rows().stream())
                .flatMap(row -> row.coefficient().stream());
    }

    /** The places of a variable's coefficients whose maximum-likelihood estimates are finite. */
    private int[] finite(Scenarios variable) {
        Map<String, State> states = Separations.of(problem).states();
        return coefficients(variable)
                .filter(name -> states.get(name) == State.FINITE)
                .mapToInt(problem.terms()::indexOf)
                .toArray();
    }

    /** With finite coefficients, a change of the variable leaves separated rows separated, so the limit settles every prediction. */
    private boolean isFromLimit(Scenarios variable) {
        Separation separation = Separations.of(problem);
        return (automatic || attempt.isLimit(problem))
                && !(problem.likelihood() instanceof MixedLikelihood)
                && separation.kind() == Separation.Kind.QUASI_COMPLETE
                && coefficients(variable)
                        .map(name -> separation.states().getOrDefault(name, State.ALIASED))
                        .allMatch(state -> state == State.FINITE || state == State.ALIASED)
                && effects(true).isPresent();
    }

    private Optional<Effects> effects(boolean fromLimit) {
        return known.computeIfAbsent(fromLimit, key -> key ? atLimit() : atEstimate());
    }

    private Optional<Effects> effects(Scenarios variable) {
        return problem.likelihood() instanceof MixedLikelihood
                ? atEstimate(coefficients(variable)
                        .mapToInt(problem.terms()::indexOf)
                        .filter(j -> j >= 0)
                        .toArray())
                : effects(isFromLimit(variable));
    }

    /** The mean prediction as one variable changes. Empty for a fit without margins, with absorbed factors, or of a response of levels. */
    public List<CurvePoint> curve(String variable) {
        if (obstacle().isPresent()
                || !hasOneMean()
                || !fitted.frame().absorbed().isEmpty()) {
            return List.of();
        }
        Scenarios rows = fitted.frame().scenarios(variable, CURVE_ROWS);
        return effects(rows).map(effects -> effects.curve(rows)).orElse(List.of());
    }

    /** Adds some variables' margins to a result, or says why it has none. */
    public void addTo(Fit.Builder result, List<String> variables) {
        Optional<String> obstacle = obstacle();
        if (obstacle.isPresent()) {
            result.warning("There are no margins: " + obstacle.get() + ".");
            return;
        }
        List<Margin> margins = new ArrayList<>();
        List<String> limiting = new ArrayList<>();
        List<Scenarios> estimated = new ArrayList<>();
        List<String> lacking = new ArrayList<>();
        for (String name : variables) {
            Scenarios variable = fitted.frame().scenarios(name, Integer.MAX_VALUE);
            if (fitted.frame().coding().absorbedColumns().contains(variable.column())) {
                result.warning("There is no margin for " + variable.name()
                        + ", since it is also absorbed; write it as a term before the bar.");
                continue;
            }
            Optional<Effects> effects = effects(variable);
            effects.ifPresent(own -> margins.addAll(own.of(
                            finite(variable),
                            problem.likelihood().coordinates(),
                            result.build().degreesOfFreedom())
                    .margins(variable)));
            if (effects.isEmpty()) {
                lacking.add(variable.name());
            } else if (isFromLimit(variable)) {
                limiting.add(variable.name());
            } else {
                estimated.add(variable);
            }
        }
        result.margins(margins);
        if (!lacking.isEmpty()) {
            result.warning("There are no margins" + (margins.isEmpty() ? "" : " for " + Wording.all(lacking))
                    + ": they need finite estimates and their covariance.");
        }
        if (!limiting.isEmpty() && !attempt.isLimit(problem)) {
            result.note("The margins of " + Wording.all(limiting)
                    + " are from the limit of maximum likelihood, since Firth's predictions overstate rare risks.");
        }
        if (!estimated.isEmpty()) {
            explainFitted(result, estimated);
        }
        warn(
                result,
                margins,
                c -> c.state() != State.FINITE,
                "There is no margin for %s: it needs the mean of a combination of values that these data cannot estimate.");
        warn(
                result,
                margins,
                c -> c.state() == State.FINITE && Double.isNaN(c.stdError()),
                "There is no robust error or test for the margin of %s: it rests on a single cluster or observation.");
    }

    private static void warn(Fit.Builder result, List<Margin> margins, Predicate<Coefficient> faulty, String sentence) {
        List<String> names = margins.stream()
                .map(Margin::difference)
                .filter(faulty)
                .map(Coefficient::term)
                .toList();
        if (!names.isEmpty()) {
            result.warning(sentence.replace("%s", Wording.all(names)));
        }
    }

    private void explainFitted(Fit.Builder result, List<Scenarios> variables) {
        if (Separations.of(problem).isSeparated()) {
            result.note(
                    "The limits and tests of margins are by the delta method, which is rough for a term that separates the data.");
        }
        if (attempt.solver().id().equals(Methods.LIKELIHOOD)) {
            return;
        }
        Scenarios any = variables.get(0);
        Standardisation means = effects(false).orElseThrow().means();
        List<String> outcomes = means.outcomes();
        List<Standardisation.Sum> predicted = means.over(visit -> any.unchanged(visit::row));
        double[] observed = new double[predicted.size()];
        any.unchanged((index, x, offset, weight) -> {
            if (hasOneMean()) {
                observed[0] +=
                        weight * fitted.frame().response(index) / fitted.frame().trials(index);
            } else {
                observed[
                        outcomes.indexOf(
                                fitted.frame().levels().get((int) fitted.frame().response(index)))] += weight;
            }
        });
        double worst = 0;
        for (int k = 0; k < observed.length; k++) {
            // Where nearly all rows have the event, it is the others that are rare.
            double rare =
                    type.response() == ModelType.Response.SHARE ? Math.min(observed[k], 1 - observed[k]) : observed[k];
            worst = Math.max(worst, Math.abs(predicted.get(k).value() - observed[k]) / rare);
        }
        if (worst > OFF && type.response() != ModelType.Response.NUMBER) {
            result.warning("The margins of "
                    + Wording.all(variables.stream().map(Scenarios::name).toList())
                    + " may be far off: the fit predicts "
                    + (Double.isFinite(worst)
                            ? "a number of rare outcomes that is " + Math.round(100 * worst) + "% off the observed"
                            : "outcomes that never occur")
                    + ".");
        }
    }
}
