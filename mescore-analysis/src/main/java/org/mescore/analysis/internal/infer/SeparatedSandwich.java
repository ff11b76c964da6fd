package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mescore.api.TermTest;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Inequalities;
import org.mescore.separation.Limit;

/**
 * Keeps a sandwich from collapsing along the directions in which the data are separated, where the rows have next to no
 * residual. A function whose maximum-likelihood estimate is not finite has at least the model's error.
 */
record SeparatedSandwich(Sandwich sandwich, Bread bread, Limit limit) implements Errors {
    @Override
    public Uncertainty of(double[] function) {
        Uncertainty own = sandwich.of(function);
        double least = limit.isEstimable(function) ? 0 : sandwich.modelError(function);
        return own.stdError() < least
                ? own.raised(new Uncertainty(least, least, Double.POSITIVE_INFINITY), least, Reason.SEPARATING)
                : own;
    }

    @Override
    public double[][] covariance(double[][] functions) {
        return widened(sandwich.covariance(functions), functions);
    }

    @Override
    public TermTest test(String term, double[] estimates, double[][] functions) {
        return sandwich.test(term, estimates, functions, covariance -> widened(covariance, functions));
    }

    /**
     * Adds as much of the model's covariance along the directions of recession as gives every separating function at least
     * its model variance. The others keep their sandwich.
     */
    private double[][] widened(double[][] covariance, double[][] functions) {
        double[] moved = Arrays.stream(functions)
                .mapToDouble(function -> limit.isEstimable(function) ? 0 : 1)
                .toArray();
        if (Dense.maxAbs(moved) == 0) {
            return covariance;
        }
        double[][] along =
                limit.face().map(face -> alongFace(face, functions)).orElseGet(() -> amongMoved(functions, moved));
        double share = IntStream.range(0, covariance.length)
                .filter(j -> moved[j] > 0)
                .mapToDouble(j -> (Math.pow(sandwich.modelError(functions[j]), 2) - covariance[j][j]) / along[j][j])
                .reduce(0, Math::max);
        return Dense.add(covariance, Dense.scaled(along, share));
    }

    private double[][] alongFace(Inequalities.Face face, double[][] functions) {
        double[][] directions = Arrays.stream(face.span()).map(face::scale).toArray(double[][]::new);
        double[][] stretched =
                Arrays.stream(directions).map(bread.at().metric()::stretch).toArray(double[][]::new);
        return Cholesky.of(Dense.times(stretched, Dense.transpose(stretched)))
                .covariance(Dense.times(functions, Dense.transpose(directions)));
    }

    /** Where the directions are too many to list, the model's covariance among the functions that they move. */
    private double[][] amongMoved(double[][] functions, double[] moved) {
        double[][] covariance = bread.covariance(functions);
        Arrays.setAll(covariance, j -> Dense.scaled(Dense.elementwise(covariance[j], moved), moved[j]));
        return covariance;
    }
}
