package org.mescore.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.mescore.api.Fit;
import org.mescore.api.Solver;
import org.mescore.contract.Sample;
import org.mescore.contract.SolverContract;
import org.mescore.core.Family;
import org.mescore.core.Link;

class LinearSolverTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new LinearSolver();
    }

    /** Flipping turns the intercept b into 1 − b. */
    @Override
    protected boolean promisesSymmetry() {
        return false;
    }

    @Test
    void groupedRowsAreTheirTrialsAndPredictionsStayProbabilities() {
        Fit grouped = solver().fit(Sample.of(new double[] {0, 1}, 1, 2)
                .builder(Family.BINOMIAL)
                .trials(new double[] {4, 3})
                .build());
        Fit single = solver().fit(Sample.of(new double[] {0, 0, 0, 0, 1, 1, 1}, 1, 0, 0, 0, 1, 1, 0)
                .logistic());
        assertThat(grouped.estimates()).containsExactly(new double[] {0.25, 2.0 / 3 - 0.25}, within(1e-12));
        assertThat(grouped.coefficient("x1").stdError())
                .isCloseTo(single.coefficient("x1").stdError(), within(1e-12));
        assertThat(new LinearSolver()
                        .predictor(grouped, Link.LOGIT, Optional.empty())
                        .predict(new double[] {1, 9}, 0)
                        .mean())
                .isEqualTo(1);
    }
}
