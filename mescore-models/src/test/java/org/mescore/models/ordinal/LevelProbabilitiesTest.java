package org.mescore.models.ordinal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mescore.core.Link;
import org.mescore.models.Fits;

class LevelProbabilitiesTest {
    private static LevelProbabilities at(Link link, double eta, double... thresholds) {
        LevelProbabilities row = new LevelProbabilities(link, thresholds);
        row.at(eta, Math.exp(eta), 0, thresholds.length);
        return row;
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/level-probabilities.csv")
    void aLevelKeepsItsDigitsFarInEitherTail(Link link, double eta, int level, double log, double up, double down) {
        LevelProbabilities row = at(link, eta, -1, 0.5);
        Fits.assertClose(Fits.of(row.logProbability(level)), Fits.of(log), 1e-12);
        Fits.assertClose(Fits.of(row.up[level], row.down[level]), Fits.of(up, down), 1e-12);
        assertThat(Arrays.stream(row.probability).sum()).isCloseTo(1, within(1e-15));
    }

    /** The cuts are at F = 1/5, 1/2 and 3/4. */
    @Test
    void theLevelsThatRemainTakeInThoseThatAreRuledOut() {
        LevelProbabilities row = new LevelProbabilities(Link.LOGIT, Fits.of(-Math.log(4), 0, Math.log(3)));
        row.at(0, 1, 1, 3);
        assertThat(Arrays.copyOfRange(row.probability, 1, 4)).containsExactly(Fits.of(0.5, 0.25, 0.25), within(1e-15));
        assertThat(row.down[1]).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"LOGIT", "PROBIT", "CLOGLOG"})
    void thresholdsOutOfOrderGiveNoProbability(Link link) {
        assertThat(at(link, 0, 800, -900).logProbability(1)).isNaN();
        assertThat(at(link, 0, 0.5, -1).logProbability(1)).isNaN();
    }
}
