package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Margin;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.core.Family;
import org.mescore.data.Column;
import org.mescore.data.Table;
import org.mescore.data.TermSummary;

/** The values are from R: refits with a contrast as a coefficient, standardisation with the delta method, and predict. */
class EffectsTest {
    private static final Table CLINICS = AnalysisTest.example("clinics");

    private static double[] numbers(Coefficient c) {
        return new double[] {c.estimate(), c.stdError(), c.lower(), c.upper()};
    }

    @Test
    void aContrastHasTheFitsKindOfInterval() {
        assertThat(numbers(Analysis.of(CLINICS, "y ~ age + arm")
                        .withContrast("armc - armb")
                        .fit()
                        .result()
                        .contrasts()
                        .get(0)))
                .containsExactly(new double[] {-4.333456796, 1.432139228, -9.180705726, -2.345722454}, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"newton,WALD", "newton,PROFILE", "glmdr,WALD", "flac,PROFILE", "flic,WALD", "firth(type=median),NONE"})
    void aContrastIsACoefficientOfTheRelevelledModelEvenWhereItsOwnAreInfinite(String method, Intervals intervals) {
        Settings settings = Settings.defaults().withIntervals(intervals);
        String b = "`relevel(arm, ref = \"c\")b`";
        Coefficient contrast = Analysis.of(CLINICS, "y ~ age + relevel(arm, ref = \"c\")")
                .withMethod(method)
                .withSettings(settings)
                .withContrast(b + " - " + b.replace(")b", ")a"))
                .fit()
                .result()
                .contrasts()
                .get(0);
        Coefficient direct = Analysis.of(CLINICS, "y ~ age + arm")
                .withMethod(method)
                .withSettings(settings)
                .fit()
                .result()
                .coefficient("armb");
        // Median bias reduction depends on the coding a little.
        double tolerance = method.contains("median") ? 1e-3 : 1e-6;
        assertThat(Arrays.stream(numbers(contrast)).filter(Double::isFinite).toArray())
                .containsExactly(
                        Arrays.stream(numbers(direct)).filter(Double::isFinite).toArray(), within(tolerance));
    }

    @ParameterizedTest
    @ValueSource(strings = {"armb = armc", "armb + 1", "armb * armc", "armd", "arma", ""})
    void aBadContrastIsRefused(String text) {
        assertThatThrownBy(
                        () -> Analysis.of(CLINICS, "y ~ arm").withContrast(text).fit())
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("The contrast");
    }

    @Test
    void marginsGoThroughEveryTermAndAreSaved(@TempDir Path folder) {
        FittedModel model = Analysis.of(CLINICS, "y ~ age * treated + I(age^2) + arm")
                .withMethod("firth")
                .withMargins("age")
                .withMargins("arm")
                .withMargins("treated")
                .withContrast("armc - armb")
                .fit();
        List<Margin> margins = model.result().margins();
        assertThat(margins)
                .extracting(margin -> margin.difference().term())
                .containsExactly("age", "armb", "armc", "treated");
        assertThat(Arrays.copyOf(numbers(margins.get(0).difference()), 2))
                .containsExactly(new double[] {0.03516784562, 0.01595382432}, within(1e-7));
        assertThat(new double[] {
                    margins.get(2).difference().estimate(),
                    margins.get(2).difference().stdError(),
                    margins.get(2).ratio(),
                    margins.get(2).ratioLower()
                })
                .containsExactly(
                        new double[] {-0.191795102, 0.0330393303, 0.01947001793, 0.001285544878}, within(1e-6));
        assertThat(new double[] {
                    margins.get(3).difference().estimate(),
                    margins.get(3).difference().stdError(),
                    margins.get(3).ratio(),
                    margins.get(3).ratioLower()
                })
                .containsExactly(new double[] {0.1334992023, 0.03627669203, 2.486706072, 1.554815961}, within(1e-6));

        List<CurvePoint> byArm = model.curve("arm");
        assertThat(byArm.get(2).prediction().mean() - byArm.get(0).prediction().mean())
                .isCloseTo(margins.get(2).difference().estimate(), within(1e-12));
        model.save(folder.resolve("m.json"));
        Fit opened = Model.load(folder.resolve("m.json")).result();
        assertThat(opened.margins()).isEqualTo(margins);
        assertThat(opened.contrasts()).isEqualTo(model.result().contrasts());
    }

    @Test
    void marginsOfSimpleModelsAreThoseWorkedByHand() {
        double[] x = {1e-6, 0.5, 2, 300, 7, 40};
        Table table = Table.of(Column.of("y", 1, 4, 2, 9, 3, 8), Column.of("x", x), Column.of("w", 1, 2, 1, 1, 3, 1));
        Fit fit = Analysis.of(table, "y ~ log(x)")
                .withFamily(Family.GAUSSIAN)
                .withWeights("w")
                .withMargins("x")
                .fit()
                .result();
        double meanInverse = (1e6 + 2 * 2 + 0.5 + 1.0 / 300 + 3.0 / 7 + 1.0 / 40) / 9;
        assertThat(fit.margins().get(0).difference().estimate()
                        / fit.coefficient("log(x)").estimate()
                        / meanInverse)
                .isCloseTo(1, within(1e-8));
        Margin bands = Analysis.of(table, "y ~ cut(x, c(0, 5, Inf))")
                .withFamily(Family.POISSON)
                .withMargins("x")
                .fit()
                .result()
                .margins()
                .get(0);
        assertThat(bands.ratio()).isCloseTo(20.0 / 7, within(1e-8));
    }

    @Test
    void aMarginThatDoesNotExistIsSaidNotTo() {
        assertThat(Analysis.of(CLINICS, "y ~ arm")
                        .withMethod("newton")
                        .withMargins("arm")
                        .fit()
                        .result()
                        .warnings())
                .anyMatch(warning -> warning.startsWith("There are no margins"));
        assertThat(Analysis.of(CLINICS, "y ~ arm * treated")
                        .where("arm != 'b' | treated == 0")
                        .withMargins("treated")
                        .fit()
                        .result()
                        .margins()
                        .get(0)
                        .difference()
                        .state())
                .isEqualTo(State.UNDETERMINED);
        assertThatThrownBy(() -> Analysis.of(CLINICS, "y ~ age + I(age > 0)")
                        .withMargins("age")
                        .fit())
                .hasMessageContaining("steps");
        assertThatThrownBy(
                        () -> Analysis.of(CLINICS, "y ~ age").withMargins("aeg").fit())
                .hasMessageContaining("Did you mean 'age'");
    }

    @Test
    void aSavedSplineModelPredictsNewRowsAsRDoes(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("m.json");
        Analysis.of(CLINICS, "y ~ splines::ns(age, 3) + bs(year, degree = 2) + poly(clinic, 2) + scale(treated)")
                .fit()
                .save(file);
        Table rows = Table.of(
                Column.of("age", -4, -1, 0.3, 2.5, 5),
                Column.of("year", 2019, 2020, 2021, 2022, 2021),
                Column.of("treated", 0, 1, 0, 1, 1),
                Column.of("clinic", 1, 2, 3, 4, 5));
        assertThat(Model.load(file).predict(rows).stream()
                        .mapToDouble(PredictedRow::mean)
                        .toArray())
                .containsExactly(
                        new double[] {0.013194510136, 0.149313382695, 0.090599451524, 0.363459331964, 0.513281061653},
                        within(1e-9));
        String text = Files.readString(file);
        assertThat(text).contains("\"mescoreModel\": 2");
        assertThatThrownBy(() -> Model.load(Files.writeString(file, text.replace("\"constants\"", "\"other\""))))
                .hasMessageContaining("damaged");
    }

    @Test
    void crudeFitsUseTheRowsOfTheAdjustedOne() {
        Analysis analysis = Analysis.of(CLINICS, "y ~ age + treated * arm").where("year > 2019");
        Map<String, Fit> crude = analysis.fit().crude();
        assertThat(crude).containsOnlyKeys("age", "treated", "arm");
        // Firth's estimate in a two-by-two table adds a half to each cell.
        assertThat(crude.get("treated").coefficient("treated").estimate())
                .isCloseTo(Math.log(25.5 / 83.5 / (19.5 / 181.5)), within(1e-7));
        assertThat(analysis.fit().terms().get(1).rows())
                .containsExactly(
                        new TermSummary.Row("0", Optional.empty(), 200, 19),
                        new TermSummary.Row("1", Optional.of("treated"), 108, 25));
    }
}
