package org.mescore.core.internal.absorb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.mescore.contract.internal.Textbook.assertClose;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.InputException;
import org.mescore.api.Solver;
import org.mescore.contract.internal.Textbook;
import org.mescore.core.kit.Information;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.LinearRows;

class RedundancyTest {
    private static final double[] Y = {0, 1, 1, 0, 1, 0, 0, 1};
    private static final ModelData.Factor PAIRS = Panel.factor("pair", 4, 0, 0, 1, 1, 2, 2, 3, 3);

    @Test
    void twoFactorsShareAConstantInEachConnectedSet() {
        assertThat(Panel.logistic(Panel.of(Y, PAIRS, Panel.factor("chain", 4, 0, 1, 1, 2, 2, 3, 3, 0)))
                        .rank())
                .isEqualTo(7);
        assertThat(Panel.logistic(Panel.of(Y, PAIRS, Panel.factor("halves", 4, 0, 1, 0, 1, 2, 3, 2, 3)))
                        .rank())
                .isEqualTo(6);
        assertThat(Panel.logistic(Panel.of(Y, PAIRS, Panel.factor("nest", 2, 0, 0, 0, 0, 1, 1, 1, 1)))
                        .rank())
                .isEqualTo(4);
    }

    @Test
    void aLevelWithoutWeightIsNoParameter() {
        LinearRows model = Panel.logistic(Panel.of(Y, PAIRS).withWeights(new double[] {1, 1, 0, 0, 2, 2, 4, 4}));
        assertThat(model.rank()).isEqualTo(3);
        // At even odds the other levels have the weights ½, 1 and 2.
        Information information = model.at(new double[4]).metric();
        assertThat(information.logDeterminant()).isCloseTo(0, within(1e-14));
        assertThat(information.variances()).containsExactly(new double[] {2, 0, 1, 0.5}, within(1e-14));
    }

    @Test
    void ageAndPeriodAndCohortShareATrendBesidesTheirConstants() {
        int[] age = IntStream.range(0, 20).map(i -> i % 4).toArray();
        int[] period = IntStream.range(0, 20).map(i -> i / 4).toArray();
        int[] cohort = IntStream.range(0, 20).map(i -> period[i] - age[i] + 3).toArray();
        ModelData data = Panel.of(
                Textbook.vector(20, i -> i % 2),
                Panel.factor("age", 4, age),
                Panel.factor("period", 5, period),
                Panel.factor("cohort", 8, cohort));
        assertThat(Panel.logistic(data).rank()).isEqualTo(4 + 5 + 8 - 3);
    }

    @Test
    void aColumnThatTheFactorsAndEarlierColumnsExplainIsAliased() {
        double[] x = {0.3, 1.1, -2, 0.7, 5, 4, 1, 0};
        ModelData data = Panel.of(Y, PAIRS, Panel.factor("side", 2, 0, 1, 0, 1, 0, 1, 0, 1))
                .withColumn("size", Textbook.vector(8, i -> 1e6 + 0.1 * Math.pow(PAIRS.codes()[i], 2)))
                .withColumn("x", x)
                .withColumn("mix", Textbook.vector(8, i -> 0.7 * x[i] + Math.sqrt(PAIRS.codes()[i]) - 0.3 * (i % 2)))
                .withColumn("square", Textbook.vector(8, i -> x[i] * x[i]));
        LinearRows model = Panel.logistic(data);
        assertThat(model.coordinates().terms()).containsExactly("x", "square");
        assertThat(model.coordinates().allTerms()).containsExactly("size", "x", "mix", "square");
        assertThat(model.rank()).isEqualTo(4 + 1 + 2);
    }

    @Test
    void aColumnThatVariesOnlyALittleWithinLevelsIsKept() {
        ModelData data = Panel.of(Y, PAIRS).withColumn("x", Textbook.vector(8, i -> PAIRS.codes()[i] + 1e-6 * (i % 2)));
        assertThat(Panel.logistic(data).coordinates().terms()).containsExactly("x");
    }

    @ParameterizedTest
    @ValueSource(strings = {"8 7", "6 6 5", "5 4 4 3"})
    void sparseDesignsHaveTheRankOfTheirIndicatorsAndBlindSpotsChangeNoRow(String sizes) {
        for (int rows = 8; rows < 24; rows++) {
            ModelData data = Panel.random(rows, sizes).withOnly(column -> false);
            LinearRows model = Panel.logistic(data);
            double[][] x = Panel.design(data, model);
            assertThat(model.rank())
                    .as("%d rows", rows)
                    .isEqualTo(Textbook.sweep(Textbook.gram(x, Textbook.vector(rows, i -> 1)))
                            .rank());
            double[] blind = model.blindSpot();
            assertThat(Textbook.dot(blind, blind)).isGreaterThan(1e-6);
            assertThat(Textbook.times(x, blind)).containsExactly(new double[rows], within(1e-12));
        }
    }

    @Test
    void threeFactorsTooWideToFactorAreWarnedOfAndHaveNoLeverages() {
        LinearRows model = Panel.logistic(Panel.random(9000, "1600 1501 1500").withOnly(column -> false));
        assertThat(model.warnings()).anyMatch(warning -> warning.contains("may be counted as parameters"));
        assertThatThrownBy(() -> model.under(Solver.Adjustment.MEAN_BIAS))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("3001 levels");
    }

    @Test
    void aCodeWithoutALabelIsRefused() {
        assertThatThrownBy(() -> Panel.logistic(Panel.of(Y, Panel.factor("pair", 3, PAIRS.codes()))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("The factor pair");
    }

    @Test
    void aListedFactorIsReportedAsTreatmentContrasts() {
        double[] x = {3, 1, 4, 1, 5, 9, 2, 6};
        ModelData data = ModelData.of("y", Y).withColumn("x", x).withListed(PAIRS, 0);
        LinearRows model = Panel.logistic(data);
        assertThat(model.coordinates().terms()).containsExactly("(Intercept)", "pair1", "pair2", "pair3", "x");
        double[] beta = {0.5, -1, 2, 0.25, 0.1};
        double[] point = model.coordinates().toWorking(beta);
        assertClose(
                Panel.predictors(data, model.effects(point)),
                Textbook.vector(8, i -> beta[0] + (i < 2 ? 0 : beta[i / 2]) + beta[4] * x[i]),
                Textbook.ROUNDING);
        assertClose(model.coordinates().toUser(point), beta, Textbook.ROUNDING);
        assertClose(Textbook.times(model.coordinates().functions(), point), beta, Textbook.ROUNDING);
    }
}
