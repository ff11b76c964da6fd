package org.mescore.core.rows;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import org.mescore.core.kit.Dense;

/** Some rows of a model, all of positive weight. Arrays hold exactly {@link #rows()} values and never change. */
public final class Block implements Serializable {
    /** Enough rows to keep vector units busy, and few enough for a block to stay in the cache. */
    public static final int ROWS = 512;

    private static final long serialVersionUID = 1L;

    private final double[][] x;
    private final double[] y;
    private final double[] weight;
    private final double[] frequency;
    private final double[] offset;
    private final long[] number;
    private final double[][] extras;
    private final boolean unitWeights;

    private Block(
            double[][] x,
            double[] y,
            double[] weight,
            double[] frequency,
            double[] offset,
            long[] number,
            double[][] extras) {
        this.x = x;
        this.y = y;
        this.weight = weight;
        this.frequency = frequency;
        this.offset = offset;
        this.number = number;
        this.extras = extras;
        boolean unit = true;
        for (double w : weight) {
            unit &= w == 1;
        }
        unitWeights = unit;
    }

    private Block(Block like, double[][] x, double[] y, double[][] extras) {
        this.x = x;
        this.y = y;
        this.extras = extras;
        weight = like.weight;
        frequency = like.frequency;
        offset = like.offset;
        number = like.number;
        unitWeights = like.unitWeights;
    }

    /** A block of these arrays, each as the method of its name returns it. */
    public static Block of(
            double[][] x, double[] y, double[] weight, double[] frequency, double[] offset, long[] number) {
        return new Block(x, y, weight, frequency, offset, number, new double[0][]);
    }

    public int rows() {
        return y.length;
    }

    /** The working columns, as {@code [column][row]}. */
    public double[][] x() {
        return x;
    }

    /** The response; for a binomial row, the share of successes. */
    public double[] y() {
        return y;
    }

    /** One of the further columns that the model keeps with its response, such as a time. */
    public double[] extra(int index) {
        return extras[index];
    }

    /** The frequency times the number of trials. */
    public double[] weight() {
        return weight;
    }

    /** How many copies each row stands for. */
    public double[] frequency() {
        return frequency;
    }

    public double[] offset() {
        return offset;
    }

    /** The rows' numbers for the user. */
    public long[] number() {
        return number;
    }

    /** Whether every weight is 1. */
    public boolean unitWeights() {
        return unitWeights;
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
        return new Block(this, columns, y, extras);
    }

    public Block withResponse(double[] response) {
        return new Block(this, x, response, extras);
    }

    public Block withExtras(double[][] columns) {
        return new Block(this, x, y, columns);
    }

    /** The same rows as if they had these responses and weights, each being that many single trials. */
    public Block reweighted(double[] response, double[] weights) {
        return new Block(x, response, weights, weights, offset, number, extras);
    }

    /** These rows, then another block's. */
    public Block followedBy(Block other) {
        return new Block(
                joined(x, other.x),
                Dense.join(y, other.y),
                Dense.join(weight, other.weight),
                Dense.join(frequency, other.frequency),
                Dense.join(offset, other.offset),
                LongStream.concat(Arrays.stream(number), Arrays.stream(other.number))
                        .toArray(),
                joined(extras, other.extras));
    }

    private static double[][] joined(double[][] upper, double[][] lower) {
        double[][] columns = new double[upper.length][];
        Arrays.setAll(columns, j -> Dense.join(upper[j], lower[j]));
        return columns;
    }

    /** The rows whose index passes a test. */
    public Block filter(IntPredicate keep) {
        int[] passed = new int[rows()];
        int count = 0;
        for (int i = 0; i < passed.length; i++) {
            if (keep.test(i)) {
                passed[count++] = i;
            }
        }
        if (count == rows()) {
            return this;
        }
        int[] kept = Arrays.copyOf(passed, count);
        long[] numbers = new long[kept.length];
        Arrays.setAll(numbers, i -> number[kept[i]]);
        return new Block(
                chosen(x, kept),
                Dense.select(y, kept),
                Dense.select(weight, kept),
                Dense.select(frequency, kept),
                Dense.select(offset, kept),
                numbers,
                chosen(extras, kept));
    }

    private static double[][] chosen(double[][] all, int[] rows) {
        double[][] columns = new double[all.length][];
        Arrays.setAll(columns, j -> Dense.select(all[j], rows));
        return columns;
    }

    /** How many further columns the model keeps with its response. */
    public int extras() {
        return extras.length;
    }
}
