package org.mescore.core.internal.design;

import java.io.Serializable;
import java.util.Arrays;
import org.mescore.core.kit.Dense;

/**
 * The map β = Tγ from working coefficients γ to users' coefficients β of the columns that are not aliased.
 *
 * @param kept the indices, among all columns, of those that are not aliased
 * @param t upper triangular; the working design is XT
 * @param aliases for each aliased column, a combination of all columns that is zero in every row
 * @param precision the relative rounding error of the working columns
 * @param rounding see {@code Coordinates.rounding}
 */
public record Basis(int[] kept, double[][] t, double[][] aliases, double precision, double[] rounding)
        implements Serializable {
    public int rank() {
        return kept.length;
    }

    /** Returns T⁻¹β. */
    public double[] toWorking(double[] beta) {
        double[] gamma = new double[beta.length];
        for (int j = gamma.length - 1; j >= 0; j--) {
            gamma[j] = (beta[j] - Dense.dot(t[j], gamma, j + 1, gamma.length)) / t[j][j];
        }
        return gamma;
    }

    /** Returns T⁻¹', whose row j writes users' column j in working columns. */
    public double[][] userColumns() {
        double[][] rows = Dense.identity(rank());
        Arrays.setAll(rows, j -> toWorking(rows[j]));
        return rows;
    }
}
