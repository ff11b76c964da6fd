package org.mescore.core.internal.rowsum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mescore.contract.internal.Textbook.DIFFERENCED;
import static org.mescore.contract.internal.Textbook.ROUNDING;
import static org.mescore.contract.internal.Textbook.assertClose;
import static org.mescore.contract.internal.Textbook.dot;
import static org.mescore.contract.internal.Textbook.vector;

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
import org.mescore.api.Status;
import org.mescore.contract.internal.Textbook;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.core.rows.LinearRows;

/** Sums over more than one block, against the formulas of Kosmidis, Kenne Pagui and Sartori (2020) in plain loops. */
class RowExpansionTest {
    private static final int ROWS = 600;
    private static final double[] POINT = {-0.3, 0.8, -0.5};
    private static final double[] COPIES = vector(ROWS, i -> 1 + i % 3);
    private static final double[] OFFSET = Textbook.noise(1, ROWS, 0.2);
    private static final double[] A = Textbook.noise(2, ROWS, 2);
    private static final double[] B = vector(ROWS, i -> i % 7 == 0 ? 11 : 10);
    private static final double[] Y = vector(ROWS, i -> i % 5 < 2 ? 1 : 0);
    private static final ModelData DATA = ModelData.of("y", Y)
            .withColumn("a", A)
            .withColumn("b", B)
            .withWeights(COPIES)
            .withOffset(OFFSET);

    /** A row's mean μ, its derivatives μ′ and μ″, and its variance V with the derivative V′. */
    private record Moments(double mean, double first, double second, double variance, double varianceSlope) {
        static Moments of(Link link, double eta) {
            double e = Math.exp(eta);
            double t = 1 + eta * eta;
            return switch (link) {
                case LOGIT -> binary(e / (1 + e), e / Math.pow(1 + e, 2), e * (1 - e) / Math.pow(1 + e, 3));
                case CLOGLOG -> binary(1 - Math.exp(-e), e * Math.exp(-e), e * (1 - e) * Math.exp(-e));
                case CAUCHIT -> binary(0.5 + Math.atan(eta) / Math.PI, 1 / (Math.PI * t), -2 * eta / (Math.PI * t * t));
                default -> new Moments(e, e, e, e, 1);
            };
        }

        private static Moments binary(double mean, double first, double second) {
            return new Moments(mean, first, second, mean * (1 - mean), 1 - 2 * mean);
        }
    }

    private record Case(
            Link link, LinearRows model, double[][] x, List<Moments> rows, double[] score, double[] weight) {
        static Case of(Link link) {
            LinearRows model = LinearRows.of(link == Link.LOG ? Family.POISSON : Family.BINOMIAL, link, DATA);
            double[][] x = IntStream.range(0, ROWS)
                    .mapToObj(i -> Textbook.cross(model.coordinates().functions(), new double[] {1, A[i], B[i]}))
                    .toArray(double[][]::new);
            List<Moments> rows = IntStream.range(0, ROWS)
                    .mapToObj(i -> Moments.of(link, dot(x[i], POINT) + OFFSET[i]))
                    .toList();
            double[] factor = vector(ROWS, i -> COPIES[i] * rows.get(i).first / rows.get(i).variance);
            return new Case(
                    link,
                    model,
                    x,
                    rows,
                    vector(ROWS, i -> factor[i] * (Y[i] - rows.get(i).mean)),
                    vector(ROWS, i -> factor[i] * rows.get(i).first));
        }

        Expansion at() {
            return model.at(POINT);
        }

        double[][] inverse() {
            return Textbook.sweep(Textbook.gram(x, weight)).inverse();
        }

        /** Each row's ½hμ″/μ′, with the leverage taken from this covariance. */
        double[] halves(double[][] covariance) {
            return vector(
                    ROWS,
                    i -> weight[i]
                            * dot(x[i], Textbook.times(covariance, x[i]))
                            * rows.get(i).second
                            / rows.get(i).first
                            / 2);
        }

        @Override
        public String toString() {
            return link.label();
        }
    }

    static Stream<Case> cases() {
        return Stream.of(Link.LOGIT, Link.CLOGLOG, Link.CAUCHIT, Link.LOG).map(Case::of);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theScoreAndInformationAreSumsOverRows(Case c) {
        assertClose(c.at().gradient(), Textbook.cross(c.x, c.score), ROUNDING);
        assertClose(c.at().information(), Textbook.gram(c.x, c.weight), ROUNDING);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void jeffreysSlopeIsThatOfHalfTheLogDeterminant(Case c) {
        assertClose(
                c.at().jeffreys().orElseThrow().gradient(),
                Textbook.slope(
                        point -> Textbook.sweep(Textbook.gram(c.x, vector(ROWS, i -> {
                                            Moments row = Moments.of(c.link, dot(c.x[i], point) + OFFSET[i]);
                                            return COPIES[i] * row.first * row.first / row.variance;
                                        })))
                                        .logDeterminant()
                                / 2,
                        POINT),
                DIFFERENCED);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theMeanAdjustmentIsHalfTheLeveragesTimesTheBend(Case c) {
        assertClose(c.at().meanAdjustment().orElseThrow(), Textbook.cross(c.x, c.halves(c.inverse())), ROUNDING);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void underSamplingWeightsLeveragesComeFromTheSandwich(Case c) {
        double[][] bread = c.inverse();
        double[][] meat = Textbook.gram(c.x, vector(ROWS, i -> COPIES[i] * c.weight[i]));
        double[][] sandwich = Arrays.stream(bread)
                .map(row -> Textbook.times(bread, Textbook.times(meat, row)))
                .toArray(double[][]::new);
        assertClose(
                c.at().sampled().orElseThrow().meanAdjustment().orElseThrow(),
                Textbook.cross(c.x, c.halves(sandwich)),
                ROUNDING);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theMedianShiftWeighsEachRowByItsCubedInfluence(Case c) {
        double[][] functions = c.model.coordinates().functions();
        double[] skew = c.rows.stream()
                .mapToDouble(r -> r.first * r.varianceSlope / (6 * r.variance) - r.second / (2 * r.first))
                .toArray();
        double[] expected = vector(3, j -> {
            double[] f = Textbook.times(c.inverse(), functions[j]);
            return dot(skew, vector(ROWS, i -> c.weight[i] * Math.pow(dot(c.x[i], f), 3))) / dot(f, functions[j]);
        });
        assertClose(c.at().medianShift(functions).orElseThrow(), expected, ROUNDING);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void eachRowsScoreHoldsItsShareOfTheAdjustment(Case c) {
        double[] halves = c.halves(c.inverse());
        double[] along = c.at().scores(new double[][] {POINT}, Solver.Adjustment.MEAN_BIAS).stream()
                .flatMapToDouble(batch -> Arrays.stream(batch.along()[0]))
                .toArray();
        assertClose(along, vector(ROWS, i -> dot(c.x[i], POINT) * (c.score[i] + halves[i])), ROUNDING);
    }

    @Test
    void theObservedInformationIsMinusTheScoresSlope() {
        Case c = Case.of(Link.CLOGLOG);
        double[][] expected = IntStream.range(0, 3)
                .mapToObj(j -> Textbook.slope(point -> -c.model.at(point).gradient()[j], POINT))
                .toArray(double[][]::new);
        assertClose(c.at().observed().information(), expected, DIFFERENCED);
    }

    @Test
    void theDispersionIsPearsonsStatisticOverTheCopiesLessTheCoefficients() {
        Case c = Case.of(Link.LOG);
        double pearson = dot(COPIES, vector(ROWS, i -> Math.pow(Y[i] - c.rows.get(i).mean, 2) / c.rows.get(i).mean));
        assertClose(
                ModelType.quasi(Family.POISSON).likelihood(DATA).at(POINT).dispersion(),
                pearson / (2 * ROWS - 3),
                ROUNDING);
        assertThat(c.at().dispersion()).isEqualTo(1);
    }

    @Test
    void anExactFitHasNoDispersionAndASaturatedOneNoEstimate() {
        for (int n = 2; n <= 3; n++) {
            LinearRows line = LinearRows.of(
                    Family.GAUSSIAN,
                    Link.IDENTITY,
                    ModelData.of("y", vector(n, i -> 0.1 + 0.7 * i)).withColumn("x", vector(n, i -> i)));
            Expansion at = line.at(line.coordinates().toWorking(new double[] {0.1, 0.7}));
            assertThat(Double.valueOf(at.dispersion())).isEqualTo(Double.valueOf(n == 2 ? Double.NaN : 0));
            assertThat(at.unit()).isPositive();
        }
    }

    /** From R 4.2.2's glm, logLik, deviance and AIC, on the rows repeated by their weights. */
    @ParameterizedTest
    @CsvSource({
        "POISSON, 0.301860987624508, 0.314313031938329, -18.1703861574623, 3.39823197534031, 40.3407723149247",
        "GAUSSIAN, -0.444444444444444, 1.44444444444444, -16.0280092326733, 14.4444444444444, 38.0560184653466",
        "GAMMA, 0.495526714036462, -0.065209173460213, -18.2307314466053, 1.32252952375337, 42.4614628932105",
        "BINOMIAL, -1.54461353423658, 0.716293481771084, -10.8019424191851, 7.84103514059058, 25.6038848383702"
    })
    void totalsRestoreTheConstantsThatRReports(
            Family family, double intercept, double slope, double logLikelihood, double deviance, double aic) {
        double[] y = {1, 3, 2, 6, 4, 9};
        ModelData data = family == Family.BINOMIAL
                ? ModelData.of("y", y, new double[] {4, 5, 2, 9, 4, 9})
                : ModelData.of("y", y);
        LinearRows model = LinearRows.of(
                family,
                family.links().get(0),
                data.withColumn("x", vector(6, i -> i + 1)).withWeights(new double[] {1, 2, 1, 3, 1, 2}));
        double value = model.at(model.coordinates().toWorking(new double[] {intercept, slope}))
                .value();
        Fit fit = model.describe(
                        Fit.withoutAnswer(
                                Status.NOT_CONVERGED, model.coordinates().terms()),
                        value)
                .build();
        assertClose(
                new double[] {
                    fit.logLikelihood(), fit.deviance(), fit.criteria().aic(), model.deviance(value)
                },
                new double[] {logLikelihood, deviance, aic, deviance},
                ROUNDING);
    }

    @Test
    void aVastOffsetAndAResponseWithoutEventsAreNamed() {
        LinearRows model = LinearRows.of(
                Family.POISSON, Link.LOG, ModelData.of("y", new double[ROWS]).withOffset(vector(ROWS, i -> i + 1)));
        assertThat(model.likelyCauseOfFailure().orElseThrow()).contains("offset", "from 1.000 to 600.0");
        assertThat(model.warnings()).singleElement().asString().startsWith("The response has no events.");
        assertThat(Case.of(Link.LOG).model.likelyCauseOfFailure()).isEmpty();
    }
}
