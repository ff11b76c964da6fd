package org.mescore.models.cox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.models.Fits;
import org.mescore.models.FollowUp;

/** The baseline, the test of proportional hazards and the rows' shares. Values are derived in the comments, or are from R's survival 3.5-3. */
class CoxModelTest {
    private static final ModelType EFRON = new CoxModel();
    private static final ModelType BRESLOW = EFRON.with("ties", "breslow");
    private static final ModelData SIX = ModelData.of("s", Fits.of(2, 3, 3, 5, 7, 8), Fits.of(1, 1, 1, 0, 1, 0))
            .withColumn("x", Fits.of(1, 0, 1, 1, 0, 0));
    private static final double[] ROW = {1, 60, 1};

    private static double[] drifts(ModelType type, ModelData data, String field) {
        Likelihood model = type.likelihood(data);
        return type.review(model, Fits.maximum(model)).details().rows("proportionalHazards").stream()
                .mapToDouble(test -> test.number(field))
                .toArray();
    }

    @Test
    void fractionalWeightsAreTakenAsCoxphTakesThem() {
        Fit fit = Fits.maximum(EFRON.likelihood(FollowUp.plain().withWeights(FollowUp.WEIGHTS)));
        assertThat(fit.estimates()).containsExactly(Fits.of(0.0148633142607, -0.507277831044), within(1e-7));
        assertThat(fit.logLikelihood()).isCloseTo(-30.2118547037, within(1e-9));
        assertThat(fit.coefficient("z").stdError()).isCloseTo(0.686979359907, within(1e-7));
    }

    @Test
    void survivalIsThatOfSurvfitInEachStratum() {
        double[] times = {1, 3, 4.5, 9};
        Predictor efron = FollowUp.predictor(EFRON, FollowUp.lateAndStratified());
        assertThat(efron.survival(ROW, 0, "a", times))
                .containsExactly(Fits.of(1, 0.606787491057, 0.606787491057, 0.122832565587), within(1e-7));
        assertThat(efron.survival(ROW, 0, "b", times))
                .containsExactly(Fits.of(0.786887428406, 0.786887428406, 0.462545675376, 0.281515244726), within(1e-7));
        assertThat(FollowUp.predictor(BRESLOW, FollowUp.lateAndStratified()).survival(ROW, 0, "b", times))
                .containsExactly(Fits.of(0.787995046391, 0.787995046391, 0.50127590976, 0.306518548883), within(1e-7));
    }

    @Test
    void anOffsetOfLogTwoSquaresTheSurvival() {
        assertThat(FollowUp.predictor(EFRON, FollowUp.lateAndStratified())
                        .survival(ROW, Math.log(2), "a", Fits.of(3))[0])
                .isCloseTo(Math.pow(0.606787491057, 2), within(1e-7));
    }

    @Test
    void survivalIsUnknownPastAStratumsFollowUpAndInANewStratum() {
        Predictor predictor = FollowUp.predictor(EFRON, FollowUp.lateAndStratified());
        assertThat(predictor.survival(ROW, 0, "a", Fits.of(9.5))[0]).isNaN();
        assertThat(predictor.survival(ROW, 0, "b", Fits.of(11))[0]).isStrictlyBetween(0.0, 1.0);
        assertThat(predictor.survival(ROW, 0, "c", Fits.of(1))[0]).isNaN();
    }

    /** A row of zeros then has a hazard of about exp(−3000). */
    @Test
    void survivalDoesNotDependOnWhereAColumnsZeroLies() {
        ModelData data = FollowUp.lateAndStratified();
        double[] far = Arrays.stream(data.columns().get(0).values().get())
                .map(x -> x + 1e5)
                .toArray();
        Predictor predictor = FollowUp.predictor(
                EFRON, data.withOnly(column -> column.name().equals("z")).withColumn("x", far));
        assertThat(predictor.survival(Fits.of(1, 1, 60 + 1e5), 0, "a", Fits.of(3))[0])
                .isCloseTo(0.606787491057, within(1e-7));
    }

    @Test
    void theTestsOfProportionalHazardsAreThoseOfCoxZph() {
        assertThat(drifts(EFRON, FollowUp.plain(), "statistic"))
                .containsExactly(Fits.of(0.55083779246, 0.295772026718, 3.0670824538), within(1e-6));
        assertThat(drifts(EFRON, FollowUp.plain(), "pValue"))
                .containsExactly(Fits.of(0.45797557454, 0.586545201932, 0.215770221495), within(1e-6));
        assertThat(drifts(BRESLOW, FollowUp.plain(), "statistic"))
                .containsExactly(Fits.of(0.53099214446, 0.283623855935, 2.85919394762), within(1e-6));
        assertThat(drifts(EFRON, FollowUp.lateAndStratified(), "statistic"))
                .containsExactly(Fits.of(0.226290211519, 0.206488262697, 1.47737896637), within(1e-6));
    }

    @Test
    void wholeWeightsGiveTheTestOfRepeatedRows() {
        ModelData data = FollowUp.plain();
        int[] rows = IntStream.range(0, data.rows())
                .flatMap(i -> IntStream.generate(() -> i).limit(1 + i % 3))
                .toArray();
        ModelData repeated = ModelData.of(
                "s",
                Dense.select(data.response().get(0), rows),
                Dense.select(data.response().get(1), rows));
        for (ModelData.Column column : data.columns()) {
            repeated = repeated.withColumn(
                    column.name(), Dense.select(column.values().get(), rows));
        }
        double[] weights =
                IntStream.range(0, data.rows()).mapToDouble(i -> 1 + i % 3).toArray();
        Fits.assertClose(
                drifts(EFRON, data.withWeights(weights), "statistic"), drifts(EFRON, repeated, "statistic"), 1e-7);
    }

    /** At a hazard ratio of 2, the time 2 has U = 1/3, I = 2/9 and g = 0, and the time 3 has U = −1/7, I = 24/49 and g = 1/6. */
    @Test
    void awayFromTheMaximumTheTestAllowsForTheScoreThatIsLeft() {
        double late = 24.0 / 49;
        double slope = late / 6 / (2.0 / 9 + late);
        double score = -1.0 / 42 - slope * (1.0 / 3 - 1.0 / 7);
        Fit fit = Fit.builder(Status.CONVERGED, List.of(Coefficient.of("x", Math.log(2), 1)))
                .build();
        assertThat(BRESLOW.review(BRESLOW.likelihood(SIX), fit)
                        .details()
                        .rows("proportionalHazards")
                        .get(0)
                        .number("statistic"))
                .isCloseTo(score * score / (late / 36 - slope * late / 6), within(1e-12));
    }

    /** At a hazard ratio of 2 the sets weigh 9, 7 twice, and 2. A row's weight is Σ p(1 − p) over those that hold it. */
    @Test
    void aRowsLeverageIsItsVarianceTimesItsWeightInItsSets() {
        double[][] found = Fits.at(BRESLOW.likelihood(SIX), Fits.of(Math.log(2)))
                .fold(
                        () -> new double[2][6],
                        (units, all) -> {
                            for (int i = 0; i < units.size(); i++) {
                                all[0][(int) units.number(i) - 1] = units.leverage(i);
                                all[1][(int) units.number(i) - 1] = units.variance(i);
                            }
                        },
                        Dense::add);
        double light = 8.0 / 81 + 12.0 / 49;
        double heavy = 14.0 / 81 + 20.0 / 49;
        assertThat(Dense.maxAbs(found[1])).isPositive();
        Fits.assertClose(
                found[0],
                Dense.elementwise(found[1], Fits.of(14.0 / 81, light, heavy, heavy, light + 0.25, light + 0.25)),
                1e-12);
    }

    /** In one set with x = (0, 0, 3) at β = 0, the gaps C are (−1, −1, 2) and I is 2. A row's share is ½ p C³/I. */
    @Test
    void firthsAdjustmentIsSharedByTheCubesOfTheGaps() {
        Likelihood model = BRESLOW.likelihood(
                ModelData.of("s", Fits.of(1, 2, 2), Fits.of(1, 0, 0)).withColumn("x", Fits.of(0, 0, 3)));
        assertThat(Dense.plus(
                        Fits.scores(model, Fits.of(0), Solver.Adjustment.JEFFREYS)[0],
                        -1,
                        Fits.scores(model, Fits.of(0), Solver.Adjustment.NONE)[0]))
                .containsExactly(Fits.of(-1.0 / 12, -1.0 / 12, 8.0 / 12), within(1e-12));
    }

    /** {@code residuals(fit, "score")} for x. */
    @Test
    void theRowsScoresAreTheScoreResiduals() {
        Likelihood model = EFRON.likelihood(FollowUp.lateAndStratified());
        assertThat(Fits.scores(model, Fits.of(0.0307206522215, -0.128829256168), Solver.Adjustment.NONE)[0])
                .containsExactly(
                        Fits.of(
                                1.59959711475,
                                -8.98576569156,
                                -4.09771042893,
                                -7.48748727144,
                                3.15608993226,
                                3.80977532221,
                                4.03023125859,
                                -1.14448808452,
                                6.61140945301,
                                -5.84618580592,
                                5.04331975296,
                                2.1182527751,
                                5.71017300733,
                                -6.3668582629,
                                -3.22370888456,
                                5.0733558136),
                        within(1e-8));
    }
}
