package org.mescore.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.mescore.api.Fit;
import org.mescore.api.Solver;
import org.mescore.contract.SolverContract;
import org.mescore.core.kit.Dense;

class CeilingSolverTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new CeilingSolver();
    }

    /** Flipping turns a ceiling into a floor. */
    @Override
    protected boolean promisesSymmetry() {
        return false;
    }

    @Test
    void recoversAKnownCeiling() {
        Fit fit = solver().fit(FloorSolverTest.curve(true));
        assertThat(Dense.join(fit.estimates(), fit.details().number("c")))
                .containsExactly(new double[] {1, -2, 0.2}, within(1e-5));
    }
}
