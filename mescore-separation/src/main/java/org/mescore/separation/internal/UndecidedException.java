package org.mescore.separation.internal;

/** Neither a direction nor a proof that there is none passed its check. */
final class UndecidedException extends Exception {
    private static final long serialVersionUID = 1L;

    UndecidedException(String message) {
        super(message);
    }
}
