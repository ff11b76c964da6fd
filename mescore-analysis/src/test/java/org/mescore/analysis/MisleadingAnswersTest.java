package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Status;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Inputs on which a plausible answer would be wrong. */
class MisleadingAnswersTest {
    private static final Table CLINICS = AnalysisTest.example("clinics");

    private static Column column(String name, int rows, IntToDoubleFunction value) {
        return Column.of(name, IntStream.range(0, rows).mapToDouble(value).toArray());
    }

    private static double auc(Analysis analysis, Comparison comparison) {
        return analysis.compare(comparison.withMethods(Method.parseAll("firth")))
                .entries()
                .get(0)
                .score(Measure.AUC);
    }

    /** 14 of 40 exposed and 6 of 100 others have events. No pair changes the sign, so (14·94 + (14·26 + 6·94)/2)/(20·120) are right. */
    @Test
    void leavingOutPairsKeepsTheOrderOfTwoRisks() {
        Table table = Table.of(
                column("y", 140, i -> i < 14 || i >= 134 ? 1 : 0),
                column("x", 140, i -> i < 40 ? 1 : 0),
                column("t", 140, i -> 1));
        double expected = (14 * 94 + (14 * 26 + 6 * 94) / 2.0) / (20 * 120);
        assertThat(auc(Analysis.of(table, "y ~ x"), Comparison.defaults().withLeaveOneOut()))
                .isCloseTo(expected, within(1e-12));
        // Survival rows are never merged, so here a sample of the pairs is taken.
        assertThat(auc(
                        Analysis.of(table, "Surv(t, y) ~ x"),
                        Comparison.defaults().withLeaveOneOut()))
                .isCloseTo(expected, within(0.01));
    }

    @Test
    void aModelWithoutPredictorsRanksByChance() {
        Analysis analysis = Analysis.of(Table.of(column("y", 33, i -> i < 7 ? 1 : 0)), "y ~ 1");
        assertThat(auc(analysis, Comparison.defaults().withLeaveOneOut())).isEqualTo(0.5);
        assertThat(auc(analysis, Comparison.defaults().withFolds(5))).isEqualTo(0.5);
    }

    @Test
    void theFollowUpTimeIsNoPredictorUnlessItIsSplitAtEveryEvent() {
        Table followUp = AnalysisTest.example("follow-up");
        for (String formula :
                List.of("Surv(months, died) ~ age + age:log(months)", "Surv(entry, months, died) ~ age + months")) {
            assertThatThrownBy(() -> Analysis.of(followUp, formula).fit())
                    .hasMessageContaining("follow-up time months");
        }
        assertThat(Analysis.of(followUp, "Surv(months - entry, died) ~ age + entry")
                        .fit()
                        .result()
                        .status())
                .isEqualTo(Status.CONVERGED);
        Table split = Table.of(
                column("start", 24, i -> i % 3),
                column("stop", 24, i -> 1 + i % 3),
                column("x", 24, i -> i % 7),
                column("d", 24, i -> i % 4 == 0 ? 1 : 0));
        assertThat(Analysis.of(split, "Surv(start, stop, d) ~ x + x:stop")
                        .fit()
                        .result()
                        .status())
                .isEqualTo(Status.CONVERGED);
    }

    /** The values are from cox.zph on the arms that have events, with the time scale of all rows. */
    @ParameterizedTest
    @ValueSource(strings = {"arm", "relevel(arm, ref = \"c\")"})
    void theLevelsThatHaveDeathsAreTestedForProportionalHazards(String factor) {
        Table table = RobustErrorsTest.with(
                "t",
                i -> 1
                        + i * 37 % 101
                        + (CLINICS.column("arm").text(i).orElseThrow().equals("b") ? 20 : 0));
        List<Details> tests = Analysis.of(table, "Surv(t, y) ~ age + " + factor)
                .fit()
                .result()
                .details()
                .rows("proportionalHazards");
        assertThat(tests.stream()
                        .flatMapToDouble(test -> DoubleStream.of(test.number("statistic"), test.number("df")))
                        .toArray())
                .containsExactly(new double[] {0.013945526004, 1, 0.969560400952, 1, 0.974197722647, 2}, within(1e-7));
    }

    @Test
    void eventsAreCountedWithoutTheirSamplingWeights() {
        Table table = Table.of(
                column("y", 200, i -> i < 4 || i >= 180 ? 1 : 0),
                column("x", 200, i -> i < 30 ? 1 : 0),
                column("heavy", 200, i -> i < 2 || i >= 30 && i < 60 ? 1 : 0),
                column("w", 200, i -> i < 30 ? 1 : 40));
        Function<String, List<String>> warnings = formula -> Analysis.of(table, formula)
                .withWeights("w")
                .withWeightType(WeightType.SAMPLING)
                .fit()
                .result()
                .warnings();
        assertThat(warnings.apply("y ~ x")).isEmpty();
        assertThat(warnings.apply("y ~ heavy")).anyMatch(warning -> warning.contains("heavy (2 events)"));
    }

    @Test
    void caseWeightsAreDoubtedUnderClustersOnlyWhereAPenaltyDependsOnThem() {
        Analysis analysis = Analysis.of(RobustErrorsTest.with("w", i -> 0.5 + i % 3), "Surv(year, y) ~ age")
                .withWeights("w")
                .withClusters("clinic");
        assertThat(analysis.fit().result().warnings()).isEmpty();
        assertThat(analysis.withMethod("firth").fit().result().warnings())
                .singleElement()
                .asString()
                .contains("wrong strength");
    }

    @Test
    void tiesKeepSeparationFromBeingComplete() {
        Table table = Table.of(
                Column.of("tied", 1, 1, 2, 3),
                Column.of("t", 1, 2, 3, 4),
                Column.of("d", 1, 1, 0, 0),
                Column.of("x", 1, 1, 0, 0),
                Column.of("z", 2, 1, 0, 0));
        assertThat(Analysis.of(table, "Surv(tied, d) ~ x").check().toString())
                .contains("are separated", "below 1")
                .doesNotContain("completely");
        assertThat(Analysis.of(table, "Surv(t, d) ~ z").check().toString()).contains("are completely separated");
    }

    @Test
    void firthAnswersWhereTheEquationForThetaHasNoRoot() {
        Table table = Table.of(
                Column.of("y", 2, 0, 0, 7, 0, 2, 5, 2, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0),
                Column.of("b", 0, 1, 1, 1, 1, 1, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0),
                Column.of(
                        "z", -1.07, -0.1, 0.85, 0.36, -0.35, 0.64, -0.05, -1.35, -0.11, 1.6, 0.88, 0.57, 0.76, 1.38,
                        -0.52, 1.44, 0.78, -0.61, 2.05, -0.84),
                Column.of(
                        "o", -0.36, -0.26, -0.79, 0.41, 0, 0.36, 0.72, -0.8, -0.2, -0.07, 0.32, 0.11, 0.1, 0.51, 0.13,
                        -0.2, 0.35, -0.37, -0.49, 0.55));
        Analysis analysis = Analysis.of(table, "y ~ ns(z, 2) + b + offset(o)").withModel("negbin");
        Fit fit = analysis.withMethod("firth").fit().result();
        assertThat(fit.estimates())
                .containsExactly(analysis.withMethod("firth(type=jeffreys)")
                        .fit()
                        .result()
                        .estimates());
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("type=jeffreys"));
        assertThat(analysis.withMethod("firth(type=mean)").fit().result().warnings())
                .anyMatch(warning -> warning.contains("bias of theta has no root"));
    }

    @Test
    void aSampleOfZerosHasTheLikelihoodsLimitsUnderAnyMethod() {
        Fit fit = Estimation.of(Table.of(Column.of("y", new double[6])), "y", Distribution.POISSON)
                .fit(Method.parse("maxent"), Settings.defaults().withIntervals(Intervals.WALD), Registry.installed());
        assertThat(new double[] {
                    fit.coefficient("rate").lower(), fit.coefficient("rate").upper()
                })
                .containsExactly(new double[] {0, 3.841458821 / 2 / 6}, within(1e-9));
        assertThat(fit.warnings()).anyMatch(warning -> warning.startsWith("Wald limits mean nothing"));
    }

    @Test
    void aPairIsTwoTrialsOfGroupedOrCopiedRows() {
        double expected = (14 * 94 + (14 * 26 + 6 * 94) / 2.0) / (20 * 120);
        Comparison loo = Comparison.defaults().withLeaveOneOut();
        Table grouped = Table.of(Column.of("r", 14, 6), Column.of("f", 26, 94), Column.of("x", 1, 0));
        assertThat(auc(Analysis.of(grouped, "cbind(r, f) ~ x"), loo)).isCloseTo(expected, within(1e-12));
        Table copied = Table.of(Column.of("y", 1, 1, 0, 0), Column.of("x", 1, 0, 1, 0), Column.of("w", 14, 6, 26, 94));
        assertThat(auc(Analysis.of(copied, "y ~ x").withWeights("w"), loo)).isCloseTo(expected, within(1e-12));
    }

    /** In 30 of 40 strata of two rows, the exposed one dies before the other. */
    @Test
    void foldsWithoutPairsGiveWayToLeavingPairsOut() {
        Table table = Table.of(
                column("s", 80, i -> Math.floorDiv(i, 2)),
                column("t", 80, i -> 1 + i % 2),
                column("d", 80, i -> 1),
                column("x", 80, i -> (i < 60 ? i + 1 : i) % 2));
        assertThat(auc(
                        Analysis.of(table, "Surv(t, d) ~ x + strata(s)"),
                        Comparison.defaults().withFolds(10)))
                .isEqualTo(0.75);
    }

    @Test
    void aCoefficientThatAConstraintHoldsHasNoRobustTest() {
        Coefficient held = Analysis.of(CLINICS, "y ~ age + treated")
                .withMethod("maxent")
                .withConstraint("treated >= 2")
                .withRobustErrors()
                .fit()
                .result()
                .coefficient("treated");
        assertThat(held.stdError()).isZero();
        assertThat(held.pValue()).isNaN();
    }
}
