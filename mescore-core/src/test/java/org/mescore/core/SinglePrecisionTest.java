package org.mescore.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.core.internal.kernels.SinglePrecision;
import org.mescore.core.internal.kernels.VectorKernels;

/** The operations in single precision, against the textbook loops. */
class SinglePrecisionTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 16, 17, 18, 125})
    void agreesToSevenDigitsWithWeightsOfBothSigns(int columns) {
        assumeFalse(new VectorKernels().unavailability().orElse("").contains("too narrow"));
        SinglePrecision kernels = (SinglePrecision) new VectorKernels().newWorkspace(512, columns);
        Random random = new Random(columns);
        // A short block after a long one would show what that left in the buffers.
        for (int rows : new int[] {512, 1, 23, 24, 25, 79}) {
            double[][] x = drawn(random, columns, rows);
            double[][] lower = drawn(random, columns, columns);
            double[] weights = drawn(random, 1, rows)[0];
            float[] copy = rows % 2 == 0 ? kernels.copy(x, rows) : kernels.borrow(x, rows);
            double[][] gram = new double[columns][columns];

            double[] norms = new double[rows];
            kernels.addGram(copy, rows, weights, gram);

            kernels.squaredNorms(copy, rows, lower, norms);
            for (int j = 0; j < columns; j++) {
                for (int i = 0; i < rows; i++) {
                    double entry = 0;
                    for (int k = 0; k <= j; k++) {
                        gram[j][k] -= weights[i] * x[j][i] * x[k][i];
                        entry += lower[j][k] * x[k][i];
                    }

                    norms[i] -= entry * entry;
                }
                assertThat(gram[j]).containsExactly(new double[columns], within(4e-7 * Math.sqrt(rows)));
            }

            assertThat(norms).containsExactly(new double[rows], within(1e-7 * columns * columns));
        }
    }

    private static double[][] drawn(Random random, int count, int length) {
        return Stream.generate(() -> random.doubles(length, -1, 1).toArray())
                .limit(count)
                .toArray(double[][]::new);
    }
}
