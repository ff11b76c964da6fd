package org.mescore.analysis.internal.store;

import java.util.List;
import java.util.stream.IntStream;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.data.internal.frame.ModelFrame;

/**
 * The rows that a model was fitted to, for a solver that predicts from them.
 *
 * @param rows each holds its response, trials, weight and offset, and then the design's columns
 */
public record Training(List<double[]> rows) {
    /** The entries of a row that come before the design's columns. */
    static final int LEADING = 4;

    public static Training of(ModelFrame frame) {
        return new Training(IntStream.range(0, frame.rows())
                .mapToObj(i -> Dense.join(
                        new double[] {frame.response(i), frame.trials(i), frame.weight(i), frame.offset(i)},
                        frame.row(i)))
                .toList());
    }

    /** The rows as a model takes them, given the names of all the design's columns. */
    public ModelData data(boolean binomial, boolean intercept, List<String> names) {
        String response = "of the saved rows";
        return (binomial ? ModelData.of(response, column(0), column(1)) : ModelData.of(response, column(0)))
                .withIntercept(intercept)
                .withWeights(column(2))
                .withOffset(column(3))
                .withColumns(IntStream.range(intercept ? 1 : 0, names.size())
                        .mapToObj(j -> new ModelData.Column(names.get(j), names.get(j), () -> column(LEADING + j)))
                        .toList());
    }

    private double[] column(int j) {
        return rows.stream().mapToDouble(row -> row[j]).toArray();
    }
}
