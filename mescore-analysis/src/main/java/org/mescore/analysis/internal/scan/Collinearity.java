package org.mescore.analysis.internal.scan;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Wording;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.Block;

/** Finds the markers that a model's other columns nearly determine, as a dosage of the same variant does. */
final class Collinearity {
    /** The share of a marker's variance below which too little is its own: a variance inflation of 50, plink2's bound. */
    private static final double LEAST = 0.02;

    /** A marker that keeps this share in a sample of the rows needs no look at the others. */
    private static final double AMPLE = 0.4;

    private static final int SAMPLE = 128;

    /** Some rows' places in the table and working columns, the intercept's leading, with their Gram matrix. */
    private record Projection(int[] places, double[][] rows, double[][] gram, Cholesky factor) {
        static Projection of(int[] places, double[][] rows) {
            double[][] gram = new double[rows[0].length][rows[0].length];
            Arrays.stream(rows).forEach(row -> add(gram, 1, row));
            return new Projection(places, rows, gram, Cholesky.of(gram));
        }

        private static void add(double[][] gram, double sign, double[] row) {
            for (int j = 0; j < row.length; j++) {
                Dense.add(gram[j], sign * row[j], row, 0, j + 1);
            }
        }

        /** The share of a marker's variance that lies outside the columns, among its calls; NaN if these rows cannot tell. */
        double outside(double[] values) {
            double[] cross = new double[gram.length];
            double[][] called = null;
            double squares = 0;
            for (int k = 0; k < places.length; k++) {
                double value = values[places[k]];
                if (Double.isNaN(value)) {
                    called = called != null
                            ? called
                            : Arrays.stream(gram).map(double[]::clone).toArray(double[][]::new);
                    add(called, -1, rows[k]);
                } else if (value != 0) {
                    Dense.add(cross, value, rows[k], 0, cross.length);
                    squares += value * value;
                }
            }
            Cholesky own = called == null ? factor : Cholesky.of(called);
            double spread = squares - cross[0] * cross[0] / (called == null ? gram : called)[0][0];
            return own.isRegular() && spread > 1e-9 * squares
                    ? (squares - Dense.dot(cross, own.solve(cross))) / spread
                    : Double.NaN;
        }
    }

    private final Projection all;
    private final Projection sample;

    /** The covariates of some rows, and the places of those in the table. */
    Collinearity(ModelData data, int[] places) {
        List<Block> blocks = data.withIntercept(true)
                .layOut(Arrays.stream(places).asDoubleStream().toArray())
                .rows()
                .collect((block, scratch, out) -> out.add(block));
        int[] at = blocks.stream()
                .flatMapToDouble(block -> Arrays.stream(block.y()))
                .mapToInt(place -> (int) place)
                .toArray();
        double[][] rows = blocks.stream()
                .flatMap(block -> Arrays.stream(Dense.transpose(block.x())))
                .toArray(double[][]::new);
        all = Projection.of(at, rows);
        int size = Math.min(at.length, Math.max(SAMPLE, 4 * rows[0].length));
        int[] chosen = IntStream.range(0, size)
                .map(k -> (int) ((long) k * at.length / size))
                .toArray();
        sample = Projection.of(Arrays.stream(chosen).map(k -> at[k]).toArray(), Dense.select(rows, chosen));
    }

    /** A warning about a marker that has one value for each row of the table. */
    Optional<String> warning(double[] values) {
        double share = sample.outside(values) > AMPLE ? 1 : all.outside(values);
        return share < LEAST
                ? Optional.of("The marker is nearly collinear with the covariates, which leave "
                        + Wording.rounded(100 * Math.max(0, share), 2)
                        + "% of its variance. Its estimate rests on that remainder, which may be only rounding.")
                : Optional.empty();
    }
}
