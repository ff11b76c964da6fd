package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mescore.api.Registry;
import org.mescore.core.Execution;
import org.mescore.core.Prediction;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ResidualPlot;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Figures are from survfit, survdiff and residuals.coxph of survival 3.8, with log–log limits. */
class SurvivalCurvesTest {
    private static Analysis of(String formula) {
        return Analysis.of(CompetingRisksTest.ROWS, formula.replace("ANY", "outcome != 'censored'"));
    }

    private static Prediction at(ObservedCurves.Curve curve, double time) {
        return curve.steps().stream()
                .filter(step -> step.time() <= time)
                .reduce((a, b) -> b)
                .orElseThrow()
                .value();
    }

    private static double[] all(Prediction own) {
        return new double[] {own.mean(), own.lower(), own.upper()};
    }

    @Test
    void predictedSurvivalHasSurvfitsLimits() {
        Model model = Model.fromJson(
                of("Surv(t, ANY) ~ age + treated").fit().toJson(), Registry.installed(), Execution.automatic());
        assertThat(CompetingRisksTest.curves(model, Prediction::lower))
                .containsExactly(
                        new double[] {0.62599749949, 0.20572920340, 0.62005662509, 0.19752717378}, within(1e-8));
        assertThat(CompetingRisksTest.curves(model, Prediction::upper))
                .containsExactly(
                        new double[] {0.82121382780, 0.46304569900, 0.80382169992, 0.42778657073}, within(1e-8));
        assertThat(all(model.predict(CompetingRisksTest.NEW, new double[] {0.5})
                        .get(0)
                        .curve()
                        .get(0)))
                .containsExactly(1, Double.NaN, Double.NaN);
    }

    @Test
    void soItDoesWithLateEntryStrataAndWeights() {
        Model model = of("Surv(start, t, ANY) ~ age + treated + strata(g)")
                .withWeights("w")
                .withTies("breslow")
                .fit();
        assertThat(CompetingRisksTest.curves(model, Prediction::lower))
                .containsExactly(
                        new double[] {0.55789525334, 0.16162234087, 0.60628504539, 0.24872500674}, within(1e-8));
    }

    @Test
    void clustersLeaveNoLimitsAndNoTest() {
        FittedModel model =
                of("Surv(t, ANY) ~ age + treated").withClusters("id").fit();
        assertThat(Arrays.stream(CompetingRisksTest.curves(model, Prediction::lower)))
                .allMatch(limit -> limit.isNaN());
        assertThat(model.curveCaveat().orElseThrow()).contains("independent");
        assertThat(model.observedCurves().get(0).logRank()).isEmpty();
    }

    @Test
    void kaplanMeierCurvesHaveLimitsNumbersAtRiskAndAStratifiedTest() {
        ObservedCurves curves = of("Surv(t, ANY) ~ age + treated + strata(g)")
                .fit()
                .observedCurves()
                .get(0);
        ObservedCurves.Curve treated = curves.curves().get(1);
        assertThat(all(at(treated, 5)))
                .containsExactly(new double[] {0.28417163967, 0.17602685286, 0.40200759683}, within(1e-10));
        assertThat(DoubleStream.of(0, 2, 5, 99).map(treated::atRisk)).containsExactly(70.0, 56.0, 17.0, 0.0);
        assertThat(curves.logRank().orElseThrow().statistic()).isCloseTo(1.4016401563, within(1e-9));
        assertThat(all(of("Surv(years, ANY) ~ treated")
                        .fit()
                        .observedCurves()
                        .get(0)
                        .curves()
                        .get(0)
                        .median()))
                .containsExactly(new double[] {3.67929, 2.69587, 4.86803}, within(1e-9));
    }

    @Test
    void aFactorOfSmallLevelsIsSentToStrata() {
        assertThat(of("Surv(t, ANY) ~ age + cut(id, c(0"
                                + IntStream.rangeClosed(1, 26)
                                        .mapToObj(k -> ", " + 5 * k)
                                        .collect(Collectors.joining()) + "))")
                        .fit()
                        .result()
                        .warnings())
                .anyMatch(own -> own.contains("Put it in strata()"));
    }

    @Test
    void withoutAFactorAllRowsShareOneCurve() {
        ObservedCurves.Curve curve = of("Surv(start, t, ANY) ~ age")
                .withWeights("w")
                .fit()
                .observedCurves()
                .get(0)
                .curves()
                .get(0);
        assertThat(all(at(curve, 2)))
                .containsExactly(new double[] {0.68163265306, 0.61687634898, 0.7378100863}, within(1e-10));
        assertThat(curve.atRisk(2)).isEqualTo(196);
    }

    @Test
    void aCurveThatRestsOnOneHalfHasItsMedianInTheMiddle() {
        Table table = Table.of(
                Column.of("t", new double[] {1, 2, 5, 6}),
                Column.of("y", new double[] {1, 1, 1, 1}),
                Column.of("x", new double[] {3, 1, 2, 5}));
        assertThat(Analysis.of(table, "Surv(t, y) ~ x")
                        .fit()
                        .observedCurves()
                        .get(0)
                        .curves()
                        .get(0)
                        .median()
                        .mean())
                .isEqualTo(3.5);
    }

    @Test
    void underCompetingRisksTheCurvesAreAalenAndJohansens() {
        ObservedCurves curves = CompetingRisksTest.of("Surv(t, outcome) ~ treated", "cause")
                .fit()
                .observedCurves()
                .get(0);
        assertThat(curves.curves().stream()
                        .mapToDouble(curve -> at(curve, 5).mean())
                        .toArray())
                .containsExactly(new double[] {0.40598223615, 0.22470669427}, within(1e-10));
        assertThat(curves.logRank().orElseThrow().statistic()).isCloseTo(4.8427576714, within(1e-9));
    }

    @Test
    void schoenfeldResidualsAreScaledAsCoxZphs() {
        List<ResidualPlot> plots = of("Surv(t, ANY) ~ age + treated").fit().residualPlots();
        assertThat(plots.stream()
                        .mapToDouble(plot -> Dense.dot(plot.x(), plot.y()))
                        .toArray())
                .containsExactly(new double[] {29.405685161, 18.713770180}, within(1e-5));
        assertThat(Arrays.stream(plots.get(1).y()).max().orElseThrow()).isCloseTo(2.6227391670, within(1e-7));
    }
}
