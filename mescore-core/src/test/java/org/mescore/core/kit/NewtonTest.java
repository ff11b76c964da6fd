package org.mescore.core.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class NewtonTest {
    private record Near(double value, double[] gradient, Metric metric, boolean isExact) implements Approximation {}

    /** −½(x − m)'A(x − m) for A = [2 1; 1 3] and m = (1, −2). */
    private static Near bowl(double[] x) {
        double[][] a = {{2, 1}, {1, 3}};
        double[] gap = {1 - x[0], -2 - x[1]};
        return new Near(-Dense.dot(gap, Dense.times(a, gap)) / 2, Dense.times(a, gap), Cholesky.of(a), true);
    }

    private static Near line(double value, double slope, double curvature) {
        return new Near(value, new double[] {slope}, v -> new double[] {v[0] / curvature}, true);
    }

    @Test
    void aQuadraticTakesOneStep() {
        Optimum<Near> top = Newton.maximize(NewtonTest::bowl, new double[] {5, 7}, Monitor.none());
        assertThat(top.converged()).isTrue();
        assertThat(top.iterations()).isEqualTo(1);
        assertThat(top.point()).containsExactly(new double[] {1, -2}, within(1e-12));
    }

    @Test
    void aFixedFunctionStaysFixed() {
        // On x + y = 3 the gradient is a multiple of (1, 1), which puts the top at m + 4(2, 1)/3.
        double[] start = {3, 0};
        Optimum<Near> top =
                Newton.maximize(NewtonTest::bowl, new double[][] {{1, 1}}, start, bowl(start), Monitor.none());
        assertThat(top.point()).containsExactly(new double[] {11.0 / 3, -2.0 / 3}, within(1e-12));
    }

    @Test
    void rosenbrocksValleyIsFollowedWithoutItsHessian() {
        Optimum<Near> top = Newton.maximize(
                x -> {
                    double wall = x[1] - x[0] * x[0];
                    return new Near(
                            -100 * wall * wall - (1 - x[0]) * (1 - x[0]),
                            new double[] {400 * x[0] * wall + 2 * (1 - x[0]), -200 * wall},
                            v -> Dense.scaled(v, 0.01),
                            false);
                },
                new double[] {-1.2, 1},
                Monitor.none());
        assertThat(top.converged()).isTrue();
        assertThat(top.curved()).isTrue();
        assertThat(top.point()).containsExactly(new double[] {1, 1}, within(1e-6));
    }

    @Test
    void aStepThatOvershootsOrLeavesTheDomainIsShortened() {
        // Plain Newton steps on −log cosh x diverge from beyond 1.09, and on log x − x leave the domain from beyond 2.
        assertThat(Newton.maximize(
                                x -> line(-Math.log(Math.cosh(x[0])), -Math.tanh(x[0]), Math.pow(Math.cosh(x[0]), -2)),
                                new double[] {6},
                                Monitor.none())
                        .point()[0])
                .isCloseTo(0, within(1e-8));
        assertThat(Newton.maximize(
                                x -> line(Math.log(x[0]) - x[0], 1 / x[0] - 1, 1 / (x[0] * x[0])),
                                new double[] {50},
                                Monitor.none())
                        .point()[0])
                .isCloseTo(1, within(1e-8));
    }

    @Test
    void aSupremumAtInfinityIsNoMaximumButItsValueCanBeHad() {
        Objective<Near> fading = x -> line(-Math.exp(-x[0]), Math.exp(-x[0]), Math.exp(-x[0]));
        assertThat(Newton.maximize(fading, new double[1], Monitor.none()).converged())
                .isFalse();
        Optimum<Near> flat = Newton.maximize(fading, new double[1], Monitor.untilFlat());
        assertThat(flat.converged()).isTrue();
        assertThat(flat.local().value()).isCloseTo(0, within(1e-10));
    }

    @Test
    void aStartOutsideTheDomainIsNotConverged() {
        assertThat(Newton.maximize(x -> line(Double.NaN, 0, 1), new double[1], Monitor.none())
                        .converged())
                .isFalse();
    }
}
