package org.example.survival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mescore.analysis.Analysis;
import org.mescore.analysis.Comparison;
import org.mescore.analysis.FittedModel;
import org.mescore.analysis.Measure;
import org.mescore.analysis.Method;
import org.mescore.analysis.Model;
import org.mescore.analysis.PredictedRow;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.core.Wald;
import org.mescore.core.model.ModelParameter;
import org.mescore.data.Table;

/** The values are from R's survreg, and its predict, psurvreg and concordance. */
class WeibullModelTest {
    private static final Table TRIAL = Table.read(Path.of("..", "trial.csv"));

    private static Analysis analysis(String terms) {
        return Analysis.of(TRIAL, "Surv(months, died) ~ " + terms).withModel("weibull");
    }

    @Test
    void theTableIsSurvregs() {
        FittedModel model = analysis("age").fit();
        Fit fit = model.result();
        assertThat(fit.estimates())
                .containsExactly(new double[] {10.47076943189, -0.10508822440, -0.37527059953}, within(1e-7));
        assertThat(fit.coefficients().stream()
                        .mapToDouble(Coefficient::stdError)
                        .toArray())
                .containsExactly(new double[] {3.203687512226, 0.047302939343, 0.309887433382}, within(1e-7));
        assertThat(fit.coefficient("Log(scale)").pValue()).isCloseTo(0.2258992167775, within(1e-7));
        assertThat(fit.logLikelihood()).isCloseTo(-36.810247068, within(1e-8));
        assertThat(model.parameters().get("Log(scale)").role()).isEqualTo(ModelParameter.Role.ANCILLARY);
        assertThat(model.ancillary().get(0).estimate()).isCloseTo(Math.exp(-0.37527059953), within(1e-7));
    }

    @Test
    void theProfileTestsTheExponentialModel() {
        Fit fit = analysis("age")
                .withSettings(Settings.defaults().withIntervals(Intervals.PROFILE))
                .fit()
                .result();
        assertThat(fit.coefficient("Log(scale)").log10P())
                .isCloseTo(Wald.chiSquared("", 1.2615458172, 1).log10P(), within(1e-7));
    }

    @Test
    void aSavedModelPredictsTimesAndSurvival(@TempDir Path folder) {
        analysis("age").fit().save(folder.resolve("model.json"));
        PredictedRow row = Model.load(folder.resolve("model.json"))
                .predict(TRIAL, new double[] {12})
                .get(0);
        assertThat(row.mean()).isCloseTo(52.560067344, within(1e-5));
        assertThat(Math.log(row.quantities().get("median").mean())).isCloseTo(3.8085554974, within(1e-7));
        assertThat(Math.log(row.quantities().get("median").upper()))
                .isCloseTo(3.8085554974 + 1.959963985 * 0.37106950254, within(1e-6));
        assertThat(row.survival()).containsExactly(new double[] {0.90396015232}, within(1e-7));
    }

    @Test
    void aLongerTimeIsALowerRisk() {
        assertThat(analysis("age")
                        .compare(Comparison.defaults().withMethods(List.of(Method.parse("newton"))))
                        .entries()
                        .get(0)
                        .score(Measure.AUC))
                .isCloseTo(0.76271186441, within(1e-10));
    }

    @Test
    void anArmWithoutDeathsIsSeparatedAndFirthIsFinite() {
        Fit limit = analysis("arm + age").withMethod("newton").fit().result();
        assertThat(limit.separation().orElseThrow().rows()).containsExactly(15, 16, 17, 18, 19, 20);
        assertThat(limit.coefficient("armlow").state()).isEqualTo(State.MINUS_INFINITY);
        assertThat(limit.coefficient("age").estimate()).isCloseTo(-0.14339461604, within(1e-7));
        assertThat(limit.logLikelihood()).isCloseTo(-23.93187252379, within(1e-8));
        Fit firth = analysis("arm + age").fit().result();
        assertThat(firth.method()).isEqualTo("firth");
        assertThat(firth.coefficient("armlow").estimate()).isBetween(-3.0, 0.0);
    }

    @Test
    void aBadResponseIsRefusedWithItsRow() {
        assertThatThrownBy(() -> Analysis.of(TRIAL, "Surv(months - 3, died) ~ age")
                        .withModel("weibull")
                        .fit())
                .hasMessage("The time must be positive, but row 2 has 0.");
    }
}
