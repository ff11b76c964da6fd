package org.mescore.core.internal.glm;

import org.mescore.core.internal.family.Response;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.Block;
import org.mescore.core.internal.rows.Rows;

/**
 * Sums over a regression's rows that do not depend on the coefficients.
 *
 * @param rows those of positive weight
 * @param copies the sum of frequencies
 * @param weight the sum of frequencies times trials
 * @param saturated the row model's value when every mean equals its response
 * @param constant what the row model leaves out of the log-likelihood
 */
public record Totals(
        long rows,
        double copies,
        double weight,
        double meanResponse,
        double largestResponse,
        double saturated,
        double constant,
        boolean hasOffset) {
    static Totals of(Rows rows, Response response) {
        double[] sums =
                rows.fold(() -> new double[8], (block, scratch, out) -> add(block, response, out), (earlier, later) -> {
                    Dense.add(earlier, 1, later, 0, 7);
                    earlier[7] = Math.max(earlier[7], later[7]);
                    return earlier;
                });
        return new Totals((long) sums[0], sums[1], sums[2], sums[3] / sums[2], sums[7], sums[4], sums[5], sums[6] > 0);
    }

    private static void add(Block block, Response response, double[] out) {
        double copies = 0;
        double weight = 0;
        double sum = 0;
        double offsets = 0;
        for (int i = 0; i < block.rows(); i++) {
            copies += block.frequency()[i];
            weight += block.weight()[i];
            sum += block.weight()[i] * block.y()[i];
            offsets += Math.abs(block.offset()[i]);
        }
        for (int i = 0; i < block.rows(); i++) {
            // Both terms vanish at 0 and, but for Poisson's constant, at 1; binary data then takes no branch at random.
            double y = block.y()[i];
            if (y * (1 - y) != 0 || response.sign(1) == 0) {
                out[4] += block.weight()[i] * response.saturated(y);
                out[5] += block.frequency()[i] * response.constant(y, block.weight()[i] / block.frequency()[i]);
            }
        }
        out[0] += block.rows();
        out[1] += copies;
        out[2] += weight;
        out[3] += sum;
        out[6] += offsets;
        out[7] = Math.max(out[7], Dense.maxAbs(block.y()));
    }
}
