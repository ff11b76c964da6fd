package org.mescore.analysis.internal.fit;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.mescore.analysis.Method;
import org.mescore.api.InputException;

/** What comparisons and simulations share. */
public final class Studies {
    public static final int MAX_REPEATS = 10_000_000;

    private Studies() {}

    public static void require(boolean condition, String refusal) {
        if (!condition) {
            throw new InputException(refusal);
        }
    }

    /** A stream of random numbers for one piece of work, fixed by the seed and the piece's keys alone. */
    public static Random random(long seed, long... keys) {
        long mixed = new SplittableRandom(seed).nextLong();
        for (long key : keys) {
            mixed = new SplittableRandom(mixed ^ key).nextLong();
        }
        // Random's algorithms are part of its specification, so the digits hold on every JDK.
        return new Random(mixed);
    }

    /** Refuses a method that is unknown or listed twice. */
    public static void check(List<Method> list, Methods methods) {
        list.forEach(methods::check);
        require(Set.copyOf(list).size() == list.size(), "A method is listed twice in " + list + ".");
    }
}
