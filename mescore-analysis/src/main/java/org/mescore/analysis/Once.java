package org.mescore.analysis;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made when it is first needed. */
final class Once<T> implements Supplier<T> {
    private final Supplier<T> making;
    private @Nullable T value;

    Once(Supplier<T> making) {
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
