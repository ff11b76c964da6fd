package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Tables so long that their passes are split among threads, against plain loops over the rows. */
class LongTablesTest {
    private static Fit onAnyThreads(Analysis analysis) {
        Analysis wald = analysis.withSettings(Settings.defaults().withIntervals(Intervals.WALD));
        Fit fit = wald.withExecution(Execution.automatic().withThreads(3)).fit().result();
        assertThat(wald.withExecution(Execution.automatic().withThreads(1))
                        .fit()
                        .result()
                        .coefficients())
                .isEqualTo(fit.coefficients());
        return fit;
    }

    /** Rows in falling order of time, with a covariate and a rare exposure. */
    private record Cohort(double[] time, double[] event, double[] x, double[] rare) {
        /** Efron's log partial likelihood, then its score, and the information's entries 11, 12 and 22. */
        double[] sums(double a, double b) {
            double[] out = new double[6];
            double[] risk = new double[6];
            for (int i = 0; i < time.length; ) {
                double[] tied = new double[6];
                int deaths = 0;
                for (double now = time[i]; i < time.length && time[i] == now; i++) {
                    double eta = a * x[i] + b * rare[i];
                    double[] moments = {1, x[i], rare[i], x[i] * x[i], x[i] * rare[i], rare[i]};
                    for (int k = 0; k < 6; k++) {
                        risk[k] += Math.exp(eta) * moments[k];
                        tied[k] += event[i] * Math.exp(eta) * moments[k];
                    }
                    out[1] += event[i] * x[i];
                    out[2] += event[i] * rare[i];
                    out[0] += event[i] * eta;
                    deaths += (int) event[i];
                }
                for (int d = 0; d < deaths; d++) {
                    double share = (double) d / deaths;
                    double total = risk[0] - share * tied[0];
                    double[] mean = IntStream.range(0, 6)
                            .mapToDouble(k -> (risk[k] - share * tied[k]) / total)
                            .toArray();
                    out[0] -= Math.log(total);
                    out[1] -= mean[1];
                    out[2] -= mean[2];
                    out[3] += mean[3] - mean[1] * mean[1];
                    out[4] += mean[4] - mean[1] * mean[2];
                    out[5] += mean[5] - mean[2] * mean[2];
                }
            }
            return out;
        }

        double penalty(double a, double b) {
            double[] s = sums(a, b);
            return Math.log(s[3] * s[5] - s[4] * s[4]) / 2;
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 300, 1e9})
    void firthsCoxFitOfOneStratumSolvesItsEquationsHoweverTimesAreTied(double grain) {
        Random random = new Random(1);
        double[][] rows = IntStream.range(0, 70_000)
                .mapToObj(i -> {
                    double x = random.nextGaussian();
                    double time = Math.ceil(grain * random.nextExponential() * Math.exp(-x / 2));
                    return new double[] {time, i % 9000 > 0 && random.nextInt(3) == 0 ? 1 : 0, x, i % 9000 == 0 ? 1 : 0
                    };
                })
                .toArray(double[][]::new);
        Fit fit = onAnyThreads(Analysis.of(
                        Table.of(
                                Column.of("t", column(rows, 0)),
                                Column.of("d", column(rows, 1)),
                                Column.of("x", column(rows, 2)),
                                Column.of("rare", column(rows, 3))),
                        "Surv(t, d) ~ x + rare")
                .withMethod("firth"));
        Arrays.sort(rows, Comparator.comparingDouble(row -> -row[0]));
        Cohort cohort = new Cohort(column(rows, 0), column(rows, 1), column(rows, 2), column(rows, 3));
        double a = fit.estimates()[0];
        double b = fit.estimates()[1];
        double[] sums = cohort.sums(a, b);
        double h = 1e-4;
        assertThat((sums[1] + (cohort.penalty(a + h, b) - cohort.penalty(a - h, b)) / (2 * h)) / Math.sqrt(sums[3]))
                .isCloseTo(0, within(1e-6));
        assertThat((sums[2] + (cohort.penalty(a, b + h) - cohort.penalty(a, b - h)) / (2 * h)) / Math.sqrt(sums[5]))
                .isCloseTo(0, within(1e-6));
        assertThat(fit.logLikelihood()).isCloseTo(sums[0], within(1e-5));
        assertThat(fit.coefficient("rare").stdError())
                .isCloseTo(Math.sqrt(sums[3] / (sums[3] * sums[5] - sums[4] * sums[4])), within(1e-6));
    }

    private static double[] column(double[][] rows, int j) {
        return Arrays.stream(rows).mapToDouble(row -> row[j]).toArray();
    }

    @Test
    void anAbsorbedPoissonFitReproducesEachLevelsTotalAndTheSlopesScore() {
        Random random = new Random(2);
        int n = 120_000;
        double[] a = random.ints(n, 0, 4000).asDoubleStream().toArray();
        double[] b = random.ints(n, 0, 900).asDoubleStream().toArray();
        double[] x = IntStream.range(0, n)
                .mapToDouble(i -> random.nextGaussian() + Math.sin(a[i]))
                .toArray();
        double[] y = IntStream.range(0, n)
                .mapToDouble(i -> SearchSweepTest.count(
                        Math.exp(0.5 + x[i] / 3 + Math.sin(a[i]) / 2 + Math.cos(b[i]) / 2), random))
                .toArray();
        Table table = Table.of(Column.of("y", y), Column.of("x", x), Column.of("a", a), Column.of("b", b));
        Fit fit = onAnyThreads(Analysis.of(table, "y ~ x | a + b").withFamily(Family.POISSON));
        double slope = fit.coefficient("x").estimate();
        // With the slope held, scaling to the totals in turn gives the levels' effects.
        double[] means = Arrays.stream(x).map(v -> Math.exp(slope * v)).toArray();
        for (int round = 0; round < 60; round++) {
            double[] level = round % 2 == 0 ? a : b;
            double[][] totals = new double[2][4000];
            for (int i = 0; i < n; i++) {
                totals[0][(int) level[i]] += y[i];
                totals[1][(int) level[i]] += means[i];
            }
            Arrays.setAll(means, i -> means[i] * totals[0][(int) level[i]] / totals[1][(int) level[i]]);
        }
        assertThat(IntStream.range(0, n)
                                .mapToDouble(i -> x[i] * (y[i] - means[i]))
                                .sum()
                        * fit.coefficient("x").stdError())
                .isCloseTo(0, within(1e-6));
    }
}
