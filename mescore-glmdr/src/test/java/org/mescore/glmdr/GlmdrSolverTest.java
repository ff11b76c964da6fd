package org.mescore.glmdr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Solver;
import org.mescore.contract.Sample;
import org.mescore.contract.SolverContract;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;

class GlmdrSolverTest extends SolverContract {
    /** Agresti's example, as Park, Lipka and Eck define it. */
    private static final Sample COMPLETE =
            Sample.of(new double[] {10, 20, 30, 40, 60, 70, 80, 90}, 0, 0, 0, 0, 1, 1, 1, 1);

    @Override
    protected Solver solver() {
        return new GlmdrSolver();
    }

    private static double meanLength(Fit fit) {
        return fit.details().rows("meanIntervals").stream()
                .mapToDouble(row -> row.number("upper") - row.number("lower"))
                .average()
                .orElseThrow();
    }

    @Test
    void meanLengthsAreThePublishedOnes() {
        assertThat(meanLength(solver().fit(COMPLETE.logistic()))).isCloseTo(0.550, within(5e-4));
        assertThat(meanLength(solver().fit(Sample.endometrial().logistic()))).isCloseTo(0.194, within(5e-4));
    }

    @Test
    void aLimitThatIsNotAttainedIsStillFound() {
        assertThat(solver().fit(COMPLETE.logistic())
                        .details()
                        .rows("meanIntervals")
                        .get(3)
                        .number("upper"))
                .isCloseTo(0.95, within(1e-8));
    }

    @Test
    void zeroCountsShareOutMinusLogAlphaByTheirExposures() {
        Regression counts = Sample.of(new double[] {0, 0, 1, 1}, 3, 5, 0, 0)
                .builder(Family.POISSON)
                .offset(new double[] {0, 0, 0, Math.log(3)})
                .build();
        assertThat(solver().fit(counts).details().rows("meanIntervals").stream()
                        .mapToDouble(row -> row.number("upper"))
                        .toArray())
                .containsExactly(new double[] {Math.log(20) / 4, 3 * Math.log(20) / 4}, within(1e-8));
    }

    /** A limit is optimal if, with its row held there, the best that the other coefficients can do is exactly α. */
    @Test
    void eachLimitMeetsItsOptimalityCondition() {
        Random random = new Random(3);
        for (int trial = 0; trial < 40; trial++) {
            double[] x = random.doubles(6 + random.nextInt(10), -2, 2).toArray();
            Sample sample =
                    Sample.of(x, Arrays.stream(x).map(v -> v > 0.3 ? 1 : 0).toArray());
            Arrays.setAll(sample.weights(), i -> 1 + random.nextInt(3));
            for (Details row : solver().fit(sample.logistic()).details().rows("meanIntervals")) {
                int k = (int) row.number("row") - 1;
                double mean = row.number(sample.y()[k] == 1 ? "lower" : "upper");
                if (mean > 1e-200 && mean < 1 - 1e-8) {
                    assertThat(supremum(sample, k, Link.LOGIT.predictor(mean))).isCloseTo(Math.log(0.05), within(1e-6));
                }
            }
        }
    }

    /** The concave log-likelihood's supremum over the slope, by ternary search. */
    private static double supremum(Sample sample, int k, double eta) {
        DoubleUnaryOperator value = slope -> IntStream.range(0, sample.y().length)
                .mapToDouble(i -> {
                    double margin = (2 * sample.y()[i] - 1) * (eta + slope * (sample.x()[i][0] - sample.x()[k][0]));
                    return sample.weights()[i] * (Math.min(0, margin) - Math.log1p(Math.exp(-Math.abs(margin))));
                })
                .sum();
        double low = -1e6;
        double high = 1e6;
        for (int step = 0; step < 150; step++) {
            double third = (high - low) / 3;
            boolean rising = value.applyAsDouble(low + third) < value.applyAsDouble(high - third);
            low += rising ? third : 0;
            high -= rising ? 0 : third;
        }
        return value.applyAsDouble(low);
    }

    @Test
    void aPredictionEqualsTwoColdFitsAveraged() {
        Sample sample = Sample.endometrial();
        Regression training = sample.logistic();
        Predictor predictor = new GlmdrSolver().predictor(solver().fit(training), Link.LOGIT, Optional.of(training));
        for (double[] x : new double[][] {{0, 12, 1.4}, {1, 30, 2.5}, {-1, 10, 0.5}}) {
            double[] weights = new double[2];
            double sum = 0;
            for (int label = 0; label < 2; label++) {
                Fit cold = solver().fit(Sample.of(
                                Stream.concat(Arrays.stream(sample.x()), Stream.of(x))
                                        .toArray(double[][]::new),
                                Dense.join(sample.y(), label))
                        .logistic());
                double[] beta = Arrays.stream(cold.estimates())
                        .map(b -> Double.isNaN(b) ? 0 : b)
                        .toArray();
                boolean apart =
                        Arrays.stream(cold.separation().orElseThrow().rows()).anyMatch(row -> row == 80);
                weights[label] = Math.exp(cold.logLikelihood());
                sum += weights[label]
                        * (apart ? label : Link.LOGIT.mean(Dense.dot(beta, Dense.join(new double[] {1}, x))));
            }
            assertThat(predictor.predict(Dense.join(new double[] {1}, x), 0).mean())
                    .isCloseTo(sum / (weights[0] + weights[1]), within(1e-7));
        }
    }

    /** The simulation that docs/methods.md reports; -Dreplicates=20000 gives its figures. */
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1, 2, 4})
    void separatedSamplesRarelyMissATrueProbability(double slope) {
        int replicates = Integer.getInteger("replicates", 1000);
        double[] x = DoubleStream.iterate(-1.75, v -> v + 0.5).limit(8).toArray();
        Random random = new Random(1);
        Map<List<Double>, List<Details>> known = new HashMap<>();
        int[] misses = new int[x.length];
        int separated = 0;
        for (int r = 0; r < replicates; r++) {
            double[] y = Arrays.stream(x)
                    .map(v -> random.nextDouble() < Link.LOGIT.mean(slope * v) ? 1 : 0)
                    .toArray();
            List<Details> rows = known.computeIfAbsent(
                    Arrays.stream(y).boxed().toList(),
                    key -> solver().fit(Sample.of(x, y).logistic()).details().rows("meanIntervals"));
            separated += rows.isEmpty() ? 0 : 1;
            for (Details row : rows) {
                int k = (int) row.number("row") - 1;
                misses[k] += Link.LOGIT.mean(slope * x[k]) < row.number("lower")
                                || Link.LOGIT.mean(slope * x[k]) > row.number("upper")
                        ? 1
                        : 0;
            }
        }
        double worst = (double) Arrays.stream(misses).max().orElseThrow() / replicates;
        if (Integer.getInteger("replicates") != null) {
            System.out.printf(
                    "slope %s: separated %.3f, the worst row missed in %.4f%n",
                    slope, (double) separated / replicates, worst);
        }
        assertThat(separated).isPositive();
        assertThat(worst).isLessThan(0.1);
    }
}
