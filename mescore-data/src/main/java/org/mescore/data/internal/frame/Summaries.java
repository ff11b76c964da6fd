package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.TermSummary;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;

/** Counts the observations and events behind each term of a frame.
 *
 * @param outcome the level of the response that the coefficients are named for, or empty
 * @param events of one observation of each row
 */
record Summaries(ModelFrame frame, String outcome, IntToDoubleFunction events) {
    static List<TermSummary> of(ModelFrame frame, ModelType type) {
        return switch (type.response()) {
            case NUMBER, ORDERED_LEVELS -> new Summaries(frame, "", i -> Double.NaN).all();
            case LEVELS ->
                outcomes(frame)
                        .skip(1)
                        .mapToObj(level -> new Summaries(
                                frame, frame.levels().get(level), i -> frame.response(i) == level ? 1 : 0))
                        .flatMap(own -> own.all().stream())
                        .toList();
            default -> new Summaries(frame, "", i -> frame.response(i) / frame.trials(i)).all();
        };
    }

    static List<ModelData.Factor> factors(ModelFrame frame) {
        Map<String, ModelData.Factor> found = new LinkedHashMap<>();
        for (Coding.Product product : frame.coding().products()) {
            Column own = product.variables().length == 1 ? frame.values().get(product.variables()[0]) : null;
            if (own instanceof TextColumn factor) {
                found.putIfAbsent(
                        product.term(), new ModelData.Factor(product.term(), factor.codes(), factor.levels()));
            } else if (own != null && isIndicator(own)) {
                int[] codes = Arrays.stream(own.numbers())
                        .mapToInt(value -> (int) value)
                        .toArray();
                found.put(product.term(), new ModelData.Factor(product.term(), codes, List.of("0", "1")));
            }
        }
        return List.copyOf(found.values());
    }

    /** The levels of the response that some row with weight has. */
    static IntStream outcomes(ModelFrame frame) {
        return IntStream.range(0, frame.rows())
                .filter(i -> frame.count(i) > 0)
                .map(i -> (int) frame.response(i))
                .distinct()
                .sorted();
    }

    List<TermSummary> all() {
        Map<String, List<Coding.Product>> byTerm = frame.coding().products().stream()
                .collect(Collectors.groupingBy(Coding.Product::term, LinkedHashMap::new, Collectors.toList()));
        return byTerm.values().stream().map(this::of).toList();
    }

    private TermSummary of(List<Coding.Product> products) {
        Coding.Product leading = products.get(0);
        List<Column> variables = Arrays.stream(leading.variables())
                .mapToObj(v -> Objects.requireNonNull(frame.values().get(v)))
                .toList();
        List<String> columns = Arrays.stream(leading.variables())
                .mapToObj(frame.coding().terms().variables()::get)
                .flatMap(Expression::columns)
                .distinct()
                .toList();
        if (variables.size() == 1 && variables.get(0) instanceof TextColumn factor) {
            double[][] counts = count(i -> factor.codes()[i], factor.levels().size());
            Map<Integer, String> names =
                    products.stream().collect(Collectors.toMap(product -> product.levels()[0], Coding.Product::name));
            return new TermSummary(
                    leading.term(),
                    outcome,
                    TermSummary.Kind.FACTOR,
                    columns,
                    IntStream.range(0, counts.length)
                            .mapToObj(level -> row(factor.levels().get(level), names.get(level), counts[level]))
                            .toList());
        }
        boolean indicators = variables.stream().allMatch(column -> column instanceof TextColumn || isIndicator(column));
        List<TermSummary.Row> rows = new ArrayList<>();
        for (Coding.Product product : products) {
            double[] cells = indicators ? product.column(frame.values(), frame.rows()) : null;
            double[][] counts = count(i -> cells == null ? 1 : (int) cells[i], 2);
            if (indicators && variables.size() == 1) {
                rows.add(row("0", null, counts[0]));
            }
            String level = variables.size() > 1
                    ? product.name()
                    : indicators
                            ? "1"
                            : product.name()
                                    .substring(
                                            product.name().startsWith(product.term())
                                                    ? product.term().length()
                                                    : 0);
            rows.add(row(level, product.name(), counts[1]));
        }
        return new TermSummary(
                leading.term(),
                outcome,
                variables.size() > 1
                        ? TermSummary.Kind.INTERACTION
                        : indicators
                                ? TermSummary.Kind.FACTOR
                                : variables.get(0) instanceof BasisColumn
                                        ? TermSummary.Kind.CURVE
                                        : TermSummary.Kind.NUMBER,
                columns,
                List.copyOf(rows));
    }

    static boolean isIndicator(Column column) {
        return column instanceof NumberColumn numbers
                && Arrays.stream(numbers.values()).allMatch(v -> v == 0 || v == 1)
                && Arrays.stream(numbers.values()).anyMatch(v -> v != numbers.values()[0]);
    }

    private double[][] count(IntUnaryOperator group, int groups) {
        double[][] counts = new double[groups][2];
        for (int i = 0; i < frame.rows(); i++) {
            double[] own = counts[group.applyAsInt(i)];
            own[0] += frame.count(i);
            own[1] += frame.count(i) > 0 ? frame.count(i) * events.applyAsDouble(i) : 0;
        }
        return counts;
    }

    private TermSummary.Row row(String level, @Nullable String coefficient, double[] counts) {
        return new TermSummary.Row(
                level,
                Optional.ofNullable(coefficient).map(name -> outcome.isEmpty() ? name : outcome + ":" + name),
                counts[0],
                counts[1]);
    }
}
