package org.mescore.core.internal.vector;

import java.util.Arrays;
import org.mescore.api.Kernels;
import org.mescore.core.internal.kernels.SinglePrecision;

/** One thread's vector operations. */
final class SimdWorkspace implements Kernels.Workspace, SinglePrecision {
    private final Products products;
    private final Gram gram;
    private final Exponential exponential;
    private final Norms norms;
    private final SingleGram singleGram;
    private final SingleNorms singleNorms;
    private float[] lent = {};

    SimdWorkspace(int maxRows, int columns) {
        products = new Products(maxRows);
        gram = new Gram(maxRows);
        exponential = new Exponential(maxRows);
        norms = new Norms(columns);
        singleGram = new SingleGram(maxRows, columns);
        singleNorms = new SingleNorms(columns);
    }

    @Override
    public void addProduct(double[][] x, int rows, double[] beta, double[] out) {
        products.addProduct(x, rows, beta, out);
    }

    @Override
    public void addCrossProduct(double[][] x, int rows, double[] r, double[] out) {
        products.addCrossProduct(x, rows, r, out);
    }

    @Override
    public void addGram(double[][] x, int rows, double[] weights, double[][] out) {
        gram.add(x, rows, weights, out);
    }

    @Override
    public void addGram(float[] x, int rows, double[] weights, double[][] out) {
        singleGram.add(x, rows, weights, out);
    }

    @Override
    public void squaredNorms(double[][] x, int rows, double[][] lower, double[] out) {
        norms.compute(x, rows, lower, out);
    }

    @Override
    public void squaredNorms(float[] x, int rows, double[][] lower, double[] out) {
        singleNorms.compute(x, rows, lower, out);
    }

    @Override
    public void multiplyLower(double[][] x, int rows, double[][] lower, double[][] out) {
        for (int j = 0; j < x.length; j++) {
            Arrays.fill(out[j], 0, rows, 0);
            products.addProduct(Arrays.copyOf(x, j + 1), rows, lower[j], out[j]);
        }
    }

    @Override
    public void exp(double[] values, int rows) {
        exponential.apply(values, rows);
    }

    @Override
    public float[] copy(double[][] x, int rows) {
        return Singles.fill(x, rows, new float[Singles.size(rows, x.length)]);
    }

    @Override
    public float[] borrow(double[][] x, int rows) {
        int size = Singles.size(rows, x.length);
        lent = lent.length < size ? new float[size] : lent;
        return Singles.fill(x, rows, lent);
    }
}
