package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.TermTest;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Formula;
import org.mescore.data.Table;

/** Unless a test says otherwise, its values are from mice's pool. */
class ImputationsTest {
    private static final Table STACKED = AnalysisTest.example("imputed");

    private static Analysis pooled(String formula) {
        return Analysis.of(STACKED, formula).withImputations(".imp");
    }

    private static void assertRow(Coefficient c, double estimate, double error, double p) {
        assertThat(new double[] {c.estimate(), c.stdError(), c.pValue()})
                .containsExactly(new double[] {estimate, error, p}, within(2e-6));
    }

    @Test
    void waldInferenceHasRubinsErrorsAndBarnardAndRubinsDegrees() {
        Fit fit = pooled("y ~ dose + smoker").fit().result();
        assertThat(fit.imputations()).isEqualTo(5);
        assertThat(fit.observations()).isEqualTo(70);
        assertRow(fit.coefficient("dose"), 0.5774354, 0.3137968, 0.0796520);
        assertThat(fit.coefficient("dose").degreesOfFreedom()).isCloseTo(21.407704, within(1e-4));
        assertThat(fit.details().rows("missingInformation").get(1).number("share"))
                .isCloseTo(0.3685911, within(1e-6));
        assertThat(fit.warnings()).isEmpty();
        assertRow(
                pooled("Surv(exp(age), y) ~ dose").fit().result().coefficient("dose"), 0.1579562, 0.2468717, 0.5343086);
        assertRow(
                pooled("age ~ dose").withFamily(Family.GAUSSIAN).fit().result().coefficient("dose"),
                0.2314156,
                0.1007149,
                0.0251107);
    }

    /** The values are from the mean of the profiles' distribution functions in R, with which logistf's CLIP.confint agrees. */
    @Test
    void profilesAreCombined() {
        Fit fit = pooled("y ~ dose + marker").withContrast("2 * dose").fit().result();
        Coefficient marker = fit.coefficient("marker");
        assertRow(marker, 3.2756489, 1.5878653, 0.00134186);
        assertThat(new double[] {
                    marker.lower(),
                    marker.upper(),
                    fit.coefficient("dose").upper(),
                    fit.contrasts().get(0).upper() / 2
                })
                .containsExactly(new double[] {1.0628302, 8.1701242, 1.1173758, 1.1173758}, within(5e-6));
    }

    /** A fifth of the information on the dose is missing, and less than a twentieth of that on the others. */
    @Test
    void tooFewImputationsForCombinedProfilesAreWarnedOfByTerm() {
        assertThat(pooled("y ~ dose + marker").fit().result().warnings())
                .singleElement()
                .asString()
                .contains("only 5 imputations", "p-values for dose.");
    }

    /** The statistics are D₁ and D₂ from glm's fits. */
    @Test
    void jointTestsPoolTheCovariancesOrTheLikelihoodRatios() {
        Analysis curve = pooled("y ~ poly(dose, 2) + smoker");
        TermTest wald = curve.fit().result().termTests().get(0);
        assertThat(wald.statistic()).isCloseTo(6.1367364, within(1e-5));
        assertThat(wald.denominatorDegrees()).isCloseTo(1 / (1 / 42.503036 + 1.3567113 * 69 / (66 * 67)), within(1e-3));
        assertThat(curve.withSettings(Settings.defaults().withIntervals(Intervals.PROFILE))
                        .fit()
                        .result()
                        .termTests()
                        .get(0)
                        .pValue())
                .isCloseTo(0.06065507, within(1e-6));
    }

    /** The values are from glm's predictions and their errors. */
    @Test
    void predictionsArePooledOnTheLinkAndSurviveSaving() {
        FittedModel model = pooled("y ~ dose + smoker").fit();
        Model opened = Model.fromJson(model.toJson(), Registry.installed(), Execution.automatic());
        PredictedRow row = opened.predict(Table.of(Column.of("dose", 1.0), Column.of("smoker", 0.0)))
                .get(0);
        assertThat(new double[] {row.mean(), row.lower(), row.upper()})
                .containsExactly(new double[] {0.5754110, 0.3641561, 0.7622938}, within(1e-6));
        assertThat(row.label()).contains("1");
        assertThat(model.toJson()).startsWith("{\"mescoreModel\":3");
        assertThat(opened.result().coefficients()).isEqualTo(model.result().coefficients());
        assertThat(model.fittedValues()[3])
                .isEqualTo(opened.predict(STACKED).get(73).mean());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "clinics; y ~ arm + ns(age, 2); binomial",
                "clinics; y ~ arm + age | clinic; binomial",
                "centres; died ~ arm + age + (1 | centre); binomial",
                "grades; grade ~ age + arm; ordinal",
                "grades; grade ~ age + arm; multinomial",
                "matched; case ~ dose + exposed + strata(set); binomial",
                "overdispersed; y ~ x + site; negbin"
            })
    void equalImputationsGiveTheFitOfOne(String name, String formula, String family) {
        Table one = AnalysisTest.example(name);
        int n = one.rows();
        List<Column> columns = new ArrayList<>(List.of(Column.of(
                "m", IntStream.range(0, 2 * n).mapToDouble(i -> 1 + i / n).toArray())));
        for (String column : Formula.parse(formula).columns()) {
            List<String> cells = IntStream.range(0, 2 * n)
                    .mapToObj(i -> one.column(column).text(i % n).orElseThrow())
                    .toList();
            columns.add(
                    cells.get(0).matches("-?[\\d.]+")
                            ? Column.of(
                                    column,
                                    cells.stream()
                                            .mapToDouble(Double::parseDouble)
                                            .toArray())
                            : Column.of(column, cells));
        }
        FittedModel single = Analysis.of(one, formula).withModel(family).fit();
        FittedModel both = Analysis.of(Table.of(columns), formula)
                .withModel(family)
                .withImputations("m")
                .fit();
        assertThat(both.result().estimates()).containsExactly(single.result().estimates(), within(1e-7));
        Coefficient last = single.result().coefficients().get(single.result().estimates().length - 1);
        // Wald's limits widen a little, since they become t's.
        assertThat(both.result().coefficient(last.term()).upper() - last.upper())
                .isBetween(-1e-6, 0.1 * last.stdError());
        assertThat(both.ancillary().stream().mapToDouble(Coefficient::upper).toArray())
                .containsExactly(
                        single.ancillary().stream()
                                .mapToDouble(Coefficient::upper)
                                .toArray(),
                        within(1e-7));
        assertThat(both.result().random().deviations())
                .hasSameSizeAs(single.result().random().deviations());
        PredictedRow row = Model.fromJson(both.toJson(), Registry.installed(), Execution.automatic())
                .predict(one)
                .get(0);
        assertThat(numbers(row)).containsExactly(numbers(single.predict(one).get(0)), within(1e-7));
    }

    private static double[] numbers(PredictedRow row) {
        return Stream.concat(Stream.of(row.mean(), row.upper()), row.probabilities().values().stream())
                .mapToDouble(Double::doubleValue)
                .filter(Double::isFinite)
                .toArray();
    }

    @Test
    void marginsAndCrudeFitsArePooledToo() {
        FittedModel model = pooled("y ~ dose + smoker").withMargins("dose").fit();
        double[] slopes = IntStream.rangeClosed(1, 5)
                .mapToDouble(k -> Analysis.of(STACKED, "y ~ dose + smoker")
                        .where(".imp == " + k)
                        .withMargins("dose")
                        .fit()
                        .result()
                        .margins()
                        .get(0)
                        .difference()
                        .estimate())
                .toArray();
        assertThat(model.result().margins().get(0).difference().estimate())
                .isCloseTo(Dense.sum(slopes, 5) / 5, within(1e-12));
        assertThat(model.crude().get("dose").coefficients())
                .isEqualTo(pooled("y ~ dose").fit().result().coefficients());
        assertThat(pooled("y ~ .").fit().inputs()).containsExactly("age", "smoker", "marker", "dose");
    }

    private static Analysis small(double[] number, double[] x) {
        Table table = Table.of(
                Column.of("m", number),
                Column.of(
                        "y",
                        IntStream.range(0, x.length).mapToDouble(i -> i % 2).toArray()),
                Column.of("x", x));
        return Analysis.of(table, "y ~ factor(x)").withImputations("m");
    }

    @Test
    void oneSeparatedSetGivesAllFirthsMethod() {
        Analysis analysis = small(new double[] {1, 1, 1, 1, 2, 2, 2, 2}, new double[] {0, 0, 1, 1, 0, 1, 0, 1});
        Fit fit = analysis.fit().result();
        assertThat(fit.coefficients().get(1).estimate()).isCloseTo(Math.log(25) / 2, within(1e-7));
        assertThat(fit.notes()).anyMatch(note -> note.contains("imputation 2"));
        assertThat(analysis.check().separation().isSeparated()).isTrue();
        assertThat(analysis.withMethod("newton").fit().result().warnings())
                .anyMatch(warning -> warning.contains("Imputation 2 has no answer"));
    }

    @Test
    void setsThatDifferAreRefusedByNumber() {
        double[] two = {1, 1, 1, 1, 3, 3, 3, 3};
        Map.of(
                        "Imputation 3 has 3 rows, and imputation 1 has 5",
                                small(new double[] {1, 1, 1, 1, 1, 3, 3, 3}, new double[] {0, 0, 1, 1, 0, 0, 1, 1}),
                        "Imputation 3 still lacks values in 1 row",
                                small(two, new double[] {0, 0, 1, 1, 0, Double.NaN, 1, 1}),
                        "Imputation 3 has other levels", small(two, new double[] {0, 0, 1, 1, 0, 2, 1, 1}),
                        "at least 2 imputations", small(new double[] {0, 0, 1, 1}, new double[] {0, 1, 0, 1}),
                        "is 1.5 in row 2", small(new double[] {1, 1.5}, new double[] {0, 1}),
                        "were not imputed", pooled("y ~ smoker").where("dose > 0"))
                .forEach((reason, analysis) -> assertThatThrownBy(analysis::fit).hasMessageContaining(reason));
        assertThatThrownBy(() -> pooled("y ~ dose").compare(Comparison.defaults()))
                .hasMessageContaining("takes no imputations");
    }

    @Test
    void stackedSetsThatAreNotDeclaredAreWarnedOf() {
        Analysis stacked = Analysis.of(STACKED, "y ~ dose");
        assertThat(stacked.fit().result().warnings()).anyMatch(warning -> warning.contains("withImputations .imp"));
        assertThat(stacked.where(".imp == 2").fit().result().warnings())
                .noneMatch(warning -> warning.contains("imputation"));
    }
}
