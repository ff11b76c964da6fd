package org.mescore.core.rows;

import java.util.Arrays;
import org.mescore.api.Kernels;

/** One thread's kernels and row-sized buffers, reused from block to block. */
public final class Scratch {
    public final Kernels.Workspace kernels;
    /** The linear predictor. */
    public final double[] eta;
    /** The derivative of a row's log-likelihood with respect to η. */
    public final double[] score;
    /** The working weight W. */
    public final double[] weight;
    /** μ″/μ′, the link's relative curvature. */
    public final double[] bend;
    /** W′/W. */
    public final double[] weightSlope;
    /** The variance of the linear predictor. */
    public final double[] variance;
    /** Free for any use. */
    public final double[] spare;

    public Scratch(Kernels backEnd, int maxRows, int columns) {
        kernels = backEnd.newWorkspace(maxRows, columns);
        eta = new double[maxRows];
        score = new double[maxRows];
        weight = new double[maxRows];
        bend = new double[maxRows];
        weightSlope = new double[maxRows];
        variance = new double[maxRows];
        spare = new double[maxRows];
    }

    /** Sets {@link #eta} to the offset plus Xγ. */
    public void predict(Block block, double[] gamma) {
        System.arraycopy(block.offset(), 0, eta, 0, block.rows());
        kernels.addProduct(block.x(), block.rows(), gamma, eta);
    }

    /** Sets {@code out} to Xv. */
    public void multiply(Block block, double[] v, double[] out) {
        Arrays.fill(out, 0, block.rows(), 0);
        kernels.addProduct(block.x(), block.rows(), v, out);
    }

    /**
     * Evaluates a block with its {@link RowModel#shape shape} at γ, and returns the leverages hᵢ = Wᵢxᵢ'I⁻¹xᵢ in
     * {@link #spare}. {@link #variance} gets each xᵢ'I⁻¹xᵢ.
     *
     * @param lowerInverse L⁻¹ for I = LL'
     */
    public double[] leverages(Block block, RowModel model, double[] gamma, double[][] lowerInverse) {

        predict(block, gamma);
        model.shape(block, this);
        int rows = block.rows();
        kernels.squaredNorms(block.x(), rows, lowerInverse, variance);
        for (int i = 0; i < rows; i++) {
            spare[i] = variance[i] * weight[i];
        }
        return spare;
    }
}
