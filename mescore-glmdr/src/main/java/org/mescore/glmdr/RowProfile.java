package org.mescore.glmdr;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/**
 * The separated rows' log-likelihood at a fixed t = sₖηₖ of one of them. One coordinate is exchanged for t, so that
 * fixing it is exact, and the others are w.
 */
final class RowProfile {
    /** A step may always change the linear predictors by this much, and otherwise by their own size. */
    private static final double REACH = 10;

    private final RowLikelihood likelihood;
    private final RowModel model;
    private final Block block;
    private final Rows rows;
    private final int free;
    /** The unweighted Gram matrix of all coordinates, and the factor of its part for w. */
    private final double[][] gram;

    private final Cholesky lengths;

    RowProfile(RowLikelihood likelihood, RowModel model, Block separated, int row, int sign) {
        this.model = model;
        this.likelihood = likelihood;
        double[] c = Dense.scaled(separated.row(row), sign);
        int pivot = IntStream.range(0, c.length)
                .boxed()
                .max(Comparator.comparingDouble(j -> Math.abs(c[j])))
                .orElseThrow();
        free = c.length - 1;
        double[] along = Dense.scaled(separated.x()[pivot], 1 / c[pivot]);
        double[][] columns = new double[c.length][];
        Arrays.setAll(
                columns,
                j -> j == free
                        ? along
                        : Dense.plus(separated.x()[j < pivot ? j : j + 1], -c[j < pivot ? j : j + 1], along));
        double[] offset = Dense.plus(separated.offset(), -sign * separated.offset()[row], along);
        block = Block.of(columns, separated.y(), separated.weight(), separated.frequency(), offset, separated.number());
        rows = Rows.of(List.of(block), c.length, likelihood.kernels());
        gram = rows.sum(
                c.length, c.length, (b, s, out) -> s.kernels.addGram(b.x(), b.rows(), Dense.filled(b.rows(), 1), out));
        lengths = Cholesky.of(Arrays.copyOf(gram, free));
    }

    /** The w that brings all linear predictors as near to zero as least squares can. */
    double[] start(double t) {
        return Dense.scaled(lengths.solve(Dense.times(block.x(), Dense.plus(block.offset(), t, block.x()[free]))), -1);
    }

    /**
     * Rows in either tail have no curvature, so Newton's own step could be of any length. The metric is damped in
     * proportion to the gradient, which bounds the step and fades at the top.
     */
    Objective<Point> at(double t) {
        return w -> {
            Expansion whole = rows.expand(model, Dense.join(w, t));
            double[] gradient = Arrays.copyOf(whole.gradient(), free);
            double damping = Dense.norm(lengths.whiten(gradient)) / (REACH + Dense.norm(lengths.stretch(w)));
            double[][] metric = new double[free][];
            Arrays.setAll(metric, j -> Dense.plus(whole.information()[j], damping, gram[j]));
            return new Point(whole, gradient, Cholesky.of(metric), likelihood.isCanonical());
        };
    }

    /** The likelihood near one w. */
    record Point(Expansion whole, double[] gradient, Cholesky metric, boolean isExact) implements Approximation {
        @Override
        public double value() {
            return whole.value();
        }

        /** At the top, how the best w moves with t. */
        double[] tangent() {
            return Dense.scaled(metric.solve(whole.information()[gradient.length]), -1);
        }

        /** At the top, the derivative of the supremum with respect to t. */
        double slope() {
            return whole.gradient()[gradient.length] + Dense.dot(gradient, tangent());
        }
    }
}
