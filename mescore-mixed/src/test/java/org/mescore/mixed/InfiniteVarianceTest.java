package org.mescore.mixed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.mescore.api.State;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.ModelData;

class InfiniteVarianceTest {
    /** Groups of two rows. */
    private static Mixed pairs(double[] y, double[] x) {
        ModelData data = ModelData.of("y", y)
                .withRandom(
                        List.of(new ModelData.RandomTerm(Sample.factor("g", y.length, i -> i / 2), true, List.of())));
        return new Mixed(Family.BINOMIAL, Link.LOGIT, x.length == 0 ? data : data.withColumn("x", x), 0);
    }

    private static InfiniteVariance limit(Mixed model) {
        return InfiniteVariance.of(model.rows(), model.rows().groupings().get(0))
                .orElseThrow();
    }

    private static double supremum(Mixed model) {
        return limit(model).supremum(limit(model).ordering().orElseThrow(), Penalty.Pin.NONE);
    }

    @Test
    void unanimousGroupsTendToOneTrialEach() {
        Mixed model = pairs(new double[] {1, 1, 0, 0, 0, 0, 0, 0}, new double[0]);
        assertThat(supremum(model)).isCloseTo(Math.log(0.25) + 3 * Math.log(0.75), within(1e-7));
        assertThat(model.variances().get(0).state()).isEqualTo(State.PLUS_INFINITY);
        assertThat(model.variances().get(0).reason()).contains("never varies");
    }

    @Test
    void pairsThatAllChangeOneWayTendToATrinomial() {
        double[] x = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
        Mixed model = pairs(new double[] {1, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0}, x);
        assertThat(supremum(model))
                .isCloseTo(Math.log(1 / 6.0) + 2 * Math.log(2 / 6.0) + 3 * Math.log(0.5), within(1e-7));
        assertThat(model.variances().get(0).state()).isEqualTo(State.PLUS_INFINITY);
        assertThat(model.variances().get(0).reason()).contains("order the outcomes");
    }

    @Test
    void oneReversedOrTiedPairMakesTheVarianceFinite() {
        double[] y = {1, 1, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0};
        for (double last : new double[] {1, 0}) {
            Mixed model = pairs(y, new double[] {0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, last});
            assertThat(limit(model).ordering()).isEmpty();
            assertThat(model.variances().get(0).state()).isEqualTo(State.FINITE);
        }
    }

    @Test
    void anOrderingThatFitsWorseThanAFiniteVarianceLeavesThatFinite() {
        Mixed model = pairs(
                new double[] {0, 1, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1},
                new double[] {0, 0.01, 5, 5.01, 2, 2.01, 8, 8.01, 3, 6, 1, 4});
        assertThat(limit(model).ordering()).isPresent();
        assertThat(supremum(model)).isLessThan(12 * Math.log(0.5));
        assertThat(model.variances().get(0).state()).isEqualTo(State.FINITE);
    }

    @Test
    void aCountOrAShareHasNoLimit() {
        for (Link link : List.of(Link.LOG, Link.LOGIT)) {
            Sample sample = Sample.of(link);
            Mixed model = sample.model(0, sample.term("g", Sample.G, true, false));
            assertThat(InfiniteVariance.of(
                            model.rows(), model.rows().groupings().get(0)))
                    .isEmpty();
        }
    }
}
