package org.mescore.newton;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mescore.api.Fit;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.contract.Sample;
import org.mescore.contract.SolverContract;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;

class RidgeSolverTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new RidgeSolver();
    }

    private double leftOutDeviance(Sample sample, double lambda) {
        return IntStream.range(0, sample.y().length)
                .mapToDouble(i -> {
                    Fit fit = solver().fit(
                                    sample.rows(IntStream.range(0, sample.y().length)
                                                    .filter(k -> k != i)
                                                    .toArray())
                                            .logistic(),
                                    Settings.defaults().with("lambda", lambda));
                    return -2
                            * Math.log(Math.abs(1
                                    - sample.y()[i]
                                    - Predictor.linear(fit, Link.LOGIT)
                                            .predict(Dense.join(new double[] {1}, sample.x()[i]), 0)
                                            .mean()));
                })
                .sum();
    }

    @Test
    void theChosenLambdaBeatsItsNeighboursInTrueLeaveOneOut() {
        Sample sample = Sample.random(3, 80, 8);
        double lambda = solver().fit(sample.logistic()).details().number("lambda");
        assertThat(leftOutDeviance(sample, lambda))
                .isLessThan(leftOutDeviance(sample, 2 * lambda))
                .isLessThan(leftOutDeviance(sample, lambda / 2));
    }

    @Test
    void withoutEventsTheInterceptIsInfinite() {
        assertThat(solver().fit(Sample.of(new double[] {1, 2, 3}, 0, 0, 0).logistic())
                        .coefficient("(Intercept)")
                        .state())
                .isEqualTo(State.MINUS_INFINITY);
    }
}
