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
record RowSubset(GroupedRows grouped, Redundancy redundancy, boolean direct) {
    static RowSubset of(GroupedRows grouped) {
        return of(grouped, new double[grouped.columns.length]);
    }

    /** The same, given the root mean square of each column's stored rounding. */
    static RowSubset of(GroupedRows grouped, double[] rounding) {
        return new RowSubset(grouped, Redundancy.of(grouped, rounding), Redundancy.isCheap(grouped));
    }

    /** The same rows, for a method that needs determinants and leverages. */
    RowSubset factored() {
        return new RowSubset(AbsorbedInformation.requireNarrow(grouped), redundancy, true);
    }

    AbsorbedInformation information(double[] weights) {
        return new AbsorbedInformation(grouped, weights, redundancy.redundant(), direct);
    }

    /** For each vector, one that differs from it in free coordinates alone and changes no row. A second solve removes the rounding. */
    double[][] nullDirections(double[]... vectors) {
        AbsorbedInformation plain = information(Dense.filled(grouped.rows, 1));
        UnaryOperator<double[]> project = v -> Dense.plus(v, -1, plain.solve(grouped.cross(grouped.times(v))));
        return Execution.map(vectors.length, grouped.workers(), k -> project.apply(project.apply(vectors[k])))
                .toArray(double[][]::new);
    }

    /** Seeded directions that change no row. A function that is zero on one of them is zero on all such, but for a vanishing chance. */
    double[][] nullDirections(int count) {
        SplittableRandom random = new SplittableRandom(1);
        return redundancy.redundant().isEmpty()
                ? new double[count][grouped.size()]
                : nullDirections(Stream.generate(() -> DoubleStream.generate(() -> 2 * random.nextDouble() - 1)
                                .limit(grouped.size())
                                .toArray())
                        .limit(count)
                        .toArray(double[][]::new));
    }
}
