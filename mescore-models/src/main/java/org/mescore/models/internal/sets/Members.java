package org.mescore.models.internal.sets;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.mescore.api.InputException;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.Rows;

/**
 * The rows that take part, stratum by stratum, in the order that their model wants.
 *
 * @param x the working columns of all rows, row after row
 * @param at where each member's row starts in {@code x}
 * @param source each member's index in the model's data
 * @param copies how many rows each stands for
 * @param events how many of those are events
 * @param centres what was taken off each stratum's working columns
 */
public record Members(
        int width,
        double[] x,
        int[] at,
        int[] source,
        int[] stratum,
        long[] number,
        double[] offset,
        double[] copies,
        double[] events,
        Map<Integer, double[]> centres) {
    /** A stratum's centre is the median of so many of its values. */
    private static final int SAMPLE = 15;

    /** Gathers some rows of a layout, which holds the rows of positive weight and has their indices as its response. */
    static Members of(ModelData data, Rows rows, int[] order, int[] strata, double[] copies, double[] events) {
        int width = rows.columns() - 1;
        if ((long) order.length * width > Integer.MAX_VALUE - 8) {
            throw new InputException("The model has " + order.length + " rows of " + width
                    + " columns; it takes up to 2 billion values.");
        }
        int[] places = new int[data.rows()];
        Arrays.fill(places, -1);
        int[] at = new int[order.length];
        long[] numbers = new long[order.length];
        for (int k = 0; k < order.length; k++) {
            at[k] = k * width;
            places[order[k]] = at[k];
            numbers[k] = data.rowNumber(order[k]);
        }
        double[] x = new double[order.length * width];
        // Each row has a place of its own, so the blocks may be written on any thread.
        rows.sum(0, 0, (block, scratch, none) -> {
            double[][] columns = block.x();
            for (int i = 0; i < block.rows(); i++) {
                int place = places[(int) block.y()[i]];
                for (int j = 0; j < width && place >= 0; j++) {
                    x[place + j] = columns[j + 1][i];
                }
            }
        });
        Members members = new Members(
                width,
                x,
                at,
                order,
                RadixSort.select(strata, order),
                numbers,
                data.offset().map(offset -> Dense.select(offset, order)).orElseGet(() -> new double[order.length]),
                Dense.select(copies, order),
                Dense.select(events, order),
                new HashMap<>());
        if (data.strata().isPresent()) {
            members.centre();
        }
        return members;
    }

    /** Centres each stratum on values of its own. That changes no likelihood, and a column that is constant in it becomes 0. */
    private void centre() {
        for (int from = 0, to; from < size(); from = to) {
            to = end(from);
            double[] sample = new double[Math.min(SAMPLE, to - from)];
            double[] centre = new double[width];
            centres.put(stratum[from], centre);
            for (int j = 0; j < width; j++) {
                for (int k = 0; k < sample.length; k++) {
                    sample[k] = x[at[from + (int) ((long) k * (to - from) / sample.length)] + j];
                }
                Arrays.sort(sample);
                centre[j] = sample[(sample.length - 1) / 2];
                for (int i = from; i < to; i++) {
                    x[at[i] + j] -= centre[j];
                }
            }
        }
    }

    public int size() {
        return at.length;
    }

    /** Where the stratum that starts at a member ends. */
    public int end(int from) {
        int to = from + 1;
        while (to < size() && stratum[to] == stratum[from]) {
            to++;
        }
        return to;
    }

    /** Some members in another order, with other strata. They share these ones' columns. */
    Members select(int[] indices, int[] strata) {
        return new Members(
                width,
                x,
                RadixSort.select(at, indices),
                RadixSort.select(source, indices),
                RadixSort.select(strata, indices),
                Arrays.stream(indices).mapToLong(i -> number[i]).toArray(),
                Dense.select(offset, indices),
                Dense.select(copies, indices),
                Dense.select(events, indices),
                centres);
    }

    public double[] row(int i) {
        return Arrays.copyOfRange(x, at[i], at[i] + width);
    }

    /** The products of a range of members with a vector. */
    double[] times(double[] v, int from, int to) {
        double[] products = new double[to - from];
        int pairs = width & ~1;
        for (int i = from; i < to; i++) {
            int start = at[i];
            double even = pairs < width ? x[start + pairs] * v[pairs] : 0;
            double odd = 0;
            for (int j = 0; j < pairs; j += 2) {
                even += x[start + j] * v[j];
                odd += x[start + j + 1] * v[j + 1];
            }
            products[i - from] = even + odd;
        }
        return products;
    }

    /** The sum of the members from one on, each times its factor. */
    double[] combine(double[] factors, int from) {
        double[] sum = new double[width];
        int i = 0;
        for (; i + 3 < factors.length; i += 4) {
            int a = at[from + i];
            int b = at[from + i + 1];
            int c = at[from + i + 2];
            int d = at[from + i + 3];
            double fa = factors[i];
            double fb = factors[i + 1];
            double fc = factors[i + 2];
            double fd = factors[i + 3];
            for (int j = 0; j < width; j++) {
                sum[j] += (fa * x[a + j] + fb * x[b + j]) + (fc * x[c + j] + fd * x[d + j]);
            }
        }
        for (; i < factors.length; i++) {
            int start = at[from + i];
            for (int j = 0; j < width; j++) {
                sum[j] += factors[i] * x[start + j];
            }
        }
        return sum;
    }
}
