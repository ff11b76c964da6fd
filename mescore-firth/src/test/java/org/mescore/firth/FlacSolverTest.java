package org.mescore.firth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.contract.Sample;
import org.mescore.contract.SolverContract;
import org.mescore.core.Regression;

class FlacSolverTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new FlacSolver();
    }

    @Override
    protected Settings settings() {
        return Settings.defaults().withIntervals(Intervals.PROFILE);
    }

    @Test
    void predictsTheEventRateWithFiniteSlopes() {
        Regression regression = Sample.endometrial().logistic();
        double[] flac = solver().fit(regression).estimates();
        assertThat(regression.score().at(flac)[0]).isCloseTo(0, within(1e-7));
        assertThat(flac[1]).isBetween(2.5, 3.5);
    }
}
