package org.mescore.analysis.internal.store;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;

/**
 * The rows that a model was fitted to, for a solver that predicts from them.
 *
 * @param rows each holds its response, trials, weight and offset, and then the design's columns
 */
public record Training(List<double[]> rows) {
    /** The entries of a row that come before the design's columns. */
    static final int LEADING = 4;

    public static Training of(ModelData data) {
        double[] ones = Dense.filled(data.rows(), 1);
        Stream<double[]> leading = Stream.of(
                data.response().get(0),
                data.response().size() > 1 ? data.response().get(1) : ones,
                data.weights().orElse(ones),
                data.offset().orElseGet(() -> new double[ones.length]),
                ones);
        return new Training(List.of(Dense.transpose(Stream.concat(
                        leading.limit(LEADING + (data.hasIntercept() ? 1 : 0)),
                        data.columns().stream().map(column -> column.values().get()))
                .toArray(double[][]::new))));
    }

    /** The rows as a model takes them, given the names of all the design's columns, and those that stay aliased whatever their rounding. */
    public ModelData data(boolean binomial, boolean intercept, List<String> names, Predicate<String> aliased) {
        String response = "of the saved rows";
        return (binomial ? ModelData.of(response, column(0), column(1)) : ModelData.of(response, column(0)))
                .withIntercept(intercept)
                .withWeights(column(2))
                .withOffset(column(3))
                .withColumns(IntStream.range(intercept ? 1 : 0, names.size())
                        .mapToObj(j -> new ModelData.Column(
                                names.get(j),
                                names.get(j),
                                () -> column(LEADING + j),
                                aliased.test(names.get(j)) ? 1 : 0))
                        .toList());
    }

    private double[] column(int j) {
        return rows.stream().mapToDouble(row -> row[j]).toArray();
    }
}
