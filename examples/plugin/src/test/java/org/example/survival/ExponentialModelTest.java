package org.example.survival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mescore.analysis.Analysis;
import org.mescore.analysis.FittedModel;
import org.mescore.analysis.Model;
import org.mescore.api.Fit;
import org.mescore.api.Registry;
import org.mescore.api.State;
import org.mescore.core.model.ModelType;
import org.mescore.data.Table;

/** The values are from R: survreg, brglm2 on the equivalent counts, and optim for the profile. */
class ExponentialModelTest {
    private static final Table TRIAL = Table.read(Path.of("..", "trial.csv"));

    private static Analysis analysis(String formula) {
        return Analysis.of(TRIAL, formula).withModel(ModelType.named("exponential", Registry.installed()));
    }

    @Test
    void maximumLikelihoodWhereItExists() {
        Fit fit = analysis("Surv(months, died) ~ age").fit().result();
        assertThat(fit.method()).isEqualTo("newton");
        assertThat(fit.estimates()).containsExactly(new double[] {-12.3689635914, 0.1306591894}, within(1e-7));
        assertThat(fit.coefficient("age").stdError()).isCloseTo(0.0610162126, within(1e-8));
        assertThat(fit.logLikelihood()).isCloseTo(-37.4410199766, within(1e-9));
    }

    @Test
    void anArmWithoutDeathsIsSeparated() {
        Fit fit = analysis("Surv(months, died) ~ arm + age")
                .withMethod("newton")
                .fit()
                .result();
        assertThat(fit.separation().orElseThrow().rows()).containsExactly(15, 16, 17, 18, 19, 20);
        assertThat(fit.coefficient("armlow").state()).isEqualTo(State.PLUS_INFINITY);
        assertThat(fit.coefficient("age").estimate()).isCloseTo(0.1805975796, within(1e-8));
        assertThat(fit.logLikelihood()).isCloseTo(-29.8221346559, within(1e-9));
    }

    @Test
    void firthHasProfileLimitsAndIsSaved(@TempDir Path folder) {
        FittedModel model = analysis("Surv(months, died) ~ arm + age").fit();
        assertThat(model.result().estimates())
                .containsExactly(new double[] {-17.2556182067, 2.0664183694, 3.5604644501, 0.1730614375}, within(1e-6));
        assertThat(model.result().coefficient("armusual").lower()).isCloseTo(1.3866713608, within(1e-6));
        assertThat(model.result().coefficient("armusual").upper()).isCloseTo(8.4387812243, within(1e-6));
        model.save(folder.resolve("model.json"));
        Model opened = Model.load(folder.resolve("model.json"));
        assertThat(opened.ratioName()).contains("Hazard ratio");
        assertThat(opened.predict(TRIAL).get(0).mean())
                .isCloseTo(Math.exp(17.2556182067 - 3.5604644501 - 61 * 0.1730614375), within(1e-5));
    }

    @Test
    void maximumEntropyIsFiniteAndKeepsAConstraint() {
        Fit fit = analysis("Surv(months, died) ~ arm + age")
                .withMethod("maxent")
                .withConstraint("armlow >= armusual")
                .fit()
                .result();
        assertThat(fit.coefficient("armlow").estimate())
                .isPositive()
                .isCloseTo(fit.coefficient("armusual").estimate(), within(1e-7));
    }

    @Test
    void aBadResponseIsRefusedWithItsRow() {
        assertThatThrownBy(() -> analysis("Surv(months - 3, died) ~ age").fit())
                .hasMessage("The time must be positive, but row 2 has 0.");
        assertThatThrownBy(() -> analysis("died ~ age").fit()).hasMessageContaining("Surv(time, event)");
    }
}
