package org.mescore.mixed;

import java.util.Arrays;
import java.util.Optional;
import org.mescore.core.kit.Dense;

/**
 * Where the factor L of a sparse matrix M = LDL' has entries, with the unknowns eliminated in their order. M is a diagonal plus one
 * dense block for each data row. A column lists its rows from the last up to the diagonal, so that dense columns line up.
 */
final class SparsePattern {
    private final int[][] rows;

    private SparsePattern(int[][] rows) {
        this.rows = rows;
    }

    /**
     * The pattern, unless a column would have more than so many entries below its diagonal.
     *
     * @param unknowns as {@code [slot][data row]}, ascending in the slots
     */
    static Optional<SparsePattern> of(int size, int[][] unknowns, int most) {
        // Eliminating an unknown links all its neighbours, so a block need be listed only under its earliest unknown.
        int[] firstBlock = filled(size);
        int[] nextBlock = new int[unknowns[0].length];
        for (int i = 0; i < nextBlock.length; i++) {
            nextBlock[i] = firstBlock[unknowns[0][i]];
            firstBlock[unknowns[0][i]] = i;
        }
        int[] firstChild = filled(size);
        int[] nextChild = new int[size];
        int[] seen = filled(size);
        int[] found = new int[size];
        int[][] rows = new int[size][];
        for (int j = 0; j < size; j++) {
            seen[j] = j;
            found[0] = j;
            int count = 1;
            for (int i = firstBlock[j]; i >= 0; i = nextBlock[i]) {
                for (int[] slot : unknowns) {
                    count = note(slot[i], j, seen, found, count);
                }
            }
            for (int child = firstChild[j]; child >= 0; child = nextChild[child]) {
                for (int a = 0; a < rows[child].length - 1; a++) {
                    count = note(rows[child][a], j, seen, found, count);
                }
            }
            if (count - 1 > most) {
                return Optional.empty();
            }
            Arrays.sort(found, 0, count);
            rows[j] = new int[count];
            for (int a = 0; a < count; a++) {
                rows[j][a] = found[count - 1 - a];
            }
            if (count > 1) {
                nextChild[j] = firstChild[found[1]];
                firstChild[found[1]] = j;
            }
        }
        return Optional.of(new SparsePattern(rows));
    }

    private static int[] filled(int size) {
        int[] none = new int[size];
        Arrays.fill(none, -1);
        return none;
    }

    private static int note(int row, int column, int[] seen, int[] found, int count) {
        if (seen[row] == column) {
            return count;
        }
        seen[row] = column;
        found[count] = row;
        return count + 1;
    }

    /** The place of a row in a column that has it. */
    int place(int column, int row) {
        int[] own = rows[column];
        int low = 0;
        int high = own.length - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (own[middle] > row) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** A matrix of this pattern, column by column, with one value on its diagonal. */
    double[][] diagonal(double value) {
        double[][] matrix = new double[rows.length][];
        for (int j = 0; j < rows.length; j++) {
            matrix[j] = new double[rows[j].length];
            matrix[j][rows[j].length - 1] = value;
        }
        return matrix;
    }

    /** Finds a column's rows up to its entry a in the column of that entry's row, which has them all. */
    private void locate(int[] own, int a, int[] places) {
        int[] other = rows[own[a]];
        boolean unbroken = other[0] - own[a] == other.length - 1;
        int at = 0;
        for (int b = 0; b <= a; b++) {
            at = unbroken ? other[0] - own[b] : at;
            while (other[at] != own[b]) {
                at++;
            }
            places[b] = at;
        }
    }

    /** Turns a matrix into L with D on its diagonal, and returns its log-determinant; NaN unless it is positive definite. */
    double factor(double[][] matrix) {
        int[] places = new int[rows.length];
        double log = 0;
        for (int j = 0; j < rows.length; j++) {
            int[] own = rows[j];
            double[] column = matrix[j];
            double pivot = column[own.length - 1];
            if (!(pivot > 0)) {
                return Double.NaN;
            }
            log += Math.log(pivot);
            for (int a = own.length - 2; a >= 0; a--) {
                double[] target = matrix[own[a]];
                double multiple = column[a] / pivot;
                if (target.length == a + 1) {
                    Dense.add(target, -multiple, column, 0, a + 1);
                } else {
                    locate(own, a, places);
                    for (int b = 0; b <= a; b++) {
                        target[places[b]] -= multiple * column[b];
                    }
                }
                column[a] = multiple;
            }
        }
        return log;
    }

    /** Returns M⁻¹v from M's factor. */
    double[] solve(double[][] factor, double[] v) {
        double[] x = v.clone();
        for (int j = 0; j < rows.length; j++) {
            int last = rows[j].length - 1;
            for (int a = 0; a < last; a++) {
                x[rows[j][a]] -= factor[j][a] * x[j];
            }
            x[j] /= factor[j][last];
        }
        for (int j = rows.length - 1; j >= 0; j--) {
            double sum = x[j];
            for (int a = 0; a < rows[j].length - 1; a++) {
                sum -= factor[j][a] * x[rows[j][a]];
            }
            x[j] = sum;
        }
        return x;
    }

    /** The entries of M⁻¹ that lie in the pattern, by the recursion of Takahashi, Fagan and Chin (1973). */
    double[][] inverse(double[][] factor) {
        int[] places = new int[rows.length];
        double[][] inverse = diagonal(0);
        for (int j = rows.length - 1; j >= 0; j--) {
            int[] own = rows[j];
            double[] lower = factor[j];
            double[] column = inverse[j];
            int last = own.length - 1;
            for (int a = 0; a < last; a++) {
                double[] known = inverse[own[a]];
                if (known.length == a + 1) {
                    column[a] -= Dense.dot(known, lower, 0, a + 1);
                    Dense.add(column, -lower[a], known, 0, a);
                } else {
                    locate(own, a, places);
                    double sum = known[places[a]] * lower[a];
                    for (int b = 0; b < a; b++) {
                        sum += known[places[b]] * lower[b];
                        column[b] -= known[places[b]] * lower[a];
                    }
                    column[a] -= sum;
                }
            }
            column[last] = 1 / lower[last] - Dense.dot(lower, column, 0, last);
        }
        return inverse;
    }
}
