package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.basis.Learnt;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Arguments;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;
import org.mescore.data.internal.read.Strays;

/** Computes a formula's variables on some rows of a table. A result that is not finite is left for the caller. */
final class Evaluator {
    private static final List<String> LOGICAL = List.of("FALSE", "TRUE");

    private final Spelling table;
    private final int @Nullable [] rows;
    private final int size;
    private final Learnt learnt;
    private final List<String> unmatched = new ArrayList<>();
    private final Set<String> doubts = new LinkedHashSet<>();
    private final Dates dates;

    /** Evaluates on the rows with these indices, or on all if null. */
    Evaluator(Spelling table, int @Nullable [] rows, Learnt learnt) {
        this.learnt = learnt;
        this.table = table;
        this.rows = rows;
        size = rows == null ? table.rows() : rows.length;
        dates = new Dates(table, this);
    }

    int size() {
        return size;
    }

    /** The number, from 1, that the table's user knows an evaluated row by. */
    long rowNumber(int index) {
        return table.rowNumber(rows == null ? index : rows[index]);
    }

    /** A variable as numbers, or as a factor whose levels are those that occur, in order. */
    Column variable(Expression expression) {
        if (expression instanceof Expression.Labelled) {
            return expression.parts().size() == 1
                    ? variable(expression.parts().get(0))
                    : new BasisColumn(
                            // No one column is the source, so none has a range to extrapolate from.
                            new NumberColumn(expression.label(), new double[size]),
                            expression.parts().stream().map(this::numbers).toArray(double[][]::new));
        }
        if (Functions.isCall(expression, "relevel")) {
            return Factors.relevel(factor(expression.parts().get(0)), reference(expression));
        }
        if (Functions.listsLevels(expression)) {
            return Factors.listed(factor(expression.parts().get(0)), Arguments.of((Expression.Call) expression));
        }
        if (expression instanceof Expression.Call call && Functions.isBasis(call)) {
            NumberColumn source = new NumberColumn(
                    call.parts().get(0).label(), numbers(call.parts().get(0)));
            return new BasisColumn(source, learnt.basis(call, source.values()));
        }
        if (expression instanceof Expression.Call call && call.function().equals("cut")) {
            return Factors.asListed(learnt.bands(call, numbers(call.parts().get(0))));
        }
        if (Functions.isFactor(expression)) {
            Expression inner = expression.parts().get(0);
            if (inner instanceof Expression.Name name) {
                Column whole = table.column(name.column());
                return Factors.factor(chosen(
                        name.column(),
                        whole instanceof NumberColumn numbers && numbers.digits() != null ? numbers.digits() : whole));
            }
            Column values = variable(inner);
            return values instanceof TextColumn
                    ? values
                    : Factors.factor(values instanceof BasisColumn ? new NumberColumn("", numbers(inner)) : values);
        }
        if (Functions.isCall(expression, "I") || Functions.isCall(expression, "")) {
            Expression inner = expression.parts().get(0);
            return Functions.isBasis(inner) ? new NumberColumn("", numbers(inner)) : variable(inner);
        }
        if (expression instanceof Expression.Name name) {
            Column column = column(name.column());
            if (column instanceof TextColumn text && text.doubt() != null) {
                throw new InputException(text.doubt());
            }
            return column instanceof TextColumn ? Factors.factor(column) : column;
        }
        double[] values = numbers(expression);
        if (Functions.isLogical(expression)) {
            return Factors.factor(new TextColumn(
                    expression.label(),
                    Arrays.stream(values)
                            .mapToInt(v -> Double.isNaN(v) ? -1 : (int) v)
                            .toArray(),
                    LOGICAL,
                    null));
        }
        return new NumberColumn(expression.label(), values);
    }

    /** A variable as a factor, whatever it holds. */
    TextColumn factor(Expression variable) {
        return (TextColumn) variable(new Expression.Call("factor", List.of(variable)));
    }

    /** The level that relevel names. A number is a position among the whole column's levels, as in R, unless it can only be a value. */
    private String reference(Expression relevel) {
        if (!(Functions.reference(relevel) instanceof Expression.Constant number)) {
            return ((Expression.Literal) Functions.reference(relevel)).text();
        }
        Expression inner = relevel.parts().get(0);
        TextColumn whole = new Evaluator(table, null, learnt).factor(inner);
        List<String> levels = whole.declared() == null || Functions.isCall(inner, "relevel")
                ? whole.levels()
                : whole.levels().stream().sorted(whole.declared().order()).toList();
        String value = Factors.level(whole, number.label());
        int place = (int) number.value() - 1;
        if (place + 1 != number.value()
                || place < 0
                || place >= levels.size()
                || (inner instanceof Expression.Name name && holdsNumbers(name.column()) && levels.contains(value))) {
            return value;
        }
        if (levels.contains(value) && !levels.get(place).equals(value)) {
            doubts.add("In " + Wording.plain(relevel.label())
                    + " the number counts the levels, as in R, so the reference is " + Wording.quote(levels.get(place))
                    + ". If you mean the value " + number.label() + ", put it in quotes.");
        }
        return levels.get(place);
    }

    Dates dates() {
        return dates;
    }

    /** Warnings about what has been evaluated. */
    Set<String> doubts() {
        return doubts;
    }

    boolean holdsNumbers(String name) {
        return table.column(name) instanceof NumberColumn;
    }

    Column column(String name) {
        return chosen(name, table.column(name));
    }

    private Column chosen(String name, Column column) {
        if (column instanceof TextColumn text) {
            return rows == null ? text : text.select(name, rows);
        }
        double[] values = column instanceof NumberColumn numbers ? numbers.values() : column.numbers();
        String merger = column instanceof NumberColumn numbers ? numbers.merger() : null;
        return new NumberColumn(name, rows == null ? values : Dense.select(values, rows), merger, null, false);
    }

    /** An expression's values, which the caller must not change. TRUE and FALSE count as 1 and 0. */
    double[] numbers(Expression expression) {
        if (expression instanceof Expression.Constant constant) {
            return Dense.filled(size, constant.value());
        }
        if (expression instanceof Expression.Name name) {
            return numbers(column(name.column()));
        }
        if (expression instanceof Expression.Labelled) {
            if (Functions.isBasis(expression)) {
                throw new InputException("The term " + Wording.quote(expression.label())
                        + " has several columns, where one number is needed.");
            }
            return numbers(expression.parts().get(0));
        }
        if (expression instanceof Expression.Word word) {
            return Dense.filled(size, word.value());
        }
        if (expression instanceof Expression.Call call && call.function().equals("scale")) {
            return learnt.scaled(call, numbers(call.parts().get(0)));
        }
        if (Functions.isCall(expression, "as.numeric")
                && dates.isDate(expression.parts().get(0))) {
            return dates.days(expression.parts().get(0));
        }
        if (Functions.isCall(expression, "is.na")) {
            Column cells = expression.parts().get(0) instanceof Expression.Name name
                    ? column(name.column())
                    : variable(expression.parts().get(0));
            return IntStream.range(0, size)
                    .mapToDouble(i -> cells.isMissing(i) ? 1 : 0)
                    .toArray();
        }
        if (expression instanceof Expression.Signed signed && signed.sign().equals("!")) {
            return combine(numbers(signed.operand()), Functions.operator("=="), new double[size]);
        }
        if (expression instanceof Expression.Signed signed) {
            return Dense.scaled(numbers(signed.operand()), signed.sign().equals("-") ? -1 : 1);
        }
        if (expression instanceof Expression.Chain chain) {
            return chain(chain);
        }
        if (expression instanceof Expression.Call call
                && !Functions.isFactor(call)
                && !Functions.isBasis(call)
                && !Set.of("cbind", "relevel", "Surv", "strata", "cut", "c").contains(call.function())) {
            double[] argument = numbers(call.parts().get(0));
            double[] result = Functions.numeric(call.function())
                    .map(f -> Arrays.stream(argument).map(f).toArray())
                    .orElse(argument);
            return call.parts().size() == 1
                    ? result
                    : combine(
                            result,
                            (log, base) -> log / Math.log(base),
                            numbers(call.parts().get(1)));
        }
        throw new InputException(Wording.quote(expression.label()) + " cannot stand where a number is needed."
                + (expression.label().startsWith("\"") ? " A column's name takes back-quotes: `like this`." : ""));
    }

    private double[] numbers(Column column) {
        if (!(column instanceof TextColumn text)) {
            return ((NumberColumn) column).values();
        }
        double[] values = new double[size];
        for (int i = 0; i < size; i++) {
            values[i] = text.isMissing(i)
                    ? Double.NaN
                    : LOGICAL.indexOf(text.levels().get(text.codes()[i]));
            if (values[i] < 0) {
                throw new InputException(
                        text.doubt() != null
                                ? text.doubt()
                                : "Column " + Wording.quote(text.name()) + " must hold numbers here, but row "
                                        + rowNumber(i) + " has "
                                        + Wording.quote(text.text(i).orElse(""))
                                        + ". Compare it with a text in quotes; or, if that is the label of a value, TableReader.withCodeColumns reads the values."
                                        + Strays.labelRows(rowNumber(i)));
            }
        }
        return values;
    }

    private double[] chain(Expression.Chain chain) {
        String sign = chain.signs().get(0);
        if (chain.parts().size() == 2
                && (sign.equals("%in%")
                        || (Set.of("==", "!=").contains(sign) && chain.parts().get(1) instanceof Expression.Literal))) {
            double[] among =
                    among(chain.parts().get(0), Arguments.members(chain.parts().get(1)));
            return sign.equals("!=") ? combine(among, Functions.operator("=="), new double[size]) : among;
        }
        Optional<double[]> dated = dates.numbers(chain);
        if (dated.isPresent()) {
            return dated.get();
        }
        Dates.packed(chain, table).ifPresent(doubts::add);
        double[] result = numbers(chain.parts().get(0));
        for (int k = 0; k < chain.signs().size(); k++) {
            DoubleBinaryOperator operator = Functions.operator(chain.signs().get(k));
            double[] left = result;
            double[] right = numbers(chain.parts().get(k + 1));
            // One side of & or | may settle it where the other is missing.
            result = "&|".contains(chain.signs().get(k))
                    ? IntStream.range(0, size)
                            .mapToDouble(i -> operator.applyAsDouble(left[i], right[i]))
                            .toArray()
                    : combine(left, operator, right);
        }
        return result;
    }

    /** Whether a variable is one of some texts or numbers; NaN where it is missing. */
    private double[] among(Expression variable, List<Expression> members) {
        double[] any = new double[size];
        for (Expression member : members) {
            double[] equal;
            if (dates.isDate(variable) && dates.isDate(member)) {
                equal = combine(dates.days(variable), Functions.operator("=="), dates.days(member));
            } else if (member instanceof Expression.Literal literal) {
                TextColumn levels = factor(variable);
                int wanted = levels.levels().indexOf(literal.text());
                if (wanted < 0) {
                    unmatched.add(Wording.plain(variable.label()) + " is never " + Wording.quote(literal.text()) + "."
                            + Wording.hint(literal.text(), levels.levels()));
                }
                equal = Arrays.stream(levels.codes())
                        .mapToDouble(code -> code < 0 ? Double.NaN : code == wanted ? 1 : 0)
                        .toArray();
            } else if (member.columns().findAny().isPresent()) {
                throw new InputException("After %in% come constants, as in c(1, 2) or c(\"a\", \"b\").");
            } else {
                equal = combine(numbers(variable), Functions.operator("=="), numbers(member));
            }
            any = combine(any, Math::max, equal);
        }
        return any;
    }

    /** A sentence for each text that a comparison has met in no row. */
    List<String> unmatched() {
        return unmatched;
    }

    static double[] combine(double[] a, DoubleBinaryOperator operator, double[] b) {
        double[] result = new double[a.length];
        Arrays.setAll(
                result,
                i -> Double.isNaN(a[i]) || Double.isNaN(b[i]) ? Double.NaN : operator.applyAsDouble(a[i], b[i]));
        return result;
    }

    /** Refuses a variable that has no value on some row, quoting the cells that it came from. */
    void requireDefined(Expression expression, Column values) {
        if (values instanceof NumberColumn whole && Dense.isFinite(whole.values())) {
            return;
        }
        for (int i = 0; i < size; i++) {
            if (values instanceof NumberColumn numbers ? !Double.isFinite(numbers.values()[i]) : values.isMissing(i)) {
                int row = rows == null ? i : rows[i];
                List<String> cells = expression
                        .columns()
                        .distinct()
                        .map(name -> Text.name(name) + " is "
                                + table.column(name).text(row).orElse("missing"))
                        .toList();
                boolean bands = expression.walk().anyMatch(part -> Functions.isCall(part, "cut"));
                throw new InputException(Wording.plain(expression.label())
                        + (bands
                                ? " has no band for row "
                                : expression.walk().anyMatch(Functions::listsLevels)
                                        ? " lists no level for row "
                                        : " is not a finite number in row ")
                        + rowNumber(i)
                        + (cells.isEmpty() ? "" : ", where " + Wording.all(cells)) + ".");
            }
        }
    }
}
