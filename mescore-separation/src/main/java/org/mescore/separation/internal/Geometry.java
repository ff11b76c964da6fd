package org.mescore.separation.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.mescore.core.internal.design.Basis;
import org.mescore.core.internal.design.Scaling;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.Block;

/**
 * Coordinates in which ties can be told from gaps. Each column is divided by its typical size and each row by its
 * length, which changes no cone and takes the sting out of outliers.
 *
 * @param factors what each working column is multiplied by
 * @param tie a row this close to a hyperplane lies on it
 */
record Geometry(double[] factors, double tie) implements Serializable {
    /** Decimal data that is tied on paper differs by about 1e-16; this leaves room for that error to grow. */
    private static final double TIE = 1e-11;

    /** Where the design itself carries more rounding, the tie is this multiple of it. */
    private static final double HEADROOM = 100;

    private static final int TYPICAL_OF = 15;

    static Geometry of(Basis basis, List<Row> sample) {
        double[] factors = new double[basis.rank()];
        double noise = basis.precision();
        double[] sizes = new double[sample.size()];
        for (int j = 0; j < factors.length; j++) {
            int count = 0;
            for (Row row : sample) {
                sizes[count] = Math.abs(row.x()[j]);
                count += sizes[count] > HEADROOM * basis.precision() ? 1 : 0;
            }
            double[] some = new double[Math.min(count, TYPICAL_OF)];
            for (int k = 0; k < some.length; k++) {
                some[k] = sizes[(int) ((long) k * count / some.length)];
            }
            factors[j] = count == 0 ? 1 : 1 / Scaling.median(some);
            noise = Math.max(
                    noise, Math.ulp(1.0) * Math.min(Math.abs(basis.t()[0][j]) * factors[j], j == 0 ? 0 : 1 / TIE));
        }
        return new Geometry(factors, Math.max(TIE, HEADROOM * noise));
    }

    /** A direction's working coefficients; also a working row's or a functional's coordinates here. */
    double[] scale(double[] vector) {
        return Dense.elementwise(vector, factors);
    }

    /** A working row, already times its sign, in these coordinates. */
    Row place(Row working) {
        return new Row(Dense.unit(scale(working.x())), working.signed(), working.violation());
    }

    /** A block's row times its sign, in working coordinates. */
    static Row working(Block block, int i, int sign, double violation) {
        return new Row(sign < 0 ? Dense.scaled(block.row(i), -1) : block.row(i), sign != 0, violation);
    }

    /** Sets {@code out} to the squared length of each of a block's rows, before they are normalised. */
    void squaredLengths(Block block, double[] out) {
        int rows = block.rows();
        Arrays.fill(out, 0, rows, 0);
        for (int j = 0; j < factors.length; j++) {
            double[] column = block.x()[j];
            double square = factors[j] * factors[j];
            for (int i = 0; i < rows; i++) {
                out[i] += square * column[i] * column[i];
            }
        }
    }
}
