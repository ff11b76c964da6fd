package org.mescore.core.internal.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mescore.contract.internal.Textbook.ROUNDING;
import static org.mescore.contract.internal.Textbook.assertClose;
import static org.mescore.contract.internal.Textbook.dot;
import static org.mescore.contract.internal.Textbook.vector;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.contract.internal.Textbook;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.rowsum.Evaluation;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;

/** The Taylor series and the likelihoods built on it, against plain loops over all rows. */
class RareColumnTest {
    private static final int ROWS = 1500;
    private static final double[] CENTRE = {-1, 0.9, -0.6};
    private static final double[] A = Textbook.noise(1, ROWS, 1);
    private static final double[] B = vector(ROWS, i -> i % 2);
    private static final double[] Y = vector(ROWS, i -> i % 7 < 2 ? 1 : 0);
    private static final double[] COPIES = vector(ROWS, i -> 1 + i % 3);
    private static final double[] OFFSET = Textbook.noise(2, ROWS, 0.2);
    private static final double[] MARKER =
            vector(ROWS, i -> i % 101 == 5 ? Double.NaN : i % 40 == 0 ? 1 + i / 40 % 2 : 0);

    private static Regression regression(Family family) {
        return Regression.builder(family)
                .response("y", Y)
                .column("a", A)
                .column("b", B)
                .weights(COPIES)
                .offset(OFFSET)
                .build();
    }

    private static AddedColumns added(Regression regression) {
        return new AddedColumns(regression, CENTRE, Execution.automatic().kernels(ROWS, 4));
    }

    /** The working design with the marker last; a row without a marker is zero. */
    private static double[][] design(Regression regression, double[] marker) {
        return IntStream.range(0, ROWS)
                .mapToObj(i -> {
                    double[] row = Textbook.cross(
                            regression.likelihood().coordinates().functions(), new double[] {1, A[i], B[i]});
                    return vector(4, j -> Double.isNaN(marker[i]) ? 0 : j < 3 ? row[j] : marker[i]);
                })
                .toArray(double[][]::new);
    }

    /** With y at 0 or 1, the Poisson value of minus half the deviance is yη − μ + y. */
    private record Sums(double value, double[] score, double[][] information, double[] jeffreys) {
        static Sums of(Family family, double[][] x, double[] point) {
            boolean counts = family == Family.POISSON;
            double[] m = vector(ROWS, i -> x[i][0] == 0 ? 0 : COPIES[i]);
            double[] eta = vector(ROWS, i -> dot(x[i], point) + OFFSET[i]);
            double[] mean = vector(ROWS, i -> counts ? Math.exp(eta[i]) : 1 / (1 + Math.exp(-eta[i])));
            double[] w = vector(ROWS, i -> m[i] * mean[i] * (counts ? 1 : 1 - mean[i]));
            double[][] information = Textbook.gram(x, w);
            Textbook.Swept swept = Textbook.sweep(information);
            return new Sums(
                    dot(m, vector(ROWS, i -> Y[i] * eta[i] + (counts ? Y[i] - mean[i] : Math.log(1 - mean[i])))),
                    Textbook.cross(x, vector(ROWS, i -> m[i] * (Y[i] - mean[i]))),
                    information,
                    Textbook.cross(x, vector(ROWS, i -> w[i] * swept.form(x[i]) * (counts ? 0.5 : 0.5 - mean[i]))));
        }
    }

    private static double[] move(double length) {
        return new double[] {length, 0.7 * length, -0.4 * length};
    }

    private static double[] point(double length, double last) {
        return vector(4, j -> j < 3 ? CENTRE[j] + move(length)[j] : last);
    }

    /** What the series misses in the value, in the score as standard errors, and in the intercept's information. */
    private static double[] missed(Family family, double length) {
        Regression regression = regression(family);
        Evaluation series =
                TaylorSeries.of(Glm.of(regression), CENTRE).orElseThrow().at(move(length));
        double[][] x = design(regression, new double[ROWS]);
        Sums exact = Sums.of(family, x, point(length, 0));
        return new double[] {
            Math.abs(series.value() - exact.value),
            Math.sqrt(Textbook.sweep(Sums.of(family, x, point(0, 0)).information)
                    .form(vector(4, j -> series.score()[j] - exact.score[j]))),
            Math.abs(series.information()[0][0] - exact.information[0][0])
        };
    }

    @ParameterizedTest
    @EnumSource(names = {"BINOMIAL", "POISSON"})
    void halvingAMoveShrinksTheErrorsByTheFifthFourthAndThirdPowersOfTwo(Family family) {
        double[] far = missed(family, 0.04);
        double[] near = missed(family, 0.02);
        assertThat(vector(3, k -> Math.log(far[k] / near[k]) / Math.log(2)))
                .containsExactly(new double[] {5, 4, 3}, within(0.1));
    }

    @ParameterizedTest
    @EnumSource(names = {"BINOMIAL", "POISSON"})
    void theBoundCoversWhatIsMissedAndItsShortCutIsNoSmaller(Family family) {
        TaylorSeries series =
                TaylorSeries.of(Glm.of(regression(family)), CENTRE).orElseThrow();
        for (double length : new double[] {-0.3, -0.02, 0.02, 0.3}) {
            double bound = series.error(move(length), 1, false, 0);
            assertThat(bound).isGreaterThan(missed(family, length)[1]);
            assertThat(series.error(move(length), 1, false, Double.POSITIVE_INFINITY))
                    .isGreaterThanOrEqualTo(bound);
            assertThat(series.error(move(length), 1, true, Double.POSITIVE_INFINITY))
                    .isGreaterThanOrEqualTo(series.error(move(length), 1, true, 0));
        }
    }

    /** Moving a Poisson intercept by Δ leaves the next term, Δ⁴/24 of each weight, in the score, so the bound is nearly attained. */
    @Test
    void theBoundOnAShiftOfEveryRowHasAClosedForm() {
        Regression regression = regression(Family.POISSON);
        double weight = Sums.of(Family.POISSON, design(regression, new double[ROWS]), point(0, 0)).information[0][0];
        TaylorSeries series = TaylorSeries.of(Glm.of(regression), CENTRE).orElseThrow();
        assertClose(
                series.error(new double[] {0.1, 0, 0}, 0.5, false, 0),
                0.5 * Math.sqrt(weight) * 1e-4 / 24 + 0.25 * 1e-3 / 12,
                ROUNDING);
    }

    /** At a move of 1e-4 the series misses terms of 1e-12, and of 1e-8 in the penalty's slope, which is of a lower order. */
    @ParameterizedTest
    @EnumSource(names = {"BINOMIAL", "POISSON"})
    void aRareColumnWithMissingValuesGivesTheSumsOverAllRows(Family family) {
        Regression regression = regression(family);
        RareColumnLikelihood rare = added(regression)
                .withSparse("g", SparseColumn.of(MARKER, 0), ROWS, true)
                .orElseThrow();
        double[] point = point(1e-4, 1.3);
        Sums exact = Sums.of(family, design(regression, MARKER), point);
        Expansion at = rare.at(point);
        assertClose(at.value(), exact.value, ROUNDING);
        assertClose(at.gradient(), exact.score, ROUNDING);
        assertClose(at.information(), exact.information, ROUNDING);
        assertClose(at.jeffreys().orElseThrow().gradient(), exact.jeffreys, 1e-8);
        assertThat(rare.units()).isEqualTo(ROWS - 15);
        assertThat(rare.holdsAt(point, true)).isTrue();
        assertThat(rare.holdsAt(point(0.5, 1.3), true)).isFalse();
        assertThat(rare.holdsAt(point(0.5, 1.3), false)).isFalse();
    }

    @Test
    void outcomesAreCountedAmongCarriersAndAmongTheRest() {
        double[] counts = new double[4];
        IntStream.range(0, ROWS)
                .filter(i -> !Double.isNaN(MARKER[i]))
                .forEach(i -> counts[(MARKER[i] == 0 ? 2 : 0) + (Y[i] == 1 ? 0 : 1)] += COPIES[i]);
        SparseColumn flipped = SparseColumn.of(vector(ROWS, i -> 2 - MARKER[i]), 2);
        assertClose(
                added(regression(Family.BINOMIAL))
                        .withSparse("g", flipped, ROWS, false)
                        .orElseThrow()
                        .outcomes(),
                counts,
                ROUNDING);
    }

    @Test
    void aCommonColumnOrAnotherLinkGetsNoSeriesAndAnAliasedColumnNoShortCut() {
        Regression regression = regression(Family.BINOMIAL);
        assertThat(added(regression).withSparse("g", SparseColumn.of(vector(ROWS, i -> i % 3), 0), ROWS, false))
                .isEmpty();
        assertThat(added(regression).with("g", vector(ROWS, i -> 2 * B[i]), ROWS, () -> regression))
                .isEmpty();
        Regression probit = Regression.builder(Family.BINOMIAL)
                .link(Link.PROBIT)
                .response("y", Y)
                .column("a", A)
                .column("b", B)
                .build();
        assertThat(added(probit).withSparse("g", SparseColumn.of(MARKER, 0), ROWS, false))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDenseColumnStartsFromTheSumsAtTheFit(boolean withMissing) {
        Regression regression = regression(Family.BINOMIAL);
        double[] marker = vector(ROWS, i -> Double.isNaN(MARKER[i]) && withMissing ? Double.NaN : i % 11 % 3);
        Likelihood wider = added(regression)
                .with("g", marker, ROWS, () -> regression)
                .orElseThrow()
                .likelihood();
        double[][] x = IntStream.range(0, ROWS)
                .mapToObj(i -> Double.isNaN(marker[i])
                        ? new double[4]
                        : Textbook.cross(wider.coordinates().functions(), new double[] {1, A[i], B[i], marker[i]}))
                .toArray(double[][]::new);
        assertThat(wider.origin()).containsExactly(point(0, 0));
        Sums exact = Sums.of(Family.BINOMIAL, x, point(0, 0));
        Expansion at = wider.at(wider.origin());
        assertClose(at.value(), exact.value, ROUNDING);
        assertClose(at.gradient(), exact.score, ROUNDING);
        assertClose(at.information(), exact.information, ROUNDING);
    }

    /** Under the penalty each row adds hΔ²/4 to the slope and hΔ³/12 to the value, and the leverages add up to 3. */
    @Test
    void thePenalisedBoundAddsTheLeveragesTerms() {
        Regression regression = regression(Family.POISSON);
        double[][] x = design(regression, new double[ROWS]);
        double[] w = vector(ROWS, i -> COPIES[i] * Math.exp(dot(CENTRE, x[i]) + OFFSET[i]));
        Textbook.Swept swept = Textbook.sweep(Textbook.gram(x, w));
        double spread = dot(w, vector(ROWS, i -> Math.pow(swept.form(x[i]), 2)));
        double expected =
                0.5 * (Math.sqrt(Arrays.stream(w).sum()) * 1e-4 / 24 + Math.sqrt(spread) * 1e-2 / 4) + 3e-3 / 12;
        assertClose(
                TaylorSeries.of(Glm.of(regression), CENTRE).orElseThrow().error(new double[] {0.1, 0, 0}, 0.5, true, 0),
                expected,
                ROUNDING);
    }
}
