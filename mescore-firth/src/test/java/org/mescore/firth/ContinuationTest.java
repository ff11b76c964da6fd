package org.mescore.firth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;

class ContinuationTest {
    private static Continuation.End follow(DoubleBinaryOperator equation, double start) {
        return Continuation.follow(
                new Continuation.Path() {
                    @Override
                    public double[] at(double[] x, double t) {
                        return new double[] {equation.applyAsDouble(x[0], t)};
                    }

                    @Override
                    public Cholesky metric(double[] x) {
                        return Cholesky.of(Dense.identity(1));
                    }

                    @Override
                    public boolean isFar(double[] x) {
                        return Math.abs(x[0]) > 100;
                    }
                },
                new double[] {start});
    }

    @Test
    void aCurveThatTurnsBackTwiceIsFollowedToItsEnd() {
        // x³ − 3x runs from −18 at x = −3 to 18 at x = 3, and falls between −1 and 1.
        Continuation.End end = follow((x, t) -> x * x * x - 3 * x - 18 * (2 * t - 1), -3);
        assertThat(end.outcome()).isEqualTo(Continuation.Outcome.ARRIVED);
        assertThat(end.point()[0]).isCloseTo(3, within(1e-4));
    }

    @Test
    void aRootThatGoesToInfinityOnTheWayRunsOff() {
        assertThat(follow((x, t) -> x * (1 - 2 * t) - 1, 1).outcome()).isEqualTo(Continuation.Outcome.RAN_OFF);
    }
}
