package org.mescore.analysis.internal.fit;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made when it is first needed. */
public final class Once<T> implements Supplier<T> {
    private final Supplier<T> making;
    private @Nullable T value;

    public Once(Supplier<T> making) {
        this.making = making;
    }

    @Override
    public synchronized T get() {
        if (value == null) {
            value = making.get();
        }
        return value;
    }
}
