package org.mescore.core.internal;

import org.mescore.api.InputException;

/** Refuses work that cannot fit the Java heap before any time is spent on it. */
public final class Heap {
    /** The collector needs the rest as room to move. */
    private static final double USABLE = 0.85;

    private Heap() {}

    public static void require(double bytes, String what) {
        if (bytes > USABLE * Runtime.getRuntime().maxMemory()) {
            throw new InputException(tooSmall(what));
        }
    }

    public static String tooSmall(String what) {
        return what + " does not fit the Java heap of " + (Runtime.getRuntime().maxMemory() >> 20)
                + " MB; raise it with -Xmx (for the command: JAVA_OPTS=-Xmx8g).";
    }
}
