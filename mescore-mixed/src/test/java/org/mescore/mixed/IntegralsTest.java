package org.mescore.mixed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mescore.api.Fit;
import org.mescore.api.Status;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.ModelData;

class IntegralsTest {
    private static final double[] BETA = {-0.6, 0.4};

    private static double[] point(Mixed model, double... entries) {
        return Dense.join(model.fixedPart().coordinates().toWorking(BETA), entries);
    }

    private static double logLikelihood(Mixed model, double[] point) {
        return model.describe(
                        Fit.withoutAnswer(Status.CONVERGED, List.of()),
                        model.at(point).value())
                .build()
                .logLikelihood();
    }

    private static void assertDerivatives(Objective<Expansion> objective, double[] point) {
        Expansion here = objective.at(point);
        for (double[] axis : Dense.identity(point.length)) {
            Expansion above = objective.at(Dense.plus(point, 1e-4, axis));
            Expansion below = objective.at(Dense.plus(point, -1e-4, axis));
            assertThat(Dense.dot(axis, here.gradient()))
                    .isCloseTo((above.value() - below.value()) / 2e-4, within(2e-5));
            assertThat(here.times(axis))
                    .containsExactly(
                            Dense.scaled(Dense.plus(below.gradient(), -1, above.gradient()), 5e3), within(1e-3));
        }
    }

    private static Mixed intercept(Link link, int nodes) {
        Sample sample = Sample.of(link);
        return sample.model(nodes, sample.term("g", Sample.G, true, false));
    }

    @ParameterizedTest
    @EnumSource(names = {"LOGIT", "PROBIT", "CLOGLOG", "CAUCHIT", "LOG"})
    void quadratureGivesTheIntegralAndItsDerivatives(Link link) {
        Mixed model = intercept(link, 0);
        for (double sd : new double[] {0, 0.3, 1.5, -1.5, 12}) {
            assertThat(logLikelihood(model, point(model, sd)))
                    .isCloseTo(Sample.of(link).onGrid(BETA, sd), within(2e-8));
            assertDerivatives(model, point(model, sd));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LOGIT", "PROBIT", "CLOGLOG", "LOG"})
    void aHermiteRuleHasItsOwnGradientAndTendsToTheIntegral(Link link) {
        double[] point = point(intercept(link, 0), 1.1);
        assertDerivatives(intercept(link, 2), point);
        assertDerivatives(intercept(link, 5), point);
        assertThat(logLikelihood(intercept(link, 100), point))
                .isCloseTo(Sample.of(link).onGrid(BETA, 1.1), within(2e-8));
        Integral.Evaluation one = new Quadrature(intercept(link, 0).rows(), HermiteRule.of(1)).at(point, new double[0]);
        assertThat(one.value()).isCloseTo(intercept(link, 1).at(point).value(), within(1e-8));
        assertThat(one.gradient()).containsExactly(intercept(link, 1).at(point).gradient(), within(1e-7));
    }

    @Test
    void hermitesRuleGivesTheNormalMoments() {
        assertThat(HermiteRule.of(3).nodes())
                .containsExactly(new double[] {-Math.sqrt(3), 0, Math.sqrt(3)}, within(1e-14));
        for (int count = 4; count <= HermiteRule.MOST_NODES; count++) {
            HermiteRule rule = HermiteRule.of(count);
            assertThat(Dense.sum(rule.weights(), count)).isCloseTo(1, within(1e-12));
            assertThat(Dense.dot(
                            rule.weights(),
                            Arrays.stream(rule.nodes()).map(z -> Math.pow(z, 6)).toArray()))
                    .isCloseTo(15, within(1e-10));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LOGIT", "PROBIT", "CLOGLOG", "CAUCHIT", "LOG"})
    void laplacesApproximationIsThatOfDenseAlgebraForCrossedAndNestedSlopes(Link link) {
        Sample sample = Sample.of(link);
        Mixed model = sample.model(
                0,
                sample.term("h", Sample.H, true, false),
                sample.term("g", Sample.G, true, true),
                sample.term("inner", Sample.WITHIN_G, true, false),
                sample.term("h", Sample.H, false, true));
        double[] point = point(model, 0.5, 0.3, 0.8, -0.3, 0.4, 0.6);
        double[] counts = Dense.elementwise(sample.weight(), sample.trials());
        double total = Dense.sum(counts, counts.length);
        double mean = Dense.dot(counts, sample.x()) / total;
        double sd = Math.sqrt(
                (Dense.dot(counts, Dense.elementwise(sample.x(), sample.x())) - total * mean * mean) / (total - 1));
        double[][] a = new double[Sample.ROWS][32];
        for (int i = 0; i < a.length; i++) {
            double z = (sample.x()[i] - mean) / sd;
            a[i][Sample.H.applyAsInt(i)] = 0.5;
            a[i][4 + Sample.H.applyAsInt(i)] = 0.3 * sample.x()[i] / sd;
            a[i][8 + Sample.G.applyAsInt(i)] = 0.8 - 0.3 * z;
            a[i][14 + Sample.G.applyAsInt(i)] = 0.4 * z;
            a[i][20 + Sample.WITHIN_G.applyAsInt(i)] = 0.6;
        }
        assertThat(logLikelihood(model, point)).isCloseTo(sample.denseLaplace(BETA, a), within(2e-6));
        assertDerivatives(model, point);
    }

    @ParameterizedTest
    @CsvSource({"LOGIT, false", "PROBIT, false", "LOG, true"})
    void thePenaltyHasItsDefinitionsValueAndItsOwnDerivatives(Link link, boolean soft) {
        Sample sample = Sample.of(link);
        Mixed model = sample.model(0, sample.term("g", Sample.G, true, true), sample.term("h", Sample.H, true, false));
        double[] point = point(model, 3, -1.4, 0.2, 0.7);
        MixedObjective objective = new MixedObjective(
                model.rows(), model.laplace(), FirthPenalty.of(model.fixedPart(), model.rows(), soft));
        double c = 2 * Math.sqrt(2 / Dense.dot(sample.weight(), sample.trials()));
        double huber = Math.log(3) - 0.5 + 0.9 + Math.log(5) - 0.5 + Math.pow(Math.log(0.7), 2) / 2;
        double jeffreys = model.fixedPart().at(Arrays.copyOf(point, 2)).metric().logDeterminant() / 2;
        assertThat(objective.at(point).value() - model.at(point).value())
                .isCloseTo((soft ? c : 1) * jeffreys - c * huber, within(1e-9));
        assertDerivatives(at -> objective.at(at).afresh(true), point);
        assertThat(objective.at(point(model, 3, -1.4, -0.2, 0.7)).value())
                .isNegative()
                .isInfinite();
    }

    @ParameterizedTest
    @CsvSource({
        "LOGIT, 750",
        "LOGIT, -750",
        "LOGIT, 40",
        "PROBIT, -40",
        "PROBIT, 40",
        "CLOGLOG, -750",
        "CLOGLOG, 40",
        "CAUCHIT, 750",
        "LOG, -750"
    })
    void rowsFarInATailKeepTheirDerivatives(Link link, double eta) {
        Responses.Run run =
                new Responses(link, new double[] {0, 1}, new double[] {1, 1}).at(0, new double[] {eta, eta});
        for (int i = 0; i < 2; i++) {
            double above = run.evaluate(i, i + 1, 1e-4);
            double[] slopes = {run.score[i], run.curvature[i]};
            double below = run.evaluate(i, i + 1, -1e-4);
            slopes[0] -= run.score[i];
            slopes[1] -= run.curvature[i];
            run.evaluate(i, i + 1, 0);
            double tolerance = 1e-6 * (1 + Math.abs(run.score[i]));
            assertThat(run.score[i]).isCloseTo((above - below) / 2e-4, within(tolerance));
            assertThat(run.curvature[i]).isCloseTo(-slopes[0] / 2e-4, within(tolerance));
            assertThat(run.curvatureSlope[i]).isCloseTo(slopes[1] / 2e-4, within(tolerance));
        }
    }

    @Test
    void hugeCountsLeaveTheInformationOfANormalModel() {
        double[] logs = {20.3, 19.1, 20.9, 19.7};
        Mixed model = new Mixed(
                Family.POISSON,
                Link.LOG,
                ModelData.of(
                                "y",
                                Arrays.stream(logs)
                                        .map(log -> Math.rint(Math.exp(log)))
                                        .toArray())
                        .withRandom(List.of(new ModelData.RandomTerm(Sample.factor("g", 4, i -> i), true, List.of()))),
                0);
        double[] point = Dense.join(model.fixedPart().coordinates().toWorking(new double[] {20}), Math.sqrt(0.45));
        assertThat(model.at(point).gradient()).containsExactly(new double[2], within(1e-5));
        assertThat(model.at(point).metric().variances())
                .containsExactly(new double[] {0.45 / 4, 0.45 / 8}, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({"-30, 4", "-2, 0.01", "1, 2", "-8, 400"})
    void theMarginalMeanHasTheProbitsClosedFormAndTheLogitsTail(double eta, double variance) {
        double scaled = eta / Math.sqrt(1 + variance);
        MarginalMean mean = MarginalMean.of(Link.PROBIT, eta, variance);
        double slope = Link.PROBIT.slope(scaled) / Math.sqrt(1 + variance);
        assertThat(mean.value() / Link.PROBIT.mean(scaled)).isCloseTo(1, within(1e-9));
        assertThat(mean.slope() / slope).isCloseTo(1, within(1e-8));
        assertThat(mean.varianceSlope() / (-slope * eta / (2 + 2 * variance))).isCloseTo(1, within(1e-7));
        assertThat(MarginalMean.of(Link.LOGIT, -60, 9).value()
                        / MarginalMean.of(Link.LOG, -60, 9).value())
                .isCloseTo(1, within(1e-9));
    }

    @Test
    void theSparseFactorSolvesAndInvertsAsADenseOneDoes() {
        Random random = new Random(4);
        int[][] unknowns = {
            random.ints(50, 0, 20).toArray(),
            random.ints(50, 20, 32).toArray(),
            random.ints(50, 32, 40).toArray()
        };
        SparsePattern pattern = SparsePattern.of(40, unknowns, 19).orElseThrow();
        double[][] sparse = pattern.diagonal(1);
        double[][] dense = Dense.identity(40);
        for (int i = 0; i < 50; i++) {
            double[] a = random.doubles(3, -2, 2).toArray();
            for (int s = 0; s < 3; s++) {
                for (int t = 0; t <= s; t++) {
                    sparse[unknowns[t][i]][pattern.place(unknowns[t][i], unknowns[s][i])] += a[s] * a[t];
                    dense[unknowns[s][i]][unknowns[t][i]] += a[s] * a[t];
                }
            }
        }
        Cholesky whole = Cholesky.of(dense);
        assertThat(pattern.factor(sparse)).isCloseTo(whole.logDeterminant(), within(1e-11));
        double[] v = random.doubles(40).toArray();
        assertThat(pattern.solve(sparse, v)).containsExactly(whole.solve(v), within(1e-12));
        double[][] inverse = pattern.inverse(sparse);
        for (int r = 0; r < 40; r++) {
            for (int c = 0; c <= r; c++) {
                if (dense[r][c] != 0) {
                    assertThat(inverse[c][pattern.place(c, r)]).isCloseTo(whole.inverse()[r][c], within(1e-12));
                }
            }
        }
        assertThat(SparsePattern.of(40, unknowns, 8)).isEmpty();
    }
}
