package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Registry;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** What a host language needs to hand over a model that it has evaluated: labelled terms, row numbers and precision weights. */
class EvaluatedModelsTest {
    private static final Table PATIENTS = AnalysisTest.example("endometrial");

    /** The statistic is that of logistftest. */
    @Test
    void aLabelledTermIsTestedAsOneAndIsSaved() {
        FittedModel model = Analysis.of(
                        PATIENTS.with(Column.of("f(EH)", PATIENTS.column("EH").numbers())),
                        "HG ~ term('both', NV, PI) + term('f(EH)', `f(EH)`)")
                .fit();
        Fit fit = model.result();
        assertThat(fit.coefficients())
                .extracting(Coefficient::term)
                .containsExactly("(Intercept)", "NV", "PI", "f(EH)");
        assertThat(fit.termTests().get(0).term()).isEqualTo("both");
        assertThat(fit.termTests().get(0).statistic()).isCloseTo(7.065826, within(1e-5));
        assertThat(model.formula().label()).isEqualTo("HG ~ both + f(EH)");
        assertThat(model.toJson()).startsWith("{\"mescoreModel\":3");
        Table row = Table.of(Column.of("NV", 0), Column.of("PI", 13), Column.of("f(EH)", 1.64));
        assertThat(Model.fromJson(model.toJson(), Registry.installed(), Execution.automatic())
                        .predict(row)
                        .get(0)
                        .mean())
                .isCloseTo(model.fittedValues()[0], within(1e-12));
        assertThatThrownBy(() -> Analysis.of(PATIENTS, "HG ~ term(NV, PI)")).hasMessageContaining("a label in quotes");
        assertThatThrownBy(() ->
                        Analysis.of(PATIENTS, "HG ~ log(term('a', EH, PI))").fit())
                .hasMessageContaining("several columns");
    }

    @Test
    void rowsAreCalledByTheirNumbersInALargerTable() {
        Table numbered =
                PATIENTS.withRowNumbers(LongStream.rangeClosed(101, 179).toArray());
        FittedModel model =
                Analysis.of(numbered, "HG ~ NV + EH").withMargins("NV").fit();
        assertThat(model.result().separation().orElseThrow().rows()).startsWith(122, 123, 124, 125, 126);
        assertThat(model.result().margins())
                .isEqualTo(Analysis.of(PATIENTS, "HG ~ NV + EH")
                        .withMargins("NV")
                        .fit()
                        .result()
                        .margins());
        assertThatThrownBy(() -> Analysis.of(numbered, "HG ~ log(PI)").fit())
                .hasMessageContaining("row 151, where PI is 0");
        assertThatThrownBy(() -> PATIENTS.withRowNumbers(new long[79])).hasMessageContaining("ascend");
    }

    /** The values are from R's lm. */
    @Test
    void precisionWeightsAreThoseOfWeightedLeastSquares() {
        Analysis analysis = Analysis.of(PATIENTS, "PI ~ HG").withWeights("EH").withWeightType(WeightType.PRECISION);
        Coefficient slope = analysis.withFamily(Family.GAUSSIAN).fit().result().coefficient("HG");
        assertThat(new double[] {slope.estimate(), slope.stdError(), slope.pValue()})
                .containsExactly(new double[] {1.1844042985, 2.3677507581, 0.61834446202}, within(1e-8));
        assertThatThrownBy(() -> analysis.withFamily(Family.POISSON).fit())
                .hasMessageContaining("dispersion is estimated");
    }

    /** The upper bound is 2.3 standard errors above 5%. */
    @ParameterizedTest
    @ValueSource(strings = {"plain", "robust", "clustered", "absorbed"})
    void testsWithPrecisionWeightsKeepTheirLevel(String kind) {
        long rejected = IntStream.range(0, 1000)
                .parallel()
                .filter(seed -> {
                    Random random = new Random(new SplittableRandom(seed).nextLong());
                    double[] w = random.doubles(40).map(u -> Math.exp(4 * u)).toArray();
                    Table table = Table.of(
                            Column.of(
                                    "y",
                                    Arrays.stream(w)
                                            .map(own -> random.nextGaussian() / Math.sqrt(own))
                                            .toArray()),
                            Column.of("x", random.doubles(40).toArray()),
                            Column.of("w", w),
                            Column.of(
                                    "g",
                                    IntStream.range(0, 40)
                                            .map(i -> i / 4)
                                            .asDoubleStream()
                                            .toArray()));
                    Analysis analysis = Analysis.of(table, kind.equals("absorbed") ? "y ~ x | g" : "y ~ x")
                            .withFamily(Family.GAUSSIAN)
                            .withWeights("w")
                            .withWeightType(WeightType.PRECISION);
                    return (kind.equals("robust")
                                            ? analysis.withRobustErrors()
                                            : kind.equals("clustered") ? analysis.withClusters("g") : analysis)
                                    .fit()
                                    .result()
                                    .coefficient("x")
                                    .pValue()
                            < 0.05;
                })
                .count();
        assertThat(rejected).isBetween(25L, 66L);
    }
}
