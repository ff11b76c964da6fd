package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.internal.Names;
import org.mescore.core.Family;
import org.mescore.core.internal.linalg.Dense;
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
 * @param trials set for {@code cbind(successes, failures)}
 * @param labels of a binary response: the other outcome, then the event; else empty
 */
record Outcome(String name, double[] y, double @Nullable [] trials, List<String> labels) {
    /** Pairs whose second word is the event, in any letter case, and even if only one of them occurs. */
    private static final List<List<String>> PAIRS = List.of(List.of("FALSE", "TRUE"), List.of("no", "yes"));

    static Outcome of(Expression response, Evaluator evaluator, Family family, @Nullable String event) {
        String name = response.label();
        boolean grouped = Functions.isCall(response, "cbind");
        if (event != null && (grouped || family != Family.BINOMIAL)) {
            throw new InputException("An event can be named only for a binary response, not for "
                    + (grouped ? name : "the " + family.label() + " family") + ".");
        }
        if (grouped) {
            double[] successes = defined(response.parts().get(0), evaluator);
            return new Outcome(
                    name,
                    successes,
                    Dense.plus(successes, 1, defined(response.parts().get(1), evaluator)),
                    List.of());
        }
        if (family != Family.BINOMIAL) {
            return new Outcome(name, defined(response, evaluator), null, List.of());
        }
        Column values = evaluator.variable(response);
        evaluator.requireDefined(response, values);
        if (values instanceof NumberColumn numbers
                && Arrays.stream(numbers.values()).allMatch(v -> v == 0 || v == 1)
                && (event == null || event.equals("1"))) {
            return new Outcome(name, numbers.values(), null, List.of("0", "1"));
        }
        TextColumn factor = (TextColumn) evaluator.variable(new Expression.Call("factor", List.of(response)));
        List<String> labels = labels(name, factor, values instanceof NumberColumn, event, evaluator);
        int code = factor.levels().indexOf(labels.get(1));
        return new Outcome(
                name,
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
            throw new InputException("The response " + name + " is " + Names.quote(levels.get(0))
                    + " in every row; code it as 0 or 1 to say whether that is the event.");
        }
        if (event == null) {
            return pair;
        }
        int chosen = pair.indexOf(Text.normal(event));
        if (chosen < 0) {
            throw new InputException(
                    "The response " + name + " has no level " + Names.quote(event) + "." + Names.hint(event, pair));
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
                + Names.quote(factor.text(row).orElse("")) + "."
                + (numeric
                        ? " For counts or measurements pass --family; for successes out of trials write cbind(successes, failures)."
                        : " If that means unknown, pass it to --missing; responses of more than two levels are not supported."
                                + Strays.labelRows(evaluator.rowNumber(row))));
    }
}
