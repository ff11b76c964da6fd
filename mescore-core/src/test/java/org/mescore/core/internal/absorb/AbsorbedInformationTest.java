package org.mescore.core.internal.absorb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mescore.contract.internal.Textbook.DIFFERENCED;
import static org.mescore.contract.internal.Textbook.ROUNDING;
import static org.mescore.contract.internal.Textbook.assertClose;
import static org.mescore.contract.internal.Textbook.dot;
import static org.mescore.contract.internal.Textbook.times;
import static org.mescore.contract.internal.Textbook.vector;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Solver;
import org.mescore.contract.internal.Textbook;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.LinearRows;

/** The information with its levels eliminated, against X'WX of the design with indicator columns. */
class AbsorbedInformationTest {
    /** Conjugate gradients stop at 1e-9 of the residual, and the condition number costs up to a factor of 100. */
    private static final double ITERATED = 1e-7;

    /** A logistic model at a seeded point, with each row's score and weight. The sweep holds the same levels at 0 as the model. */
    private record Case(
            String name,
            LinearRows model,
            Expansion at,
            double[][] x,
            double[] mean,
            double[] score,
            double[] weight,
            double[][] gram,
            Textbook.Swept dense,
            double tolerance) {
        static Case of(int rows, String sizes, double tolerance) {
            ModelData data = Panel.random(rows, sizes);
            LinearRows model = Panel.logistic(data);
            Expansion at = model.at(Textbook.noise(1, model.size(), 0.4));
            double[][] x = Panel.design(data, model);
            double[] m = data.weights().orElseThrow();
            double[] mean = vector(
                    rows,
                    i -> 1
                            / (1
                                    + Math.exp(-dot(x[i], at.point())
                                            - data.offset().orElseThrow()[i])));
            double[] score = vector(rows, i -> m[i] * (data.response().get(0)[i] - mean[i]));
            double[] weight = vector(rows, i -> m[i] * mean[i] * (1 - mean[i]));
            double[][] gram = Textbook.gram(x, weight);
            double[] variances = at.metric().variances();
            return new Case(
                    sizes,
                    model,
                    at,
                    x,
                    mean,
                    score,
                    weight,
                    gram,
                    Textbook.sweep(gram, k -> variances[k] > 0),
                    tolerance);
        }

        /** A seeded combination of the rows, which is estimable. */
        double[] function(long seed) {
            return Textbook.cross(x, Textbook.noise(seed, x.length, 1));
        }

        double[] leverages() {
            return vector(x.length, i -> weight[i] * dense.form(x[i]));
        }

        @Override
        public String toString() {
            return name + " levels";
        }
    }

    private static final List<Case> FACTORED =
            List.of(Case.of(60, "7", ROUNDING), Case.of(90, "4 9", ROUNDING), Case.of(1100, "5 12 3", ROUNDING));

    private static final List<Case> ITERATIVE =
            List.of(Case.of(2000, "440 430", ITERATED), Case.of(1600, "225 215 215", ITERATED));

    static Stream<Case> factored() {
        return FACTORED.stream();
    }

    static Stream<Case> all() {
        return Stream.concat(FACTORED.stream(), ITERATIVE.stream());
    }

    @Test
    void onlyWideFactorsNeedAnotherFormForLeverages() {
        assertThat(FACTORED)
                .allMatch(c -> c.model.under(Solver.Adjustment.MEAN_BIAS).equals(c.model));
        assertThat(ITERATIVE)
                .noneMatch(c -> c.model.under(Solver.Adjustment.MEAN_BIAS).equals(c.model));
    }

    @ParameterizedTest
    @MethodSource("all")
    void eachFurtherFactorMakesOneLevelRedundant(Case c) {
        assertThat(c.model.rank()).isEqualTo(c.dense.rank()).isEqualTo(c.model.size() - (c.name.split(" ").length - 1));
        assertThat(c.at.metric().isRegular()).isTrue();
    }

    @ParameterizedTest
    @MethodSource("all")
    void theScoreAndProductsAreThoseOfIndicatorColumns(Case c) {
        double[] move = Textbook.noise(2, c.model.size(), 1);
        assertClose(c.at.gradient(), Textbook.cross(c.x, c.score), ROUNDING);
        assertClose(c.at.times(move), times(c.gram, move), ROUNDING);
    }

    @ParameterizedTest
    @MethodSource("factored")
    void theValueHasTheScoreAsItsSlopeAndTheInformationCanBeFormed(Case c) {
        assertClose(
                Textbook.slope(point -> c.model.at(point).value(), c.at.point()),
                Textbook.cross(c.x, c.score),
                DIFFERENCED);
        assertClose(c.at.information(), c.gram, ROUNDING);
    }

    @ParameterizedTest
    @MethodSource("all")
    void aSolveMovesEveryRowAsTheDenseOneDoes(Case c) {
        double[] v = c.function(3);
        assertClose(times(c.x, c.at.metric().solve(v)), times(c.x, times(c.dense.inverse(), v)), c.tolerance);
    }

    @ParameterizedTest
    @MethodSource("all")
    void theDeterminantIsThatOfTheFreeCoordinates(Case c) {
        assertThat(c.at.metric().logDeterminant()).isCloseTo(c.dense.logDeterminant(), within(c.tolerance));
    }

    @ParameterizedTest
    @MethodSource("all")
    void variancesAreTheInversesDiagonal(Case c) {
        double[] expected = vector(c.gram.length, k -> c.dense.inverse()[k][k]);
        assertClose(c.at.metric().variances(), expected, c.tolerance);
        assertClose(
                c.at.metric().inflation(),
                IntStream.range(0, expected.length)
                        .mapToDouble(k -> expected[k] * c.gram[k][k])
                        .max()
                        .orElseThrow(),
                c.tolerance);
    }

    @ParameterizedTest
    @MethodSource("all")
    void estimableFunctionsHaveTheDenseCovariance(Case c) {
        double[] f = c.function(4);
        double[] g = c.function(5);
        double[][] expected = {{c.dense.form(f)}, {dot(g, times(c.dense.inverse(), f)), c.dense.form(g)}};
        assertClose(c.at.metric().covariance(new double[][] {f, g}), expected, c.tolerance);
        double[] u = c.at.metric().whiten(f);
        double[] v = c.at.metric().whiten(g);
        assertClose(new double[][] {{dot(u, u)}, {dot(u, v), dot(v, v)}}, expected, c.tolerance);
    }

    @ParameterizedTest
    @MethodSource("all")
    void stretchingMeasuresAMoveInStandardErrorsAndShrinkingUndoesIt(Case c) {
        double[] move = times(c.dense.inverse(), c.function(6));
        double[] z = c.at.metric().stretch(move);
        assertClose(dot(z, z), dot(move, times(c.gram, move)), c.tolerance);
        assertClose(c.at.metric().shrink(z), move, c.tolerance);
    }

    @ParameterizedTest
    @MethodSource("all")
    void leveragesAreTheHatMatrixsDiagonal(Case c) {
        double[] h = new double[c.x.length];
        c.model
                .<double[]>collect(
                        c.at.point(),
                        true,
                        (block, s, out) -> IntStream.range(0, block.rows())
                                .forEach(i -> out.add(new double[] {block.number()[i], s.spare[i]})))
                .forEach(row -> h[(int) row[0] - 1] = row[1]);
        assertClose(h, c.leverages(), c.tolerance);
    }

    @ParameterizedTest
    @MethodSource("all")
    void jeffreysSlopeIsFirthsAdjustment(Case c) {
        double[] h = c.leverages();
        assertClose(
                c.at.jeffreys().orElseThrow().gradient(),
                Textbook.cross(c.x, vector(h.length, i -> h[i] * (0.5 - c.mean[i]))),
                c.tolerance);
    }

    @ParameterizedTest
    @MethodSource("factored")
    void unitsCarryTheirRowsAndLeverages(Case c) {
        double[] h = c.leverages();
        int[] seen = c.at.fold(
                () -> new int[1],
                (units, count) -> {
                    for (int i = 0; i < units.size(); i++) {
                        int row = (int) units.number(i) - 1;
                        assertClose(units.leverage(i), h[row], ROUNDING);
                        assertClose(units.direction(i), c.x[row], ROUNDING);
                        count[0]++;
                    }
                },
                (a, b) -> new int[] {a[0] + b[0]});
        assertThat(seen).containsExactly(h.length);
    }

    @ParameterizedTest
    @MethodSource("factored")
    void eachRowsScoreHoldsItsShareOfTheAdjustment(Case c) {
        double[] direction = Textbook.noise(7, c.model.size(), 1);
        double[] h = c.leverages();
        double[] along = new double[h.length];
        for (Expansion.Scores batch : c.at.scores(new double[][] {direction}, Solver.Adjustment.MEAN_BIAS)) {
            IntStream.range(0, batch.rows().length)
                    .forEach(i -> along[(int) batch.rows()[i] - 1] += batch.along()[0][i]);
        }
        assertClose(
                along,
                vector(h.length, i -> dot(c.x[i], direction) * (c.score[i] + h[i] * (0.5 - c.mean[i]))),
                ROUNDING);
    }

    @ParameterizedTest
    @MethodSource("factored")
    void leavingRowsOutTakesAwayTheirScoreAndInformation(Case c) {
        Expansion rest = c.model.without(Set.of(2L, 41L)).orElseThrow().at(c.at.point());
        assertClose(
                rest.gradient(),
                Textbook.cross(c.x, vector(c.x.length, i -> i == 1 || i == 40 ? 0 : c.score[i])),
                ROUNDING);
        assertClose(
                rest.information(),
                Textbook.gram(c.x, vector(c.x.length, i -> i == 1 || i == 40 ? 0 : c.weight[i])),
                ROUNDING);
    }

    @ParameterizedTest
    @CsvSource({"BINOMIAL, LOGIT, 6", "BINOMIAL, PROBIT, 6 4", "BINOMIAL, CLOGLOG, 3 6 4", "POISSON, LOG, 6 4 3"})
    void jeffreysSlopeIsThatOfHalfTheLogDeterminant(Family family, Link link, String sizes) {
        LinearRows model = LinearRows.of(family, link, Panel.random(80, sizes));
        double[] point = Textbook.noise(8, model.size(), 0.3);
        assertClose(
                model.at(point).jeffreys().orElseThrow().gradient(),
                Textbook.slope(near -> model.at(near).metric().logDeterminant() / 2, point),
                DIFFERENCED);
    }

    /** Under the cloglog link μ″/μ′ = 1 − exp(η), and the weight is exp(2η)/(exp(exp(η)) − 1). */
    @Test
    void theMeanAdjustmentTakesTheLinksBend() {
        ModelData data = Panel.random(80, "6 4");
        LinearRows model = LinearRows.of(Family.BINOMIAL, Link.CLOGLOG, data);
        double[] point = Textbook.noise(9, model.size(), 0.3);
        double[][] x = Panel.design(data, model);
        double[] e = vector(80, i -> Math.exp(dot(x[i], point) + data.offset().orElseThrow()[i]));
        double[] w = vector(80, i -> data.weights().orElseThrow()[i] * e[i] * e[i] / Math.expm1(e[i]));
        Textbook.Swept dense = Textbook.sweep(Textbook.gram(x, w));
        assertClose(
                model.at(point).meanAdjustment().orElseThrow(),
                Textbook.cross(x, vector(80, i -> w[i] * dense.form(x[i]) * (1 - e[i]) / 2)),
                ROUNDING);
    }

    @Test
    void theDispersionCountsTheLevelsThatAreFree() {
        ModelData data = Panel.random(80, "6 4");
        LinearRows model = LinearRows.of(Family.GAUSSIAN, Link.IDENTITY, data);
        double[] point = Textbook.noise(10, model.size(), 0.3);
        double[] eta = Panel.predictors(data, model.effects(point));
        double[] m = data.weights().orElseThrow();
        double squares = dot(
                m,
                vector(
                        80,
                        i -> Math.pow(
                                data.response().get(0)[i]
                                        - eta[i]
                                        - data.offset().orElseThrow()[i],
                                2)));
        assertClose(model.at(point).dispersion(), squares / (Arrays.stream(m).sum() - (6 + 3 + 2)), ROUNDING);
        assertClose(model.deviance(model.at(point).value()), squares, ROUNDING);
    }

    @Test
    void samplingWeightsThatAreEqualWithinLevelsTakeLeveragesFromTheSandwich() {
        ModelData plain = Panel.random(40, "5").withOnly(column -> false);
        double[] m = vector(40, i -> 0.5 + plain.absorbed().get(0).codes()[i]);
        LinearRows model = LinearRows.of(Family.POISSON, Link.LOG, plain.withWeights(m));
        double[] point = Textbook.noise(11, 5, 0.3);
        double[][] x = Panel.design(plain, model);
        double[] w = vector(
                40, i -> m[i] * Math.exp(dot(x[i], point) + plain.offset().orElseThrow()[i]));
        double[][] bread = Textbook.sweep(Textbook.gram(x, w)).inverse();
        double[][] meat = Textbook.gram(x, vector(40, i -> m[i] * w[i]));
        double[] halves = vector(40, i -> w[i] * dot(times(bread, x[i]), times(meat, times(bread, x[i]))) / 2);
        assertClose(
                model.at(point).sampled().orElseThrow().jeffreys().orElseThrow().gradient(),
                Textbook.cross(x, halves),
                ROUNDING);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-750, 0, 750})
    void countsStartWithEachLevelAtItsOwnTotalAndAHalfWhateverTheExposuresUnit(double logUnit) {
        ModelData data = Panel.random(40, "5");
        double[] offset = vector(40, i -> logUnit + 4 * data.offset().orElseThrow()[i]);
        LinearRows model = LinearRows.of(Family.POISSON, Link.LOG, data.withOffset(offset));
        double[] eta = Panel.predictors(data, model.effects(model.origin()));
        double[] excess = new double[5];
        for (int i = 0; i < 40; i++) {
            excess[data.absorbed().get(0).codes()[i]] += data.weights().orElseThrow()[i]
                    * (Math.exp(eta[i] + offset[i]) - data.response().get(0)[i]);
        }
        assertClose(excess, vector(5, g -> 0.5), ROUNDING);
    }
}
