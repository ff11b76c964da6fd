package org.mescore.firth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.mescore.api.Solver;
import org.mescore.contract.Sample;
import org.mescore.contract.SolverContract;
import org.mescore.core.Regression;

class FlicSolverTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new FlicSolver();
    }

    @Test
    void keepsFirthsSlopesAndPredictsTheEventRate() {
        Regression regression = Sample.endometrial().logistic();
        double[] flic = solver().fit(regression).estimates();
        assertThat(Arrays.copyOfRange(flic, 1, 4))
                .containsExactly(
                        Arrays.copyOfRange(new FirthSolver().fit(regression).estimates(), 1, 4), within(1e-10));
        assertThat(regression.score().at(flic)[0]).isCloseTo(0, within(1e-7));
    }

    /** From logistf's flic. */
    @Test
    void matchesLogistf() {
        assertThat(solver().fit(Sample.endometrial().logistic()).estimates())
                .containsExactly(new double[] {3.7860834945, 2.9292733532, -0.0347517599, -2.6041639253}, within(1e-7));
    }
}
