package org.mescore.firth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.contract.Sample;
import org.mescore.contract.SolverContract;
import org.mescore.core.Family;
import org.mescore.core.Regression;

class FirthSolverTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new FirthSolver();
    }

    @Test
    void aTwoByTwoTableGetsAHalfInEachCell() {
        Fit fit = solver().fit(Sample.of(new double[] {0, 1}, 2, 7)
                .builder(Family.BINOMIAL)
                .trials(new double[] {10, 7})
                .build());
        assertThat(fit.estimates())
                .containsExactly(
                        new double[] {Math.log(2.5 / 8.5), Math.log(7.5 / 0.5) - Math.log(2.5 / 8.5)}, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({"mean, 0.5", "jeffreys, 0.5", "median, 0.16666666666666667"})
    void aPoissonTotalGetsItsKnownAddition(String type, double addition) {
        Regression counts =
                Regression.builder(Family.POISSON).response("y", new double[4]).build();
        assertThat(solver().fit(counts, Settings.defaults().with("type", type)).estimates()[0])
                .isCloseTo(Math.log(addition / 4), within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({"1, false, 1", "2, true, 1", "3, false, 400"})
    void aWideDesignEndsAtTheSameTopWhateverItsStart(long seed, boolean separated, double outlier) {
        Sample sample = separated ? Sample.separated(seed, 600, 24) : Sample.random(seed, 600, 24);
        sample.x()[0][0] *= outlier;
        Settings wald = Settings.defaults().withIntervals(Intervals.WALD);
        // A warm start bypasses the cheap approach that wide designs take.
        Fit direct = solver().fit(
                        sample.logistic(),
                        wald.withWarmStart(
                                solver().fit(Sample.random(9, 600, 24).logistic(), wald)));
        Fit approached = solver().fit(sample.logistic(), wald);
        assertThat(approached.status()).isEqualTo(Status.CONVERGED);
        assertThat(approached.estimates()).containsExactly(direct.estimates(), within(1e-7));
    }

    @Test
    void withoutTheSearchAWideDesignGivesTheMaximumReachedFromZero() {
        Sample sample = Sample.random(2, 600, 24);
        sample.x()[0][0] = 300 * (2 * sample.y()[0] - 1);
        sample.x()[1][2] = -300;
        Fit fit = solver().fit(
                        sample.logistic(),
                        Settings.defaults().with("search", "none").withIntervals(Intervals.WALD));
        // From brglm2 0.9, started at zero. Another maximum has slopes of 0.275 and 0.320.
        assertThat(fit.coefficient("x1").estimate()).isCloseTo(0.0052235, within(1e-7));
        assertThat(fit.coefficient("x3").estimate()).isCloseTo(0.0034725, within(1e-7));
    }

    @Test
    void aTypeWithoutAnObjectiveRefusesAProfile() {
        assertThatThrownBy(() -> solver().fit(
                                Sample.finney().logistic(),
                                Settings.defaults().with("type", "median").withIntervals(Intervals.PROFILE)))
                .hasMessageContaining("use wald");
    }

    @Test
    void poissonMatchesBrglm2() {
        Regression counts = Regression.builder(Family.POISSON)
                .response("y", new double[] {1, 0, 2, 3, 7, 4, 12, 15})
                .column("x", new double[] {0, 1, 2, 3, 4, 5, 6, 7})
                .column("g", new double[] {0, 0, 1, 0, 1, 0, 1, 1})
                .build();
        Fit mean = solver().fit(counts);
        assertThat(mean.estimates())
                .containsExactly(new double[] {-0.2256848391, 0.3440589006, 0.6165890875}, within(1e-7));
        assertThat(mean.coefficients().stream()
                        .mapToDouble(Coefficient::stdError)
                        .toArray())
                .containsExactly(new double[] {0.4734260557, 0.0940829699, 0.4364578499}, within(1e-7));
        Fit median = solver().fit(counts, Settings.defaults().with("type", "median"));
        assertThat(median.estimates())
                .containsExactly(new double[] {-0.2693657285, 0.3496359058, 0.6384244766}, within(1e-7));
    }
}
