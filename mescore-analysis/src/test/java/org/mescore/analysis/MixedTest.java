package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Margin;
import org.mescore.api.RandomPart;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Models with random effects. Unless a test says otherwise, its values are from the integral on a fine grid, in R. */
class MixedTest {
    private static final Table CENTRES = Table.read(Path.of("../examples/centres.csv"));
    private static final String TRIAL = "died ~ arm + age + (1 | centre)";

    private static Analysis of(String name, String formula) {
        return Analysis.of(Table.read(Path.of("src/test/resources/mixed", name + ".csv")), formula);
    }

    private static Settings with(Intervals intervals) {
        return Settings.defaults().withIntervals(intervals);
    }

    private static void assertRow(Coefficient c, double tolerance, double... expected) {
        assertThat(Arrays.copyOf(new double[] {c.estimate(), c.stdError(), c.lower(), c.upper()}, expected.length))
                .containsExactly(expected, within(tolerance));
    }

    private static double[] deviations(Fit fit) {
        return fit.random().deviations().stream()
                .mapToDouble(RandomPart.Deviation::sd)
                .toArray();
    }

    @Test
    void anArmWithoutDeathsGetsFirthsEstimateAndProfile() {
        Fit fit = Analysis.of(CENTRES, TRIAL).fit().result();
        assertThat(fit.method()).isEqualTo("firth");
        assertThat(fit.separation().orElseThrow().terms(State.MINUS_INFINITY)).containsExactly("armhigh");
        assertRow(fit.coefficient("armhigh"), 1e-5, -4.4178279, 1.5504578, -9.3679716, -2.1522860);
        assertThat(fit.coefficient("age").pValue()).isCloseTo(0.020284554, within(1e-7));
        assertThat(fit.logLikelihood()).isCloseTo(-66.8047000, within(1e-5));
        assertThat(deviations(fit)).containsExactly(new double[] {1.5322255}, within(1e-5));
        assertThat(fit.random().intraclass().get(0).estimate()).isCloseTo(0.416441, within(1e-5));
        assertThat(fit.toString()).contains("Std. Dev.", "Intraclass");
    }

    @Test
    void newtonsLimitIsTheFitOfTheRowsThatAreNotSeparated() {
        Analysis newton = Analysis.of(CENTRES, TRIAL).withMethod("newton").withSettings(with(Intervals.PROFILE));
        Fit limit = newton.fit().result();
        Fit rest = newton.where("arm != 'high'").fit().result();
        assertThat(limit.status()).isEqualTo(Status.NO_FINITE_ESTIMATE);
        Coefficient age = rest.coefficient("age");
        assertRow(limit.coefficient("age"), 1e-6, age.estimate(), age.stdError(), age.lower(), age.upper());
        assertThat(deviations(limit)).containsExactly(deviations(rest), within(1e-6));
    }

    @Test
    void countsWithAnOffsetKeepJeffreysWholePenalty() {
        Fit fit = of("wards", "falls ~ drug + offset(log(days)) + (1 | ward)")
                .withFamily(Family.POISSON)
                .fit()
                .result();
        assertRow(fit.coefficient("(Intercept)"), 2e-5, -4.8997576, 0.4004577, -5.7368606, -4.0045121);
        assertThat(fit.coefficient("(Intercept)").pValue()).isCloseTo(1.2676469e-5, within(1e-9));
        assertRow(fit.coefficient("drugc"), 2e-5, -4.8211309, 1.4207669, -9.6592274, -2.8847367);
    }

    @Test
    void countsThatCannotHoldJeffreysPenaltyStillGetAModestEstimate() {
        Table table = Table.of(
                Column.of("y", 0, 0, 0, 0, 0, 0, 0, 0, 0, 4, 0, 3),
                Column.of("x", 0, 1, 0, 0, 1, 0, 0, 0, 1, 0, 1, 0),
                Column.of("z", 3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8),
                Column.of("w", 2, 7, 1, 8, 2, 8, 1, 8, 2, 8, 4, 5),
                Column.of("v", 1, 6, 1, 8, 0, 3, 3, 9, 8, 8, 7, 4),
                Column.of("g", 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3));
        FittedModel model =
                Analysis.of(table, "y ~ . + (1 | g)").withFamily(Family.POISSON).fit();
        assertThat(model.result().warnings()).anyMatch(warning -> warning.contains("levelled off"));
        assertThat(model.result().coefficients()).allMatch(c -> c.lower() < c.estimate() && c.estimate() < c.upper());
        assertThat(Arrays.stream(model.fittedValues()).sum()).isBetween(6.0, 10.0);
    }

    @Test
    void groupsWhoseOutcomesNeverVaryHaveAnInfiniteVariance() {
        Analysis analysis = of("unanimous", "y ~ x + (1 | person)");
        assertThat(analysis.check().toString()).contains("not separated", "cannot be bounded", "never varies");
        assertThat(analysis.withMethod("newton").fit().result().status()).isEqualTo(Status.NO_FINITE_ESTIMATE);
        Fit fit = analysis.fit().result();
        assertRow(fit.coefficient("x"), 1e-4, -0.7914941, 1.1449377);
        assertThat(deviations(fit)).containsExactly(new double[] {6.1883221}, within(1e-4));
        assertThat(of("unanimous", "y ~ x + (1 + x | person)")
                        .check()
                        .separation()
                        .hasFiniteVariances())
                .isFalse();
    }

    @Test
    void aVarianceOfZeroLeavesThePlainFit() {
        Fit fit = of("alike", "y ~ x + (1 | g)").fit().result();
        assertRow(fit.coefficient("x"), 1e-7, Math.log(3), 0.44095855);
        assertThat(deviations(fit)).containsExactly(0);
        assertThat(fit.random().deviations().get(0).lower()).isZero();
        assertThat(fit.random().deviations().get(0).upper()).isBetween(0.1, 2.0);
        assertThat(fit.notes()).anyMatch(note -> note.contains("estimated as 0"));
    }

    /** Far from its estimate, only a positive variance can explain the intercept, so the slices must leave 0. */
    @Test
    void profilesLeaveAVarianceOfZero() {
        Table table = Table.of(Column.of("y", 9, 10, 11), Column.of("g", 1, 2, 3));
        Function<String, Coefficient> intercept = formula -> Analysis.of(table, formula)
                .withFamily(Family.POISSON)
                .withSettings(with(Intervals.PROFILE))
                .fit()
                .result()
                .coefficient("(Intercept)");
        assertThat(intercept.apply("y ~ (1 | g)").log10P()).isBetween(-5.0, -3.0);
        assertThat(intercept.apply("y ~ (1 | g)").lower())
                .isLessThan(intercept.apply("y ~ 1").lower() - 0.01);
    }

    /** The values are glmmTMB 1.1's: the slope's limits by refits with an offset, and the deviations' from its interpolated profiles. */
    @Test
    void correlatedSlopesAgreeWithGlmmTmb() {
        FittedModel model = of("slopes", "count ~ x + (1 + x | site)")
                .withFamily(Family.POISSON)
                .withSettings(with(Intervals.PROFILE))
                .fit();
        RandomPart random = model.result().random();
        assertRow(model.result().coefficient("x"), 1e-6, 0.4231532, 0.0985073, 0.2221134, 0.6224918);
        assertThat(deviations(model.result())).containsExactly(new double[] {0.698554, 0.438958}, within(1e-5));
        assertThat(random.deviations().stream()
                        .mapToDouble(RandomPart.Deviation::lower)
                        .toArray())
                .containsExactly(new double[] {0.51792, 0.32002}, within(2e-4));
        assertThat(random.correlations().get(0).estimate()).isCloseTo(-0.18987, within(2e-5));
        assertThat(random.effects().get(0).estimate()).isCloseTo(-0.779491, within(1e-5));
        assertThat(random.effects().get(0).stdError()).isCloseTo(0.298156, within(1e-5));
        assertThat(random.effects().get(25).stdError()).isCloseTo(0.261883, within(1e-5));
        assertFirstSite(model, 0.0046924, 0.2725873);
    }

    private static void assertFirstSite(Model model, double eta, double error) {
        PredictedRow row = model.predict(Table.of(Column.of("site", List.of("s01")), Column.of("x", -0.06)))
                .get(0);
        assertThat(Math.log(row.mean())).isCloseTo(eta, within(1e-5));
        assertThat(Math.log(row.upper() / row.mean())).isCloseTo(1.959964 * error, within(2e-5));
    }

    @Test
    void independentSlopesAndNestedGroupsAgreeWithGlmmTmb() {
        for (String terms : List.of("(x || site)", "(1 | site) + (0 + x | site)")) {
            FittedModel model = of("slopes", "count ~ x + " + terms)
                    .withFamily(Family.POISSON)
                    .fit();
            assertThat(deviations(model.result())).containsExactly(new double[] {0.691537, 0.433940}, within(1e-5));
            assertThat(model.result().logLikelihood()).isCloseTo(-597.670477, within(1e-5));
            assertThat(model.result().random().correlations()).isEmpty();
            assertFirstSite(model, -0.0070828, 0.2736935);
        }
        Table readers = Table.read(Path.of("src/test/resources/mixed/readers.csv"));
        Column half = Column.of(
                "half",
                IntStream.range(0, readers.rows())
                        .mapToDouble(i -> Integer.parseInt(readers.column("item")
                                        .text(i)
                                        .orElseThrow()
                                        .substring(1))
                                % 2)
                        .toArray());
        Fit nested = Analysis.of(
                        Table.of(readers.column("right"), readers.column("x"), readers.column("reader"), half),
                        "right ~ x + (1 | reader/half)")
                .withLink(Link.PROBIT)
                .fit()
                .result();
        assertThat(deviations(nested)).containsExactly(new double[] {0.479528, 0.264777}, within(1e-5));
        assertRow(nested.coefficient("x"), 1e-5, 0.199319, 0.097682);
        assertThat(nested.random().intraclass().get(1).estimate()).isCloseTo(0.300054 / 1.300054, within(1e-5));
    }

    /** The values are Laplace's approximation by dense algebra, in R. */
    @Test
    void crossedGroupsGetFirthsMethodAndTheSameDigitsOnAnyThreads() {
        Analysis analysis = of("readers", "right ~ x + cue + (1 | reader) + (1 | item)");
        Fit fit = analysis.fit().result();
        assertRow(fit.coefficient("cuestrong"), 1e-3, 4.3171306, 1.5434619);
        assertThat(deviations(fit)).containsExactly(new double[] {1.0913157, 0.7692386}, within(2e-4));
        Fit alone = analysis.withExecution(Execution.automatic().withThreads(1))
                .fit()
                .result();
        assertThat(alone.coefficients()).isEqualTo(fit.coefficients());
        assertThat(alone.random()).isEqualTo(fit.random());
    }

    /** The values are glmer's, with nAGQ = 3. */
    @Test
    void aGivenNumberOfNodesIsGaussHermiteQuadrature() {
        Fit fit = Analysis.of(CENTRES, "died ~ age + (1 | centre)")
                .withQuadrature(3)
                .fit()
                .result();
        assertThat(fit.logLikelihood()).isCloseTo(-82.5440265, within(1e-6));
        assertThat(fit.estimates()).containsExactly(new double[] {-2.479488, 0.522748}, within(1e-5));
    }

    /** The values are by R's integrate, optim and uniroot. */
    @Test
    void marginsAverageOverTheEffectsAndADeviationHasProfileLimits() {
        Fit fit = Analysis.of(CENTRES, "died ~ I(arm == 'low') + age + (1 | centre)")
                .withMargins("arm")
                .fit()
                .result();
        Margin low = fit.margins().get(1);
        assertRow(low.difference(), 1e-6, 0.0888716, 0.0456766);
        assertThat(low.means().get(0).estimate()).isCloseTo(0.0996239, within(1e-6));
        RandomPart.Deviation own = fit.random().deviations().get(0);
        assertThat(new double[] {own.sd(), own.lower(), own.upper()})
                .containsExactly(new double[] {1.443602, 0.743334, 3.211975}, within(2e-5));
    }

    @Test
    void aTermBetweenFewGroupsIsTestedOnTheirDegreesOfFreedom() {
        Fit fit = Analysis.of(
                        CENTRES, "died ~ age + I(centre %in% c('c01', 'c02', 'c03', 'c07', 'c11')) + (1 | centre)")
                .fit()
                .result();
        Coefficient between = fit.coefficients().get(2);
        assertThat(fit.coefficient("age").degreesOfFreedom()).isNaN();
        assertThat(between.degreesOfFreedom()).isEqualTo(14);
        assertThat(between.upper() - between.estimate())
                .isCloseTo(2.1447867 * Math.sqrt(16 / 14.0) * between.stdError(), within(1e-6));
    }

    @Test
    void trialsCopiesAndSingleRowsGiveOneFitAndOneForestPlot() {
        double[] events = {0, 3, 1, 9, 0, 0, 2, 2, 6, 7};
        Table grouped = Table.of(
                Column.of("e", events),
                Column.of("t", 1, 0, 1, 0, 1, 0, 1, 0, 1, 0),
                Column.of("s", 1, 1, 2, 2, 3, 3, 4, 4, 5, 5));
        Table copies = Table.of(
                Column.of("y", IntStream.range(0, 20).mapToDouble(i -> i / 10).toArray()),
                Column.of(
                        "t", IntStream.range(0, 20).mapToDouble(i -> 1 - i % 2).toArray()),
                Column.of(
                        "s",
                        IntStream.range(0, 20).mapToDouble(i -> 1 + i % 10 / 2).toArray()),
                Column.of(
                        "n",
                        IntStream.range(0, 20)
                                .mapToDouble(i -> i < 10 ? 20 - events[i] : events[i - 10])
                                .toArray()));
        Fit one = Analysis.of(grouped, "cbind(e, 20 - e) ~ t + (t | s)")
                .withMethod("firth")
                .fit()
                .result();
        Fit other = Analysis.of(copies, "y ~ t + (t | s)")
                .withWeights("n")
                .withMethod("firth")
                .fit()
                .result();
        Coefficient pooled = one.coefficient("t");
        assertRow(other.coefficient("t"), 1e-5, pooled.estimate(), pooled.stdError(), pooled.lower(), pooled.upper());
        for (Fit fit : List.of(one, other)) {
            RandomPart.MetaAnalysis studies = fit.random().metaAnalysis().orElseThrow();
            assertRow(
                    studies.studies().get(0),
                    1e-12,
                    Math.log(0.5 * 17.5 / (20.5 * 3.5)),
                    Math.sqrt(1 / 0.5 + 1 / 20.5 + 1 / 3.5 + 1 / 17.5));
            assertThat(studies.studies().get(2).state()).isEqualTo(State.UNDETERMINED);
            assertThat(studies.predictionLower()).isLessThan(pooled.lower());
            assertThat(studies.predictionUpper()).isGreaterThan(pooled.upper());
        }
    }

    @Test
    void aSavedModelIsWholeAndAveragesOverNewGroups() {
        FittedModel fitted =
                Analysis.of(CENTRES, "died ~ arm + age + (1 + age | centre)").fit();
        Model opened = Model.fromJson(fitted.toJson(), Registry.installed(), Execution.automatic());
        assertThat(fitted.toJson()).contains("\"mescoreModel\":3");
        assertThat(opened.result().random()).isEqualTo(fitted.result().random());
        assertThat(opened.predict(CENTRES).stream()
                        .mapToDouble(PredictedRow::mean)
                        .toArray())
                .containsExactly(fitted.fittedValues());
        Table row = Table.of(
                Column.of("arm", List.of("control")), Column.of("age", 0.0), Column.of("centre", List.of("new")));
        PredictedRow unseen = opened.predict(row).get(0);
        double sd = deviations(opened.result())[0];
        double mean = IntStream.rangeClosed(-900, 900)
                .mapToDouble(k -> Link.PROBIT.slope(k / 100.0)
                        / 100
                        * Link.LOGIT.mean(opened.result().estimates()[0] + sd * k / 100))
                .sum();
        assertThat(unseen.mean()).isCloseTo(mean, within(1e-10));
        assertThat(unseen.quantities().get("marginal").mean()).isEqualTo(unseen.mean());
        assertThat(unseen.warning().orElseThrow()).contains("new level 'new'");
        assertThatThrownBy(() -> Model.fromJson(
                        fitted.toJson().replace("\"block\":0", "\"block\":1"),
                        Registry.installed(),
                        Execution.automatic()))
                .hasMessageContaining("damaged");
    }

    /** The value is from lme4's deviance function, minimised over the other parameters. */
    @Test
    void aDeviationsLimitIsFoundAfterASliceThatSticks() {
        Table trials = Table.of(
                Column.of("y", new double[] {6, 3, 3, 1, 1, 2, 4, 3, 4, 1}),
                Column.of("x", new double[] {0, 1, 0, 1, 0, 1, 0, 1, 0, 1}),
                Column.of("g", new double[] {1, 1, 2, 2, 3, 3, 4, 4, 5, 5}));
        Fit fit =
                Analysis.of(trials, "cbind(y, 150 - y) ~ x + (1 + x | g)").fit().result();
        assertThat(fit.random().deviations().get(1).upper()).isCloseTo(1.92612, within(1e-4));
    }

    @Test
    void aComparisonHoldsOutWholeGroups() {
        Analysis analysis = Analysis.of(CENTRES, "died ~ age + (1 | centre)");
        double brier = 0;
        for (int k = 1; k <= 16; k++) {
            String centre = String.format(Locale.ROOT, "c%02d", k);
            List<PredictedRow> rows = analysis.where("centre != '" + centre + "'")
                    .withMethod("newton")
                    .fit()
                    .predict(CENTRES);
            for (int i = 0; i < rows.size(); i++) {
                double error = rows.get(i).mean() - CENTRES.column("died").numbers()[i];
                brier +=
                        CENTRES.column("centre").text(i).orElseThrow().equals(centre) ? error * error / rows.size() : 0;
            }
        }
        assertThat(analysis.compare(Comparison.defaults()
                                .withMethods(Method.parseAll("newton"))
                                .withLeaveOneOut())
                        .entries()
                        .get(0)
                        .score(Measure.BRIER))
                .isCloseTo(brier, within(1e-8));
    }
}
