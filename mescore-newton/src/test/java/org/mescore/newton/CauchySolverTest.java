package org.mescore.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.mescore.api.Solver;
import org.mescore.contract.Sample;
import org.mescore.contract.SolverContract;
import org.mescore.core.Family;
import org.mescore.core.Link;

class CauchySolverTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new CauchySolver();
    }

    @Test
    void probitScalesAreWiderAsInBayesglm() {
        assertThat(solver().fit(Sample.endometrial()
                                .builder(Family.BINOMIAL)
                                .link(Link.PROBIT)
                                .build())
                        .estimates())
                .containsExactly(new double[] {2.1109766698, 2.4119105983, -0.0174599175, -1.4920563532}, within(1e-6));
    }
}
