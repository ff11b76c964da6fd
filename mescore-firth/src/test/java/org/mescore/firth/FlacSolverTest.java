package org.mescore.firth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.mescore.api.Coefficient;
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
    }

    /** From logistf's flac, with its tolerances at 1e-10 or less. */
    @Test
    void matchesLogistf() {
        List<Coefficient> table =
                solver().fit(Sample.endometrial().logistic(), settings()).coefficients();
        assertThat(table.stream().mapToDouble(Coefficient::estimate).toArray())
                .containsExactly(new double[] {3.7981607516, 2.9413665591, -0.0346100318, -2.6142634003}, within(1e-7));
        assertThat(table.stream().mapToDouble(Coefficient::stdError).toArray())
                .containsExactly(new double[] {1.4480954391, 1.4686081453, 0.0379254338, 0.7573113302}, within(1e-7));
        assertThat(table.stream().mapToDouble(Coefficient::lower).toArray())
                .containsExactly(new double[] {1.2113502676, 0.6763445442, -0.1150570131, -4.2808304118}, within(1e-6));
        assertThat(table.stream().mapToDouble(Coefficient::upper).toArray())
                .containsExactly(new double[] {6.9646457540, 7.4526342903, 0.0352090915, -1.2858974747}, within(1e-6));
    }
}
