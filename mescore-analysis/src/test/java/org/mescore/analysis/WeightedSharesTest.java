package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Fit;
import org.mescore.contract.Sample;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;
import org.mescore.data.TableReader;

/** Files that give errors far too small if they are misread. Figures are R's. */
class WeightedSharesTest {
    private static Table read(String text) {
        return TableReader.automatic()
                .read(new ByteArrayInputStream(text.replace(' ', '\n').getBytes(StandardCharsets.UTF_8)), "t");
    }

    @Test
    void roundedSharesKeepTheirTrials() {
        Analysis analysis = Analysis.of(
                        read("trt,n,p 0,120,0.21 0,150,0.35 0,90,0.28 1,130,0.31 1,110,0.45 1,140,0.33"), "p ~ trt")
                .withWeights("n");
        assertThat(analysis.withModel("quasibinomial")
                        .fit()
                        .result()
                        .coefficient("trt")
                        .stdError())
                .isCloseTo(0.277, within(5e-4));
        assertThatThrownBy(analysis::fit).hasMessageContaining("If the shares are rounded");
    }

    @Test
    void ratesWithWeightsAsCopiesAreWarnedOf() {
        assertThat(Analysis.of(read("trt,py,rate 0,1000,0.010 0,2000,0.020 1,1000,0.015 1,2000,0.028"), "rate ~ trt")
                        .withWeights("py")
                        .withModel("quasipoisson")
                        .fit()
                        .result()
                        .warnings())
                .anyMatch(warning -> warning.contains("If they are its exposures"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Total,no,22,210 Total,yes,37,190",
                "Persons,no,22,210 Persons,yes,37,190 F,All,28,200 M,All,31,200 Persons,All,59,400"
            })
    void theMarginsOfACrossTableAreLeftOut(String margins) {
        Fit fit = Analysis.of(
                        read("sex,smoke,cases,n F,no,10,100 F,yes,18,100 M,no,12,110 M,yes,19,90 " + margins),
                        "cbind(cases, n - cases) ~ smoke")
                .fit()
                .result();
        assertThat(fit.observations()).isEqualTo(4);
        assertThat(fit.coefficient("smokeyes").stdError())
                .isCloseTo(Math.sqrt(1.0 / 22 + 1.0 / 188 + 1.0 / 37 + 1.0 / 153), within(1e-8));
    }

    @Test
    void aCodeInAConditionIsPointedOutAndACurveHasNoEmptyGroup() {
        Sample sample = Sample.random(4, 300, 3);
        double[][] x = Dense.transpose(sample.x());
        x[1][0] = -99;
        Analysis analysis = Analysis.of(
                Table.of(Column.of("y", sample.y()), Column.of("x", x[0]), Column.of("age", x[1])), "y ~ poly(x, 2)");
        assertThat(analysis.fit().result().warnings()).isEmpty();
        assertThat(analysis.where("age < 2").fit().result().warnings())
                .anyMatch(warning -> warning.contains("age=-99"));
    }
}
