package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Status;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

class AnalysisTest {
    static Table example(String name) {
        return Table.read(Path.of("..", "examples", name + ".csv"));
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/known-answers.csv", delimiter = '|', numLinesToSkip = 1)
    void agreesWithIndependentPrograms(ArgumentsAccessor row) {
        Analysis analysis = Analysis.of(example(row.getString(0)), row.getString(1))
                .withFamily(Family.named(row.getString(2)))
                .withMethod(row.getString(4));
        Coefficient c = (row.getString(3) == null ? analysis : analysis.withLink(Link.named(row.getString(3))))
                .fit()
                .result()
                .coefficient(row.getString(5));
        double[] found = {c.estimate(), c.stdError(), c.lower(), c.upper(), c.pValue()};
        IntStream.range(0, 5)
                .filter(k -> row.getString(6 + k) != null)
                .forEach(k ->
                        assertThat(found[k]).isCloseTo(row.getDouble(6 + k), withinPercentage(k == 4 ? 1e-2 : 1e-3)));
    }

    @Test
    void autoSaysWhatIsWrongAndWhyItChoseFirth() {
        FittedModel model =
                Analysis.of(example("endometrial"), "HG ~ NV + PI + EH").fit();
        assertThat(model.result().method()).isEqualTo("firth");
        assertThat(model.toString())
                .contains("NV separates 13 rows", "estimate of NV is +infinity", "has no finite answer", "2.929");
        assertThat(Analysis.of(example("endometrial"), "HG ~ PI + EH")
                        .fit()
                        .result()
                        .method())
                .isEqualTo("newton");
    }

    @Test
    void anEstimateAgainstTheDirectionOfSeparationIsFlagged() {
        // The one exposed row is no event, yet half an event in one trial is far above the others' rate.
        double[][] x = IntStream.range(0, 60)
                .mapToObj(i -> new double[] {i == 59 ? 1 : 0})
                .toArray(double[][]::new);
        Fit fit = Analysis.of(
                        x,
                        IntStream.range(0, 60).mapToDouble(i -> i < 2 ? 1 : 0).toArray())
                .fit()
                .result();
        assertThat(fit.warnings()).singleElement().asString().contains("opposes the direction of separation for x1");
    }

    @Test
    void rowResultsAndCriteriaAreRs() {
        FittedModel model =
                Analysis.of(example("finney"), "Y ~ log(Volume) + log(Rate)").fit();
        assertThat(new double[] {
                    model.result().criteria().aic(),
                    model.result().criteria().aicc(),
                    model.result().criteria().bic(),
                    model.fittedValues()[3],
                    model.residuals(FittedModel.Residual.PEARSON)[3],
                    model.residuals(FittedModel.Residual.DEVIANCE)[3],
                    model.leverages()[3],
                    model.result().covariance().orElseThrow()[1][2]
                })
                .containsExactly(
                        new double[] {
                            35.22737528,
                            35.22737528 + 24.0 / 35,
                            40.21806022,
                            0.07475654,
                            3.51806143,
                            2.27750679,
                            0.08674463,
                            2.75718186
                        },
                        within(1e-6));
    }

    @Test
    void aFactorsJointTestAndOtherFamiliesLikelihoodsAreRs() {
        Fit lizards = Analysis.of(example("lizards"), "cbind(grahami, opalinus) ~ .")
                .withSettings(Settings.defaults().withIntervals(Intervals.PROFILE))
                .fit()
                .result();
        assertThat(lizards.termTests())
                .singleElement()
                .satisfies(test -> assertThat(test.statistic()).isCloseTo(11.597136, within(1e-6)));
        assertThat(lizards.logLikelihood()).isCloseTo(-35.51439252, within(1e-7));
        Analysis volume = Analysis.of(example("finney"), "Volume ~ Rate + Y");
        Fit gamma = volume.withFamily(Family.GAMMA).fit().result();
        assertThat(new double[] {
                    gamma.coefficient("Rate").estimate(),
                    gamma.coefficient("Rate").stdError(),
                    gamma.criteria().aic(),
                    volume.withFamily(Family.GAUSSIAN).fit().result().logLikelihood()
                })
                .containsExactly(new double[] {0.3361964318, 0.0555488175, 48.48001253, -33.6262384}, within(1e-7));
    }

    @Test
    void separatedRowsAreFittedExactlyInTheLimit() {
        FittedModel model = Analysis.of(example("endometrial"), "HG ~ .")
                .withMethod("glmdr")
                .fit();
        assertThat(model.fittedValues()[21]).isEqualTo(1);
        assertThat(Arrays.stream(model.fittedValues()).sum()).isCloseTo(30, within(1e-7));
        assertThat(Arrays.stream(model.leverages()).filter(Double::isFinite).sum())
                .isCloseTo(3, within(1e-10));
    }

    @Test
    void aRefusalNamesTheMethodsThatWouldWork() {
        assertThatThrownBy(Analysis.of(example("finney"), "Volume ~ Rate")
                        .withFamily(Family.GAMMA)
                        .withMethod("firth")::fit)
                .hasMessageEndingWith("Use newton.");
        assertThatThrownBy(Analysis.of(example("finney"), "Y ~ Rate").withConstraint("Rate <= 0")::fit)
                .hasMessageEndingWith("Use maxent.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "maxent"})
    void samplesGiveThePublishedEstimatesAtAnyScale(String method) {
        for (double unit : new double[] {1, 1e9, 1e-9}) {
            Table gamma = Table.of(
                    Column.of("y", Dense.scaled(example("gamma").column("y").numbers(), unit)));
            double[] estimates = Estimation.of(gamma, "y", Distribution.GAMMA)
                    .fit(Method.parse(method), Settings.defaults(), Registry.installed())
                    .estimates();
            assertThat(new double[] {estimates[0], estimates[1] * unit})
                    .containsExactly(new double[] {1.621, 5.103}, within(5e-4));
        }
        Table counts = Table.of(Column.of("y", 1, 2, Double.NaN, 6));
        Map<Estimation, double[]> expected = Map.of(
                Estimation.of(counts, "y", Distribution.POISSON),
                new double[] {3},
                Estimation.of(counts, "y", Distribution.NORMAL),
                new double[] {3, Math.sqrt(14.0 / 3)},
                Estimation.of(counts, "y", Distribution.BINOMIAL).withKnown("trials", 10),
                new double[] {0.3});
        expected.forEach((estimation, values) -> assertThat(estimation
                        .fit(Method.parse(method), Settings.defaults(), Registry.installed())
                        .estimates())
                .containsExactly(values, within(1e-7)));
    }

    @Test
    void twoWordsAreABinomialSample() {
        Table answers = Table.of(Column.of("y", Arrays.asList("yes", "no", null, "no", "no")));
        Fit fit = Estimation.of(answers, "y", Distribution.BINOMIAL).fit();
        assertThat(fit.estimates()).containsExactly(new double[] {0.25}, within(1e-9));
        assertThat(fit.notes()).contains("The probability is that of 'yes'.");
        assertThat(fit.warnings()).singleElement().asString().contains("Dropped 1");
    }

    @Test
    void limitsStayInsideAParametersRange() {
        Table once = Table.of(Column.of("y", 1, 0, 0, 0, 0, 0, 0, 0, 0, 0));
        // logit(0.1) ± 1.96 / √0.9, and log(0.1) ± 1.96.
        Coefficient share =
                Estimation.of(once, "y", Distribution.BINOMIAL).fit().coefficient("probability");
        assertThat(new double[] {share.lower(), share.upper()})
                .containsExactly(new double[] {0.01388, 0.46723}, within(1e-5));
        Coefficient rate = Estimation.of(once, "y", Distribution.POISSON).fit().coefficient("rate");
        assertThat(new double[] {rate.lower(), rate.upper()})
                .containsExactly(new double[] {0.01409, 0.70991}, within(1e-5));
        assertThat(Estimation.of(once, "y", Distribution.NORMAL).fit().warnings())
                .anyMatch(w -> w.contains("too narrow"));
    }

    @Test
    void aFitNamesTheLevelsThatOthersAreComparedWith() {
        Table table = Table.of(
                Column.of("y", 0, 1, 1, 0, 1, 0),
                Column.of("site", List.of("b", "a", "b", "a", "c", "c")),
                Column.of("arm", List.of("u", "u", "u", "v", "v", "v")));
        assertThat(Analysis.of(table, "y ~ site + arm").fit().result().notes())
                .contains("Levels are compared with 'a' for site and 'u' for arm.");
        assertThat(Analysis.of(table, "y ~ 0 + site + arm").fit().result().notes())
                .contains("Levels are compared with 'u' for arm.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"east.", "ｅａｓｔ"})
    void levelsThatLookAlikeArePointedOut(String stray) {
        Table table = Table.of(
                Column.of("y", 0, 1, 1, 0, 1), Column.of("site", List.of("east", "east", "west", "west", stray)));
        assertThat(Analysis.of(table, "y ~ site").check().warnings())
                .anyMatch(warning -> warning.contains("'east' and '" + stray + "', which look alike"));
    }

    @Test
    void onlyAParameterThatCanBeZeroIsTestedAgainstIt() {
        Fit fit = Estimation.of(Table.of(Column.of("y", -1, 1, 3, 1)), "y", Distribution.NORMAL)
                .fit();
        // The mean is 1 with a standard error of √2 / 2, so p = erfc(1).
        assertThat(fit.coefficient("mean").pValue()).isCloseTo(0.157299207, within(1e-8));
        assertThat(fit.coefficient("sd").pValue()).isNaN();
    }

    @Test
    void aSampleOfZerosHasNoLikelihoodEstimateButAnEntropyOne() {
        Estimation zeros = Estimation.of(Table.of(Column.of("y", 0, 0, 0)), "y", Distribution.POISSON);
        assertThat(zeros.fit(Method.parse("newton"), Settings.defaults(), Registry.installed())
                        .status())
                .isEqualTo(Status.NO_FINITE_ESTIMATE);
        assertThat(zeros.fit().estimates()[0]).isBetween(0.01, 0.5);
    }
}
