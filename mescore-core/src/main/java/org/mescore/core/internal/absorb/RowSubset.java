package org.mescore.core.internal.absorb;

import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;

/** Some of a model's rows, with what they leave undetermined.
 *
 * @param direct whether their information is factored, and not solved by iteration
 */
record RowSubset(GroupedRows grid, Redundancy pins, boolean direct) {
    static RowSubset of(GroupedRows grid) {
        return of(grid, new double[grid.columns.length]);
    }

    /** The same, given the root mean square of each column's stored rounding. */
    static RowSubset of(GroupedRows grid, double[] rounding) {
        return new RowSubset(grid, Redundancy.of(grid, rounding), Redundancy.isCheap(grid));
    }

    /** The same rows, for a method that needs determinants and leverages. */
    RowSubset factored() {
        return new RowSubset(AbsorbedInformation.requireNarrow(grid), pins, true);
    }

    AbsorbedInformation information(double[] weights) {
        return new AbsorbedInformation(grid, weights, pins.pinned(), direct);
    }

    /** For each vector, one that differs from it in free coordinates alone and changes no row. A second solve removes the rounding. */
    double[][] blind(double[]... vectors) {
        AbsorbedInformation plain = information(Dense.filled(grid.rows, 1));
        UnaryOperator<double[]> project = v -> Dense.plus(v, -1, plain.solve(grid.cross(grid.times(v))));
        return Execution.map(vectors.length, grid.workers(), k -> project.apply(project.apply(vectors[k])))
                .toArray(double[][]::new);
    }

    /** Seeded directions that change no row. A function that is zero on one of them is zero on all such, but for a vanishing chance. */
    double[][] blind(int count) {
        SplittableRandom random = new SplittableRandom(1);
        return pins.pinned().isEmpty()
                ? new double[count][grid.size()]
                : blind(Stream.generate(() -> DoubleStream.generate(() -> 2 * random.nextDouble() - 1)
                                .limit(grid.size())
                                .toArray())
                        .limit(count)
                        .toArray(double[][]::new));
    }
}
