package org.mescore.newton;

import java.util.Arrays;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;
import org.mescore.core.rows.Scratch;

/**
 * The Bernoulli likelihood of μ = c + (1 − c)σ(η). A ceiling is the same floor under the other outcome and −η.
 *
 * @param side +1 for a floor, −1 for a ceiling
 * @param steadied whether the weights are raised for climbing. On the floor the expected information fades as the square
 *     of the score, so steps by it alone grow without bound.
 */
record Asymptote(double c, int side, boolean steadied) implements RowModel {
    Asymptote(double c, int side) {
        this(c, side, false);
    }
    /** The share of the outcome that has the floor. */
    double share(double y) {
        return side > 0 ? y : 1 - y;
    }

    /** The probability of an event where the plain logistic curve gives {@code sigma}. */
    double mean(double sigma) {
        return (side > 0 ? c : 0) + (1 - c) * sigma;
    }

    @Override
    public double evaluate(Block block, Scratch s) {
        double sum = 0;
        double logRoom = Math.log1p(-c);
        for (int i = 0; i < block.rows(); i++) {
            double eta = side * s.eta[i];
            double e = Math.exp(-Math.abs(eta));
            double sigma = (eta < 0 ? e : 1) / (1 + e);
            double rest = (eta < 0 ? 1 : e) / (1 + e);
            double mu = Math.max(c + (1 - c) * sigma, Double.MIN_NORMAL);
            double hazard = c == 0 ? rest : (1 - c) * sigma * rest / mu;
            double y = share(block.y()[i]);
            double m = block.weight()[i];
            s.score[i] = side * m * (y * hazard - (1 - y) * sigma);
            s.weight[i] = m
                    * (steadied
                            ? Math.max(hazard * sigma, Math.max(y * hazard, (1 - y) * sigma * rest) * c / mu)
                            : hazard * sigma);
            s.bend[i] = rest;
            s.weightSlope[i] = mu;
            sum += y > 0 ? m * y * (c == 0 ? Math.min(0, eta) - Math.log1p(e) : Math.log(mu)) : 0;
            sum += y < 1 ? m * (1 - y) * (logRoom - Math.max(0, eta) - Math.log1p(e)) : 0;
        }
        return sum;
    }

    /**
     * What the likelihood says about c at a point.
     *
     * @param cross the expected information between c and the working coefficients
     */
    record Slope(double score, double information, double[] cross) {}

    Slope slope(Rows rows, double[] gamma) {
        double[][] sums = rows.sum(2, Math.max(2, gamma.length), (block, s, out) -> {
            s.predict(block, gamma);
            evaluate(block, s);
            for (int i = 0; i < block.rows(); i++) {
                double y = share(block.y()[i]);
                double m = block.weight()[i];
                double ratio = s.bend[i] / s.weightSlope[i];
                out[0][0] += m * ((y > 0 ? y * ratio : 0) - (1 - y) / (1 - c));
                out[0][1] += m * ratio / (1 - c);
                s.spare[i] = side * m * ratio * (1 - s.bend[i]);
            }
            s.kernels.addCrossProduct(block.x(), block.rows(), s.spare, out[1]);
        });
        return new Slope(sums[0][0], sums[0][1], Arrays.copyOf(sums[1], gamma.length));
    }
}
