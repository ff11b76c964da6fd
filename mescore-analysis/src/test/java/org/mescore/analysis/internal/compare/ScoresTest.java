package org.mescore.analysis.internal.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScoresTest {
    @Test
    void scoresAreThoseWorkedByHand() {
        List<Accuracy.Case> cases = List.of(
                new Accuracy.Case(0.1, 0, 1),
                new Accuracy.Case(0.3, 1, 1),
                new Accuracy.Case(0.3, 0.5, 2),
                new Accuracy.Case(0.8, 1, 1));
        assertThat(Arrays.copyOf(Scores.of(cases, true, 0.95), 5))
                .containsExactly(
                        new double[] {
                            0.6,
                            0.8,
                            (0.01 + 2 * 0.49 + 0.09 + 0.04) / 5,
                            -Math.log(0.9 * 0.3 * 0.3 * 0.7 * 0.8) / 5,
                            5.0 / 6
                        },
                        within(1e-12));
    }
}
