package org.mescore.nd4j;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;

/** Loads a native library once, and remembers why it could not be. */
final class Natives {
    private final Runnable load;
    private boolean tried;
    private @Nullable String failure;

    Natives(Runnable load) {
        this.load = load;
    }

    synchronized Optional<String> unavailability() {
        if (!tried) {
            tried = true;
            try {
                load.run();
            } catch (LinkageError | RuntimeException e) {
                failure = "their native libraries did not load ("
                        + String.valueOf(e).lines().findFirst().orElse("") + ")";
            }
        }
        return Optional.ofNullable(failure);
    }

    void require() {
        Optional<String> reason = unavailability();
        if (reason.isPresent()) {
            throw new InputException("The native kernels cannot run here: " + reason.get() + ".");
        }
    }
}
