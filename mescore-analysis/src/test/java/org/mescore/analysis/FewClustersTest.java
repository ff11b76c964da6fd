package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.TermTest;
import org.mescore.core.Family;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.WorkingRows;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** The values are from clubSandwich's CR2, Satterthwaite and HTZ tests; for the logistic model, on its working linear model. */
class FewClustersTest {
    private static final Table CLINICS = AnalysisTest.example("clinics");
    private static final Table REGIONS =
            RobustErrorsTest.with("region", i -> CLINICS.column("clinic").numbers()[i] % 7);

    private static double[] inference(Coefficient c) {
        return new double[] {c.stdError(), c.degreesOfFreedom()};
    }

    private static Analysis linear(String formula) {
        return Analysis.of(REGIONS, formula).withFamily(Family.GAUSSIAN).withClusters("region");
    }

    @Test
    void coefficientsContrastsAndJointTestsAreBiasReduced(@TempDir Path folder) {
        FittedModel model =
                linear("age ~ treated + arm").withContrast("armb - armc").fit();
        Fit fit = model.result();
        assertThat(inference(fit.coefficient("treated")))
                .containsExactly(new double[] {0.13794370712, 5.8751978723}, within(1e-9));
        assertThat(fit.coefficient("armc").pValue()).isCloseTo(0.19556779303, within(1e-9));
        assertThat(inference(fit.contrasts().get(0)))
                .containsExactly(new double[] {0.14155899246, 5.7420028944}, within(1e-9));
        TermTest test = fit.termTests().get(0);
        assertThat(new double[] {test.statistic() / 2, test.denominatorDegrees(), test.pValue()})
                .containsExactly(new double[] {0.90075019742, 4.86089200245, 0.46476920364}, within(1e-9));
        assertThat(Math.sqrt(fit.covariance().orElseThrow()[1][1])).isCloseTo(0.13794370712, within(1e-9));
        model.save(folder.resolve("m.json"));
        Fit read = Model.load(folder.resolve("m.json")).result();
        assertThat(read.coefficients()).isEqualTo(fit.coefficients());
        assertThat(read.termTests()).isEqualTo(fit.termTests());
    }

    @Test
    void theLogisticModelIsItsWorkingLinearModel() {
        Fit fit = Analysis.of(REGIONS, "y ~ age + treated")
                .withClusters("region")
                .fit()
                .result();
        assertThat(inference(fit.coefficient("age")))
                .containsExactly(new double[] {0.14144373718, 5.6968319271}, within(1e-7));
    }

    @Test
    void absorbedLevelsCountAsTheirColumnsWould() {
        double[] nested = {0.1352028249, 5.8040872725};
        assertThat(inference(linear("age ~ treated | clinic").fit().result().coefficient("treated")))
                .containsExactly(nested, within(1e-8));
        assertThat(inference(
                        linear("age ~ treated + factor(clinic)").fit().result().coefficient("treated")))
                .containsExactly(nested, within(1e-8));

        assertThat(inference(linear("age ~ treated | year").fit().result().coefficient("treated")))
                .containsExactly(new double[] {0.12771701766, 5.8713989199}, within(1e-8));
    }

    /** Many levels that cross the clusters enter only along the slopes, and their part in the degrees of freedom is bounded. */
    @Test
    void manyLevelsComeCloseToTheirColumns() {
        Table table = REGIONS.with(Column.of(
                "level", IntStream.range(0, 400).mapToDouble(i -> i % 80).toArray()));
        List<Coefficient> both = Stream.of("age ~ treated | level", "age ~ treated + factor(level)")
                .map(formula -> Analysis.of(table, formula)
                        .withFamily(Family.GAUSSIAN)
                        .withClusters("region")
                        .fit()
                        .result()
                        .coefficient("treated"))
                .toList();
        assertThat(both.get(0).stdError() / both.get(1).stdError()).isCloseTo(1, within(0.1));
        assertThat(both.get(0).degreesOfFreedom() / both.get(1).degreesOfFreedom())
                .isBetween(0.7, 1.0);
    }

    @Test
    void twoRowsToALevelGiveThePairedTest() {
        double[] differences = {1, 3, -1, 4, 2, 0, 5, 2};
        Table pairs = Table.of(
                Column.of(
                        "y",
                        IntStream.range(0, 16)
                                .mapToDouble(i -> i / 2 + i % 2 * differences[i / 2])
                                .toArray()),
                Column.of("x", IntStream.range(0, 16).mapToDouble(i -> i % 2).toArray()),
                Column.of(
                        "pair",
                        IntStream.range(0, 16)
                                .mapToDouble(i -> Math.floorDiv(i, 2))
                                .toArray()));
        // The differences have the mean 2 and the variance 4.
        assertThat(inference(Analysis.of(pairs, "y ~ x | pair")
                        .withFamily(Family.GAUSSIAN)
                        .withClusters("pair")
                        .fit()
                        .result()
                        .coefficient("x")))
                .containsExactly(new double[] {Math.sqrt(4.0 / 8), 7}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"y, binomial", "y, poisson", "'Surv(year, y)', cox", "year, ordinal", "age, gaussian"})
    void aTermThatRestsOnOneClusterHasNoTest(String response, String model) {
        Fit fit = Analysis.of(REGIONS, response + " ~ treated + I(1 * (region == 2))")
                .withModel(model)
                .withClusters("region")
                .fit()
                .result();
        Coefficient single = fit.coefficients().get(fit.coefficients().size() - 1);
        assertThat(single.estimate()).isFinite();
        assertThat(new double[] {single.stdError(), single.lower(), single.pValue()})
                .containsOnly(Double.NaN);
        assertThat(fit.coefficient("treated").pValue()).isBetween(0.0, 1.0);
        assertThat(fit.warnings())
                .anyMatch(warning -> warning.contains(single.term() + ": it rests on a single cluster"));
    }

    @ParameterizedTest
    @CsvSource({
        "y ~ age + treated, binomial",
        "y ~ age + treated | year, poisson",
        "y ~ age + treated, negbin",
        "year ~ age + treated, ordinal",
        "arm ~ age + treated, multinomial",
        "'Surv(year, y) ~ age + treated', cox",
        "y ~ age + treated + strata(clinic), matched"
    })
    void workingRowsHoldTheInformationAndTheScore(String formula, String model) {
        Likelihood likelihood =
                Analysis.of(CLINICS, formula).withModel(model).fit().problem().likelihood();
        double[] point = likelihood.origin();
        point[point.length - 1] += 0.3;
        Expansion at = likelihood.at(point);
        double[][] axes = Dense.identity(point.length);
        List<WorkingRows> rows = at.workingRows(axes, Solver.Adjustment.NONE);
        double[][] products = WorkingRows.products(rows, axes.length, false);
        double[] score = rows.stream()
                .map(own -> Dense.times(own.along(), own.residuals()))
                .reduce((a, b) -> Dense.plus(a, 1, b))
                .orElseThrow();
        for (int j = 0; j < axes.length; j++) {
            assertThat(products[j]).containsExactly(at.times(axes[j]), within(1e-9));
        }
        // A set's members are Poisson rows only approximately.
        boolean sets = model.equals("cox") || model.equals("matched");
        assertThat(score).containsExactly(at.gradient(), within(sets ? 0.2 * Dense.maxAbs(at.gradient()) : 1e-9));
    }

    @Test
    void firthUnderSamplingWeightsSolvesTheEquationsAsWrittenOutInR() {
        Table table = RobustErrorsTest.with(
                "w", i -> 1 + i % 5 + 10 * CLINICS.column("treated").numbers()[i]);
        Analysis analysis =
                Analysis.of(table, "y ~ age + treated + arm").withWeights("w").withWeightType(WeightType.SAMPLING);
        assertThat(analysis.fit().result().estimates())
                .containsExactly(
                        new double[] {-1.86235777687, 0.34645092339, 1.07279232868, 0.14319401915, -4.04017231906},
                        within(1e-7));
        assertThat(analysis.withMethod("flic").fit().result().warnings())
                .anyMatch(warning -> warning.contains("takes the sampling weights as frequencies"));
    }

    /** One group has no event in 10 rows of weight 1, and the other 5 in 30 of weight 12. */
    @ParameterizedTest
    @CsvSource({
        "y ~ x, binomial, 1",
        "y ~ x | one, binomial, 1",
        "y ~ x, multinomial, 1",
        "y ~ x, ordinal, 1",
        "y ~ x, poisson, 0"
    })
    void eachGroupGainsHalfAnEventWhateverItsWeight(String formula, String model, int odds) {
        Table table = Table.of(
                Column.of(
                        "y",
                        IntStream.range(0, 40).mapToDouble(i -> i >= 35 ? 1 : 0).toArray()),
                Column.of(
                        "x",
                        IntStream.range(0, 40).mapToDouble(i -> i < 10 ? 1 : 0).toArray()),
                Column.of(
                        "w",
                        IntStream.range(0, 40).mapToDouble(i -> i < 10 ? 1 : 12).toArray()),
                Column.of("one", Dense.filled(40, 1)));
        double[] estimates = Analysis.of(table, formula)
                .withModel(model)
                .withWeights("w")
                .withWeightType(WeightType.SAMPLING)
                .fit()
                .result()
                .estimates();
        assertThat(estimates[estimates.length - 1])
                .isCloseTo(
                        odds == 1 ? Math.log(0.5 / 10.5 / (5.5 / 25.5)) : Math.log(0.5 / 10 / (5.5 / 30)),
                        within(1e-7));
    }

    @Test
    void whereOnlyLevelsAreEmptyWaldsErrorsAreTheLimitingModels() {
        Analysis analysis = Analysis.of(CLINICS, "y ~ age + treated | clinic")
                .withModel("poisson")
                .withSettings(Settings.defaults().withIntervals(Intervals.WALD));
        Fit limit = analysis.fit().result();
        assertThat(limit.method()).isEqualTo("newton");
        Coefficient firth = analysis.withMethod("firth").fit().result().coefficient("age");
        assertThat(firth.upper() - firth.lower())
                .isCloseTo(
                        limit.coefficient("age").upper()
                                - limit.coefficient("age").lower(),
                        within(1e-9));
    }

    /** Of discordant pairs, 24 go one way and 12 the other. The estimate is 2 log 2, and so is twice the conditional one. */
    @Test
    void pairsWithALevelEachGetAboutTheConditionalTest() {
        Table pairs = Table.of(
                Column.of(
                        "y",
                        IntStream.range(0, 72)
                                .mapToDouble(i -> (i < 48 ? i : i + 1) % 2)
                                .toArray()),
                Column.of("x", IntStream.range(0, 72).mapToDouble(i -> i % 2).toArray()),
                Column.of(
                        "pair",
                        IntStream.range(0, 72)
                                .mapToDouble(i -> Math.floorDiv(i, 2))
                                .toArray()));
        Analysis analysis = Analysis.of(pairs, "y ~ x | pair");
        Coefficient c = analysis.fit().result().coefficient("x");
        assertThat(c.estimate()).isCloseTo(2 * Math.log(2), within(1e-8));
        assertThat(c.stdError()).isCloseTo(2 * Math.sqrt((1.0 / 24 + 1.0 / 12) * 36 / 35), within(1e-8));
        assertThat(analysis.withSettings(Settings.defaults().withIntervals(Intervals.PROFILE))
                        .fit()
                        .result()
                        .warnings())
                .anyMatch(warning -> warning.contains("likelihood-ratio tests of x reject too often"));
    }

    /** The values are from the definitions, with the whole hat matrix. Slight leverages are taken as none, which is good to 0.5%. */
    @Test
    void oneHeavyClusterAmongHundredsSetsTheDegreesOfFreedom() {
        double[] g = IntStream.range(0, 3000)
                .map(i -> i < 15 ? 0 : i / 5)
                .asDoubleStream()
                .toArray();
        double[] x = IntStream.range(0, 3000)
                .mapToDouble(i -> Math.sin(i * 1.7) * (i < 15 ? 12 : 1))
                .toArray();
        double[] z = IntStream.range(0, 3000)
                .mapToDouble(i -> Math.cos(i * 0.37) + Math.sin(g[i]))
                .toArray();
        double[] y = IntStream.range(0, 3000)
                .mapToDouble(i -> x[i] / 4 + Math.sin(i * i % 1009) + Math.cos(3 * g[i]))
                .toArray();
        Fit fit = Analysis.of(
                        Table.of(Column.of("y", y), Column.of("x", x), Column.of("z", z), Column.of("g", g)),
                        "y ~ x + z")
                .withFamily(Family.GAUSSIAN)
                .withClusters("g")
                .fit()
                .result();
        assertThat(fit.coefficient("x").upper() - fit.coefficient("x").estimate())
                .isCloseTo(0.03267432084, withinPercentage(0.5));
        assertThat(fit.coefficient("x").degreesOfFreedom()).isCloseTo(5.6799437063, withinPercentage(0.5));
        assertThat(fit.coefficient("z").stdError()).isCloseTo(0.02993624204, withinPercentage(0.5));
    }
}
