package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mescore.api.Registry;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Prediction;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Figures are from rms 8.1, pROC 1.19 and survival 3.8. The limits are their variances on the logit scale. */
class ValidationTest {
    private static final Table ROWS = CompetingRisksTest.ROWS;
    private static final Comparison NEWTON = Comparison.defaults().withMethods(Method.parseAll("newton"));

    private static Analysis of(String formula) {
        return Analysis.of(ROWS, formula.replace("EVENT", "outcome == 'relapse'"));
    }

    private static Validation scored(String formula) {
        return Validation.of(
                Model.fromJson(
                        of(formula).where("id <= 50").fit().toJson(), Registry.installed(), Execution.automatic()),
                ROWS);
    }

    private static double[] all(Prediction own) {
        return new double[] {own.mean(), own.lower(), own.upper()};
    }

    @Test
    void aLogisticModelOnNewRowsHasValProbsFiguresAndDeLongsLimits() {
        Validation found = scored("I(EVENT) ~ age + treated");
        Calibration line = found.calibration();
        assertThat(new double[] {found.score(Measure.BRIER), line.intercept(), line.slope(), line.inTheLarge()})
                .containsExactly(
                        new double[] {0.19853451974, -0.37651318822, 1.03030677944, -0.3797564742}, within(1e-8));
        assertThat(all(found.auc()))
                .containsExactly(new double[] {0.73673417073, 0.63235013705, 0.81992116737}, within(1e-9));
        assertThat(line.groups()).hasSize(8);
        assertThat(line.groups().stream()
                        .mapToDouble(
                                group -> group.observations() * group.observed().mean())
                        .sum())
                .isCloseTo(47, within(1e-9));
    }

    @Test
    void aCoxModelHasItsConcordanceAndSlopeWithinStrata() {
        Validation found = scored("Surv(start, t, EVENT) ~ age + treated + strata(g)");
        assertThat(all(found.auc()))
                .containsExactly(new double[] {0.68745668746, 0.58636187195, 0.77339226809}, within(1e-9));
        assertThat(found.calibration().slope()).isCloseTo(1.341551299, within(1e-7));
    }

    @Test
    void meansAreCalibratedByLeastSquaresAndLevelsAreScored() {
        Calibration line = Validation.of(
                        of("years ~ age + treated")
                                .withFamily(Family.GAUSSIAN)
                                .where("id <= 50")
                                .fit(),
                        ROWS)
                .calibration();
        assertThat(new double[] {line.intercept(), line.slope()})
                .containsExactly(new double[] {1.71748840811, 0.59200447014}, within(1e-9));
        Analysis levels = of("outcome ~ age").withModel("multinomial");
        assertThat(Validation.of(levels.fit(), ROWS).score(Measure.LOG_LOSS))
                .isCloseTo(-levels.fit().result().logLikelihood() / 130, within(1e-10));
    }

    /** rms drew 10,000 and 5,000 samples. The tolerances are four Monte Carlo errors of ours. */
    @Test
    void theBootstrapCorrectsAsRmsValidateDoes() {
        Comparison plan = NEWTON.withBootstrap().withRepeats(1500);
        ComparisonResult.Entry logistic =
                of("I(EVENT) ~ age + treated + g + w").compare(plan).entries().get(0);
        assertThat(logistic.score(Measure.AUC)).isCloseTo((1 + 0.50320) / 2, within(0.005));
        assertThat(logistic.score(Measure.BRIER)).isCloseTo(0.19295, within(0.002));
        assertThat(logistic.calibration().slope()).isCloseTo(0.8837, within(0.025));
        assertThat(logistic.calibration().intercept()).isCloseTo(-0.0553, within(0.025));
        assertThat(logistic.inSampleCalibration().slope()).isCloseTo(1, within(1e-7));
        ComparisonResult.Entry cox = of("Surv(years, EVENT) ~ age + treated + g + w")
                .compare(plan)
                .entries()
                .get(0);
        assertThat(cox.score(Measure.AUC)).isCloseTo((1 + 0.15521) / 2, within(0.005));
        assertThat(cox.calibration().slope()).isCloseTo(0.7949, within(0.035));
    }

    @Test
    void groupedRowsAreResampledByTheirTrials() {
        double[] dose = {0, 1, 2, 3};
        double[] events = {2, 5, 6, 11};
        Table grouped = Table.of(Column.of("dose", dose), Column.of("y", events));
        Table single = Table.of(
                Column.of(
                        "dose",
                        IntStream.range(0, 60).mapToDouble(i -> dose[i / 15]).toArray()),
                Column.of(
                        "y",
                        IntStream.range(0, 60)
                                .mapToDouble(i -> 14 - i % 15 < events[i / 15] ? 1 : 0)
                                .toArray()));
        Comparison plan = NEWTON.withBootstrap().withRepeats(1500);
        ComparisonResult.Entry one = Analysis.of(grouped, "cbind(y, 15 - y) ~ dose")
                .compare(plan)
                .entries()
                .get(0);
        ComparisonResult.Entry other =
                Analysis.of(single, "y ~ dose").compare(plan).entries().get(0);
        assertThat(all(one.auc())).containsExactly(all(other.auc()), within(0.01));
        assertThat(one.calibration().slope()).isCloseTo(other.calibration().slope(), within(0.06));
        assertThat(one.error(Measure.AUC)).isCloseTo(other.error(Measure.AUC), withinPercentage(10));
    }

    @Test
    void aPerfectRankingStillHasALowerLimitAndNoSlope() {
        Table table = Table.of(
                Column.of("x", new double[] {1, 2, 3, 4, 5, 6}), Column.of("y", new double[] {0, 0, 0, 1, 1, 1}));
        Validation found = Validation.of(Analysis.of(table, "y ~ x").fit(), table);
        double a = found.auc().lower();
        assertThat((1 - a) / Math.sqrt(a * (1 - a) * (1 + 2 * ((1 - a) / (2 - a) + a / (1 + a))) / 9))
                .isCloseTo(1.959964, within(1e-6));
        assertThat(found.calibration().slope()).isNaN();
    }

    @Test
    void newRowsThatDifferFromTrainingAreNamed() {
        List<String> arms = List.of("a", "b", "a", "b", "a", "b");
        Model model = Analysis.of(
                        Table.of(
                                Column.of("arm", arms), Column.of("y", List.of("no", "yes", "yes", "no", "no", "yes"))),
                        "y ~ arm")
                .fit();
        assertThatThrownBy(() -> Validation.of(
                        model, Table.of(Column.of("arm", arms.subList(0, 2)), Column.of("y", List.of("maybe", "yes")))))
                .hasMessageContaining("'maybe'");
        assertThatThrownBy(() -> Validation.of(model, Table.of(Column.of("arm", arms))))
                .hasMessageContaining("'y'");
        Validation found = Validation.of(
                model, Table.of(Column.of("arm", List.of("a", "b", "c")), Column.of("y", List.of("no", "yes", "no"))));
        assertThat(found.observations()).isEqualTo(2);
        assertThat(found.warnings()).anyMatch(own -> own.contains("1 row had no prediction"));
    }

    @Test
    void exactInferenceIsNoCandidateForPredictions() {
        Analysis analysis = of("I(EVENT) ~ treated");
        assertThat(analysis.compare(Comparison.defaults()).entries())
                .noneMatch(entry -> entry.method().id().equals("exact"));
        assertThatThrownBy(() -> analysis.compare(NEWTON.withMethods(Method.parseAll("exact"))))
                .hasMessageContaining("no predictions");
        assertThatThrownBy(() -> analysis.withMethod("exact").fit().predict(ROWS))
                .hasMessageContaining("cannot predict");
        assertThatThrownBy(() -> analysis.withMethod("exact").withRobustErrors().fit())
                .hasMessageContaining("robust");
    }
}
