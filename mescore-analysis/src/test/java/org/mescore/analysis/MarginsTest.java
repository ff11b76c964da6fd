package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Margin;
import org.mescore.api.Settings;
import org.mescore.core.Link;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** The values are from standardisation in R, over glm, nnet's multinom and ordinal's clm, with gradients from numDeriv. */
class MarginsTest {
    private static final Table CLINICS = AnalysisTest.example("clinics");
    private static final Table LEVELS = RobustErrorsTest.with(
            "k",
            i -> 1
                    + CLINICS.column("y").numbers()[i]
                    + CLINICS.column("year").numbers()[i]
                            % 2
                            * (CLINICS.column("clinic").numbers()[i] % 2));

    @ParameterizedTest
    @ValueSource(strings = {"y ~ age + treated + factor(clinic)", "y ~ age + treated | clinic"})
    void emptyLevelsDoNotInflateTheRisks(String formula, @TempDir Path folder) {
        Analysis analysis = Analysis.of(CLINICS, formula).withMargins("treated");
        FittedModel model = analysis.withSettings(Settings.defaults().withIntervals(Intervals.WALD))
                .fit();
        Margin margin = model.result().margins().get(0);
        assertThat(new double[] {
                    margin.means().get(0).estimate(),
                    margin.means().get(1).estimate(),
                    margin.difference().estimate(),
                    margin.difference().stdError()
                })
                .containsExactly(
                        new double[] {0.078721370127, 0.247547470854, 0.168826100727, 0.038448973808}, within(1e-8));
        model.save(folder.resolve("m.json"));
        assertThat(Model.load(folder.resolve("m.json")).result().margins()).containsExactly(margin);
        assertThat(analysis.withMethod("firth(search=none)").fit().result().warnings())
                .anyMatch(warning -> warning.startsWith("The margins of treated may be far off"));
    }

    @Test
    void eachLevelOfAResponseHasItsMargin() {
        Analysis analysis = Analysis.of(LEVELS, "k ~ age + treated").withMargins("treated");
        List<Margin> margins = analysis.withModel("multinomial").fit().result().margins();
        assertThat(margins.stream().map(margin -> margin.difference().term()))
                .containsExactly("1:treated", "2:treated", "3:treated");
        assertThat(margins.stream()
                        .flatMapToDouble(margin -> DoubleStream.of(
                                margin.difference().estimate(),
                                margin.difference().stdError()))
                        .toArray())
                .containsExactly(
                        new double[] {-0.07736443, 0.05005151, 0.07495630, 0.04950896, 0.00240814, 0.01489641},
                        within(1e-6));
        assertThat(analysis.withModel("ordinal").fit().result().margins().stream()
                        .flatMap(margin -> margin.means().stream())
                        .mapToDouble(Margin.Mean::estimate)
                        .toArray())
                .containsExactly(
                        new double[] {0.68177913, 0.60565706, 0.30059836, 0.36986402, 0.01762251, 0.02447892},
                        within(1e-7));
    }

    @ParameterizedTest
    @ValueSource(strings = {"multinomial", "ordinal"})
    void twoLevelsInTheLimitAreTheLogisticModel(String model) {
        Analysis analysis = Analysis.of(CLINICS, "y ~ age + treated + arm")
                .withMargins("age")
                .withSettings(Settings.defaults().withIntervals(Intervals.WALD));
        Coefficient binary = analysis.fit().result().margins().get(0).difference();
        Coefficient level =
                analysis.withModel(model).fit().result().margins().get(1).difference();
        assertThat(new double[] {level.estimate(), level.stdError()})
                .containsExactly(new double[] {binary.estimate(), binary.stdError()}, within(1e-7));
    }

    /** With 1 event in 20 against 40 in 200, Wald's test of the difference gives p = 0.008, and Fisher's 0.13. */
    @Test
    void aDifferenceOfRareRisksHasTheTestOfItsOddsRatio() {
        Table table = Table.of(Column.of("x", 1, 0), Column.of("events", 1, 40), Column.of("others", 19, 160));
        Fit fit = Analysis.of(table, "cbind(events, others) ~ x")
                .withMargins("x")
                .fit()
                .result();
        Coefficient difference = fit.margins().get(0).difference();
        assertThat(difference.estimate()).isCloseTo(-0.15, within(1e-9));
        assertThat(difference.pValue()).isCloseTo(fit.coefficient("x").pValue(), within(1e-8));
        // The two logits are independent, so their ellipse has its axes along them.
        DoubleSummaryStatistics extremes = IntStream.range(0, 100_000)
                .mapToDouble(k -> 2 * Math.PI * k / 100_000)
                .map(angle -> Link.LOGIT.mean(-Math.log(19) + 1.959963985 * Math.sqrt(1 + 1.0 / 19) * Math.cos(angle))
                        - Link.LOGIT.mean(-Math.log(4) + 1.959963985 * Math.sqrt(1.0 / 32) * Math.sin(angle)))
                .summaryStatistics();
        assertThat(new double[] {difference.lower(), difference.upper()})
                .containsExactly(new double[] {extremes.getMin(), extremes.getMax()}, within(1e-6));
    }

    @Test
    void aVariableThatIsAlsoAbsorbedHasNoMargin() {
        Fit fit = Analysis.of(CLINICS, "y ~ age + age:treated | treated")
                .withMargins("treated")
                .fit()
                .result();
        assertThat(fit.margins()).isEmpty();
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("also absorbed"));
    }

    @Test
    void aRiskNearOneHasARatioThatAgreesWithItsDifference() {
        Table table = Table.of(Column.of("x", 1, 0), Column.of("events", 9, 120), Column.of("others", 1, 80));
        Margin margin = Analysis.of(table, "cbind(events, others) ~ x")
                .withMargins("x")
                .fit()
                .result()
                .margins()
                .get(0);
        assertThat(margin.difference().lower()).isNegative();
        assertThat(margin.ratioLower()).isLessThan(1);
    }
}
