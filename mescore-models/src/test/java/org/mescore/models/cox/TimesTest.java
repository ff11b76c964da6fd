package org.mescore.models.cox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.InputException;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.models.Fits;

class TimesTest {
    @Test
    void startsAndStopsShareOneScaleOfRanks() {
        Times times = Times.of(ModelData.of("s", Fits.of(-1, 2, 0), Fits.of(2, 7, 2), Fits.of(1, 1, 0)));
        assertThat(times.values()).containsExactly(-1, 0, 2, 7);
        assertThat(times.entry()).containsExactly(0, 2, 1);
        assertThat(times.exit()).containsExactly(2, 3, 2);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0x1p-60, 1, 0x1p60})
    void onlyTimesThatDifferByRoundingAreTiedInAnyUnit(double unit) {
        Times times =
                Times.of(ModelData.of("s", Dense.scaled(Fits.of(0.1 + 0.2, 0.3, 0.3 + 1e-11, 0), unit), new double[4]));
        assertThat(times.exit()).containsExactly(1, 1, 2, 0);
        assertThat(times.entry()).containsOnly(-1);
    }

    @Test
    void aStopThatRoundsToItsStartIsRefusedByRow() {
        assertThatThrownBy(() -> Times.of(ModelData.of("s", Fits.of(0, 0.3), Fits.of(1, 0.1 + 0.2), Fits.of(1, 1))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("row 2");
    }

    @Test
    void aNegativeTimeWithoutAStartIsRefused() {
        assertThatThrownBy(() -> Times.of(ModelData.of("s", Fits.of(1, -2), Fits.of(1, 1))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("must not be negative");
    }
}
