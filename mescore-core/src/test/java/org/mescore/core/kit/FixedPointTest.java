package org.mescore.core.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FixedPointTest {
    private record Step(double[] step) implements FixedPoint.Correction {}

    private static FixedPoint.Result<Step> solve(DoubleUnaryOperator correction, double start) {
        return FixedPoint.solve(
                x -> new Step(new double[] {correction.applyAsDouble(x[0])}), new double[] {start}, 1e-12);
    }

    @Test
    void theCosinesFixedPointIsFound() {
        FixedPoint.Result<Step> end = solve(x -> Math.cos(x) - x, 5);
        assertThat(end.converged()).isTrue();
        assertThat(end.point()[0]).isCloseTo(0.7390851332151607, within(1e-12));
    }

    /** Plain steps would shrink the last error by a hundredth each, and take over two thousand. */
    @Test
    void mixingSolvesASlowLinearIterationInAFewSteps() {
        FixedPoint.Result<Step> end = FixedPoint.solve(
                x -> new Step(
                        new double[] {0.9 * (0.1 - x[0]), 0.2 * (0.2 - x[1]) + 0.1 * (0.1 - x[0]), 0.01 * (0.3 - x[2])
                        }),
                new double[3],
                1e-12);
        assertThat(end.point()).containsExactly(new double[] {0.1, 0.2, 0.3}, within(1e-10));
        assertThat(end.steps()).isLessThan(10);
    }

    @Test
    void aCorrectionThatOvershootsOrLeavesItsDomainIsDamped() {
        assertThat(solve(x -> 7 * (2 - x), 2.1).point()[0]).isCloseTo(2, within(1e-12));
        assertThat(solve(x -> -Math.log(100 * x), 0.5).point()[0]).isCloseTo(0.01, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.01, 0.01})
    void aZeroThatRepelsIsLeftForOneThatAttracts(double start) {
        assertThat(solve(x -> (x - x * x * x) / 2, start).point()[0]).isCloseTo(Math.signum(start), within(1e-11));
    }

    @Test
    void withoutAZeroOrAFiniteStartNothingConverges() {
        assertThat(solve(x -> 1 + Math.sin(x) / 2, 0).converged()).isFalse();
        assertThat(solve(Math::log, -1).converged()).isFalse();
    }
}
