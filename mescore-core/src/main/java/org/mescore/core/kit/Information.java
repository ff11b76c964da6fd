package org.mescore.core.kit;

import java.util.Arrays;

/**
 * A factored information matrix I = LL'. {@link Cholesky} is the dense one. A model whose matrix has structure, such as
 * the diagonal block of a factor with many levels, implements the abstract methods without forming it.
 */
public interface Information extends Metric {
    /** The number of rows of I. */
    int size();

    /** Whether I was positive definite in floating point. */
    boolean isRegular();

    /** Returns log det I, or −∞ if I is singular. */
    double logDeterminant();

    /** Returns L⁻¹v, whose squared length is the variance of the function v. */
    double[] whiten(double[] v);

    /** Returns L'v, whose length is that of the move v in standard errors. */
    double[] stretch(double[] v);

    /** Undoes {@link #stretch}, and so turns standard normal noise into a draw with the covariance I⁻¹. */
    double[] shrink(double[] z);

    /** The diagonal of I⁻¹. */
    double[] variances();

    /** The largest Iⱼⱼ(I⁻¹)ⱼⱼ: a condition number that ignores the coordinates' scales. Infinite if I is singular. */
    double inflation();

    /** The covariance CI⁻¹C' of some linear functions, one in each row of C. */
    default double[][] covariance(double[][] functions) {
        double[][] whitened = Arrays.stream(functions).map(this::whiten).toArray(double[][]::new);
        return Dense.times(whitened, Dense.transpose(whitened));
    }

    /** Returns L⁻¹ whole, as passes over dense rows take it. */
    default double[][] lowerInverse() {
        return Arrays.stream(Dense.identity(size())).map(this::shrink).toArray(double[][]::new);
    }
}
