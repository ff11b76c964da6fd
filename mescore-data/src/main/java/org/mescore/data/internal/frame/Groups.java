package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Terms;

/** Groups of rows that share the values of some variables. */
final class Groups {
    /** What joins the parts of a stratum's label. */
    static final String STRATA = ", ";

    private Groups() {}

    /** The combinations that occur, as a factor in the order of its parts. A row with a missing part has none. */
    static TextColumn of(List<Expression> variables, String joint, Evaluator evaluator) {
        return variables.stream()
                .map(variable -> evaluator.factor(variable))
                .reduce((a, b) -> crossed(a, b, joint))
                .orElseThrow();
    }

    private static TextColumn crossed(TextColumn a, TextColumn b, String joint) {
        long width = b.levels().size();
        long[] keys = new long[a.size()];
        Arrays.setAll(keys, i -> a.isMissing(i) || b.isMissing(i) ? -1 : a.codes()[i] * width + b.codes()[i]);
        long[] sorted = Arrays.stream(keys).filter(key -> key >= 0).sorted().toArray();
        long[] present = IntStream.range(0, sorted.length)
                .filter(k -> k == 0 || sorted[k] != sorted[k - 1])
                .mapToLong(k -> sorted[k])
                .toArray();
        return new TextColumn(
                a.name() + ":" + b.name(),
                Arrays.stream(keys)
                        .mapToInt(key -> key < 0 ? -1 : Arrays.binarySearch(present, key))
                        .toArray(),
                Arrays.stream(present)
                        .mapToObj(key -> part(a.levels().get((int) (key / width)), joint, true)
                                + joint
                                + part(b.levels().get((int) (key % width)), joint, false))
                        .toList(),
                null);
    }

    /** A later part that holds the joint is quoted, so that no two combinations get one label. */
    private static String part(String level, String joint, boolean leading) {
        return leading || !(level.contains(joint) || level.contains("\""))
                ? level
                : '"' + level.replace("\"", "\"\"") + '"';
    }

    /** The strata of a model's rows. */
    static TextColumn strata(Terms terms, ModelType type, int @Nullable [] clusters, Evaluator evaluator) {
        if (type.description().strata() == Description.Strata.NONE) {
            throw new InputException(
                    "The " + type.id()
                            + " family takes no strata(), which is for survival times and for matched sets under the logit link; write factor() to adjust for a column.");
        }
        terms.strata().forEach(variable -> evaluator.requireDefined(variable, of(List.of(variable), "", evaluator)));
        TextColumn strata = of(terms.strata(), STRATA, evaluator);
        if (clusters != null && type.description().strata() == Description.Strata.UNITS) {
            requireNested(strata, clusters, evaluator);
        }
        return strata;
    }

    /** Refuses clusters that split a matched set, whose rows have only one score together. */
    private static void requireNested(TextColumn sets, int[] clusters, Evaluator evaluator) {
        int[] owners = new int[sets.levels().size()];
        for (int i = 0; i < clusters.length; i++) {
            int set = sets.codes()[i];
            if (owners[set] != 0 && owners[set] != clusters[i] + 1) {
                throw new InputException("A cluster must hold whole sets, but row " + evaluator.rowNumber(i)
                        + " is in another cluster than the rest of the set "
                        + Wording.quote(sets.levels().get(set)) + ".");
            }
            owners[set] = clusters[i] + 1;
        }
    }

    static String name(List<Expression> parts) {
        return parts.stream().map(Expression::label).collect(Collectors.joining(":"));
    }

    /** The factors after a formula's bar. */
    static List<ModelData.Factor> absorbed(Terms terms, ModelType type, Evaluator evaluator) {
        if (!terms.absorbed().isEmpty() && !type.absorbsFactors()) {
            throw new InputException("The " + type.id() + " family absorbs no factors; write "
                    + (type.description().strata() == Description.Strata.NONE ? "factor()" : "strata()")
                    + " for those after the bar.");
        }
        return terms.absorbed().stream()
                .map(parts -> afterBar(parts, evaluator))
                .toList();
    }

    /** An absorbed factor, or the group of a random term. */
    static ModelData.Factor afterBar(List<Expression> parts, Evaluator evaluator) {
        for (Expression part : parts) {
            if (part instanceof Expression.Name name && evaluator.holdsNumbers(name.column())) {
                if (Arrays.stream(evaluator.numbers(part)).anyMatch(value -> value != Math.rint(value))) {
                    throw new InputException(part.label()
                            + " stands after the bar, where each value is a level, but holds fractions. Put it before the bar, or write factor("
                            + part.label() + ") if you mean it.");
                }
            } else if (!(part instanceof Expression.Name)) {
                evaluator.requireDefined(part, of(List.of(part), "", evaluator));
            }
        }
        TextColumn factor = of(parts, ":", evaluator);
        return new ModelData.Factor(name(parts), factor.codes(), factor.levels());
    }
}
