package org.mescore.core.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mescore.contract.internal.Textbook.assertClose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mescore.api.Interval;
import org.mescore.contract.internal.Textbook;

class ResidualsTest {
    @Test
    void aCircleMeetsALineInStepsNoLongerThanAllowed() {
        List<Double> lengths = new ArrayList<>();
        Optimum<Residuals.Point> root = new Residuals(
                        x -> new double[] {x[0] * x[0] + x[1] * x[1] - 25, 3 * x[1] - 4 * x[0]},
                        x -> new double[][] {{2 * x[0], 2 * x[1]}, {-4, 3}},
                        0.5)
                .solve(new double[] {1, 0.5}, (iteration, point, local, step, distance) -> {
                    lengths.add(Math.max(Math.abs(step[0]), Math.abs(step[1])));
                    return false;
                });
        assertThat(root.point()).containsExactly(new double[] {3, 4}, within(1e-11));
        assertThat(Collections.max(lengths)).isCloseTo(0.5, within(1e-15));
    }

    @Test
    void redundantEquationsInMoreUnknownsLeadToTheNearestRoot() {
        Optimum<Residuals.Point> root = new Residuals(
                        x -> new double[] {x[0] + 2 * x[1] - 5, 100 * (x[0] + 2 * x[1] - 5)},
                        x -> new double[][] {{1, 2, 0}, {100, 200, 0}},
                        10)
                .solve(new double[] {0, 0, 7}, Monitor.none());
        assertThat(root.point()).containsExactly(new double[] {1, 2, 7}, within(1e-12));
    }

    @Test
    void contradictoryEquationsEndAtLeastSquaresAndStayFar() {
        Optimum<Residuals.Point> end = new Residuals(
                        x -> new double[] {x[0] - 1, 2 * (x[0] - 6)}, x -> new double[][] {{1}, {2}}, 10)
                .solve(new double[1], Monitor.none());
        assertThat(end.point()[0]).isCloseTo(5, within(1e-12));
        assertThat(end.local().distance()).isCloseTo(4, within(1e-12));
    }

    @Test
    void anEquationThatOnlyFadesIsNeverNearItsRoot() {
        Residuals fading =
                new Residuals(x -> new double[] {Math.exp(-x[0])}, x -> new double[][] {{-Math.exp(-x[0])}}, 1);
        assertThat(fading.solve(new double[1], Monitor.none()).local().distance())
                .isCloseTo(1, within(1e-12));
    }

    @Test
    void aSmallRowCountsAsMuchAsALargeOne() {
        assertThat(Residuals.rowSpace(new double[][] {{1e9, 0, 0}, {0, 1e-12, 0}, {1, 1, 0}}, 3).length)
                .isEqualTo(2);
    }

    @Test
    void differencesHaveARowForEachEquationAndStayInsideTheRanges() {
        double[][] jacobian = Residuals.differences(
                x -> new double[] {x[0] * x[0] * x[1], Math.sin(x[0]), x[1] > 0 ? 3 * x[1] : Double.NaN},
                new double[] {2, 1e-12},
                new double[] {1, 1},
                List.of(Interval.ALL, new Interval(0, 1)));
        assertClose(
                Arrays.stream(jacobian).flatMapToDouble(Arrays::stream).toArray(),
                new double[] {4e-12, 4, Math.cos(2), 0, 0, 3},
                Textbook.DIFFERENCED);
    }
}
