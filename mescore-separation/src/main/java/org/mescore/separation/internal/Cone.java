package org.mescore.separation.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Kernels;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Span;

/**
 * The directions of recession of a few rows.
 *
 * @param span an orthonormal basis of the cone's span, which is the null space of the rows that are not separated
 * @param direction of length 1 and in the cone, with every separated row more than a tie above zero
 */
record Cone(double[][] span, double[] direction) {
    /** A row that the linear program lifts by less than this may owe it to that program's tolerances. */
    private static final double LIFTED = 1e-9;

    static Cone trivial(int dimension) {
        return new Cone(new double[0][], new double[dimension]);
    }

    static Cone of(List<Row> rows, int dimension, double tie, Kernels kernels) throws UndecidedException {
        double[][] fixed =
                rows.stream().filter(row -> !row.signed()).map(Row::x).toArray(double[][]::new);
        double[][] signed = rows.stream().filter(Row::signed).map(Row::x).toArray(double[][]::new);
        if (fixed.length == 0) {
            return new Search(signed, dimension, tie, kernels).run();
        }
        double[][] free = Span.pivoted(fixed, dimension, tie, index -> {}).complement();
        if (free.length == 0) {
            return trivial(dimension);
        }
        Cone reduced = new Search(outside(signed, free, tie), free.length, tie, kernels).run();
        return new Cone(Dense.times(reduced.span, free), Dense.combine(free, reduced.direction, dimension));
    }

    /** The rows in the coordinates of a basis, without those that have no part in it. */
    static double[][] outside(double[][] rows, double[][] basis, double tie) {
        return Arrays.stream(rows)
                .map(row -> Dense.times(basis, row))
                .filter(row -> Dense.norm(row) > tie)
                .toArray(double[][]::new);
    }

    /** The search among rows that all have a sign. */
    private record Search(double[][] a, int dimension, double tie, Kernels kernels) {
        Cone run() throws UndecidedException {
            Cone cone = byNewton(false);
            cone = cone != null ? cone : byNewton(true);
            return cone != null ? cone : byLinearPrograms();
        }

        private @Nullable Cone byNewton(boolean patient) {
            NewtonCertificate probe = NewtonCertificate.of(a, dimension, tie, kernels, patient);
            if (probe.overlap()) {
                return trivial(dimension);
            }
            double[][] rest = rowsWhere(probe.rising(), false);
            Span restSpan = Span.pivoted(rest, dimension, tie, index -> {});
            double[][] span = restSpan.complement();
            for (double[] candidate : probe.directions()) {
                Cone cone = verified(span, Dense.times(span, candidate), probe.rising());
                if (cone != null) {
                    return rest.length == 0
                                    || NewtonCertificate.of(
                                                    outside(rest, restSpan.vectors(), 0),
                                                    restSpan.rank(),
                                                    tie,
                                                    kernels,
                                                    true)
                                            .overlap()
                            ? cone
                            : null;
                }
            }
            return null;
        }

        /** Konis's (2007) program, repeated on the rows that are left until its dual proves that they overlap. */
        private Cone byLinearPrograms() throws UndecidedException {
            boolean[] separated = new boolean[a.length];
            double[][] rest = a;
            while (rest.length > 0) {
                LinearProgram program =
                        LinearProgram.solve(rest, Dense.combine(rest, Dense.filled(rest.length, 1), dimension));
                if (program.bound() <= tie * rest.length) {
                    break;
                }
                for (int i = 0; i < a.length; i++) {
                    separated[i] |=
                            Dense.dot(a[i], program.b()) > Math.max(Math.max(LIFTED, tie), -1000 * program.slack());
                }
                int before = rest.length;
                rest = rowsWhere(separated, false);
                if (rest.length == before) {
                    throw new UndecidedException("neither a direction nor overlap could be verified");
                }
            }
            double[][] span = Span.pivoted(rest, dimension, tie, index -> {}).complement();
            // Against the last axis, the rows (a, 1) give the direction that keeps them all farthest from zero.
            double[][] lifted = Arrays.stream(outside(rowsWhere(separated, true), span, 0))
                    .map(row -> Dense.join(Dense.unit(row), 1))
                    .toArray(double[][]::new);
            double[] deepest = NonNegativeLeastSquares.against(lifted, Dense.join(new double[span.length], 1), 0);
            Cone cone = verified(span, Arrays.copyOf(deepest, span.length), separated);
            if (cone == null) {
                throw new UndecidedException("the direction of separation failed its check");
            }
            return cone;
        }

        private @Nullable Cone verified(double[][] span, double[] coordinates, boolean[] separated) {
            double[] direction = Dense.unit(Dense.combine(span, coordinates, dimension));
            for (int i = 0; i < a.length; i++) {
                if (separated[i] && !(Dense.dot(a[i], direction) > tie)) {
                    return null;
                }
            }
            return new Cone(span, direction);
        }

        private double[][] rowsWhere(boolean[] marks, boolean value) {
            return IntStream.range(0, a.length)
                    .filter(i -> marks[i] == value)
                    .mapToObj(i -> a[i])
                    .toArray(double[][]::new);
        }
    }
}
