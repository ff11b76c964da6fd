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
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.Levels;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;
import org.mescore.data.internal.read.Strays;

/**
 * A formula's response on the complete rows.
 *
 * @param leading the columns of a response that come before {@code y}, such as the times before an event
 * @param trials set for {@code cbind(successes, failures)}
 * @param tookWeights whether the weights have become the trials
 * @param labels of a binary response: the other outcome, then the event; else empty
 * @param levels of a response that has several, which {@code y} indexes; else empty
 */
record Outcome(
        String name,
        List<double[]> leading,
        double[] y,
        double @Nullable [] trials,
        List<String> labels,
        boolean tookWeights,
        List<String> warnings,
        List<String> levels) {

    /** What to do about numbers that are not binary: as a response, and as the event of a time. */
    private static final String FAMILIES =
            " For counts or measurements, or for levels as multinomial or ordinal, use Analysis.withFamily; for successes out of trials write cbind(successes, failures), or give shares their trials as weights; quasibinomial takes any fractions.";

    private static final String EVENT_LAST =
            " The event comes last, as in Surv(time, event); of several kinds choose one, as in Surv(time, status == 2).";

    /** Pairs whose second word is the event, in any letter case, and even if only one of them occurs. */
    private static final List<List<String>> PAIRS = List.of(List.of("FALSE", "TRUE"), List.of("no", "yes"));

    Outcome(
            String name,
            List<double[]> leading,
            double[] y,
            double @Nullable [] trials,
            List<String> labels,
            boolean tookWeights,
            List<String> warnings) {
        this(name, leading, y, trials, labels, tookWeights, warnings, List.of());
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
            return times(response, table, evaluator, event);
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
                    factor.levels());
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
                    && !text.levels().containsAll(PAIRS.get(0))) {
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
                        .orElseGet(() -> binary(response, table, evaluator, null, false))
                : binary(response, table, evaluator, event, false);
    }

    private static Outcome times(Expression response, Spelling table, Evaluator evaluator, @Nullable String event) {
        List<Expression> parts = response.parts();
        Outcome coded = binary(parts.get(parts.size() - 1), table, evaluator, event, true);
        List<String> warnings = new ArrayList<>(coded.warnings);
        return new Outcome(
                response.label(),
                FollowUp.times(response, evaluator, warnings),
                coded.y,
                null,
                coded.labels,
                false,
                warnings);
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

    private static Outcome binary(
            Expression response, Spelling table, Evaluator evaluator, @Nullable String event, boolean survival) {
        Expression inner = Functions.isFactor(response) && !Functions.listsLevels(response)
                ? response.parts().get(0)
                : response;
        Column cells = inner instanceof Expression.Name name ? table.column(name.column()) : null;
        Optional<String> ticks = cells == null ? Optional.empty() : Events.ticks(cells, "The response");
        // A lone 1 or yes can be fitted, as a response without non-events.
        if (cells instanceof TextColumn text && !text.levels().stream().allMatch(Levels::isPlain)) {
            Events.refuse(ticks);
        }
        String chosen = event;
        if (cells instanceof TextColumn text && text.declared() != null) {
            // Labelled codes mean what plain ones do: of 0 and 1 the event is 1, and of a status of 1 and 2 it is 2.
            TextColumn factor = evaluator.factor(response);
            chosen = event != null
                    ? Factors.level(factor, Text.normal(event))
                    : factor.higherOf(0, 1)
                            .or(() -> factor.higherOf(1, 2).filter(label -> survival))
                            .orElse(null);
        }
        Outcome coded = coded(response, evaluator, chosen, survival ? EVENT_LAST : FAMILIES);
        Optional<String> doubt = chosen == null && cells instanceof TextColumn
                ? Events.check(coded.name, coded.labels)
                : Optional.empty();
        if (doubt.isEmpty() && event == null && cells != null) {
            doubt = Events.reversed(cells.name(), coded.labels, survival);
        }
        return new Outcome(
                coded.name,
                List.of(),
                coded.y,
                null,
                coded.labels,
                false,
                Stream.concat(ticks.stream(), doubt.stream()).toList());
    }

    private static Outcome coded(Expression response, Evaluator evaluator, @Nullable String event, String advice) {
        String name = response.label();
        Column values = evaluator.variable(response);
        evaluator.requireDefined(response, values);
        if (values instanceof NumberColumn numbers
                && Arrays.stream(numbers.values()).allMatch(v -> v == 0 || v == 1)
                && (event == null || event.equals("1"))) {
            return new Outcome(name, List.of(), numbers.values(), null, List.of("0", "1"), false, List.of());
        }
        TextColumn factor = evaluator.factor(response);
        List<String> labels = labels(name, factor, values instanceof NumberColumn, event, evaluator, advice);
        int code = factor.levels().indexOf(labels.get(1));
        return new Outcome(
                name,
                List.of(),
                Arrays.stream(factor.codes())
                        .mapToDouble(c -> c == code ? 1 : 0)
                        .toArray(),
                null,
                labels,
                false,
                List.of());
    }

    static double[] defined(Expression expression, Evaluator evaluator) {
        double[] values = evaluator.numbers(expression);
        evaluator.requireDefined(expression, new NumberColumn("", values));
        return values;
    }

    private static List<String> labels(
            String name,
            TextColumn factor,
            boolean numeric,
            @Nullable String event,
            Evaluator evaluator,
            String advice) {
        List<String> levels = factor.levels();
        if (levels.size() > 2) {
            throw notBinary(name, factor, numeric, evaluator, advice);
        }
        List<String> pair = levels;
        for (List<String> known : numeric ? List.of(List.of("0", "1")) : PAIRS) {
            List<String> spelt = known.stream()
                    .map(word -> levels.stream()
                            .filter(word::equalsIgnoreCase)
                            .findFirst()
                            .orElse(word))
                    .toList();
            pair = spelt.containsAll(levels) ? spelt : pair;
        }
        if (pair.size() < 2) {
            throw new InputException("The response " + name + " is " + Wording.quote(levels.get(0))
                    + " in every row; code it as 0 or 1 to say whether that is the event.");
        }
        if (event == null) {
            return pair;
        }
        int chosen = pair.indexOf(Text.normal(event));
        if (chosen < 0) {
            throw new InputException(
                    "The response " + name + " has no level " + Wording.quote(event) + "." + Wording.hint(event, pair));
        }
        return List.of(pair.get(1 - chosen), pair.get(chosen));
    }

    /** Points at the first row that has neither of the two commonest values. */
    private static InputException notBinary(
            String name, TextColumn factor, boolean numeric, Evaluator evaluator, String advice) {
        int[] counts = new int[factor.levels().size()];
        Arrays.stream(factor.codes()).forEach(code -> counts[code]++);
        List<Integer> common = IntStream.range(0, counts.length)
                .boxed()
                .sorted(Comparator.comparingInt(code -> -counts[code]))
                .limit(2)
                .toList();
        int row = IntStream.range(0, factor.size())
                .filter(i -> !common.contains(factor.codes()[i]))
                .findFirst()
                .orElseThrow();
        return new InputException("The response " + name + " must be binary, but it has " + counts.length
                + " different values: row " + evaluator.rowNumber(row) + " has "
                + Wording.quote(factor.text(row).orElse("")) + "."
                + (numeric
                        ? advice
                        : " For more than two levels choose multinomial or ordinal with Analysis.withFamily; if that value means unknown, pass it to TableReader.withMissing."
                                + Strays.labelRows(evaluator.rowNumber(row))));
    }
}
