package org.mescore.core.internal.rowsum;

import java.util.Arrays;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Scratch;

/** A model's rows with minus their second derivatives as their weights, by central differences of the score. */
public record ObservedWeights(RowModel model) implements RowModel {
    /** Rounding and curvature both leave errors near 1e-10 at this step. */
    private static final double STEP = 0x1p-16;

    /** A row whose log-likelihood is not concave keeps this share of its expected weight. */
    private static final double LEAST = 1e-3;

    @Override
    public double evaluate(Block block, Scratch s) {
        double[] eta = Arrays.copyOf(s.eta, block.rows());
        double[] slopes = new double[eta.length];
        for (int side = -1; side <= 1; side += 2) {
            for (int i = 0; i < eta.length; i++) {
                s.eta[i] = eta[i] + side * STEP;
            }
            model.evaluate(block, s);
            Dense.add(slopes, -side / (2 * STEP), s.score, 0, eta.length);
        }
        System.arraycopy(eta, 0, s.eta, 0, eta.length);
        double value = model.evaluate(block, s);
        for (int i = 0; i < eta.length; i++) {
            s.weight[i] = Double.isNaN(slopes[i]) ? s.weight[i] : Math.max(slopes[i], LEAST * s.weight[i]);
        }
        return value;
    }
}
