package org.mescore.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.mescore.api.Coefficient;
import org.mescore.api.Constraint;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.RegressionBuilder;

/**
 * What every solver of logistic regressions owes its users. Extend it and return your solver; override a
 * {@code promises} method where your estimator, by its definition, lacks that property.
 */
public abstract class SolverContract {
    private static final double TOLERANCE = 2e-5;
    private static final int SEEDS = 6;

    protected abstract Solver solver();

    protected Settings settings() {
        return Settings.defaults();
    }

    /** Whether multiplying a column by a constant divides its coefficient by it. */
    protected boolean promisesRescaling() {
        return true;
    }

    /** Whether swapping events and non-events changes only the signs. */
    protected boolean promisesSymmetry() {
        return true;
    }

    private Fit fit(Sample sample) {
        return solver().fit(sample.logistic(), settings());
    }

    private static Stream<Sample> samples() {
        return IntStream.range(0, SEEDS)
                .mapToObj(seed -> seed % 2 == 0 ? Sample.random(seed, 120, 3) : Sample.separated(seed, 60, 3));
    }

    /** Asserts that a coefficient is another times a factor, with its error, limits and test. */
    private static void assertScaled(Coefficient actual, Coefficient original, double factor) {
        State mirrored = original.state() == State.PLUS_INFINITY
                ? State.MINUS_INFINITY
                : original.state() == State.MINUS_INFINITY ? State.PLUS_INFINITY : original.state();
        assertThat(actual.state()).isEqualTo(factor < 0 ? mirrored : original.state());
        double scale = Double.isNaN(original.stdError()) ? 1 : original.stdError();
        double[] expected = {
            original.estimate(),
            original.stdError(),
            factor < 0 ? original.upper() : original.lower(),
            factor < 0 ? original.lower() : original.upper()
        };
        double[] found = {
            actual.estimate() / factor,
            actual.stdError() / Math.abs(factor),
            actual.lower() / factor,
            actual.upper() / factor
        };
        for (int k = 0; k < expected.length; k++) {
            assertThat(found[k]).as(original + " against " + actual).isCloseTo(expected[k], within(TOLERANCE * scale));
        }
        assertThat(actual.log10P()).isCloseTo(original.log10P(), within(10 * TOLERANCE));
    }

    private static void assertScaled(Fit actual, Fit original, double... factors) {
        assertThat(actual.status()).isEqualTo(original.status());
        for (int j = 0; j < factors.length; j++) {
            assertScaled(actual.coefficients().get(j), original.coefficients().get(j), factors[j]);
        }
    }

    @Test
    void isRegisteredUnderItsId() {
        assertThat(Registry.installed().solver(solver().id())).isInstanceOf(solver().getClass());
        assertThat(solver().summary()).isNotBlank();
    }

    @Test
    void answersOrdinaryDataUnderItsOwnName() {
        Fit fit = fit(Sample.random(0, 400, 3));
        assertThat(fit.status()).isEqualTo(Status.CONVERGED);
        assertThat(fit.method()).isEqualTo(solver().id());
        assertThat(fit.observations()).isEqualTo(400);
        assertThat(fit.coefficient("x1").estimate()).isPositive();
        assertThat(fit.coefficient("x2").estimate()).isNegative();
        assertThat(fit.logLikelihood()).isFinite();
    }

    @Test
    void refusesAnUnknownOption() {
        assertThatThrownBy(() -> solver().fit(
                                Sample.random(0, 30, 2).logistic(), settings().with("no-such-option", 1)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no-such-option");
    }

    @Test
    void honoursAConstraintOrRefusesIt() {
        Regression bounded = Sample.random(0, 200, 2)
                .logistic()
                .withConstraints(List.of(Constraint.linearAtMost("x1 <= 0", new double[] {0, 1, 0}, 0)));
        if (solver().honoursConstraints()) {
            assertThat(solver().fit(bounded, settings()).coefficient("x1").estimate())
                    .isLessThan(1e-8);
        } else {
            assertThatThrownBy(() -> solver().fit(bounded, settings()))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("constraints");
        }
    }

    @Test
    void neverPassesOffADivergingEstimateAsFinite() {
        Coefficient separating = fit(Sample.separated(1, 60, 3)).coefficient("x3");
        assertThat(separating.state() != State.FINITE || Math.abs(separating.estimate()) < 10)
                .as(separating.toString())
                .isTrue();
    }

    @Test
    void reportsAnAliasedColumnAndIgnoresIt() {
        Sample sample = Sample.random(2, 120, 2);
        Fit wide = fit(sample.mapRows(row -> new double[] {row[0], row[1], 0.1 * row[0] - 3 * row[1] + 7}));
        assertThat(wide.coefficient("x3").state()).isEqualTo(State.ALIASED);
        assertScaled(wide, fit(sample), 1, 1, 1);
    }

    @Test
    void rowOrderChangesNothing() {
        samples().forEach(sample -> {
            int n = sample.y().length;
            assertScaled(
                    fit(sample.rows(
                            IntStream.range(0, n).map(i -> (7 * i + 3) % n).toArray())),
                    fit(sample),
                    1,
                    1,
                    1,
                    1);
        });
    }

    @Test
    void columnOrderChangesNothing() {
        samples().forEach(sample -> {
            Fit original = fit(sample);
            Fit rotated = fit(sample.mapRows(row -> new double[] {row[2], row[0], row[1]}));
            int[] places = {0, 2, 3, 1};
            IntStream.range(0, 4)
                    .forEach(j -> assertScaled(
                            rotated.coefficients().get(places[j]),
                            original.coefficients().get(j),
                            1));
        });
    }

    @Test
    void rescalingAColumnRescalesItsCoefficient() {
        Assumptions.assumeTrue(promisesRescaling());
        samples()
                .forEach(sample -> assertScaled(
                        fit(sample.mapRows(row -> new double[] {1e7 * row[0], -3e-8 * row[1], 5 * row[2]})),
                        fit(sample),
                        1,
                        1e-7,
                        -1 / 3e-8,
                        0.2));
    }

    @Test
    void aWeightOfKEqualsKCopies() {
        samples().forEach(sample -> {
            double[] weights = IntStream.range(0, sample.y().length)
                    .mapToDouble(i -> i % 4)
                    .toArray();
            int[] copies = IntStream.range(0, weights.length)
                    .flatMap(i -> IntStream.range(0, i % 4).map(k -> i))
                    .toArray();
            assertScaled(fit(new Sample(sample.x(), sample.y(), weights)), fit(sample.rows(copies)), 1, 1, 1, 1);
        });
    }

    @Test
    void flippingTheResponseFlipsTheSigns() {
        Assumptions.assumeTrue(promisesSymmetry());
        samples().forEach(sample -> assertScaled(fit(sample.flipped()), fit(sample), -1, -1, -1, -1));
    }

    @Test
    void theDigitsDoNotDependOnTheThreads() {
        RegressionBuilder builder = Sample.random(4, 5000, 3).builder(Family.BINOMIAL);
        Fit one = solver().fit(
                        builder.execution(Execution.automatic().withThreads(1)).build(), settings());
        Fit five = solver().fit(
                        builder.execution(Execution.automatic().withThreads(5)).build(), settings());
        assertThat(five.coefficients()).isEqualTo(one.coefficients());
    }

    @Test
    void oneSolverAndOneProblemServeManyThreads() {
        Solver shared = solver();
        List<Coefficient> expected = fit(Sample.separated(1, 60, 3)).coefficients();
        Regression regression = Sample.separated(1, 60, 3).logistic();
        assertThat(IntStream.range(0, 16)
                        .parallel()
                        .mapToObj(k -> shared.fit(regression, settings()).coefficients()))
                .allSatisfy(found -> assertThat(found).isEqualTo(expected));
    }

    @Test
    void stopsWhenItsThreadIsInterrupted() {
        Regression regression = Sample.random(0, 120, 3).logistic();
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> solver().fit(regression, settings())).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).as("the flag is left set").isTrue();
        }
    }
}
