package org.mescore.data.internal.frame;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.Floats;
import org.mescore.data.internal.column.Levels;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;
import org.mescore.data.internal.formula.Terms;
import org.mescore.data.internal.read.NumberCells;

/** Applies a coding to new data. A missing cell or an unseen level spoils only its own row. */
final class Encoder {
    private final Coding coding;
    private final Map<Integer, Column> values = new HashMap<>();
    private final double[] offset;
    private final String[] faults;

    Encoder(Coding coding, Spelling table) {
        this.coding = coding;
        faults = new String[table.rows()];
        Arrays.fill(faults, "");
        List<String> lacking = coding.inputs().stream()
                .filter(name -> table.names().stream().noneMatch(name::equalsIgnoreCase))
                .map(Wording::quote)
                .toList();
        if (lacking.size() > 1) {
            throw new InputException("The data lacks the columns " + Wording.all(lacking) + ", which the model needs.");
        }
        for (String input : coding.inputs()) {
            Column column = table.column(input);
            spoil(column::isMissing, row -> Text.name(input) + " is missing");
        }
        Evaluator evaluator = new Evaluator(table, null, coding.learnt());
        Terms terms = coding.terms();
        terms.used().stream().forEach(v -> {
            Expression variable = terms.variables().get(v);
            List<String> levels = coding.levels().get(variable.label());
            values.put(
                    v,
                    levels == null && Functions.isBasis(variable)
                            ? basis(variable, evaluator)
                            : levels == null
                                    ? new NumberColumn(variable.label(), finite(variable, evaluator))
                                    : recode(variable, evaluator, levels));
        });
        offset = new double[table.rows()];
        terms.offsets().forEach(term -> Dense.add(offset, 1, finite(term, evaluator), 0, offset.length));
    }

    private double[] finite(Expression variable, Evaluator evaluator) {
        double[] numbers = evaluator.numbers(variable);
        spoil(row -> !Double.isFinite(numbers[row]), row -> variable.label() + " is not a finite number");
        return numbers;
    }

    private Column basis(Expression variable, Evaluator evaluator) {
        Column basis = evaluator.variable(variable);
        spoil(basis::isMissing, row -> variable.label() + " is not a finite number");
        return basis;
    }

    private Column recode(Expression variable, Evaluator evaluator, List<String> levels) {
        TextColumn found = evaluator.factor(Functions.unordered(variable));
        Map<String, Integer> known = new HashMap<>();
        IntStream.range(0, levels.size()).forEach(level -> known.put(levels.get(level), level));
        // A saved model may name its levels by 32-bit numbers with their noise, as 0.100000001490116.
        IntStream.range(0, levels.size()).forEach(level -> {
            float value = (float) NumberCells.plainValue(levels.get(level));
            if (Float.isFinite(value) && Text.number(value).equals(levels.get(level))) {
                known.putIfAbsent(Text.number(Floats.widen(value)), level);
            }
        });
        int[] renumbered = found.levels().stream()
                .mapToInt(level -> known.getOrDefault(level, plainWord(level, levels)))
                .toArray();
        int[] codes = Arrays.stream(found.codes())
                .map(code -> code < 0 ? -1 : renumbered[code])
                .toArray();
        spoil(
                row -> codes[row] < 0,
                row -> found.text(row)
                        .map(level -> variable.label() + " has the unseen level " + Wording.quote(level)
                                + Text.alike(level, levels)
                                        .map(alike -> "; the model spells it " + Wording.quote(alike))
                                        .orElse(""))
                        .orElse(variable.label()
                                + (Functions.isCall(variable, "cut")
                                        ? " has no band for this row's value"
                                        : Functions.listsLevels(variable)
                                                ? " lists no level for this row's value"
                                                : " has no value")));
        return new TextColumn(variable.label(), codes, levels, null);
    }

    /** Yes and no mean the same in any letter case; other levels must match exactly. */
    private static int plainWord(String level, List<String> levels) {
        return Levels.isPlain(level) ? levels.stream().map(Text::fold).toList().indexOf(Text.fold(level)) : -1;
    }

    private void spoil(IntPredicate spoilt, IntFunction<String> why) {
        for (int row = 0; row < faults.length; row++) {
            if (faults[row].isEmpty() && spoilt.test(row)) {
                faults[row] = why.apply(row);
            }
        }
    }

    /** A view that computes each row when it is asked for. */
    List<Coding.Encoded> rows(@Nullable Coverage coverage) {

        return new AbstractList<>() {
            @Override
            public Coding.Encoded get(int row) {
                if (!faults[row].isEmpty()) {
                    return new Coding.Encoded(new double[0], offset[row], faults[row], "");
                }
                StringJoiner cautions = new StringJoiner("; ");
                values.forEach((v, column) -> {
                    if (coverage != null
                            && (column instanceof BasisColumn basis ? basis.source() : column)
                                    instanceof NumberColumn numbers) {
                        coverage.extrapolation(numbers.name(), numbers.values()[row])
                                .ifPresent(cautions::add);
                    }
                });
                return new Coding.Encoded(designRow(coding, values, row), offset[row], "", cautions.toString());
            }

            @Override
            public int size() {
                return faults.length;
            }
        };
    }

    static double[] designRow(Coding coding, Map<Integer, Column> values, int row) {
        int first = coding.hasIntercept() ? 1 : 0;
        double[] x = Dense.filled(first + coding.products().size(), 1);
        for (int j = first; j < x.length; j++) {
            x[j] = coding.products().get(j - first).at(values, row);
        }
        for (List<Coding.Product> slopes : coding.slopes()) {
            x = Dense.join(
                    x,
                    slopes.stream().mapToDouble(slope -> slope.at(values, row)).toArray());
        }
        return x;
    }
}
