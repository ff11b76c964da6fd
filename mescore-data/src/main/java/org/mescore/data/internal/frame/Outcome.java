package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;

/**
 * A formula's response on the complete rows.
 *
 * @param leading the columns of a response that come before {@code y}, such as the times before an event
 * @param trials set for {@code cbind(successes, failures)}
 * @param tookWeights whether the weights have become the trials
 * @param labels of a binary response: the other outcome, then the event; else empty
 * @param levels of a response that has several, which {@code y} indexes; else empty
 * @param competing the outcomes that compete with the event of a time, if the user has told those from censoring
 */
record Outcome(
        String name,
        List<double[]> leading,
        double[] y,
        double @Nullable [] trials,
        List<String> labels,
        boolean tookWeights,
        List<String> warnings,
        List<String> levels,
        ModelData.@Nullable Factor competing) {

    Outcome(
            String name,
            List<double[]> leading,
            double[] y,
            double @Nullable [] trials,
            List<String> labels,
            boolean tookWeights,
            List<String> warnings) {
        this(name, leading, y, trials, labels, tookWeights, warnings, List.of(), null);
    }

    /** The columns as a model takes them. */
    List<double[]> columns() {
        return Stream.of(leading.stream(), Stream.of(y), Stream.ofNullable(trials))
                .flatMap(part -> part)
                .toList();
    }

    static Outcome of(
            Expression response,
            Spelling table,
            Evaluator evaluator,
            ModelType type,
            Roles roles,
            Optional<double[]> frequencies) {
        String name = response.label();
        String event = roles.event();
        check(response, type, roles);
        if (type.response() == ModelType.Response.SURVIVAL) {
            return times(response, table, evaluator, roles);
        }
        boolean grouped = Functions.isCall(response, "cbind");
        boolean shares = type.response() == ModelType.Response.SHARE;
        List<String> warnings = new ArrayList<>();
        if (hasLevels(type)) {
            TextColumn factor = Categorical.of(
                    response,
                    evaluator,
                    type,
                    roles.levels(),
                    frequencies
                            .map(weights -> Dense.sum(weights, weights.length))
                            .orElse((double) evaluator.size()),
                    warnings);
            return new Outcome(
                    name,
                    List.of(),
                    Arrays.stream(factor.codes()).asDoubleStream().toArray(),
                    null,
                    List.of(),
                    false,
                    warnings,
                    factor.levels(),
                    null);
        }
        boolean whole = type.response() == ModelType.Response.COUNT
                || (shares && type.family().isPresent());
        if (grouped) {
            double[] successes = numbers(response.parts().get(0), evaluator, whole, warnings);
            return new Outcome(
                    name,
                    List.of(),
                    successes,
                    Dense.plus(successes, 1, numbers(response.parts().get(1), evaluator, whole, warnings)),
                    List.of(),
                    false,
                    warnings);
        }
        if (!shares) {
            if (response instanceof Expression.Name column
                    && table.column(column.column()) instanceof TextColumn text
                    && text.doubt() == null
                    && text.higherOf(0, 1).isEmpty()
                    && text.levels().size() == 2
                    && !text.levels().containsAll(BinaryResponse.PAIRS.get(0))) {
                throw new InputException("The " + type.id() + " family needs numbers, but the response " + name + " is "
                        + Wording.either(
                                text.levels().stream().map(Wording::quote).toList())
                        + ". Choose binomial with Analysis.withFamily, or code it as 0 and 1.");
            }
            double[] y = numbers(response, evaluator, whole, warnings);
            if (type.description().isQuasiLikelihood() && Counts.rounded(y).isEmpty()) {
                frequencies
                        .flatMap(weights -> copied(
                                name, weights, "exposures", "give the count as the response, with offset(log(...))"))
                        .ifPresent(warnings::add);
            }
            return new Outcome(name, List.of(), y, null, List.of(), false, warnings);
        }
        return event == null
                        && evaluator.variable(response) instanceof NumberColumn numbers
                        && areFractions(numbers.values())
                ? fractions(name, numbers.values(), frequencies, whole, evaluator)
                        .orElseGet(() -> BinaryResponse.of(response, table, evaluator, null, false))
                : BinaryResponse.of(response, table, evaluator, event, false);
    }

    private static Outcome times(Expression response, Spelling table, Evaluator evaluator, Roles roles) {
        Expression last = response.parts().get(response.parts().size() - 1);
        Outcome coded = roles.censored() == null
                ? BinaryResponse.of(last, table, evaluator, roles.event(), true)
                : CompetingOutcomes.of(last, table, evaluator, roles.event(), roles.censored());
        List<String> warnings = new ArrayList<>(coded.warnings);
        CompetingOutcomes.takenAsCensored(last, evaluator, coded).ifPresent(warnings::add);
        List<double[]> times = FollowUp.times(response, evaluator, warnings);
        return new Outcome(
                response.label(), times, coded.y, null, coded.labels, false, warnings, List.of(), coded.competing);
    }

    /** Refuses a response, or what was said of it, that the model does not take. */
    private static void check(Expression response, ModelType type, Roles roles) {
        boolean survival = type.response() == ModelType.Response.SURVIVAL;
        boolean grouped = Functions.isCall(response, "cbind");
        boolean shares = type.response() == ModelType.Response.SHARE;
        if (!hasLevels(type) && !roles.levels().isEmpty()) {
            throw new InputException(
                    "Analysis.withLevels is for the multinomial and ordinal families, not for " + type.id() + ".");
        }
        if (survival != Functions.isCall(response, "Surv")) {
            throw new InputException(
                    survival
                            ? "The " + type.id() + " family takes a response of the form Surv(time, event), not "
                                    + Wording.plain(response.label()) + "."
                            : "The " + type.id()
                                    + " family does not take survival times; choose cox with Analysis.withModel.");
        }
        if (roles.event() != null && !survival && (grouped || !shares)) {
            throw new InputException("An event can be named only for a binary response, not for "
                    + (grouped ? response.label() : "the " + type.id() + " family") + ".");
        }
        if (grouped && !shares) {
            throw new InputException("Successes and failures need the binomial family, not " + type.id() + ".");
        }
    }

    private static boolean hasLevels(ModelType type) {
        return type.response() == ModelType.Response.LEVELS || type.response() == ModelType.Response.ORDERED_LEVELS;
    }

    /** Shares whose weights are their trials, or else fractions as they stand, unless counts must be whole. */
    private static Optional<Outcome> fractions(
            String name, double[] shares, Optional<double[]> frequencies, boolean whole, Evaluator evaluator) {
        Optional<double[]> trials = frequencies.flatMap(Counts::rounded);
        Optional<Outcome> counted = trials.flatMap(own -> outOfTrials(name, shares, own, whole));
        if (counted.isEmpty() && whole && trials.isPresent()) {
            double[] products = Dense.elementwise(shares, trials.get());
            int row = IntStream.range(0, shares.length)
                    .boxed()
                    .max(Comparator.comparingDouble(i -> Math.abs(products[i] - Math.rint(products[i]))))
                    .orElseThrow();
            throw new InputException(
                    "The shares " + name + " times their weights must be whole counts, but row "
                            + evaluator.rowNumber(row) + " gives " + Wording.brief(products[row])
                            + ". If the shares are rounded, give the counts as cbind(successes, failures), or choose quasibinomial.");
        }
        return counted.or(() -> whole
                ? Optional.empty()
                : Optional.of(new Outcome(
                        name,
                        List.of(),
                        shares,
                        null,
                        List.of(),
                        false,
                        frequencies
                                .flatMap(weights -> copied(
                                        name, weights, "trials", "write cbind(share * trials, (1 - share) * trials)"))
                                .stream()
                                .toList())));
    }

    /** In a quasi-likelihood, weights that are taken as copies give a far smaller dispersion than the same ones as precisions. */
    private static Optional<String> copied(String name, double[] weights, String other, String remedy) {
        return Optional.of("The weights were taken as copies of their rows, "
                        + Wording.brief(Dense.sum(weights, weights.length)) + " observations of " + name
                        + " in all. If they are its " + other + ", every error and p-value is wrong; " + remedy
                        + " and no weights.")
                .filter(sentence -> Arrays.stream(weights).anyMatch(weight -> weight != 0 && weight != 1));
    }

    private static boolean areFractions(double[] values) {
        return Arrays.stream(values).anyMatch(v -> v > 0 && v < 1)
                && Arrays.stream(values).allMatch(v -> v >= 0 && v <= 1);
    }

    private static Optional<Outcome> outOfTrials(String name, double[] shares, double[] trials, boolean whole) {
        return Counts.successes(shares, trials, whole)
                .map(successes -> new Outcome(
                        name,
                        List.of(),
                        successes,
                        trials,
                        List.of(),
                        true,
                        Stream.concat(
                                        Stream.of(
                                                "The response " + name
                                                        + " was taken as the share of successes, and the weights as the numbers of trials."),
                                        Counts.change(
                                                name + " times the trials",
                                                Dense.elementwise(shares, trials),
                                                successes)
                                                .stream())
                                .toList()));
    }

    private static double[] numbers(Expression expression, Evaluator evaluator, boolean whole, List<String> warnings) {
        double[] given = defined(expression, evaluator);
        double[] counts = whole ? Counts.rounded(given).orElse(given) : given;
        if (whole) {
            Counts.change(Wording.plain(expression.label()), given, counts).ifPresent(warnings::add);
        }
        return counts;
    }

    static double[] defined(Expression expression, Evaluator evaluator) {
        double[] values = evaluator.numbers(expression);
        evaluator.requireDefined(expression, new NumberColumn("", values));
        return values;
    }
}
