package org.mescore.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.mescore.api.Fit;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.contract.Sample;
import org.mescore.contract.SolverContract;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;

class FloorSolverTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new FloorSolver();
    }

    /** Flipping turns a floor into a ceiling. */
    @Override
    protected boolean promisesSymmetry() {
        return false;
    }

    /** Counts that follow 0.2 + 0.8σ(2x − 1) to the nearest of a million trials. */
    static Regression curve(boolean flipped) {
        double[] x = DoubleStream.iterate(-3, v -> v + 0.5).limit(13).toArray();
        return Sample.of(
                        x,
                        Arrays.stream(x)
                                .map(v -> 0.2 + 0.8 * Link.LOGIT.mean(2 * v - 1))
                                .map(p -> Math.rint(1e6 * (flipped ? 1 - p : p)))
                                .toArray())
                .builder(Family.BINOMIAL)
                .trials(Dense.filled(13, 1e6))
                .build();
    }

    @Test
    void recoversAKnownFloor() {
        Fit fit = solver().fit(curve(false));
        assertThat(Dense.join(fit.estimates(), fit.details().number("c")))
                .containsExactly(new double[] {-1, 2, 0.2}, within(1e-5));
        assertThat(fit.coefficient("x1").stdError())
                .isGreaterThan(solver().fit(curve(false), Settings.defaults().with("c", 0.2))
                        .coefficient("x1")
                        .stdError());
    }

    @Test
    void formOneKeepsTheOrdinaryCoefficientsAndShiftsPredictions() {
        Fit fit = solver().fit(
                        Sample.finney().logistic(),
                        Settings.defaults().with("form", 1).with("c", 0.1));
        assertThat(fit.estimates())
                .containsExactly(
                        new NewtonSolver().fit(Sample.finney().logistic()).estimates(), within(1e-6));
        assertThat(new FloorSolver()
                        .predictor(fit, Link.LOGIT, Optional.empty())
                        .predict(new double[] {1, -99, 0}, 0)
                        .mean())
                .isCloseTo(0.1, within(1e-12));
    }

    @Test
    void aStepIsNoFiniteEstimateUntilLambdaIsSet() {
        Regression step = Sample.of(new double[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1)
                .logistic();
        Fit fit = solver().fit(step);
        assertThat(fit.status()).isEqualTo(Status.NO_FINITE_ESTIMATE);
        assertThat(fit.warnings()).singleElement().asString().contains("lambda");
        assertThat(solver().fit(step, Settings.defaults().with("lambda", 0.1)).status())
                .isEqualTo(Status.CONVERGED);
    }
}
