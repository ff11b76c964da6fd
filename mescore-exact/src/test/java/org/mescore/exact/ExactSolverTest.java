package org.mescore.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;

class ExactSolverTest {
    private static final ModelType LOGIT = ModelType.of(Family.BINOMIAL, Link.LOGIT);
    private static final ModelType POISSON = ModelType.of(Family.POISSON, Link.LOG);

    private static double[] of(double... values) {
        return values;
    }

    private static Fit fit(ModelType type, ModelData data, String... options) {
        Settings settings = Settings.defaults();
        for (int k = 0; k < options.length; k += 2) {
            settings = settings.with(options[k], options[k + 1]);
        }
        return new ExactSolver().fit(LikelihoodProblem.of(type, data), settings);
    }

    private static ModelData twoByTwo(double exposedEvents, double exposed, double otherEvents, double others) {
        return ModelData.of("y", of(exposedEvents, otherEvents), of(exposed, others))
                .withColumn("x", of(1, 0));
    }

    /** The weight of each value of column 0's statistic, over every outcome that has the observed total and other statistics. */
    private static TreeMap<Double, Double> enumerated(
            double[][] x, double[] y, int most, IntToDoubleFunction[] weights, boolean total) {
        TreeMap<Double, Double> found = new TreeMap<>();
        double[] other = new double[y.length];
        for (long code = 0; code < Math.pow(most + 1, y.length); code++) {
            double weight = 1;
            long left = code;
            for (int i = 0; i < y.length; i++, left /= most + 1) {
                other[i] = left % (most + 1) - y[i];
                weight *= weights[i].applyAsDouble((int) (left % (most + 1)));
            }
            if (weight > 0
                    && (!total || Dense.sum(other, y.length) == 0)
                    && Arrays.stream(x).skip(1).allMatch(column -> Math.abs(Dense.dot(column, other)) < 1e-9)) {
                // Every step of these tests is a multiple of 1/3000.
                found.merge(Math.rint(3000 * Dense.dot(x[0], other)) / 3000 + 0.0, weight, Double::sum);
            }
        }
        return found;
    }

    private static double mean(Map<Double, Double> counts, double beta, DoubleUnaryOperator value) {
        ToDoubleFunction<DoubleUnaryOperator> sum = f -> counts.entrySet().stream()
                .mapToDouble(own -> own.getValue() * Math.exp(beta * own.getKey()) * f.applyAsDouble(own.getKey()))
                .sum();
        return sum.applyAsDouble(value) / sum.applyAsDouble(t -> 1);
    }

    /** Checks a row against the definitions, and says whether it had an estimate. */
    private static boolean agrees(Coefficient c, TreeMap<Double, Double> counts, double observedShare) {
        if (counts.size() == 1) {
            assertThat(c.state()).isEqualTo(State.UNDETERMINED);
            return false;
        }
        DoubleUnaryOperator above = t -> t > 0 ? 1 : t == 0 ? observedShare : 0;
        DoubleUnaryOperator below = t -> t < 0 ? 1 : t == 0 ? observedShare : 0;
        assertThat(c.pValue())
                .isCloseTo(Math.min(1, 2 * Math.min(mean(counts, 0, above), mean(counts, 0, below))), within(1e-10));
        assertThat(counts.firstKey() == 0 ? Math.exp(c.lower()) : mean(counts, c.lower(), above) - 0.025)
                .isCloseTo(0, within(1e-10));
        assertThat(counts.lastKey() == 0 ? Math.exp(-c.upper()) : mean(counts, c.upper(), below) - 0.025)
                .isCloseTo(0, within(1e-10));
        boolean atEnd = counts.firstKey() == 0 || counts.lastKey() == 0;
        assertThat(mean(counts, c.estimate(), t -> atEnd ? (t == 0 ? 0.5 : -0.5) : t))
                .isCloseTo(0, within(1e-8));
        return true;
    }

    private static double factorial(int k) {
        return IntStream.rangeClosed(1, k).reduce(1, (a, b) -> a * b);
    }

    @ParameterizedTest
    @CsvSource({"false, true", "false, false", "true, true"})
    void everyRowIsThatOfAllOutcomesListed(boolean poisson, boolean intercept) {
        SplittableRandom random = new SplittableRandom(31);
        int estimated = 0;
        for (int set = 0; set < 35; set++) {
            int n = poisson ? 6 : 9;
            double step = List.of(1.0, 0.25, 1 / 3.0, 7.01).get(set % 4);
            double[][] x = new double[2 + set % 2][];
            Arrays.setAll(
                    x,
                    j -> random.ints(n, -j, 2)
                            .mapToDouble(v -> v * step + (intercept ? 5 : 0))
                            .toArray());
            // A wide column takes another path.
            x[0] = set % 5 == 0
                    ? random.ints(n, -900, 900).mapToDouble(v -> v / 1000.0).toArray()
                    : x[0];
            double[] offset =
                    random.doubles(n, 0, set % 3 == 0 ? 1 : Double.MIN_VALUE).toArray();
            double[] trials = random.ints(n, 1, 3).asDoubleStream().toArray();
            double[] y = new double[n];
            if (poisson) {
                random.ints(4, 0, n).forEach(i -> y[i]++);
            } else {
                Arrays.setAll(y, i -> random.nextInt((int) trials[i] + 1));
            }
            IntToDoubleFunction[] weights = new IntToDoubleFunction[n];
            Arrays.setAll(
                    weights,
                    i -> k -> Math.exp(k * offset[i])
                            / factorial(k)
                            * (poisson ? 1 : k > trials[i] ? 0 : 1 / factorial((int) trials[i] - k)));
            ModelData data = (poisson ? ModelData.of("y", y) : ModelData.of("y", y, trials))
                    .withOffset(offset)
                    .withIntercept(intercept);
            for (int j = 0; j < x.length; j++) {
                data = data.withColumn("x" + j, x[j]);
            }
            boolean mid = set % 7 == 0;
            if (LikelihoodProblem.of(poisson ? POISSON : LOGIT, data).terms().contains("x0")) {
                Fit fit = fit(poisson ? POISSON : LOGIT, data, "terms", "x0", "tails", mid ? "mid" : "whole");
                double[][] kept = IntStream.range(0, x.length)
                        .filter(j -> fit.coefficient("x" + j).state() != State.ALIASED)
                        .mapToObj(j -> x[j])
                        .toArray(double[][]::new);
                estimated += agrees(
                                fit.coefficient("x0"),
                                enumerated(kept, y, poisson ? 4 : 2, weights, intercept),
                                mid ? 0.5 : 1)
                        ? 1
                        : 0;
            }
        }
        assertThat(estimated).isGreaterThan(15);
    }

    @Test
    void anInterceptAloneHasClopperAndPearsonsLimits() {
        Coefficient c = fit(LOGIT, ModelData.of("y", of(0), of(20))).coefficient(Regression.INTERCEPT);
        assertThat(Link.LOGIT.mean(c.upper())).isCloseTo(1 - Math.pow(0.025, 1 / 20.0), within(1e-12));
        assertThat(Link.LOGIT.mean(c.estimate())).isCloseTo(1 - Math.pow(0.5, 1 / 20.0), within(1e-12));
        assertThat(c.lower()).isNegative().isInfinite();
    }

    @Test
    void aTailFarBelowTheSmallestDoubleKeepsItsDigits() {
        // The observed table is one of C(4000, 2000).
        double expected = Math.log10(2)
                - IntStream.rangeClosed(1, 2000)
                        .mapToDouble(k -> Math.log10((2000.0 + k) / k))
                        .sum();
        assertThat(fit(LOGIT, twoByTwo(2000, 2000, 0, 2000)).coefficient("x").log10P())
                .isCloseTo(expected, within(1e-8));
    }

    @Test
    void threeThousandPairsGiveMcNemarsEstimate() {
        int pairs = 3000;
        ModelData data = ModelData.of(
                        "y",
                        IntStream.range(0, 2 * pairs)
                                .mapToDouble(i -> (i / 2 < 2900 ? i : i + 1) % 2)
                                .toArray())
                .withColumn(
                        "x",
                        IntStream.range(0, 2 * pairs).mapToDouble(i -> i % 2).toArray())
                .withAbsorbed(List.of(new ModelData.Factor(
                        "pair",
                        IntStream.range(0, 2 * pairs).map(i -> i / 2).toArray(),
                        IntStream.range(0, pairs).mapToObj(String::valueOf).toList())));
        Coefficient c = fit(LOGIT, data).coefficient("x");
        assertThat(c.estimate()).isCloseTo(Math.log(29), within(1e-9));
        assertThat(c.stdError()).isCloseTo(Math.sqrt(1 / 2900.0 + 1 / 100.0), within(1e-9));
    }

    @Test
    void wholeWeightsAreCopiesAndOthersAreRefused() {
        ModelData rows = ModelData.of("y", of(1, 0, 1, 0)).withColumn("x", of(1, 1, 0, 0));
        assertThat(fit(LOGIT, rows.withWeights(of(3, 1, 1, 3))).coefficient("x").pValue())
                .isCloseTo(34 / 70.0, within(1e-12));
        assertThatThrownBy(() -> fit(LOGIT, rows.withWeights(of(3, 1.5, 1, 3))))
                .hasMessageContaining("whole")
                .hasMessageContaining("row 2");
    }

    @Test
    void besideAContinuousColumnThereIsNoEstimate() {
        SplittableRandom random = new SplittableRandom(2);
        ModelData data = ModelData.of(
                        "y", random.ints(60, 0, 2).asDoubleStream().toArray())
                .withColumn("x", random.ints(60, 0, 2).asDoubleStream().toArray())
                .withColumn("age", random.doubles(60).toArray());
        Fit fit = fit(LOGIT, data, "states", "10000");
        assertThat(fit.status()).isEqualTo(Status.NO_FINITE_ESTIMATE);
        assertThat(fit.warnings())
                .hasSize(2)
                .first()
                .asString()
                .contains("No exact estimate for x", "continuous column such as age");
    }

    @Test
    void pastTheLimitItPointsToFirth() {
        SplittableRandom random = new SplittableRandom(3);
        ModelData data =
                ModelData.of("y", random.ints(200, 0, 2).asDoubleStream().toArray());
        for (String name : List.of("a", "b", "c", "d", "e")) {
            data = data.withColumn(name, random.ints(200, 0, 5).asDoubleStream().toArray());
        }
        ModelData large = data;
        assertThatThrownBy(() -> fit(LOGIT, large))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("3000000 partial sums")
                .hasMessageContaining("firth");
    }

    @Test
    void termsMayHoldCommasAndMustExist() {
        ModelData data = ModelData.of("y", of(3, 1, 2), of(4, 4, 4))
                .withColumn("cut(1,2]", of(1, 0, 0))
                .withColumn("z", of(0, 1, 0));
        assertThat(fit(LOGIT, data, "terms", "z, cut(1,2]").coefficients())
                .extracting(Coefficient::state)
                .containsExactly(State.UNDETERMINED, State.FINITE, State.FINITE);
        assertThatThrownBy(() -> fit(LOGIT, data, "terms", "z,w")).hasMessageContaining("'w'");
    }

    @Test
    void otherModelsAndUnboundedCountsAreNamed() {
        assertThatThrownBy(() -> fit(ModelType.of(Family.BINOMIAL, Link.PROBIT), twoByTwo(1, 4, 2, 4)))
                .hasMessageContaining("logistic and Poisson");
        assertThatThrownBy(() -> new ExactSolver().fit(Regression.logistic(new double[][] {{0}, {1}}, of(0, 1))))
                .hasMessageContaining("as they were given");
        assertThat(fit(POISSON, ModelData.of("y", of(3, 1))).warnings())
                .singleElement()
                .asString()
                .contains("no bound");
    }
}
