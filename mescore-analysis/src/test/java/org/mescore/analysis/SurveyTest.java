package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.TermTest;
import org.mescore.core.Family;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** The values are those of svyglm, svycoxph and regTermTest, from R's survey package. */
class SurveyTest {
    private static final Table HOUSEHOLDS = AnalysisTest.example("households");

    private static Analysis ofRows(String formula) {
        return Analysis.of(HOUSEHOLDS, formula)
                .withWeights("w")
                .withWeightType(WeightType.SAMPLING)
                .withSurveyStrata("region");
    }

    private static Analysis ofUnits(String formula) {
        return ofRows(formula).withClusters("unit");
    }

    private static Fit assertErrors(Analysis analysis, double degrees, double... errors) {
        Fit fit = analysis.fit().result();
        assertThat(fit.coefficients().stream()
                        .mapToDouble(Coefficient::stdError)
                        .toArray())
                .containsExactly(errors, within(1e-7));
        assertThat(fit.degreesOfFreedom()).isEqualTo(degrees);
        return fit;
    }

    @Test
    void unitsAreNumberedWithinTheirStrata() {
        Fit fit = assertErrors(ofUnits("y ~ x"), 16, 0.09124585, 0.12143014);
        assertThat(fit.clusters()).isEqualTo(24);
        assertThat(fit.coefficient("x").pValue()).isCloseTo(0.00045190280, within(1e-9));
        assertThat(fit.notes())
                .anyMatch(note -> note.contains("clusters of unit") && note.contains("strata of region"));
        assertErrors(ofUnits("x ~ y").withFamily(Family.GAUSSIAN), 16, 0.06459676, 0.10559152);
        assertErrors(ofUnits("Surv(exp(x), y) ~ I(w > 150)"), 16, 0.20420778);
    }

    @Test
    void rowsThatAreLeftOutStayInTheDesign() {
        assertErrors(ofUnits("y ~ x").where("!(region == 2 & unit == 1) & x > -1"), 15, 0.17498119, 0.17811696);
        assertErrors(ofRows("y ~ x").where("x > 0"), 167, 0.28185106, 0.30692006);
    }

    @Test
    void aJointTestIsTheAdjustedWaldTest() {
        TermTest test = ofUnits("y ~ cut(x, c(-9, -0.5, 0.5, 9))")
                .fit()
                .result()
                .termTests()
                .get(0);
        assertThat(test.denominatorDegrees()).isEqualTo(15);
        assertThat(test.pValue()).isCloseTo(Math.pow(1 + 2 * 9.084681828 / 16, -7.5), within(1e-8));
    }

    @Test
    void aStratumOfOneUnitIsRefusedByName() {
        Table lonely = Table.of(
                Column.of("y", 0, 1, 0, 1, 1),
                Column.of("s", List.of("a", "a", "b", "b", "c")),
                Column.of("u", 1, 2, 1, 1, 1));
        Analysis analysis = Analysis.of(lonely, "y ~ 1").withSurveyStrata("s");
        assertThatThrownBy(analysis::fit).hasMessageContaining("only one row in 'c'");
        assertThatThrownBy(analysis.withClusters("u")::fit).hasMessageContaining("'b' and 'c'");
        assertThatThrownBy(ofUnits("y ~ x").where("unit == 1")::fit).hasMessageContaining("no degrees of freedom");
    }

    @Test
    void weightsThatStayFrequenciesAreWarnedOf() {
        assertThat(ofUnits("y ~ x")
                        .withWeightType(WeightType.FREQUENCY)
                        .fit()
                        .result()
                        .warnings())
                .anyMatch(warning -> warning.contains("as frequencies"));
    }
}
