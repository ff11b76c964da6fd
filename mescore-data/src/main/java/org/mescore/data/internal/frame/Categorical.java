package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.Declared;
import org.mescore.data.internal.column.Levels;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;

/** Codes a response of several levels. */
final class Categorical {
    /** More different values than this are no levels; fewer are allowed of numbers, and fewer still of fractions. */
    private static final int MOST = 50;

    private static final int WHOLE = 20;
    private static final int FRACTIONAL = 10;
    /** So many levels pass however few the rows are. */
    private static final int FEW = 5;

    private Categorical() {}

    /** The response as a factor whose levels are those that occur, in the order that is listed or else in their own. */
    static TextColumn of(
            Expression response,
            Evaluator evaluator,
            ModelType type,
            List<String> listed,
            double observations,
            List<String> warnings) {
        String name = Wording.plain(response.label());
        Column values = evaluator.variable(response);
        evaluator.requireDefined(response, values);
        TextColumn factor = Groups.of(List.of(response), "", evaluator);
        if (!listed.isEmpty()) {
            return inOrder(name, factor, listed, evaluator, warnings);
        }
        int count = factor.levels().size();
        boolean fractional = values instanceof NumberColumn numbers
                && Arrays.stream(numbers.values()).anyMatch(v -> v != Math.rint(v));
        if (count > (fractional ? FRACTIONAL : values instanceof NumberColumn ? WHOLE : MOST)
                || (count > FEW && count > observations / 2)) {
            throw new InputException(
                    "The response " + name + " looks "
                            + (values instanceof NumberColumn ? "continuous" : "like free text") + ": it has " + count
                            + " different values in " + Wording.count(factor.size(), "row") + ", and row "
                            + evaluator.rowNumber(0) + " has "
                            + Wording.quote(factor.text(0).orElse(""))
                            + ". Group it with cut(), choose gaussian with Analysis.withFamily, or list its levels with Analysis.withLevels.");
        }
        boolean numbered = response.columns().allMatch(evaluator::holdsNumbers);
        boolean ordinal = type.response() == ModelType.Response.ORDERED_LEVELS;
        Declared declared = Functions.isCall(response, "relevel") ? null : factor.declared();
        if (declared != null) {
            TextColumn ranked = Factors.factor(factor, declared.order());
            boolean alphabetical = ranked.levels()
                    .equals(factor.levels().stream().sorted(Text.ORDER).toList());
            if (ordinal && (declared.ranked() || !alphabetical)) {
                if (!declared.ranked() || (alphabetical && count > 2 && !Functions.listsLevels(response))) {
                    warnings.add("The levels of " + name + " were taken in the file's order, "
                            + String.join(
                                    " < ",
                                    ranked.levels().stream().map(Wording::quote).toList()) + ", which "
                            + (alphabetical ? "is alphabetical" : "it does not mark as a ranking")
                            + ". If that is not from the lowest to the highest, list them with Analysis.withLevels.");
                }
                return ranked;
            }
            if (!ordinal) {
                Factors.orderWarning(Map.of(name, factor)).ifPresent(warnings::add);
            }
        }
        if (ordinal && !numbered && count > 1) {
            throw new InputException("The response " + name + " is text, which has no order: row "
                    + evaluator.rowNumber(0) + " has "
                    + Wording.quote(factor.text(0).orElse("")) + ". List "
                    + Wording.all(factor.levels().stream().map(Wording::quote).toList())
                    + " from the lowest to the highest with Analysis.withLevels.");
        }
        Levels.lookAlikes(factor).filter(alike -> !numbered).ifPresent(warnings::add);
        return factor;
    }

    private static TextColumn inOrder(
            String name, TextColumn factor, List<String> given, Evaluator evaluator, List<String> warnings) {
        List<String> listed = given.stream()
                .map(level -> Factors.level(factor, spelt(Text.normal(level), factor.levels())))
                .toList();
        for (String level : listed) {
            if (listed.indexOf(level) != listed.lastIndexOf(level)) {
                throw new InputException("The level " + Wording.quote(level) + " is listed twice.");
            }
        }
        List<String> present = listed.stream().filter(factor.levels()::contains).toList();
        int[] places = factor.levels().stream().mapToInt(present::indexOf).toArray();
        int[] codes = Arrays.stream(factor.codes()).map(code -> places[code]).toArray();
        for (int i = 0; i < codes.length; i++) {
            if (codes[i] < 0) {
                String level = factor.text(i).orElse("");
                throw new InputException(
                        "The response " + name + " has " + Wording.quote(level) + " in row " + evaluator.rowNumber(i)
                                + ", which Analysis.withLevels does not list." + Wording.hint(level, listed));
            }
        }
        if (present.size() < listed.size()) {
            warnings.add("Left out of the levels, since no complete row has it: "
                    + Wording.all(listed.stream()
                            .filter(level -> !present.contains(level))
                            .map(Wording::quote)
                            .toList())
                    + ".");
        }
        return new TextColumn(factor.name(), codes, present, null);
    }

    /** A listed number stands for the level of its value, however it is written. */
    private static String spelt(String level, List<String> levels) {
        return levels.contains(level) || !level.matches("-?\\d*\\.?\\d+")
                ? level
                : Text.number(Double.parseDouble(level));
    }
}
