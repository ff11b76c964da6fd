package org.mescore.core.internal.absorb;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;

/** The coordinates that some rows leave redundant. They are held at 0, so that every subset of rows keeps the same coordinates.
 *
 * @param rank how many are free
 * @param isExact false where three or more factors are too wide to factor, and the rank is only an upper bound
 */
record Redundancy(BitSet redundant, int rank, boolean isExact) {
    /** The most levels of the smaller factors together whose matrix is factored. */
    static final int WIDEST = 3000;

    /** A level or a column is redundant if less than this share of its sum of squares lies outside the earlier ones. */
    private static final double LEVEL = 1e-10;

    private static final double COLUMN = 1e-16;
    /** Among the columns themselves that share comes from a difference. */
    private static final double AMONG_COLUMNS = 1e-12;

    static Redundancy of(GroupedRows grouped, double[] rounding) {
        double[] ones = Dense.filled(grouped.rows, 1);
        BitSet redundant = new BitSet();
        SchurComplement levels = new SchurComplement(grouped, ones, redundant, false);
        IntStream.range(0, grouped.effects()).filter(k -> levels.totals[k] == 0).forEach(redundant::set);
        boolean factored = grouped.codes.length > 1 && grouped.others <= WIDEST;
        if (factored) {
            mark(
                    levels.remainder(),
                    Dense.scaled(Arrays.copyOfRange(levels.totals, grouped.levels, grouped.effects()), LEVEL),
                    new double[grouped.others],
                    redundant,
                    grouped.levels);
        } else {
            Arrays.stream(grouped.codes).forEach(own -> markComponents(grouped, own, redundant));
        }
        double[][] gram = new AbsorbedInformation(grouped, ones, redundant, isCheap(grouped)).remainder();
        double[] floors = new double[gram.length];
        Arrays.setAll(
                floors, j -> COLUMN * Dense.dot(grouped.columns[j], grouped.columns[j]) + AMONG_COLUMNS * gram[j][j]);
        mark(gram, floors, Dense.scaled(rounding, Math.sqrt(grouped.rows)), redundant, grouped.effects());
        return new Redundancy(
                redundant, grouped.size() - redundant.cardinality(), factored || grouped.codes.length <= 1);
    }

    /** Whether factoring the smaller factors' matrix costs less than iterating. */
    static boolean isCheap(GroupedRows grouped) {
        double pairs = IntStream.range(0, grouped.levels)
                .mapToDouble(g -> Math.pow(
                        Math.min(
                                grouped.others,
                                (double) grouped.codes.length * (grouped.starts[g + 1] - grouped.starts[g])),
                        2))
                .sum();
        return pairs / 2 + Math.pow(grouped.others, 3) / 6 <= 30.0 * grouped.rows + 1e7;
    }

    /** Two factors share one constant in each set of levels that rows connect. */
    private static void markComponents(GroupedRows grouped, int[] codes, BitSet redundant) {
        int[] parent = IntStream.range(0, grouped.others).toArray();
        BitSet present = new BitSet();
        for (int i = 0; i < grouped.rows; i++) {
            present.set(codes[i]);
            int one = root(parent, codes[i]);
            int two = root(parent, codes[grouped.starts[grouped.level[i]]]);
            parent[Math.max(one, two)] = Math.min(one, two);
        }
        present.stream().filter(k -> parent[k] == k).forEach(k -> redundant.set(grouped.levels + k));
    }

    private static int root(int[] parent, int start) {
        int at = start;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }

    /** Factors a lower triangle in place, and marks each row whose pivot is not above its floor, or the length of its stored errors. */
    private static void mark(double[][] lower, double[] floors, double[] errors, BitSet redundant, int first) {
        for (int i = 0; i < lower.length; i++) {
            Execution.checkInterrupt();
            for (int j = 0; j < i; j++) {
                lower[i][j] = redundant.get(first + j)
                        ? 0
                        : (lower[i][j] - Dense.dot(lower[i], lower[j], 0, j)) / lower[j][j];
                errors[i] += redundant.get(first + j) ? 0 : Math.abs(lower[i][j]) / lower[j][j] * errors[j];
            }
            double pivot = lower[i][i] - Dense.dot(lower[i], lower[i], 0, i);
            redundant.set(first + i, !(pivot > floors[i] + errors[i] * errors[i]));
            lower[i][i] = Math.sqrt(Math.max(0, pivot));
        }
    }

    /** Makes the redundant rows and columns of a lower triangle those of the identity; its row 0 is coordinate {@code first}. */
    static double[][] apply(double[][] lower, BitSet redundant, int first) {
        for (int k = redundant.nextSetBit(first) - first;
                k >= 0 && k < lower.length;
                k = redundant.nextSetBit(first + k + 1) - first) {
            Arrays.fill(lower[k], 0);
            for (int i = k; i < lower.length; i++) {
                lower[i][k] = i == k ? 1 : 0;
            }
        }
        return lower;
    }

    /** Sets the redundant entries of a vector to 0, in place. */
    static double[] clear(double[] v, BitSet redundant, int first) {
        for (int k = redundant.nextSetBit(first) - first;
                k >= 0 && k < v.length;
                k = redundant.nextSetBit(first + k + 1) - first) {
            v[k] = 0;
        }
        return v;
    }
}
