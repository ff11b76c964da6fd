package org.mescore.core.kit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/** An orthonormal basis, grown a vector at a time by Gram–Schmidt. Projecting twice keeps it exact to rounding. */
public final class Span {
    private final int dimension;
    private final List<double[]> basis = new ArrayList<>();

    public Span(int dimension) {
        this.dimension = dimension;
    }

    /**
     * The span of some vectors, taking at each step the one that lies farthest from it, until none is farther than the
     * tolerance. The indices of those taken go to {@code taken}.
     */
    public static Span pivoted(double[][] vectors, int dimension, double tolerance, IntConsumer taken) {
        Span span = new Span(dimension);
        double[][] left = Dense.scaled(vectors, 1);
        double[] squares = new double[left.length];
        Arrays.setAll(squares, i -> Dense.dot(left[i], left[i]));
        double[] measured = squares.clone();
        while (span.rank() < Math.min(dimension, left.length)) {
            int best = 0;
            for (int i = 1; i < left.length; i++) {
                best = squares[i] > squares[best] ? i : best;
            }
            if (!(squares[best] > tolerance * tolerance)) {
                break;
            }
            double[] q = span.add(span.residual(left[best]));
            taken.accept(best);
            squares[best] = 0;
            for (int i = 0; i < left.length; i++) {
                double along = squares[i] > 0 ? Dense.dot(left[i], q) : 0;
                if (along != 0) {
                    Dense.add(left[i], -along, q, 0, dimension);
                    // Subtracting is enough to rank by, until it has cancelled four digits.
                    squares[i] -= along * along;
                    if (squares[i] < 1e-4 * measured[i]) {
                        measured[i] = Dense.dot(left[i], left[i]);
                        squares[i] = measured[i];
                    }
                }
            }
        }
        return span;
    }

    public int rank() {
        return basis.size();
    }

    /** The basis, one vector a row. */
    public double[][] vectors() {
        return basis.toArray(double[][]::new);
    }

    /** What is left of a vector outside the span. */
    public double[] residual(double[] vector) {
        double[] left = vector.clone();
        for (int round = 0; round < 2; round++) {
            for (double[] q : basis) {
                Dense.add(left, -Dense.dot(left, q), q, 0, dimension);
            }
        }
        return left;
    }

    /** Adds a {@link #residual} that is not zero, and returns it at length 1. */
    public double[] add(double[] residual) {
        double[] q = Dense.unit(residual);
        basis.add(q);
        return q;
    }

    /** An orthonormal basis of everything orthogonal to the span, one vector a row. */
    public double[][] complement() {
        Span whole = new Span(dimension);
        whole.basis.addAll(basis);
        double[] covered = new double[dimension];
        for (int k = 0; k < dimension; k++) {
            if (k == whole.rank()) {
                int freest = 0;
                for (int j = 1; j < dimension; j++) {
                    freest = covered[j] < covered[freest] ? j : freest;
                }
                double[] axis = new double[dimension];
                axis[freest] = 1;
                whole.add(whole.residual(axis));
            }
            double[] q = whole.basis.get(k);
            for (int j = 0; j < dimension; j++) {
                covered[j] += q[j] * q[j];
            }
        }
        return whole.basis.subList(rank(), dimension).toArray(double[][]::new);
    }
}
