package org.mescore.core.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CholeskyTest {
    /** LL' for L = [2; 6 1; −8 5 3]. The upper triangle is missing, since it must not be read. */
    private static final double[][] MATRIX = {{4}, {12, 37}, {-16, -43, 98}};

    private final Cholesky factor = Cholesky.of(MATRIX);

    @Test
    void factorsAMatrixWorkedByHand() {
        assertThat(factor.isRegular()).isTrue();
        assertThat(new double[] {factor.pivot(0), factor.pivot(1), factor.pivot(2)})
                .containsExactly(2, 1, 3);
        assertThat(factor.logDeterminant()).isCloseTo(Math.log(36), within(1e-14));
        assertThat(factor.stretch(new double[] {1, 2, 3})).containsExactly(-10, 17, 9);
        assertThat(factor.whiten(new double[] {2, 8, 11})).containsExactly(1, 2, 3);
        assertThat(factor.shrink(new double[] {-10, 17, 9})).containsExactly(new double[] {1, 2, 3}, within(1e-12));
        assertThat(factor.solve(new double[] {-20, -43, 192})).containsExactly(new double[] {1, 2, 3}, within(1e-12));
    }

    @Test
    void theInverseIsTheAdjugateOverTheDeterminant() {
        double[][] adjugate = {{1777, -488, 76}, {-488, 136, -20}, {76, -20, 4}};
        for (int i = 0; i < 3; i++) {
            assertThat(factor.inverse()[i]).containsExactly(Dense.scaled(adjugate[i], 1.0 / 36), within(1e-12));
        }
        assertThat(factor.variances()).containsExactly(new double[] {1777.0 / 36, 136.0 / 36, 4.0 / 36}, within(1e-12));
        assertThat(factor.inflation()).isCloseTo(4 * 1777.0 / 36, within(1e-10));
        assertThat(factor.covariance(new double[][] {{0, 1, -1}})[0][0]).isCloseTo(5, within(1e-12));
    }

    @Test
    void inflationIgnoresUnits() {
        assertThat(Cholesky.of(new double[][] {{1e-200}, {0.6, 1e200}}).inflation())
                .isCloseTo(1 / 0.64, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(doubles = {4, 3, 0, -1})
    void aMatrixThatIsNotDefiniteSaysSoAndStillGivesAnUphillStep(double corner) {
        Cholesky bad = Cholesky.of(new double[][] {{1}, {2, corner}});
        assertThat(bad.isRegular()).isFalse();
        assertThat(bad.logDeterminant()).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(bad.inflation()).isEqualTo(Double.POSITIVE_INFINITY);
        double[] gradient = {1, -1};
        assertThat(Dense.dot(gradient, bad.solve(gradient))).isPositive().isFinite();
        assertThat(Cholesky.of(Cholesky.definite(new double[][] {{1, 2}, {2, corner}}))
                        .isRegular())
                .isTrue();
    }
}
