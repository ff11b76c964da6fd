package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** The negative binomial θ as users read it. Values are from glm.nb of R's MASS 7.3-58. */
class ThetaTest {
    private static final Analysis ANALYSIS = Analysis.of(
                    Table.of(
                            Column.of("y", 0, 3, 1, 9, 0, 2, 14, 5, 0, 7, 22, 1, 4, 0, 11, 2),
                            Column.of("x", -1.2, -.4, .3, .8, -.9, .1, 1.4, -.2, .6, .5, 1.1, -.7, 1.3, -.1, 0, .9),
                            Column.of("w", 1, 2, 1, 1, 3, 1, 1, 2, 1, 1, 1, 2, 1, 1, 1, 2)),
                    "y ~ x")
            .withModel("negbin");

    /** {@code -Dsweep=1200} simulates so many data sets of every design, and prints the coverage. */
    private static final int SWEEP = Integer.getInteger("sweep", 0);

    private static final double LEAST_COVERAGE = 0.93;

    /** Levels are absorbed. Firth's fits are slower, so they get fewer sets. */
    private record Design(String method, int rows, int levels, double theta, double mean, int sets) {}

    private static final List<Design> DESIGNS = List.of(
            new Design("newton", 60, 1, 2, 4, 100),
            new Design("newton", 30, 1, 0.8, 3, 150),
            new Design("newton", 60, 15, 2, 8, 150),
            new Design("firth", 30, 1, 2, 4, 60),
            new Design("firth", 40, 10, 2, 8, 40));

    /** SE.theta is taken one step before its iteration ends, so these are from theta.ml with eps = 1e-12. */
    @Test
    void itsErrorIsSeTheta() {
        Coefficient plain = ANALYSIS.fit().ancillary().get(0);
        assertThat(plain.term()).isEqualTo("theta");
        assertThat(plain.estimate()).isCloseTo(1.20908506416, within(1e-6));
        assertThat(plain.stdError()).isCloseTo(0.625816331131, within(1e-6));
        assertThat(plain.pValue()).isNaN();
        assertThat(ANALYSIS.withWeights("w").fit().ancillary().get(0).stdError())
                .isCloseTo(0.601223288287, within(1e-6));
    }

    @Test
    void robustErrorsLeaveItWithoutLimits() {
        Coefficient theta = ANALYSIS.withRobustErrors().fit().ancillary().get(0);
        assertThat(theta.estimate()).isCloseTo(1.20908506416, within(1e-6));
        assertThat(theta.lower()).isNaN();
        assertThat(theta.upper()).isNaN();
    }

    @Test
    void residualsAreTakenAtTheFittedTheta() {
        FittedModel model = ANALYSIS.fit();
        assertThat(Arrays.copyOf(model.residuals("pearson"), 5))
                .containsExactly(
                        new double[] {-0.675185763189, 0.543785065004, -0.72993364743, 0.243780071235, -0.746265863355},
                        within(1e-6));
        assertThat(Arrays.copyOf(model.residuals("deviance"), 5))
                .containsExactly(
                        new double[] {-1.06979540154, 0.472035752431, -1.02423044841, 0.227748410339, -1.22178619853},
                        within(1e-6));
    }

    @Test
    void residualsGrowWithTheRootOfTheWeight() {
        FittedModel model = ANALYSIS.withWeights("w").fit();
        assertThat(Arrays.copyOf(model.residuals("pearson"), 5))
                .containsExactly(
                        new double[] {-0.672161329552, 0.865884177877, -0.737441759831, 0.288321470956, -1.29453882501},
                        within(1e-6));
        assertThat(Arrays.copyOf(model.residuals("deviance"), 5))
                .containsExactly(
                        new double[] {-1.05426450056, 0.743392228686, -1.02290931238, 0.266971800595, -2.09459095535},
                        within(1e-6));
    }

    /** All designs together must reach 93%. One alone may fall short only within three errors of simulation of 95%. */
    @Test
    void itsLimitsCoverTheTruth() {
        double covered = 0;
        int all = 0;
        for (Design design : DESIGNS) {
            int sets = SWEEP > 0 ? SWEEP : design.sets;
            Random random = new Random(1);
            double share = IntStream.range(0, sets)
                    .map(set -> covers(design, random) ? 1 : 0)
                    .average()
                    .orElseThrow();
            if (SWEEP > 0) {
                System.out.printf("%s: %.1f%%%n", design, 100 * share);
            }
            assertThat(share)
                    .as("%s", design)
                    .isGreaterThanOrEqualTo(Math.min(LEAST_COVERAGE, 0.95 - 3 * Math.sqrt(0.95 * 0.05 / sets)));
            covered += share * sets;
            all += sets;
        }
        assertThat(covered / all).isBetween(LEAST_COVERAGE, 0.98);
    }

    /** A fit without limits counts as a miss. */
    private static boolean covers(Design design, Random random) {
        double[] x = random.doubles(design.rows, -1, 1).toArray();
        double[] effects = random.doubles(design.levels, -0.5, 0.5).toArray();
        double[] y = new double[design.rows];
        Arrays.setAll(
                y, i -> draw(random, design.mean * Math.exp(0.5 * x[i] + effects[i % design.levels]), design.theta));
        Table table = Table.of(
                Column.of("y", y),
                Column.of("x", x),
                Column.of(
                        "site",
                        IntStream.range(0, design.rows)
                                .mapToObj(i -> "s" + i % design.levels)
                                .toList()));
        return Analysis.of(table, design.levels > 1 ? "y ~ x | site" : "y ~ x")
                .withModel("negbin")
                .withMethod(design.method)
                .fit()
                .ancillary()
                .stream()
                .anyMatch(own -> own.lower() <= design.theta && design.theta <= own.upper());
    }

    /** A negative binomial count, by inverting its distribution function. */
    private static double draw(Random random, double mean, double theta) {
        double probability = Math.pow(theta / (theta + mean), theta);
        int count = 0;
        for (double left = random.nextDouble() - probability; left > 0; left -= probability) {
            probability *= (count + theta) / (count + 1) * mean / (mean + theta);
            count++;
        }
        return count;
    }

    /** The values are from brnb of brglm2, with type AS_mixed. A long stride from the start passes this root. */
    @Test
    void firthFindsARootOfItsEquationForPairs() {
        Table pairs = Table.of(
                Column.of(
                        "y", 6, 17, 16, 5, 14, 5, 3, 0, 13, 6, 11, 34, 20, 3, 10, 11, 3, 15, 30, 19, 17, 2, 5, 2, 3, 12,
                        8, 0, 11, 4),
                Column.of(
                        "x", 1.37, -0.55, -0.96, -1.68, 0.72, -0.91, -1.29, 0.29, -0.35, -1.51, -0.21, 1.55, 0.63, 0.31,
                        -0.12, -1.36, -1.31, -0.11, 1.39, 1.47, 0.1, -2.02, -0.89, 0.29, -0.83, -0.44, 0.44, -2.66,
                        -1.27, 0.84),
                Column.of(
                        "g",
                        IntStream.range(0, 30).map(i -> i / 2).asDoubleStream().toArray()));
        Fit fit = Analysis.of(pairs, "y ~ x | g")
                .withModel("negbin")
                .withMethod("firth(type=mean)")
                .fit()
                .result();
        assertThat(fit.coefficient("x").estimate()).isCloseTo(0.3870097035, within(1e-6));
        assertThat(fit.details().number("theta")).isCloseTo(1.3935826676, within(1e-5));
    }
}
