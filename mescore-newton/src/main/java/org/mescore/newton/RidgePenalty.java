package org.mescore.newton;

import java.util.Arrays;
import org.mescore.api.Option;
import org.mescore.core.ColumnSummary;
import org.mescore.core.Prior;
import org.mescore.core.model.Coordinates;

/** The log-prior −λ Σ (sⱼβⱼ)² over the slopes, where sⱼ is the column's standard deviation, or 1. */
record RidgePenalty(double lambda, double[] scales) implements Prior {
    static final Option<Boolean> STANDARDIZE =
            Option.flag("standardize", "Penalise the slopes of standardised columns.", true);

    static RidgePenalty of(Coordinates coordinates, double lambda, boolean standardize) {
        double[] scales = coordinates.columns().stream()
                .mapToDouble(column -> standardize ? spread(column) : 1)
                .toArray();
        Arrays.setAll(scales, j -> coordinates.isIntercept(j) ? 0 : scales[j]);
        return new RidgePenalty(lambda, scales);
    }

    /** A constant column, in a model without an intercept, has only its value for a scale. */
    static double spread(ColumnSummary column) {
        return column.sd() > 0 ? column.sd() : Math.abs(column.mean());
    }

    @Override
    public double logDensity(double[] beta, double[] gradient, double[][] curvature) {
        double value = 0;
        for (int j = 0; j < beta.length; j++) {
            curvature[j][j] = 2 * lambda * scales[j] * scales[j];
            gradient[j] = -curvature[j][j] * beta[j];
            value += gradient[j] * beta[j] / 2;
        }
        return value;
    }
}
