package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;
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
 * @param labels of a binary response: the other outcome, then the event; else empty
 */
record Outcome(String name, List<double[]> leading, double[] y, double @Nullable [] trials, List<String> labels) {
    private static final String SURVIVAL = "Surv";

    /** Pairs whose second word is the event, in any letter case, and even if only one of them occurs. */
    private static final List<List<String>> PAIRS = List.of(List.of("FALSE", "TRUE"), List.of("no", "yes"));

    /** The columns as a model takes them. */
    List<double[]> columns() {
        return Stream.of(leading.stream(), Stream.of(y), Stream.ofNullable(trials))
                .flatMap(part -> part)
                .toList();
    }

    /** The part of a response that is coded as an event or none. */
    static Optional<Expression> binaryPart(Expression response, ModelType type) {
        if (Functions.isCall(response, SURVIVAL)) {
            return Optional.of(response.parts().get(response.parts().size() - 1));
        }
        return Optional.of(response)
                .filter(own -> type.family().equals(Optional.of(Family.BINOMIAL)) && !Functions.isCall(own, "cbind"));
    }

    static Outcome of(Expression response, Evaluator evaluator, ModelType type, @Nullable String event) {
        String name = response.label();
        String function = type.responseFunction().orElse("");
        if (!function.isEmpty() && !Functions.isCall(response, function)) {
            throw new InputException("The " + type.id() + " family takes a response of the form " + function
                    + (function.equals(SURVIVAL) ? "(time, event)" : "(a, b)") + ", not " + Wording.plain(name) + ".");
        }
        if (function.isEmpty() && Functions.isCall(response, SURVIVAL)) {
            throw new InputException("The " + type.id()
                    + " family does not take survival times; choose one that does with Analysis.withModel.");
        }
        boolean grouped = Functions.isCall(response, "cbind");
        Optional<Expression> binary = binaryPart(response, type);
        if (event != null && binary.isEmpty()) {
            throw new InputException("An event can be named only for a binary response, not for "
                    + (grouped ? name : "the " + type.id() + " family") + ".");
        }
        if (grouped && type.family().isPresent()) {
            double[] successes = defined(response.parts().get(0), evaluator);
            return new Outcome(
                    name,
                    List.of(),
                    successes,
                    Dense.plus(successes, 1, defined(response.parts().get(1), evaluator)),
                    List.of());
        }
        List<Expression> parts = function.isEmpty() ? List.of(response) : response.parts();
        List<double[]> leading = parts.subList(0, parts.size() - 1).stream()
                .map(part -> defined(part, evaluator))
                .toList();
        if (binary.isEmpty()) {
            return new Outcome(name, leading, defined(parts.get(parts.size() - 1), evaluator), null, List.of());
        }
        Outcome coded = binary(binary.get(), evaluator, event);
        return new Outcome(name, leading, coded.y, null, coded.labels);
    }

    private static Outcome binary(Expression response, Evaluator evaluator, @Nullable String event) {
        String name = response.label();
        Column values = evaluator.variable(response);
        evaluator.requireDefined(response, values);
        if (values instanceof NumberColumn numbers
                && Arrays.stream(numbers.values()).allMatch(v -> v == 0 || v == 1)
                && (event == null || event.equals("1"))) {
            return new Outcome(name, List.of(), numbers.values(), null, List.of("0", "1"));
        }
        TextColumn factor = (TextColumn) evaluator.variable(new Expression.Call("factor", List.of(response)));
        List<String> labels = labels(name, factor, values instanceof NumberColumn, event, evaluator);
        int code = factor.levels().indexOf(labels.get(1));
        return new Outcome(
                name,
                List.of(),
                Arrays.stream(factor.codes())
                        .mapToDouble(c -> c == code ? 1 : 0)
                        .toArray(),
                null,
                labels);
    }

    private static double[] defined(Expression expression, Evaluator evaluator) {
        double[] values = evaluator.numbers(expression);
        evaluator.requireDefined(expression, new NumberColumn("", values));
        return values;
    }

    private static List<String> labels(
            String name, TextColumn factor, boolean numeric, @Nullable String event, Evaluator evaluator) {
        List<String> levels = factor.levels();
        if (levels.size() > 2) {
            throw notBinary(name, factor, numeric, evaluator);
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
    private static InputException notBinary(String name, TextColumn factor, boolean numeric, Evaluator evaluator) {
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
                        ? " For counts or measurements use Analysis.withFamily; for successes out of trials write cbind(successes, failures)."
                        : " If that means unknown, pass it to TableReader.withMissing; responses of more than two levels are not supported."
                                + Strays.labelRows(evaluator.rowNumber(row))));
    }
}
