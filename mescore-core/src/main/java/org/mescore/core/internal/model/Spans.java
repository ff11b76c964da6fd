package org.mescore.core.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.api.Parameter;
import org.mescore.core.ColumnSummary;
import org.mescore.core.model.Coordinates;

/** The ranges of plausible coefficients that a model's columns suggest. */
final class Spans {
    /** A span reaches this far on the scale of η, over one standard deviation of its column. */
    private static final double REACH = 10;

    private Spans() {}

    static List<Parameter> of(Coordinates coordinates, double[] centres) {
        double[] half = new double[centres.length];
        for (int j = 0; j < half.length; j++) {
            ColumnSummary column = coordinates.columns().get(j);
            double spread = column.twoValued() ? column.range() : column.sd();
            half[j] = REACH / (spread > 0 ? spread : Math.abs(column.mean()));
        }
        // An intercept takes up what the slopes do at the columns' means.
        double slopes = IntStream.range(0, half.length)
                .filter(j -> !coordinates.isIntercept(j))
                .mapToDouble(j -> Math.abs(coordinates.columns().get(j).mean()) * half[j])
                .sum();
        Arrays.setAll(half, j -> half[j] + (coordinates.isIntercept(j) ? slopes : 0));
        return IntStream.range(0, half.length)
                .mapToObj(j -> Parameter.named(coordinates.terms().get(j))
                        .withSpan(centres[j] - half[j], centres[j] + half[j]))
                .toList();
    }
}
