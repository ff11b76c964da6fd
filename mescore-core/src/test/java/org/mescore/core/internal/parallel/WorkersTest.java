package org.mescore.core.internal.parallel;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class WorkersTest {
    /** Throws a checked exception without declaring it, as Scala and Kotlin do. */
    @SuppressWarnings("unchecked")
    private static <E extends Exception> int undeclared(Exception cause) throws E {
        throw (E) cause;
    }

    @Test
    void aCheckedExceptionOnAnyThreadReachesTheCaller() {
        IOException cause = new IOException("lost");
        assertThatThrownBy(() -> Workers.map(64, 2, i -> i == 40 ? undeclared(cause) : i))
                .hasCause(cause);
    }
}
