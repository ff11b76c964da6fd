package org.mescore.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mescore.api.Fit;
import org.mescore.api.Solver;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.WorkingRows;
import org.mescore.models.multinomial.MultinomialModel;
import org.mescore.models.ordinal.OrdinalModel;

/** The ordinal and multinomial information and adjustments, against sums over every row's possible levels. */
class LevelAdjustmentsTest {
    private static final double[] Y = {0, 0, 1, 0, 2, 1, 3, 1, 2, 0, 3, 2, 1, 3, 2, 3};
    private static final double[] X = {-1.2, -.4, .3, .8, -.9, .1, 1.4, -.2, .6, .5, 1.1, -.7, 1.3, -.1, 0, .9};
    private static final double[] WEIGHTS = {1, 2, 1, 1, 3, 1, 1, 2, 1, 1, 1, 2, 1, 1, 1, 2};
    private static final ModelData DATA =
            ModelData.of("y", Y).withColumn("x", X).withLevels(List.of("a", "b", "c", "d"));

    /** Second differences over this step are good to about seven digits, and the tolerance allows for six. */
    private static final double STEP = 2e-4;

    private static final double TOLERANCE = 1e-6;

    /** A model with its probabilities as the textbooks write them. */
    private record Case(String name, double[] beta) {
        static Case of(String name) {
            return new Case(
                    name,
                    name.equals("multinomial")
                            ? Fits.of(0.2, 0.5, -0.3, -0.4, 0.1, 0.9)
                            : Fits.of(-0.9, 0.1, 0.8, 0.6));
        }

        Likelihood model() {
            return (name.equals("multinomial") ? new MultinomialModel() : new OrdinalModel().withLink(Link.named(name)))
                    .likelihood(DATA.withWeights(WEIGHTS));
        }

        double probability(double[] b, double x, int level) {
            if (name.equals("multinomial")) {
                double[] odds = {1, Math.exp(b[0] + b[1] * x), Math.exp(b[2] + b[3] * x), Math.exp(b[4] + b[5] * x)};
                return odds[level] / Arrays.stream(odds).sum();
            }
            Link link = Link.named(name);
            return (level == 3 ? 1 : link.mean(b[level] - b[3] * x))
                    - (level == 0 ? 0 : link.mean(b[level - 1] - b[3] * x));
        }

        double moved(int row, int level, int j, int first, int k, int second) {
            double[] b = beta.clone();
            b[j] += first * STEP;
            b[k] += second * STEP;
            return probability(b, X[row], level);
        }

        /** The gradient of a level's log probability. */
        double[] score(int row, int level) {
            return IntStream.range(0, beta.length)
                    .mapToDouble(
                            j -> Math.log(moved(row, level, j, 1, j, 0) / moved(row, level, j, -1, j, 0)) / (2 * STEP))
                    .toArray();
        }

        /** Σ w E[UU'], with the weights raised to a power. */
        double[][] information(int power) {
            double[][] sum = new double[beta.length][beta.length];
            for (int row = 0; row < X.length; row++) {
                for (int level = 0; level < 4; level++) {
                    double[] u = score(row, level);
                    for (int j = 0; j < u.length; j++) {
                        sum[j] = Dense.plus(
                                sum[j], Math.pow(WEIGHTS[row], power) * probability(beta, X[row], level) * u[j], u);
                    }
                }
            }
            return sum;
        }

        /** One row's ½ w Σ tr(V∇²π) U, which is ½ w tr{V E[(UU' + ∇²l) U]} for the estimates' covariance V. */
        double[] adjustment(int row, double[][] covariance) {
            double[] sum = new double[beta.length];
            for (int level = 0; level < 4; level++) {
                double trace = 0;
                for (int j = 0; j < sum.length; j++) {
                    for (int k = 0; k < sum.length; k++) {
                        trace += covariance[j][k]
                                * (moved(row, level, j, 1, k, 1)
                                        - moved(row, level, j, 1, k, -1)
                                        - moved(row, level, j, -1, k, 1)
                                        + moved(row, level, j, -1, k, -1))
                                / (4 * STEP * STEP);
                    }
                }
                sum = Dense.plus(sum, WEIGHTS[row] * trace / 2, score(row, level));
            }
            return sum;
        }

        void assertAdjustment(Likelihood model, Expansion found, double[][] covariance) {
            Fits.assertClose(
                    Fits.perCoefficient(
                            model,
                            model.isCanonical()
                                    ? found.jeffreys().orElseThrow().gradient()
                                    : found.meanAdjustment().orElseThrow()),
                    IntStream.range(0, X.length)
                            .mapToObj(row -> adjustment(row, covariance))
                            .reduce((a, b) -> Dense.plus(a, 1, b))
                            .orElseThrow(),
                    TOLERANCE);
        }
    }

    static Stream<String> names() {
        return Stream.of("logit", "probit", "cloglog", "multinomial");
    }

    @ParameterizedTest
    @MethodSource("names")
    void theInformationAndTheWorkingRowsHoldTheVarianceOfTheScore(String name) {
        Case own = Case.of(name);
        Likelihood model = own.model();
        Expansion found = Fits.at(model, own.beta);
        double[][] axes = Fits.axes(model);
        double[][] working = Dense.symmetric(
                WorkingRows.products(found.workingRows(axes, Solver.Adjustment.NONE), axes.length, false));
        double[][] wanted = own.information(1);
        for (int j = 0; j < axes.length; j++) {
            Fits.assertClose(Fits.perCoefficient(model, found.times(axes[j])), wanted[j], TOLERANCE);
            Fits.assertClose(working[j], wanted[j], TOLERANCE);
        }
    }

    @ParameterizedTest
    @MethodSource("names")
    void theAdjustmentIsFirthsSumOverEveryPossibleLevel(String name) {
        Case own = Case.of(name);
        Likelihood model = own.model();
        own.assertAdjustment(model, Fits.at(model, own.beta), Fits.inverse(own.information(1)));
    }

    @ParameterizedTest
    @MethodSource("names")
    void underSamplingWeightsTheAdjustmentTakesTheSandwich(String name) {
        Case own = Case.of(name);
        Likelihood model = own.model();
        double[][] bread = Fits.inverse(own.information(1));
        own.assertAdjustment(
                model,
                Fits.at(model, own.beta).sampled().orElseThrow(),
                Dense.times(bread, Dense.times(own.information(2), bread)));
    }

    @ParameterizedTest
    @MethodSource("names")
    void eachRowsScoreHoldsItsOwnShareOfTheAdjustment(String name) {
        Case own = Case.of(name);
        double[][] covariance = Fits.inverse(own.information(1));
        double[][] found = Dense.transpose(Fits.scores(own.model(), own.beta, Solver.Adjustment.MEAN_BIAS));
        for (int row = 0; row < X.length; row++) {
            Fits.assertClose(
                    found[row],
                    Dense.plus(own.adjustment(row, covariance), WEIGHTS[row], own.score(row, (int) Y[row])),
                    TOLERANCE);
        }
    }

    @ParameterizedTest
    @MethodSource("names")
    void theLeveragesAddUpToTheNumberOfCoefficients(String name) {
        Case own = Case.of(name);
        double[] total = Fits.at(own.model(), own.beta)
                .fold(
                        () -> new double[1],
                        (units, sum) -> sum[0] += IntStream.range(0, units.size())
                                .mapToDouble(units::leverage)
                                .sum(),
                        (a, b) -> Dense.plus(a, 1, b));
        assertThat(total[0]).isCloseTo(own.beta.length, within(1e-10));
    }

    @ParameterizedTest
    @MethodSource("names")
    void theWorkingRowsResidualsAddUpToTheScore(String name) {
        Case own = Case.of(name);
        Likelihood model = own.model();
        Fits.assertClose(
                Fits.at(model, own.beta).workingRows(Fits.axes(model), Solver.Adjustment.NONE).stream()
                        .map(batch -> Dense.times(batch.along(), batch.residuals()))
                        .reduce((a, b) -> Dense.plus(a, 1, b))
                        .orElseThrow(),
                IntStream.range(0, X.length)
                        .mapToObj(row -> Dense.scaled(own.score(row, (int) Y[row]), WEIGHTS[row]))
                        .reduce((a, b) -> Dense.plus(a, 1, b))
                        .orElseThrow(),
                TOLERANCE);
    }

    /** From clm of R's ordinal 2022.11-16. */
    @ParameterizedTest
    @CsvSource({
        "LOGIT, -1.00592645922, 0.117590732127, 1.28961479168, 0.808429379374, -21.3524890479",
        "PROBIT, -0.597875920706, 0.090485853892, 0.81374086475, 0.509778946709, -21.2313351603",
        "CLOGLOG, -1.18453072702, -0.294037818891, 0.483634932855, 0.618813911348, -20.9409096776"
    })
    void theOrdinalMaximumIsThatOfClm(Link link, double low, double middle, double high, double slope, double value) {
        Fit fit = Fits.maximum(new OrdinalModel().withLink(link).likelihood(DATA));
        assertThat(fit.estimates()).containsExactly(Fits.of(low, middle, high, slope), within(1e-6));
        assertThat(fit.logLikelihood()).isCloseTo(value, within(1e-9));
    }

    /** From brmultinom of R's brglm2 0.9, with type AS_mean. */
    @Test
    void theAdjustedMultinomialScoreIsZeroAtTheEstimatesOfBrmultinom() {
        Expansion there = Fits.at(
                new MultinomialModel().likelihood(DATA),
                Fits.of(
                        -0.102258082426,
                        0.693716996681,
                        -0.0368165468453,
                        -0.275346145898,
                        -0.589706381332,
                        1.56061788975));
        assertThat(Dense.maxAbs(Dense.plus(
                        there.gradient(), 1, there.jeffreys().orElseThrow().gradient())))
                .isLessThan(1e-8);
    }
}
