package org.mescore.models.negbin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScoreMomentsTest {
    /** Summed count by count until the probability is below 1e-30, by mpmath 1.3 with 30 digits. */
    @ParameterizedTest
    @CsvSource({
        "0.01, 0.05, 0.001236395143224, 0.001342903113144",
        "0.5, 3, 0.615148730119, 0.8822054699896",
        "4, 0.7, 0.006708550108307, 0.0002126813802642",
        "0.02, 110, 589.7573196074, 39927.73496366",
        "0.3, 200, 5.846592047232, 38.92853917039",
        "0.001, 3000, 281249.9120884, 421628502.2091",
        "2, 60, 0.1497448379989, 0.09139580645553"
    })
    void theMomentsAreThoseOfASumOverEveryCount(double kappa, double mean, double second, double third) {
        for (boolean interpolates : new boolean[] {false, true}) {
            double[] found = new ScoreMoments(new Counts(kappa), interpolates).at(Math.log(mean));
            assertThat(found[0] / second).as("interpolated: %s", interpolates).isCloseTo(1, within(1e-5));
            assertThat(found[1] / third).as("interpolated: %s", interpolates).isCloseTo(1, within(1e-5));
        }
    }

    /** At κ = 0 the score is ((y − μ)² − y)/2, a Charlier polynomial, with the moments μ²/2 and μ³ + μ²/2. */
    @ParameterizedTest
    @ValueSource(doubles = {0.01, 1, 30})
    void poissonCountsHaveTheMomentsOfACharlierPolynomial(double mean) {
        double[] found = new ScoreMoments(new Counts(0), false).at(Math.log(mean));
        assertThat(found[0] / (mean * mean / 2)).isCloseTo(1, within(1e-10));
        assertThat(found[1] / (mean * mean * (mean + 0.5))).isCloseTo(1, within(1e-10));
    }
}
