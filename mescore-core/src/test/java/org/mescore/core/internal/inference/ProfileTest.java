package org.mescore.core.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.mescore.api.Coefficient;
import org.mescore.api.ProfilePoint;
import org.mescore.api.State;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Expansion;

class ProfileTest {
    /** In two coordinates: a function of the first, less half the square of the second's distance from three times it. */
    private static Objective<Expansion> ridge(DoubleFunction<double[]> valueSlopeCurvature) {
        return x -> {
            double[] f = valueSlopeCurvature.apply(x[0]);
            double gap = x[1] - 3 * x[0];
            return Expansion.of(
                    x,
                    f[0] - gap * gap / 2,
                    new double[] {f[1] + 3 * gap, -gap},
                    new double[][] {{f[2] + 9}, {-3, 1}},
                    true);
        };
    }

    private static SliceMaximiser slicer(Objective<Expansion> objective, boolean unbounded) {
        return new SliceMaximiser(objective, new double[][] {{1, 0}}, new double[2], false, unbounded, null);
    }

    private static Profile profile(
            Objective<Expansion> objective, double top, double dispersion, State state, double error) {
        SliceMaximiser slicer = slicer(objective, state != State.FINITE);
        double[] point = {top, 3 * top};
        return new Profile(slicer, slicer.through(point, objective.at(point), false), dispersion, state, error);
    }

    @Test
    void aQuadraticGivesWaldsLimitsAndTest() {
        Profile profile =
                profile(ridge(b -> new double[] {-2 * (b - 3) * (b - 3), -4 * (b - 3), 4}), 3, 9, State.FINITE, 1.5);
        assertThat(profile.limit(-1, 2.5)).isCloseTo(3 - 2.5 * 1.5, within(1e-8));
        assertThat(profile.limit(1, 2.5)).isCloseTo(3 + 2.5 * 1.5, within(1e-8));
        assertThat(profile.statistic(0)).isCloseTo(4, within(1e-9));
    }

    @Test
    void aSkewedProfileCrossesWhereItsFormulaSays() {
        // One count of 2 with the mean exp(b): twice the drop is 2(μ − 2 − 2 log(μ/2)).
        Objective<Expansion> count = ridge(b -> new double[] {2 * b - Math.exp(b), 2 - Math.exp(b), Math.exp(b)});
        DoubleUnaryOperator statistic = b -> 2 * (Math.exp(b) - 2 - 2 * (b - Math.log(2)));
        Profile profile = profile(count, Math.log(2), 1, State.FINITE, Math.sqrt(0.5));
        for (double b : new double[] {-4, -0.5, 0.2, 1, 2.5}) {
            assertThat(profile.limit(b < Math.log(2) ? -1 : 1, Math.sqrt(statistic.applyAsDouble(b))))
                    .isCloseTo(b, within(1e-7));
        }
        assertThat(profile.statistic(0)).isCloseTo(statistic.applyAsDouble(0), within(1e-9));

        SliceMaximiser slicer = slicer(count, false);
        double[] top = {Math.log(2), 3 * Math.log(2)};
        Coefficient c =
                Coefficient.of("b", top[0], Math.sqrt(0.5)).withInference(profile.limit(-1, 2), profile.limit(1, 2), 0);
        assertThat(new ProfileCurve(slicer, slicer.through(top, count.at(top), false), 1).through(c, 2))
                .hasSize(15)
                .isSortedAccordingTo(Comparator.comparingDouble(ProfilePoint::value))
                .allSatisfy(point ->
                        assertThat(point.statistic()).isCloseTo(statistic.applyAsDouble(point.value()), within(1e-6)));
    }

    @Test
    void anInfiniteEstimateHasOneLimit() {
        // A count of 0: the drop is exp(b) itself.
        Profile profile = profile(
                ridge(b -> new double[] {-Math.exp(b), -Math.exp(b), Math.exp(b)}), -28, 1, State.MINUS_INFINITY, 1);
        assertThat(profile.limit(-1, 2)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(profile.limit(1, 2)).isCloseTo(Math.log(2), within(1e-7));
        assertThat(profile.statistic(0)).isCloseTo(2, within(1e-9));
    }
}
