package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Interval;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;

/** A frame's rows as they would be with one column changed, through every term that holds it. */
public final class Scenarios {
    /** A derivative's step is this share of the column's spread, or of the value itself under a logarithm or a root. */
    private static final double STEP = 1e-5;

    /** Receives a changed row: its index in the frame, its design row with the intercept's 1, its offset, and its weight. */
    public interface Visit {
        void row(int index, double[] x, double offset, double weight);
    }

    /**
     * One value of a factor.
     *
     * @param name as its coefficient would be called
     * @param example the position, among the frame's rows, of one that has it
     */
    public record Level(String label, String name, int example) {}

    private final ModelFrame frame;
    private final String name;
    private final int[] rows;
    private final double total;
    private final List<Column> others;
    private final Column own;
    private final List<Level> levels;
    private final boolean relative;

    /** Changes a column on all rows that have weight, or on at most so many, evenly spaced. */
    Scenarios(ModelFrame frame, String variable, int most) {
        this.frame = frame;
        Coding coding = frame.coding();
        name = resolve(variable, coding);
        int[] weighted =
                IntStream.range(0, frame.rows()).filter(i -> frame.count(i) > 0).toArray();
        int count = Math.min(most, weighted.length);
        rows = IntStream.range(0, count)
                .map(k -> weighted[(int) ((long) k * weighted.length / count)])
                .toArray();
        total = Arrays.stream(rows)
                .mapToDouble(i -> frame.weight(i) * frame.trials(i))
                .sum();
        others = coding.inputs().stream()
                .filter(input -> !input.equals(name))
                .map(input -> cells(input, rows))
                .toList();
        own = cells(name, IntStream.range(0, frame.rows()).toArray());
        List<Expression> all = coding.terms().variables();
        int[] users = coding.terms().used().stream()
                .filter(v -> all.get(v).columns().anyMatch(name::equals))
                .toArray();
        int[] factors = Arrays.stream(users)
                .filter(v -> frame.values().get(v) instanceof TextColumn)
                .toArray();
        if (users.length == 1
                && factors.length == 1
                && all.get(users[0]).columns().allMatch(name::equals)
                && (!(own instanceof TextColumn) || !Functions.isCall(all.get(users[0]), "I"))) {
            levels = levels(all.get(users[0]).label(), (TextColumn)
                    Objects.requireNonNull(frame.values().get(users[0])));
        } else if (Dates.areDates(own)) {
            throw new InputException(Wording.plain(Text.name(name))
                    + " holds dates, which have no marginal effect; give the days a column of their own.");
        } else if (own instanceof TextColumn text) {
            levels = levels(Text.name(name), text);
        } else if (Summaries.isIndicator(own)) {
            double[] values = own.numbers();
            levels = IntStream.range(0, 2)
                    .mapToObj(k -> new Level(String.valueOf(k), Text.name(name), example(i -> values[i] == k)))
                    .toList();
        } else if (factors.length == 0) {
            levels = List.of();
        } else {
            throw new InputException(Wording.plain(Text.name(name)) + " has no one marginal effect: "
                    + Wording.plain(all.get(factors[0]).label()) + " makes steps of it, and it is not all that does.");
        }
        relative = Stream.concat(all.stream(), coding.terms().offsets().stream())
                .flatMap(Expression::walk)
                .anyMatch(part -> isSingularAtZero(part) && part.columns().anyMatch(name::equals));
    }

    /** The input that a user means: a column, or a term's variable that is made of one. */
    private static String resolve(String variable, Coding coding) {
        String wanted = Text.normal(variable);
        List<String> inputs = coding.inputs();
        return inputs.stream()
                .filter(wanted::equals)
                .findFirst()
                .or(() -> coding.terms().variables().stream()
                        .filter(own -> own.label().replace(" ", "").equals(wanted.replace(" ", ""))
                                && own.columns().distinct().count() == 1)
                        .flatMap(Expression::columns)
                        .filter(inputs::contains)
                        .findFirst())
                .or(() -> Text.alike(wanted, inputs))
                .orElseThrow(() -> new InputException(
                        "The model has no variable " + Wording.quote(variable) + "." + Wording.hint(variable, inputs)));
    }

    private static boolean isSingularAtZero(Expression part) {
        return (part instanceof Expression.Call call
                        && List.of("log", "log2", "log10", "sqrt").contains(call.function())
                        && call.parts().get(0) instanceof Expression.Name)
                || (part instanceof Expression.Chain chain
                        && IntStream.range(0, chain.signs().size())
                                .anyMatch(k -> chain.signs().get(k).equals("/")
                                        && chain.parts().get(k + 1) instanceof Expression.Name));
    }

    private int example(IntPredicate has) {
        return IntStream.range(0, frame.rows()).filter(has).findFirst().orElse(-1);
    }

    /** The levels that occur, in the model's order. */
    private List<Level> levels(String label, TextColumn factor) {
        List<String> order = frame.coding()
                .levels()
                .getOrDefault(label, factor.levels().stream().sorted(Text.ORDER).toList());
        return order.stream()
                .map(level -> {
                    int code = factor.levels().indexOf(level);
                    return new Level(level, label + level, example(i -> factor.codes()[i] == code));
                })
                .filter(level -> level.example >= 0)
                .toList();
    }

    /** A column's cells in some of the frame's rows. */
    private Column cells(String input, int[] indices) {
        int[] at = Arrays.stream(indices).map(frame::place).toArray();
        Column column = frame.table().column(input);
        return column instanceof NumberColumn numbers
                ? numbers.select(input, at)
                : ((TextColumn) column).select(input, at);
    }

    /** The column's name as a term. */
    public String name() {
        return Text.name(name);
    }

    /** The column's name in the table. */
    public String column() {
        return name;
    }

    /** The levels, the reference leading; none for a number that can take any value. */
    public List<Level> levels() {
        return levels;
    }

    /** The value that this share of the rows lies below. */
    public double quantile(double share) {
        double[] sorted = Dense.select(own.numbers(), rows);
        Arrays.sort(sorted);
        return sorted[(int) (share * (sorted.length - 1))];
    }

    /** The stratum of each row, in the order of a visit. */
    public List<String> strata() {
        return Arrays.stream(rows).mapToObj(frame::stratumLabel).toList();
    }

    public Interval range() {
        DoubleSummaryStatistics range = Arrays.stream(own.numbers()).summaryStatistics();
        return new Interval(range.getMin(), range.getMax());
    }

    /** Visits every row as it is, with weights that add up to 1. */
    public void unchanged(Visit visit) {
        visit(cells(name, rows), k -> 1, visit);
    }

    /** Visits every row as if it had a level, with weights that add up to 1. */
    public void at(Level level, Visit visit) {
        int[] copies = new int[rows.length];
        Arrays.fill(copies, level.example);
        visit(cells(name, copies), k -> 1, visit);
    }

    /** Visits every row as if it had a value, with weights that add up to 1. */
    public void at(double value, Visit visit) {
        visit(new NumberColumn(name, Dense.filled(rows.length, value)), k -> 1, visit);
    }

    /** Visits every row just above and just below its own value, with the weights that make a mean derivative. */
    public void around(Visit visit) {
        double[] values = Dense.select(own.numbers(), rows);
        double mean = Arrays.stream(values).average().orElseThrow();
        double spread = Math.sqrt(Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElseThrow());
        double scale = spread > 0 ? spread : Math.max(1, Math.abs(mean));
        double[] steps = Arrays.stream(values)
                .map(value -> STEP * (relative && value != 0 ? Math.min(scale, Math.abs(value)) : scale))
                .toArray();
        double[] above = Dense.plus(values, 1, steps);
        double[] below = Dense.plus(values, -1, steps);
        visit(new NumberColumn(name, above), k -> 1 / (above[k] - below[k]), visit);
        visit(new NumberColumn(name, below), k -> -1 / (above[k] - below[k]), visit);
    }

    private void visit(Column changed, IntToDoubleFunction factor, Visit visit) {
        List<Coding.Encoded> encoded = frame.coding()
                .encode(Table.of(
                        Stream.concat(others.stream(), Stream.of(changed)).toList()));
        for (int k = 0; k < rows.length; k++) {
            Coding.Encoded row = encoded.get(k);
            if (!row.fault().isEmpty()) {
                throw new InputException("The effect of " + Wording.plain(name()) + " does not exist in row "
                        + frame.rowNumber(rows[k]) + ": once it is changed, " + row.fault() + ".");
            }
            visit.row(
                    rows[k],
                    row.x(),
                    row.offset(),
                    factor.applyAsDouble(k) * frame.weight(rows[k]) * frame.trials(rows[k]) / total);
        }
    }
}
