package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.separation.Limit;

/** Keeps a robust covariance from collapsing along the directions in which the data are separated. */
final class Guard {
    private Guard() {}

    /**
     * Adds as much of the model's covariance along the directions of recession as gives every separating term at least its
     * model variance. Functions whose maximum-likelihood estimates are finite keep their sandwich.
     */
    static void widen(double[][] covariance, LikelihoodProblem problem, List<Coefficient> rows, Fit fit) {
        Coordinates coordinates = problem.likelihood().coordinates();
        Limit limit = Limit.of(problem);
        double[][] along = limit.face()
                .map(face -> alongFace(face, problem.likelihood(), fit))
                .orElseGet(() -> amongInfinite(limit, fit));
        double share = IntStream.range(0, covariance.length)
                .filter(j -> !limit.isEstimable(coordinates.functions()[j]))
                .mapToDouble(j -> (Math.pow(rows.get(j).stdError(), 2) - covariance[j][j]) / along[j][j])
                .reduce(0, Math::max);
        Dense.add(covariance, Dense.scaled(along, share));
    }

    private static double[][] alongFace(Inequalities.Face face, Likelihood likelihood, Fit fit) {
        Coordinates coordinates = likelihood.coordinates();
        Information information = likelihood.at(coordinates.pointOf(fit)).metric();
        double[][] directions = Arrays.stream(face.span()).map(face::scale).toArray(double[][]::new);
        double[][] stretched =
                Arrays.stream(directions).map(information::stretch).toArray(double[][]::new);
        return Cholesky.of(Dense.times(stretched, Dense.transpose(stretched)))
                .covariance(Dense.times(coordinates.functions(), Dense.transpose(directions)));
    }

    /** Where the directions are too many to list, the model's covariance among the coefficients that they move. */
    private static double[][] amongInfinite(Limit limit, Fit fit) {
        Coordinates coordinates = limit.whole().coordinates();
        double[] moved = Arrays.stream(coordinates.functions())
                .mapToDouble(function -> limit.isEstimable(function) ? 0 : 1)
                .toArray();
        double[][] covariance = Dense.submatrix(fit.covariance().orElseThrow(), coordinates.kept());
        Arrays.setAll(covariance, j -> Dense.scaled(Dense.elementwise(covariance[j], moved), moved[j]));
        return covariance;
    }
}
