package org.mescore.core.internal.vector;

import java.util.Arrays;
import java.util.Optional;
import jdk.incubator.vector.DoubleVector;
import org.mescore.api.Kernels;

/** What {@code VectorKernels} delegates to, once the module is there. */
public final class SimdKernels implements Kernels {
    @Override
    public String id() {
        return "vector";
    }

    @Override
    public Optional<String> unavailability() {
        // Narrow x86 vectors come without fused multiply-add, which the API would then emulate very slowly.
        boolean fast = DoubleVector.SPECIES_PREFERRED.length() >= 4 || "aarch64".equals(System.getProperty("os.arch"));
        return fast ? Optional.empty() : Optional.of("this processor's vectors are too narrow");
    }

    @Override
    public Workspace newWorkspace(int maxRows, int columns) {
        Products products = new Products(maxRows);
        Gram gram = new Gram(maxRows, columns);
        Exponential exponential = new Exponential(maxRows);
        Norms norms = new Norms(columns);
        SingleNorms singleNorms = new SingleNorms(columns);
        return new Workspace() {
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
            public void squaredNorms(double[][] x, int rows, double[][] lower, double[] out) {
                norms.compute(x, rows, lower, out);
            }

            @Override
            public void roughSquaredNorms(double[][] x, int rows, double[][] lower, double[] out) {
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
        };
    }
}
