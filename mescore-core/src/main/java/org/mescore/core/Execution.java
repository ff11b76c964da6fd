package org.mescore.core;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Kernels;
import org.mescore.api.Registry;
import org.mescore.core.internal.kernels.JavaKernels;
import org.mescore.core.internal.parallel.Workers;

/** Where a regression's passes run: on how many threads, and on which kernels. Immutable. */
public final class Execution {
    /** About how many passes over the data one fit takes. */
    private static final int PASSES = 6;

    private final int threads;
    private final @Nullable Kernels kernels;
    private final long fits;

    private Execution(int threads, @Nullable Kernels kernels, long fits) {
        this.threads = threads;
        this.kernels = kernels;
        this.fits = fits;
    }

    /** All processors, and the kernels that finish one fit soonest. */
    public static Execution automatic() {
        return new Execution(Runtime.getRuntime().availableProcessors(), null, 1);
    }

    /**
     * Sets the most threads to use. The digits of a result do not depend on it.
     *
     * @throws InputException if it is below 1
     */
    public Execution withThreads(int count) {
        if (count < 1) {
            throw new InputException("The number of threads must be at least 1; got " + count + ".");
        }
        return new Execution(count, kernels, fits);
    }

    public Execution withKernels(Kernels backEnd) {
        return new Execution(threads, backEnd, fits);
    }

    /** Says how many fits of a like size will run in this JVM, so that a back end with a warm-up can be chosen. */
    public Execution withExpectedFits(long count) {
        return new Execution(threads, kernels, Math.max(fits, count));
    }

    public int threads() {
        return threads;
    }

    /** The kernels that a design of this shape runs on. */
    public Kernels kernels(long rows, int columns) {
        if (kernels != null) {
            return kernels;
        }
        // Threads are left out of the choice, so that they cannot change a digit.
        double work = (double) PASSES * rows * fits;
        ToDoubleFunction<Kernels> seconds = k -> k.startUpSeconds() + work * k.secondsPerRow(columns);
        List<Kernels> candidates = new ArrayList<>(Registry.installed().kernels());
        candidates.sort(Comparator.comparingDouble(seconds));
        for (Kernels candidate : candidates) {
            if (Double.isFinite(seconds.applyAsDouble(candidate))
                    && candidate.unavailability().isEmpty()) {
                return candidate;
            }
        }
        return new JavaKernels();
    }

    /**
     * The results of independent tasks 0 to count − 1, in order, from up to so many threads. Inside a task everything runs on
     * one thread, so levels never multiply. If some fail, the earliest one's exception is thrown.
     */
    public static <T> List<T> map(int count, int threads, IntFunction<T> task) {
        return Workers.map(count, threads, task);
    }

    /**
     * Lets a long loop be cancelled.
     *
     * @throws java.util.concurrent.CancellationException if the thread is interrupted; its flag stays set
     */
    public static void checkInterrupt() {
        Workers.checkInterrupt();
    }
}
