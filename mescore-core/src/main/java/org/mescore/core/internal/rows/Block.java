package org.mescore.core.internal.rows;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mescore.core.internal.linalg.Dense;

/**
 * Some rows of a regression, all of positive weight. Arrays hold exactly {@link #rows()} values and never change.
 *
 * @param x the working columns, as {@code [column][row]}
 * @param y the response; for a binomial row, the share of successes
 * @param weight the frequency times the number of trials
 * @param unitWeights whether every weight is 1
 * @param number the rows' numbers for the user
 */
public record Block(
        double[][] x,
        double[] y,
        double[] weight,
        double[] frequency,
        double[] offset,
        long[] number,
        boolean unitWeights)
        implements Serializable {
    /** Enough rows to keep vector units busy, and few enough for a block to stay in the cache. */
    public static final int ROWS = 512;

    public static Block of(
            double[][] x, double[] y, double[] weight, double[] frequency, double[] offset, long[] number) {
        boolean unit = true;
        for (double w : weight) {
            unit &= w == 1;
        }
        return new Block(x, y, weight, frequency, offset, number, unit);
    }

    public int rows() {
        return y.length;
    }

    /** One row of the working design. */
    public double[] row(int i) {
        double[] row = new double[x.length];
        for (int j = 0; j < row.length; j++) {
            row[j] = x[j][i];
        }
        return row;
    }

    public Block withColumns(double[][] columns) {
        return new Block(columns, y, weight, frequency, offset, number, unitWeights);
    }

    public Block withResponse(double[] response) {
        return new Block(x, response, weight, frequency, offset, number, unitWeights);
    }

    /** The same rows as if they had these responses and weights, each being that many single trials. */
    public Block reweighted(double[] response, double[] weights) {
        return of(x, response, weights, weights, offset, number);
    }

    /** These rows, then another block's. */
    public Block followedBy(Block other) {
        double[][] columns = new double[x.length][];
        Arrays.setAll(columns, j -> Dense.join(x[j], other.x[j]));
        long[] numbers = LongStream.concat(Arrays.stream(number), Arrays.stream(other.number))
                .toArray();
        return of(
                columns,
                Dense.join(y, other.y),
                Dense.join(weight, other.weight),
                Dense.join(frequency, other.frequency),
                Dense.join(offset, other.offset),
                numbers);
    }

    /** The rows whose index passes a test. */
    public Block filter(IntPredicate keep) {
        int[] kept = IntStream.range(0, rows()).filter(keep).toArray();
        if (kept.length == rows()) {
            return this;
        }
        double[][] columns = new double[x.length][];
        Arrays.setAll(columns, j -> Dense.select(x[j], kept));
        long[] numbers = new long[kept.length];
        Arrays.setAll(numbers, i -> number[kept[i]]);
        return of(
                columns,
                Dense.select(y, kept),
                Dense.select(weight, kept),
                Dense.select(frequency, kept),
                Dense.select(offset, kept),
                numbers);
    }
}
