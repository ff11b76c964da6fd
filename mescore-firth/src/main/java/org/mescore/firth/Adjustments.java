package org.mescore.firth;

import java.util.Arrays;
import org.mescore.core.internal.family.Response;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.Block;
import org.mescore.core.internal.rows.Rows;
import org.mescore.core.internal.rows.Scratch;

/** What each kind of bias reduction adds to the score (Kosmidis, Kenne Pagui and Sartori 2020). */
final class Adjustments {
    /**
     * Under the logit link the penalty's curvature is at most ½ max Var(η̂ᵢ) times the information, so the objective is
     * concave wherever no row's predictor has a larger variance than this.
     */
    private static final double LOOSE = 2;

    /**
     * An addition to the score.
     *
     * @param hasLooseRow whether some row's predictor is so uncertain that the adjustment may outweigh the likelihood
     * @param hasPivot false if {@link Pivots} would find nothing here
     */
    record Adjustment(double[] score, boolean hasLooseRow, boolean hasPivot) {}

    private Adjustments() {}

    /** ½ Σ hᵢ(W′/W)ᵢxᵢ, the gradient of ½ log det I. */
    static Adjustment jeffreys(Rows rows, Response response, double[] gamma, Cholesky information) {
        return halfLeverages(rows, response, gamma, information.lowerInverse(), false);
    }

    /** ½ Σ hᵢ(μ″/μ′)ᵢxᵢ, which removes the first term of the mean bias. */
    static double[] mean(Rows rows, Response response, double[] gamma, Cholesky information) {
        return halfLeverages(rows, response, gamma, information.lowerInverse(), true)
                .score();
    }

    private static Adjustment halfLeverages(
            Rows rows, Response response, double[] gamma, double[][] lowerInverse, boolean byBend) {
        double[][] sums = rows.fold(
                () -> new double[][] {new double[gamma.length], new double[2]},
                (block, s, out) -> {
                    double[] h = leverages(block, s, response, gamma, lowerInverse);
                    double[] factor = byBend ? s.bend : s.weightSlope;
                    double[] weight = s.weight;
                    int loose = 0;
                    for (int i = 0; i < block.rows(); i++) {
                        // A weight that has underflowed hides its row's variance, and counts as loose.
                        loose += h[i] >= LOOSE * weight[i] ? 1 : 0;
                        if (h[i] > Pivots.HIGH || Pivots.isHeld(s.variance[i], s.weightSlope[i])) {
                            out[1][1] += Pivots.mayReturn(s.eta[i], s.variance[i]) ? 1 : h[i];
                        }
                        h[i] *= factor[i];
                    }
                    out[1][0] += loose;
                    s.kernels.addCrossProduct(block.x(), block.rows(), h, out[0]);
                },
                Dense::add);
        return new Adjustment(Dense.scaled(sums[0], 0.5), sums[1][0] > 0, sums[1][1] > Pivots.HIGH);
    }

    /** The leverages hᵢ = Wᵢxᵢ'I⁻¹xᵢ of a block, in a buffer of the scratch, which also gets each xᵢ'I⁻¹xᵢ. */
    static double[] leverages(Block block, Scratch s, Response response, double[] gamma, double[][] lowerInverse) {
        s.predict(block, gamma);
        response.shape(block, s);
        double[] h = s.spare;
        double[] weight = s.weight;
        int rows = block.rows();
        double[] variance = s.variance;
        s.kernels.squaredNorms(block.x(), rows, lowerInverse, variance);
        for (int i = 0; i < rows; i++) {
            h[i] = variance[i] * weight[i];
        }
        return h;
    }

    /**
     * The shift of users' coefficients that turns mean into median bias reduction. With fⱼ column j of I⁻¹, it is
     * Σ Wᵢ(xᵢ'fⱼ)³(μ′V′/6V − μ″/2μ′)ᵢ / fⱼⱼ, and μ′V′/V = 2μ″/μ′ − W′/W.
     */
    static double[] medianShift(Glm glm, double[] gamma, Cholesky information) {
        double[][] t = glm.basis().t();
        double[][] f = Arrays.stream(t).map(information::solve).toArray(double[][]::new);
        Response response = glm.response();
        double[] shift = glm.rows()
                .sum(1, gamma.length, (block, s, out) -> {
                    s.predict(block, gamma);
                    response.shape(block, s);
                    for (int i = 0; i < block.rows(); i++) {
                        s.score[i] = -s.weight[i] * (s.bend[i] + s.weightSlope[i]) / 6;
                    }
                    for (int j = 0; j < f.length; j++) {
                        s.multiply(block, f[j], s.spare);
                        for (int i = 0; i < block.rows(); i++) {
                            s.spare[i] *= s.spare[i] * s.spare[i];
                        }
                        out[0][j] += Dense.dot(s.spare, s.score, 0, block.rows());
                    }
                })[0];
        Arrays.setAll(shift, j -> shift[j] / Dense.dot(t[j], f[j]));
        return shift;
    }
}
