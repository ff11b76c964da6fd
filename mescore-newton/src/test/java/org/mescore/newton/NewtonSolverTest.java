package org.mescore.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.mescore.api.Coefficient;
import org.mescore.api.Equations;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.contract.Sample;
import org.mescore.contract.SolverContract;
import org.mescore.core.Family;
import org.mescore.core.Regression;

class NewtonSolverTest extends SolverContract {
    private static final Settings PROFILE = Settings.defaults().withIntervals(Intervals.PROFILE);

    @Override
    protected Solver solver() {
        return new NewtonSolver();
    }

    @Override
    protected Settings settings() {
        return PROFILE;
    }

    /** From a root search over R's glm.fit with an offset. */
    @Test
    void profileLimitsAgreeWithR() {
        Coefficient volume = solver().fit(Sample.finney().logistic(), PROFILE).coefficient("x1");
        assertThat(new double[] {volume.lower(), volume.upper()})
                .containsExactly(new double[] {2.292705393, 9.852741129}, within(1e-6));
    }

    @Test
    void anInfiniteEstimateHasOneLimitAndATest() {
        Fit fit = solver().fit(Sample.endometrial().logistic(), PROFILE);
        assertThat(fit.status()).isEqualTo(Status.NO_FINITE_ESTIMATE);
        Coefficient nv = fit.coefficient("x1");
        assertThat(new double[] {nv.estimate(), nv.lower(), nv.upper(), nv.pValue()})
                .containsExactly(
                        new double[] {Double.NaN, 1.28411179, Double.POSITIVE_INFINITY, 0.002220575}, within(1e-7));
    }

    @Test
    void anExactLineHasNoInventedErrors() {
        Fit fit = solver().fit(Sample.of(new double[] {1, 2, 3, 4}, 1e8 + 0.5, 1e8 + 1, 1e8 + 1.5, 1e8 + 2)
                .builder(Family.GAUSSIAN)
                .build());
        assertThat(fit.coefficient("x1").estimate()).isCloseTo(0.5, within(1e-9));
        assertThat(fit.coefficient("x1").pValue()).isNaN();
        assertThat(fit.warnings()).singleElement().asString().contains("exactly");
    }

    @Test
    void anInverseLinkFindsAPositiveStartDespiteItsOffset() {
        double[] offset = {0, -30, 0, 20, 0};
        Fit fit = solver().fit(Regression.builder(Family.GAMMA)
                .response("y", new double[] {1, 2, 3, 4, 5})
                .offset(offset)
                .build());
        assertThat(Arrays.stream(offset).map(o -> 1 / (o + fit.estimates()[0])).sum())
                .isCloseTo(15, within(1e-6));
    }

    @Test
    void aScoreAloneIsSolvedToItsRootOrSaidToHaveNone() {
        assertThat(solver().fit(Equations.of(t -> new double[] {2 - t[0] * t[0]}, "a")
                                .withStart(1))
                        .estimates()[0])
                .isCloseTo(Math.sqrt(2), within(1e-12));
        assertThat(solver().fit(Equations.of(t -> new double[] {Math.exp(-t[0])}, "a"))
                        .status())
                .isEqualTo(Status.NOT_CONVERGED);
    }

    @Test
    void poissonMatchesRsGlm() {
        Regression counts = Regression.builder(Family.POISSON)
                .response("y", new double[] {1, 0, 2, 3, 7, 4, 12, 15})
                .column("x", new double[] {0, 1, 2, 3, 4, 5, 6, 7})
                .column("g", new double[] {0, 0, 1, 0, 1, 0, 1, 1})
                .build();
        Fit fit = solver().fit(counts);
        assertThat(fit.estimates())
                .containsExactly(new double[] {-0.3300682536, 0.3524932176, 0.6477789385}, within(1e-7));
        assertThat(fit.coefficients().stream()
                        .mapToDouble(Coefficient::stdError)
                        .toArray())
                .containsExactly(new double[] {0.4905325882, 0.0965471132, 0.4498531010}, within(1e-7));
        assertThat(fit.logLikelihood()).isCloseTo(-13.3841833177, within(1e-9));
        assertThat(fit.deviance()).isCloseTo(3.1957762519, within(1e-9));
    }
}
