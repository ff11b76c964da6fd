package org.mescore.separation.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class LinearProgramTest {
    @Test
    void givesADirectionAndABoundThatMeet() throws UndecidedException {
        LinearProgram program = LinearProgram.solve(new double[][] {{1, -1}, {0, 1}}, new double[] {1, -3});
        assertThat(program.b()).containsExactly(new double[] {1, 0}, within(1e-12));
        assertThat(program.bound()).isCloseTo(1, within(1e-12));
        assertThat(program.slack()).isGreaterThan(-1e-12);
    }

    @Test
    void provesThatOverlappingRowsHaveNoDirection() throws UndecidedException {
        assertThat(LinearProgram.solve(new double[][] {{1, 0}, {0, 1}, {-1, -2}}, new double[] {0, -1})
                        .bound())
                .isLessThan(1e-12);
    }
}
