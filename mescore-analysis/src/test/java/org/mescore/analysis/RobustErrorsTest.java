package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Family;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** The values are from R's glm with sandwich::vcovCL, and for Firth from the sandwich of the adjusted scores in R. */
class RobustErrorsTest {
    private static final Table CLINICS = AnalysisTest.example("clinics");

    private static double[] errors(Analysis analysis) {
        return analysis.fit().result().coefficients().stream()
                .filter(c -> c.state() == State.FINITE)
                .mapToDouble(Coefficient::stdError)
                .toArray();
    }

    static Table with(String name, IntToDoubleFunction value) {
        return CLINICS.with(Column.of(
                name, IntStream.range(0, CLINICS.rows()).mapToDouble(value).toArray()));
    }

    @Test
    void clustersAndSingleObservations() {
        Analysis analysis = Analysis.of(CLINICS, "y ~ age + treated");
        assertThat(errors(analysis.withClusters("clinic")))
                .containsExactly(new double[] {0.2701012931, 0.1743648337, 0.2746979923}, within(1e-8));
        assertThat(errors(analysis.withFamily(Family.POISSON).withRobustErrors()))
                .containsExactly(new double[] {0.204489501, 0.1191140315, 0.2571191177}, within(1e-8));
    }

    @Test
    void aSeparatingTermKeepsItsModelErrorWhereverItIsUsed() {
        FittedModel model = Analysis.of(CLINICS, "y ~ age + treated + arm")
                .withClusters("clinic")
                .withContrast("armc - arma")
                .fit();
        Fit fit = model.result();
        assertThat(fit.coefficients().stream()
                        .mapToDouble(Coefficient::stdError)
                        .toArray())
                .containsExactly(
                        new double[] {0.325450434, 0.173561243, 0.2721047381, 0.341559298, 1.428283365}, within(1e-7));
        assertThat(fit.warnings())
                .anyMatch(warning -> warning.contains("model's own standard error is given for armc"));
        assertThat(fit.contrasts().get(0).stdError())
                .isCloseTo(fit.coefficient("armc").stdError(), within(1e-10));
        assertThat(Math.sqrt(fit.covariance().orElseThrow()[4][4]))
                .isCloseTo(fit.coefficient("armc").stdError(), within(1e-10));
        assertThat(fit.intervals()).isEqualTo(Intervals.WALD);
    }

    @Test
    void frequenciesAreCopiesAndSamplingWeightsHaveNoScale() {
        int[] copies = IntStream.range(0, CLINICS.rows())
                .flatMap(i -> IntStream.rangeClosed(0, i % 3).map(k -> i))
                .toArray();
        Table longer = Table.of(Stream.of("y", "age")
                .map(name -> Column.of(name, Dense.select(CLINICS.column(name).numbers(), copies)))
                .toList());
        assertThat(errors(Analysis.of(with("k", i -> 1 + i % 3), "y ~ age")
                        .withWeights("k")
                        .withMethod("firth")
                        .withRobustErrors()))
                .containsExactly(
                        errors(Analysis.of(longer, "y ~ age")
                                .withMethod("firth")
                                .withRobustErrors()),
                        within(1e-8));
        assertThat(errors(Analysis.of(with("w", i -> 1234.5), "y ~ age + arm")
                        .withWeights("w")
                        .withWeightType(WeightType.SAMPLING)))
                .containsExactly(errors(Analysis.of(CLINICS, "y ~ age + arm").withRobustErrors()), within(1e-8));
        assertThat(Analysis.of(with("w", i -> 1234.5), "y ~ age")
                        .withWeights("w")
                        .fit()
                        .result()
                        .warnings())
                .anyMatch(warning -> warning.contains("withWeightType"));
    }

    @Test
    void aQuasiLikelihoodOnSeparatedDataIsItsLimitingModel(@TempDir Path folder) {
        Analysis analysis = Analysis.of(CLINICS, "y ~ age + arm").withModel(ModelType.quasi(Family.POISSON));
        FittedModel model = analysis.fit();
        assertThat(model.result().status()).isEqualTo(Status.CONVERGED);
        assertThat(model.result().coefficient("armc").state()).isEqualTo(State.MINUS_INFINITY);
        assertThat(model.result().logLikelihood()).isNaN();
        assertThat(errors(analysis))
                .containsExactly(new double[] {0.1779182319, 0.1204883819, 0.2472231804}, within(1e-8));
        assertThat(errors(analysis.withClusters("clinic")))
                .containsExactly(new double[] {0.1956274980, 0.1410061540, 0.2574568034}, within(1e-8));
        model.save(folder.resolve("m.json"));
        List<PredictedRow> rows = Model.load(folder.resolve("m.json"))
                .predict(Table.of(Column.of("age", 1, 1), Column.of("arm", List.of("a", "c"))));
        assertThat(rows.get(0).mean()).isCloseTo(Math.exp(-1.6864454709 + 0.2340856324), within(1e-9));
        assertThat(rows.get(1).mean()).isZero();
        assertThatThrownBy(() -> analysis.withMethod("firth").fit()).hasMessageContaining("Use newton.");
    }

    @Test
    void aLimitWhoseReferenceIsSeparatedStillPredictsTheOtherLevels() {
        FittedModel model = Analysis.of(CLINICS, "y ~ age + relevel(arm, ref = \"c\")")
                .withModel(ModelType.quasi(Family.POISSON))
                .fit();
        List<PredictedRow> rows = model.predict(Table.of(Column.of("age", 1, 1), Column.of("arm", List.of("a", "c"))));
        assertThat(rows.get(0).mean()).isCloseTo(Math.exp(-1.6864454709 + 0.2340856324), within(1e-9));
        assertThat(rows.get(1).mean()).isZero();
    }

    @Test
    void aScanHasTheErrorsOfSingleFits() {
        List<ScanRow> rows = new ArrayList<>();
        Analysis.of(CLINICS, "y ~ age")
                .withClusters("clinic")
                .scan(Scan.ofMarkers("treated"))
                .run(rows::add);
        assertThat(rows.get(0).coefficient().stdError()).isCloseTo(0.2746979923, within(1e-8));
    }

    @Test
    void whatCannotBeTrustedIsRefusedOrWarnedOf() {
        Analysis analysis = Analysis.of(with("one", i -> 1), "y ~ age");
        assertThatThrownBy(() -> analysis.withClusters("one").fit()).hasMessageContaining("at least 2 clusters");
        assertThatThrownBy(() -> analysis.withRobustErrors()
                        .withSettings(Settings.defaults().withIntervals(Intervals.PROFILE))
                        .fit())
                .hasMessageContaining("only Wald");
        assertThatThrownBy(
                        () -> analysis.withRobustErrors().withMethod("linear").fit())
                .hasMessageContaining("no robust errors");
        assertThatThrownBy(() -> analysis.withWeightType(WeightType.SAMPLING).fit())
                .hasMessageContaining("withWeights");
    }

    @ParameterizedTest
    @ValueSource(strings = {"maxent", "ridge(lambda=1e-9)", "cauchy(scale=1e6,intercept-scale=1e6)"})
    void aMethodThatComesCloseToMaximumLikelihoodHasItsErrors(String method) {
        assertThat(errors(Analysis.of(CLINICS, "y ~ age + treated")
                        .withClusters("clinic")
                        .withMethod(method)))
                .containsExactly(new double[] {0.2701012931, 0.1743648337, 0.2746979923}, within(1e-7));
    }
}
