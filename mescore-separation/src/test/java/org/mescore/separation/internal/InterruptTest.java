package org.mescore.separation.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class InterruptTest {
    private static final double[][] ROWS = {{1, 0}, {0, 1}, {-0.6, 0.8}};

    @BeforeEach
    void interrupt() {
        Thread.currentThread().interrupt();
    }

    @AfterEach
    void clear() {
        Thread.interrupted();
    }

    @Test
    void aProjectionStops() {
        assertThatThrownBy(() -> NonNegativeLeastSquares.against(ROWS, new double[] {1, 1}, 0))
                .isInstanceOf(CancellationException.class);
    }

    @Test
    void aLinearProgramIsCancelledAndNotUndecided() {
        assertThatThrownBy(() -> LinearProgram.solve(ROWS, new double[] {1, 1}))
                .isInstanceOf(CancellationException.class);
    }
}
