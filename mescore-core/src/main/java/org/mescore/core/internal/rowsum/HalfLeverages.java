package org.mescore.core.internal.rowsum;

import org.mescore.core.internal.kernels.SinglePrecision;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;
import org.mescore.core.rows.Scratch;

/** The pass for ½ Σ hᵢfᵢxᵢ, with f the weight's relative slope or the link's bend. A further step sees each block's variances in the scratch. */
public final class HalfLeverages {
    public static final Rows.Step<double[][]> NOTHING = (block, s, out) -> {};

    /** Puts a block's weights and their slopes into the scratch, and gives its columns in single precision. */
    public interface Source {
        float[] load(Block block, Scratch scratch);
    }

    private HalfLeverages() {}

    static Source evaluating(RowModel model, double[] gamma) {
        return (block, s) -> {
            s.predict(block, gamma);
            model.shape(block, s);
            return ((SinglePrecision) s.kernels).borrow(block.x(), block.rows());
        };
    }

    public static Expansion.Penalty exact(
            Rows rows, RowModel model, double[] gamma, double[][] lowerInverse, boolean byBend) {
        return exact(rows, model, gamma, lowerInverse, byBend, NOTHING);
    }

    static Expansion.Penalty exact(
            Rows rows,
            RowModel model,
            double[] gamma,
            double[][] lowerInverse,
            boolean byBend,
            Rows.Step<double[][]> also) {
        return sum(rows, (block, s, out) -> {
            s.leverages(block, model, gamma, lowerInverse);
            also.add(block, s, out);
            s.kernels.addCrossProduct(block.x(), block.rows(), shares(block, s, model, byBend, out[1]), out[0]);
        });
    }

    /** In single precision. What it says of pivots holds only if it is concave, as the source may leave η out. */
    static Expansion.Penalty rough(
            Rows rows, RowModel model, Source source, double[][] lowerInverse, Rows.Step<double[][]> also) {
        return sum(rows, (block, s, out) -> {
            SinglePrecision kernels = (SinglePrecision) s.kernels;
            float[] x = source.load(block, s);
            kernels.squaredNorms(x, block.rows(), lowerInverse, s.variance);
            multiply(s.variance, s.weight, s.spare, block.rows());
            also.add(block, s, out);
            // Equal rows round alike, so a sum in single precision would lose a digit on factors.
            s.kernels.addCrossProduct(block.x(), block.rows(), shares(block, s, model, false, out[1]), out[0]);
        });
    }

    private static Expansion.Penalty sum(Rows rows, Rows.Step<double[][]> step) {
        int p = rows.columns();
        double[][] sums = rows.fold(() -> new double[][] {new double[p], new double[2]}, step, Dense::add);
        return RowUnits.penalty(Dense.scaled(sums[0], 0.5), sums[1]);
    }

    /** Tallies the leverages in the scratch, and multiplies them by f. */
    private static double[] shares(Block block, Scratch s, RowModel model, boolean byBend, double[] seen) {
        new RowUnits(block, s, model, block::row).tally(seen);
        multiply(s.spare, byBend ? s.bend : s.weightSlope, s.spare, block.rows());
        return s.spare;
    }

    private static void multiply(double[] a, double[] b, double[] product, int count) {
        for (int i = 0; i < count; i++) {
            product[i] = a[i] * b[i];
        }
    }
}
