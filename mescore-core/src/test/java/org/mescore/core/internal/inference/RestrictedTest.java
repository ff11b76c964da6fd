package org.mescore.core.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mescore.contract.internal.Textbook.assertClose;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mescore.contract.internal.Textbook;
import org.mescore.core.kit.Metric;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;

/** Σ nⱼ log xⱼ − Σ xⱼ, whose maximum where some xⱼ have the sum t gives each of them its share nⱼ/Σn of t. */
class RestrictedTest {
    private static final double[] COUNTS = {2, 6, 5, 3};
    private static final double[][] SUMS = {{1, 1, 0, 0}, {0, 0, 1, 1}};

    private static Expansion at(double[] x) {
        return Expansion.of(
                x,
                IntStream.range(0, 4)
                        .mapToDouble(j -> COUNTS[j] * Math.log(x[j]) - x[j])
                        .sum(),
                Textbook.vector(4, j -> COUNTS[j] / x[j] - 1),
                IntStream.range(0, 4)
                        .mapToObj(j -> Textbook.vector(4, k -> j == k ? COUNTS[j] / (x[j] * x[j]) : 0))
                        .toArray(double[][]::new),
                true);
    }

    @Test
    void fixedSumsAreSharedOutAndOtherCoordinatesAreFree() {
        double[] start = {3.5, 0.5, 1, 15};
        Optimum<Expansion> both = Newton.maximize(RestrictedTest::at, SUMS, start, at(start), Monitor.none());
        assertThat(both.converged()).isTrue();
        assertClose(both.point(), new double[] {1, 3, 10, 6}, 1e-8);
        assertClose(
                Newton.maximize(RestrictedTest::at, new double[][] {SUMS[0]}, start, at(start), Monitor.none())
                        .point(),
                new double[] {1, 3, 5, 3},
                1e-8);
    }

    /** The profile of each sum is 8 log t − t, with the slope 8/t − 1 and the variance t²/8. */
    @Test
    void aRestrictedMaximumKnowsItsProfilesSlopeCurvatureAndPath() {
        Restricted.Point top = new Restricted(RestrictedTest::at, SUMS).at(new double[] {1, 3, 10, 6});
        assertThat(top.gradient()).containsExactly(new double[4], within(1e-14));
        assertClose(top.slopes(), new double[] {1, -0.5}, Textbook.ROUNDING);
        assertClose(top.variance().solve(new double[] {1, 1}), new double[] {8.0 / 16, 8.0 / 256}, Textbook.ROUNDING);
        assertClose(top.move(new double[] {4, -8}), new double[] {1, 3, -5, -3}, Textbook.ROUNDING);
    }

    @Test
    void aMetricAlongARestrictionTakesTheBestStepThatKeepsIt() {
        Metric along = at(new double[] {1, 3, 10, 6}).metric().along(SUMS);
        // Along (1, −1, 0, 0) the slope is 1 and the curvature 2 + 2/3.
        assertClose(along.solve(new double[] {1, 0, 7, 7}), new double[] {0.375, -0.375, 0, 0}, Textbook.ROUNDING);
    }
}
