package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.data.Column;
import org.mescore.data.internal.Limits;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;

/** A frame's numbers, from which a model's data is made. */
record Source(
        Coding coding,
        Spelling table,
        Map<Integer, Column> values,
        Outcome outcome,
        double @Nullable [] weights,
        double @Nullable [] offset,
        long[] rowNumbers,
        @Nullable TextColumn strata,
        List<ModelData.Factor> absorbed,
        List<ModelData.Factor> groups) {
    /** From so many levels on, a factor's columns are not formed. */
    private static final int MANY = 100;

    /** A power with this share of its size outside the lower ones stands well clear of 32-bit rounding. */
    private static final double DISTINCT = 1e-4;

    /** Some rows, or all if null, with the columns of some terms. */
    ModelData data(int @Nullable [] indices, Predicate<String> terms) {
        if (coding.products().stream()
                        .filter(product -> terms.test(product.term()))
                        .count()
                > Limits.TERMS) {
            throw new InputException("The design has more than " + Limits.TERMS
                    + " columns, the limit; absorb a factor of many levels after a bar, as in y ~ x | clinic.");
        }
        UnaryOperator<double[]> select = column -> indices == null ? column : Dense.select(column, indices);
        UnaryOperator<int[]> selectCodes = codes -> indices == null
                ? codes
                : Arrays.stream(indices).map(i -> codes[i]).toArray();
        Set<String> rounded = rounded();
        double[][] response = outcome.columns().stream().map(select).toArray(double[][]::new);
        ModelData data = ModelData.of(outcome.name(), response[0], Arrays.copyOfRange(response, 1, response.length))
                .withIntercept(coding.hasIntercept())
                .withLevels(outcome.levels())
                .withRowNumbers(
                        indices == null
                                ? rowNumbers
                                : Arrays.stream(indices)
                                        .mapToLong(i -> rowNumbers[i])
                                        .toArray())
                .withColumns(coding.products().stream()
                        .filter(product -> terms.test(product.term()))
                        .map(product -> new ModelData.Column(
                                product.name(),
                                product.term(),
                                () -> select.apply(column(product)),
                                rounded.contains(product.term()) ? ModelData.Column.SINGLE_PRECISION : 0))
                        .toList());
        UnaryOperator<ModelData.Factor> selectLevels =
                factor -> new ModelData.Factor(factor.name(), selectCodes.apply(factor.codes()), factor.labels());
        data = data.withAbsorbed(absorbed.stream().map(selectLevels).toList())
                .withRandom(coding.random()
                        .terms(groups.stream().map(selectLevels).toList(), product -> select.apply(column(product))));
        data = outcome.competing() == null ? data : data.withCompeting(selectLevels.apply(outcome.competing()));
        data = strata == null ? data : data.withStrata(selectCodes.apply(strata.codes()), strata.levels());
        data = weights == null ? data : data.withWeights(select.apply(weights));
        return offset == null ? data : data.withOffset(select.apply(offset));
    }

    /**
     * The terms that carry the rounding of 32-bit columns. The powers and products of a column that varies little about its mean, such
     * as a year, differ by less than that. They have the same rounding, which cancels, and so it does not count.
     */
    Set<String> rounded() {
        Map<String, Set<List<Integer>>> ways = new HashMap<>();
        Map<String, Set<String>> terms = new HashMap<>();
        for (Coding.Product product : coding.products()) {
            List<Integer> numeric = Arrays.stream(product.variables())
                    .filter(v -> !(values.get(v) instanceof TextColumn))
                    .boxed()
                    .toList();
            numeric.stream()
                    .flatMap(v -> coding.terms().variables().get(v).columns())
                    .filter(name -> table.column(name) instanceof NumberColumn numbers && numbers.single())
                    .forEach(name -> {
                        ways.computeIfAbsent(name, key -> new HashSet<>()).add(numeric);
                        terms.computeIfAbsent(name, key -> new HashSet<>()).add(product.term());
                    });
        }
        terms.keySet().removeIf(name -> {
            int degree = ways.getOrDefault(name, Set.of()).stream()
                    .mapToInt(way -> way.stream()
                            .mapToInt(v -> values.get(v) instanceof BasisColumn basis ? basis.columns().length : 1)
                            .max()
                            .orElse(1))
                    .sum();
            return degree > 1 && Math.pow(variation(table.column(name).numbers()), degree) < DISTINCT;
        });
        return terms.values().stream().flatMap(Set::stream).collect(Collectors.toSet());
    }

    /** The standard deviation of some values over their root mean square. */
    private static double variation(double[] values) {
        double mean = Arrays.stream(values).filter(Double::isFinite).average().orElse(0);
        return Math.sqrt(Math.max(
                0,
                1
                        - mean
                                * mean
                                / Arrays.stream(values)
                                        .filter(Double::isFinite)
                                        .map(value -> value * value)
                                        .average()
                                        .orElse(1)));
    }

    /** The rows with their largest factor as codes, if it has many levels and treatment contrasts. */
    Optional<ModelData> listed() {
        return coding.baselines().keySet().stream()
                .filter(term -> coding.hasIntercept() && absorbed.isEmpty() && size(term) >= MANY)
                .max(Comparator.comparingInt(this::size))
                .map(term -> {
                    int place = coding.products().stream()
                            .map(Coding.Product::term)
                            .toList()
                            .indexOf(term);
                    TextColumn factor = (TextColumn) Objects.requireNonNull(
                            values.get(coding.products().get(place).variables()[0]));
                    return data(null, other -> !other.equals(term))
                            .withListed(new ModelData.Factor(term, factor.codes(), factor.levels()), place);
                });
    }

    private int size(String factor) {
        return coding.levels().getOrDefault(factor, List.of()).size();
    }

    private double[] column(Coding.Product product) {
        return product.column(values, rowNumbers.length);
    }

    String hash(int @Nullable [] clusters) {
        Stream<double[]> given = Stream.of(outcome.y(), outcome.trials(), weights, offset)
                .map(column -> column == null ? new double[0] : column);
        return Digest.of(Stream.of(
                        outcome.leading().stream(),
                        given,
                        coding.products().stream().map(this::column),
                        coding.slopes().stream().flatMap(List::stream).map(this::column),
                        Stream.of(
                                        Stream.ofNullable(clusters),
                                        Stream.ofNullable(outcome.competing()).map(ModelData.Factor::codes),
                                        Stream.ofNullable(strata).map(TextColumn::codes),
                                        absorbed.stream().map(ModelData.Factor::codes),
                                        groups.stream().map(ModelData.Factor::codes))
                                .flatMap(codes -> codes)
                                .map(codes ->
                                        Arrays.stream(codes).asDoubleStream().toArray()))
                .flatMap(part -> part));
    }
}
