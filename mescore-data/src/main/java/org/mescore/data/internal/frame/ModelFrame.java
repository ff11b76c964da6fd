package org.mescore.data.internal.frame;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Interval;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.Levels;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Parser;
import org.mescore.data.internal.formula.Sides;
import org.mescore.data.internal.formula.Terms;

/** A formula applied to a table: the complete rows, with their response, weights, offset and design. Immutable. */
public final class ModelFrame {

    private final Coding coding;
    private final Map<Integer, Column> values = new HashMap<>();
    private final Outcome outcome;
    private final double @Nullable [] weights;
    private final double @Nullable [] offset;
    private final long[] rowNumbers;
    private final List<String> warnings;
    private final List<String> responseWarnings = new ArrayList<>();

    /**
     * Drops the incomplete rows, then the levels that no row is left with.
     *
     * @param weightColumn the column of frequencies, if any
     * @param event the level of a binary response that counts as the event; by default the later one
     * @param reserved columns that the dot leaves out, besides the response and the weights
     * @param required further columns that a row must have a value in
     */
    public ModelFrame(
            Table data,
            Formula formula,
            ModelType type,
            @Nullable String weightColumn,
            @Nullable String event,
            Predicate<String> reserved,
            List<String> required) {

        Sides sides = Sides.of(formula);
        Spelling table = new Spelling(
                data,
                Stream.concat(formula.columns().stream(), Stream.ofNullable(weightColumn))
                        .toList());
        formula.columns().forEach(table::column);
        List<String> responses = sides.response().columns().toList();
        List<String> others = Stream.concat(Stream.ofNullable(weightColumn), required.stream())
                .map(name -> table.column(name).name())
                .toList();
        List<String> dot = formula.usesAllColumns()
                ? table.names().stream()
                        .filter(name -> !responses.contains(name) && !others.contains(name) && !reserved.test(name))
                        .toList()
                : List.of();
        Terms terms = Terms.expand(sides.right(), dot);
        List<String> inputs = Coding.inputs(terms);
        List<String> found = new ArrayList<>(table.warnings());
        if (sides.right()
                .walk()
                .anyMatch(part -> part instanceof Expression.Signed signed
                        && signed.sign().equals("+"))) {
            found.add("The formula has a + with no term before it. " + Parser.SHELL_HINT);
        }
        int[] complete = completeRows(
                table,
                Stream.of(responses, inputs, others)
                        .flatMap(List::stream)
                        .distinct()
                        .toList(),
                found);
        Evaluator evaluator = new Evaluator(table, complete.length == table.rows() ? null : complete);
        outcome = outcome(sides.response(), type, table, evaluator, event);
        found.addAll(responseWarnings);
        Map<String, List<String>> levels = new LinkedHashMap<>();
        Set<String> named = formula.columns();
        terms.used().stream().forEach(v -> {
            Expression variable = terms.variables().get(v);
            if (variable instanceof Expression.Name name && table.column(name.column()) instanceof TextColumn text) {
                refuse(Events.ticks(text, "The factor"));
            }
            Column column = predictor(variable, evaluator, sides);
            if (variable instanceof Expression.Name name) {
                Identifiers.check(name.column(), column, !named.contains(name.column()), found);
            }
            if (column instanceof TextColumn factor) {
                levels.put(variable.label(), factor.levels());
                Levels.lookAlikes(factor).ifPresent(found::add);
            }
            values.put(v, column);
        });
        coding = new Coding(
                formula,
                dot,
                levels,
                inputs.stream()
                        .filter(name -> table.column(name) instanceof TextColumn)
                        .collect(Collectors.toSet()));
        weights = weightColumn == null ? null : evaluator.numbers(new Expression.Name(others.get(0)));
        offset = terms.offsets().stream()
                .map(term -> offset(term, type, evaluator, sides, found))
                .reduce((a, b) -> Dense.plus(a, 1, b))
                .orElse(null);
        rowNumbers = Arrays.stream(complete).mapToLong(i -> i + 1L).toArray();
        Codes.check(
                        Stream.of(
                                        List.of(sides.response()),
                                        terms.used().stream()
                                                .mapToObj(terms.variables()::get)
                                                .toList(),
                                        terms.offsets())
                                .flatMap(List::stream)
                                .toList(),
                        table)
                .forEach(found::add);
        warnings = List.copyOf(found);
    }

    private Outcome outcome(
            Expression response, ModelType type, Spelling table, Evaluator evaluator, @Nullable String event) {
        Column cells = Outcome.binaryPart(response, type).orElse(null) instanceof Expression.Name name
                ? table.column(name.column())
                : null;
        Optional<String> ticks = cells == null ? Optional.empty() : Events.ticks(cells, "The response");
        // A lone 1 or yes can be fitted, as a response without non-events.
        if (cells instanceof TextColumn text && !text.levels().stream().allMatch(Levels::isPlain)) {
            refuse(ticks);
        }
        ticks.ifPresent(responseWarnings::add);
        String chosen = event == null && cells instanceof TextColumn text ? text.one() : event;
        Outcome coded = Outcome.of(response, evaluator, type, chosen);
        if (chosen == null && cells instanceof TextColumn) {
            Events.check(coded.name(), coded.labels()).ifPresent(responseWarnings::add);
        }
        return coded;
    }

    private static void refuse(Optional<String> fault) {
        if (fault.isPresent()) {
            throw new InputException(fault.get());
        }
    }

    private double[] offset(Expression term, ModelType type, Evaluator evaluator, Sides sides, List<String> found) {
        double[] numbers = ((NumberColumn) predictor(term, evaluator, sides)).values();
        type.family()
                .flatMap(family -> Exposures.check(term, numbers, family, outcome.y()))
                .ifPresent(found::add);
        return numbers;
    }

    private static Column predictor(Expression variable, Evaluator evaluator, Sides sides) {
        if (variable.equals(sides.response())) {
            throw new InputException("The response " + variable.label() + " cannot also be a term.");
        }
        Column column = evaluator.variable(variable);
        evaluator.requireDefined(variable, column);
        if (column instanceof TextColumn factor && factor.levels().size() < 2) {
            throw new InputException("The factor " + variable.label() + " is "
                    + Wording.quote(factor.levels().get(0)) + " in every complete row; leave it out.");
        }
        return column;
    }

    private static int[] completeRows(Spelling table, List<String> names, List<String> warnings) {
        BitSet incomplete = new BitSet();
        List<String> gaps = new ArrayList<>();
        for (String name : names) {
            Column column = table.column(name);
            int count = 0;
            for (int i = 0; i < table.rows(); i++) {
                if (column.isMissing(i)) {
                    incomplete.set(i);
                    count++;
                }
            }
            if (count > 0) {
                gaps.add(Text.name(name) + " (" + count + ")");
            }
        }
        if (incomplete.cardinality() == table.rows()) {
            throw new InputException(
                    table.rows() == 0
                            ? "The data has no rows."
                            : "There are no complete rows: all " + table.rows() + " lack a value, in "
                                    + Wording.all(gaps) + ".");
        }
        if (!incomplete.isEmpty()) {
            warnings.add("Dropped " + Wording.count(incomplete.cardinality(), "incomplete row") + " of " + table.rows()
                    + ": "
                    + Wording.rows(incomplete.stream().mapToLong(i -> i + 1L).toArray()) + ". Values are missing in "
                    + Wording.all(gaps) + ".");
        }
        incomplete.flip(0, table.rows());
        return incomplete.stream().toArray();
    }

    /** The range of each numeric variable over the rows that have weight, by its label in the formula. */
    private Map<String, Interval> ranges() {
        Map<String, Interval> ranges = new LinkedHashMap<>();
        coding.terms().used().stream().forEach(v -> {
            if (values.get(v) instanceof NumberColumn numbers) {
                DoubleSummaryStatistics range = IntStream.range(0, rows())
                        .filter(i -> weight(i) * trials(i) > 0)
                        .mapToDouble(i -> numbers.values()[i])
                        .summaryStatistics();
                ranges.put(coding.terms().variables().get(v).label(), new Interval(range.getMin(), range.getMax()));
            }
        });
        return ranges;
    }

    /** What these rows cover, given the combinations of columns that are zero in all of them. */
    public Coverage coverage(List<double[]> aliases) {
        return new Coverage(aliases, ranges());
    }

    public Coding coding() {
        return coding;
    }

    /** The number of complete rows. Indices below count among them, from 0. */
    public int rows() {
        return rowNumbers.length;
    }

    /** The row's number in the table, from 1. */
    public long rowNumber(int index) {
        return rowNumbers[index];
    }

    /** The row's response: for the binomial family, its successes. */
    public double response(int index) {
        return outcome.y()[index];
    }

    public double trials(int index) {
        return outcome.trials() == null ? 1 : outcome.trials()[index];
    }

    public double weight(int index) {
        return weights == null ? 1 : weights[index];
    }

    public double offset(int index) {
        return offset == null ? 0 : offset[index];
    }

    /** The row of the design, with one value for each of the coding's names. */
    public double[] row(int index) {
        return Encoder.designRow(coding, values, index);
    }

    public String responseName() {
        return outcome.name();
    }

    /** Of a binary response: the other outcome's label, then the event's. Otherwise empty. */
    public List<String> labels() {
        return outcome.labels();
    }

    /** What was skipped, assumed or dropped on the way from the file. */
    public List<String> warnings() {
        return warnings;
    }

    /** Those of the warnings that are about how the response is coded. */
    public List<String> responseWarnings() {
        return Collections.unmodifiableList(responseWarnings);
    }

    /** All the rows, as a model takes them. */
    public ModelData data() {
        return data(values -> values, rowNumbers);
    }

    /** The rows with these indices. */
    public ModelData data(int[] indices) {
        return data(
                values -> Dense.select(values, indices),
                Arrays.stream(indices).mapToLong(i -> rowNumbers[i]).toArray());
    }

    private ModelData data(UnaryOperator<double[]> select, long[] numbers) {
        double[][] response = outcome.columns().stream().map(select).toArray(double[][]::new);
        ModelData data = ModelData.of(outcome.name(), response[0], Arrays.copyOfRange(response, 1, response.length))
                .withIntercept(coding.hasIntercept())
                .withRowNumbers(numbers)
                .withColumns(coding.products().stream()
                        .map(product -> new ModelData.Column(
                                product.name(), product.term(), () -> select.apply(column(product))))
                        .toList());
        data = weights == null ? data : data.withWeights(select.apply(weights));
        return offset == null ? data : data.withOffset(select.apply(offset));
    }

    private double[] column(Coding.Product product) {
        if (product.variables().length == 1 && values.get(product.variables()[0]) instanceof NumberColumn numbers) {
            return numbers.values();
        }
        double[] column = Dense.filled(rows(), 1);
        for (int k = 0; k < product.variables().length; k++) {
            Column variable = Objects.requireNonNull(values.get(product.variables()[k]));
            for (int i = 0; i < column.length; i++) {
                column[i] *= variable instanceof TextColumn factor
                        ? (factor.codes()[i] == product.levels()[k] ? 1 : 0)
                        : ((NumberColumn) variable).values()[i];
            }
        }
        return column;
    }

    /** The SHA-256 of the numbers that a fit sees, in hexadecimal. It does not depend on how the file was saved. */
    public String hash() {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            Stream<double[]> given = Stream.of(outcome.y(), outcome.trials(), weights, offset)
                    .map(column -> column == null ? new double[0] : column);
            ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
            Stream.concat(
                            Stream.concat(outcome.leading().stream(), given),
                            coding.products().stream().map(this::column))
                    .forEachOrdered(column -> {
                        buffer.putLong(column.length);
                        for (double value : column) {
                            if (buffer.remaining() < Double.BYTES) {
                                digest.update(buffer.flip());
                                buffer.clear();
                            }
                            buffer.putDouble(value + 0.0);
                        }
                        digest.update(buffer.flip());
                        buffer.clear();
                    });
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JVM has SHA-256.", e);
        }
    }
}
