package org.mescore.core.internal.family;

import org.mescore.core.Link;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Scratch;

/** Binomial rows under the logit link. One exponential, e = exp(−|η|), gives both tails and the weight. */
final class Logit extends Binomial {
    private static final long serialVersionUID = 1L;

    /** Each factor 1 + e is at most 2, so a product of this many cannot overflow. */
    private static final int FACTORS = 1000;

    Logit() {
        super(Link.LOGIT);
    }

    @Override
    public double evaluate(Block block, Scratch s) {
        int rows = block.rows();
        double[] e = moments(block, s);
        double[] y = block.y();
        double[] eta = s.eta;
        // A row's log-likelihood is (y − ½)η − ½|η| − log(1 + e); the first two terms cancel exactly on a right side.
        double sum = 0;
        if (block.unitWeights() && rows <= FACTORS) {
            double product = 1;
            for (int i = 0; i < rows; i++) {
                sum += (y[i] - 0.5) * eta[i] - 0.5 * Math.abs(eta[i]);
                product *= 1 + e[i];
            }
            return sum - Math.log(product);
        }
        for (int i = 0; i < rows; i++) {
            sum += block.weight()[i] * ((y[i] - (eta[i] > 0 ? 1 : 0)) * eta[i] - Math.log1p(e[i]));
        }
        return sum;
    }

    /** Fills the score and the weight in loops without branches. It leaves η's sign in the bend and e in the slope. */
    private static double[] moments(Block block, Scratch s) {
        int rows = block.rows();
        double[] eta = s.eta;
        double[] e = s.weightSlope;
        double[] side = s.bend;
        for (int i = 0; i < rows; i++) {
            e[i] = -Math.abs(eta[i]);
        }
        s.kernels.exp(e, rows);
        sides(eta, side, rows);
        double[] score = s.score;
        double[] weight = s.weight;
        double[] m = block.weight();
        double[] y = block.y();
        for (int i = 0; i < rows; i++) {
            score[i] = e[i] / (1 + e[i]);
        }
        for (int i = 0; i < rows; i++) {
            weight[i] = m[i] * score[i] * (1 - score[i]);
        }
        // With t the smaller tail, μ is t or 1 − t. Taking the 1 from y before adding t keeps a tiny residual exact.
        for (int i = 0; i < rows; i++) {
            score[i] = m[i] * ((y[i] - (0.5 + 0.5 * side[i])) + side[i] * score[i]);
        }
        return e;
    }

    /** The sign of η, by clamping, which vectorises. Where it is not ±1, t is ½ and any side gives the same μ. */
    private static void sides(double[] eta, double[] side, int rows) {
        for (int i = 0; i < rows; i++) {
            side[i] = Math.max(-1.0, Math.min(1.0, eta[i] * 1e300));
        }
    }

    @Override
    public double shape(Block block, Scratch s) {
        int rows = block.rows();
        double value = evaluate(block, s);
        double[] e = s.weightSlope;
        double[] bend = s.bend;
        for (int i = 0; i < rows; i++) {
            bend[i] = bend[i] * (e[i] - 1) / (1 + e[i]);
        }
        System.arraycopy(bend, 0, s.weightSlope, 0, rows);
        return value;
    }
}
