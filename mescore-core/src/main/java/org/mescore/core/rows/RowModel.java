package org.mescore.core.rows;

import java.io.Serializable;
import java.util.Arrays;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.internal.wiring.Wiring;

/**
 * A log-likelihood that is a sum over rows, each depending on its linear predictor η alone. It never sees the design.
 * Only {@link #evaluate} is required, but a model whose estimates can be infinite must also give {@link #recession}.
 */
@FunctionalInterface
public interface RowModel extends Serializable {
    /** A family's rows, with a dispersion of 1 and without the terms that are free of η. */
    static RowModel of(Family family, Link link) {
        return Wiring.rowModel(family, link);
    }

    /**
     * Reads the scratch's {@code eta}, fills its {@code score} and {@code weight}, and returns the block's log-likelihood.
     * All three include the rows' weights.
     */
    double evaluate(Block block, Scratch scratch);

    /** The way in which a row with this response gains likelihood without end: +1 or −1 as η does, or 0 for neither. */
    default int recession(double y) {
        return 0;
    }

    /** Whether the weight is exactly minus the second derivative in η, as under a canonical link. */
    default boolean isCanonical() {
        return false;
    }

    /** Whether {@link #shape} also fills {@code bend}, as a family does, so that the mean bias can be reduced. */
    default boolean hasBend() {
        return false;
    }

    /** A finite linear predictor that fits one row about as well as any. Starts and searches aim at it. */
    default double centre(Block block, int row) {
        return 0;
    }

    /** As {@link #evaluate}, but fills {@code weightSlope} too, by differences unless overridden. */
    default double shape(Block block, Scratch scratch) {
        int rows = block.rows();
        double[] eta = Arrays.copyOf(scratch.eta, rows);
        // Rounding and curvature both leave errors near 1e-10 at this step.
        double step = 0x1p-16;
        double[][] weights = new double[2][];
        for (int side = 0; side < 2; side++) {
            for (int i = 0; i < rows; i++) {
                scratch.eta[i] = eta[i] + (side == 0 ? -step : step);
            }
            evaluate(block, scratch);
            weights[side] = Arrays.copyOf(scratch.weight, rows);
        }
        System.arraycopy(eta, 0, scratch.eta, 0, rows);
        double value = evaluate(block, scratch);
        for (int i = 0; i < rows; i++) {
            double slope = Math.log(weights[1][i] / weights[0][i]) / (2 * step);
            scratch.weightSlope[i] = Double.isFinite(slope) ? slope : 0;
        }
        return value;
    }
}
