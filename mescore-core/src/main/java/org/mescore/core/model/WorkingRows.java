package org.mescore.core.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.mescore.api.Solver;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;

/**
 * A batch of rows of the weighted linear model that a likelihood is close to near one point. Over all batches, the columns'
 * products add up to the information, and their products with the residuals to about the score. A data row may have several
 * working rows, such as one for each level of its response.
 *
 * @param rows the number of the data row that each belongs to
 * @param copies that data row's frequency or sampling weight
 * @param along the design times some directions, as {@code [direction][row]}
 * @param residuals Pearson's
 * @param levels for each factor that is fitted beside the directions, such as an absorbed one, each row's level
 * @param weights the working weights, whose roots the columns have been multiplied by
 */
public record WorkingRows(
        long[] rows, double[] copies, double[][] along, double[] residuals, int[][] levels, double[] weights)
        implements Serializable {
    /** Rows that each have one linear predictor, from its changes along the directions, which are overwritten. */
    public static WorkingRows of(long[] rows, double[] copies, double[][] moves, double[] scores, double[] weights) {
        double[] roots = new double[rows.length];
        Arrays.setAll(roots, i -> Math.sqrt(weights[i]));
        Arrays.setAll(moves, j -> Dense.elementwise(roots, moves[j]));
        double[] residuals = new double[rows.length];
        Arrays.setAll(residuals, i -> roots[i] > 0 ? scores[i] / roots[i] : 0);
        return new WorkingRows(rows, copies, moves, residuals, new int[0][], Arrays.copyOf(weights, rows.length));
    }

    public WorkingRows withLevels(int[][] codes) {
        return new WorkingRows(rows, copies, along, residuals, codes, weights);
    }

    /**
     * The products of the columns: the information along the directions.
     *
     * @param sampled whether each row counts by its weight once more, which gives the score's variance under sampling weights
     */
    public static double[][] products(List<WorkingRows> batches, int directions, boolean sampled) {
        double[][] sums = new double[directions][directions];
        for (WorkingRows batch : batches) {
            for (int j = 0; j < directions; j++) {
                double[] column = sampled ? Dense.elementwise(batch.along[j], batch.copies) : batch.along[j];
                for (int k = 0; k <= j; k++) {
                    sums[j][k] += Dense.dot(column, batch.along[k]);
                }
            }
        }
        return Dense.mirror(sums);
    }

    /** AB⁻¹A, for the information A and the score's variance B under sampling weights: the estimates' inverse covariance. */
    public static Information sampledInformation(Expansion at) {
        Information metric = at.metric();
        double[][] variance =
                products(at.workingRows(metric.lowerInverse(), Solver.Adjustment.NONE), metric.size(), true);
        return Cholesky.of(Cholesky.of(variance)
                .covariance(Arrays.stream(Dense.identity(metric.size()))
                        .map(metric::stretch)
                        .toArray(double[][]::new)));
    }
}
