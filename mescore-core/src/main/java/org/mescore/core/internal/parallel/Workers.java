package org.mescore.core.internal.parallel;

import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Runs independent tasks on several threads. Inside a task everything runs on one, so levels never multiply. */
public final class Workers {
    private static final ThreadLocal<Boolean> BUSY = ThreadLocal.withInitial(() -> false);

    private Workers() {}

    /** Ends the work of an interrupted thread with a {@link CancellationException}, and leaves its flag set. */
    public static void checkInterrupt() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("The fit was interrupted.");
        }
    }

    /** The results of tasks 0 to count − 1, in order. If some fail, the earliest one's exception is thrown. */
    public static <T> List<T> map(int count, int threads, IntFunction<T> task) {
        if (threads <= 1 || count <= 1 || BUSY.get()) {
            List<T> results = new ArrayList<>(count);
            for (int i = 0; i < count; i++) {
                checkInterrupt();
                results.add(task.apply(i));
            }
            return results;
        }
        Batch<T> batch = new Batch<>(count, task);
        for (int t = 1; t < Math.min(threads, count); t++) {
            HelperThreads.execute(batch::help);
        }
        batch.work();
        return batch.results();
    }

    private static final class Batch<T> {
        /** Passes follow each other within microseconds, so a short spin saves putting the caller to sleep. */
        private static final long SPIN_NANOS = 100_000;

        private final IntFunction<T> task;
        private final AtomicReferenceArray<T> results;
        private final AtomicInteger next = new AtomicInteger();
        private final CountDownLatch unfinished;
        private final Set<Thread> helpers = new HashSet<>();
        private volatile @Nullable Throwable failure;
        private int failedAt = Integer.MAX_VALUE;

        Batch(int count, IntFunction<T> task) {
            this.task = task;
            results = new AtomicReferenceArray<>(count);
            unfinished = new CountDownLatch(count);
        }

        void help() {
            synchronized (this) {
                helpers.add(Thread.currentThread());
            }
            work();
            synchronized (this) {
                helpers.remove(Thread.currentThread());
            }
        }

        void work() {
            BUSY.set(true);
            while (true) {
                // Read before claiming, so that every task below a failed one is run.
                boolean skip = failure != null;
                int i = next.getAndIncrement();
                if (i >= results.length()) {
                    break;
                }
                try {
                    if (!skip) {
                        checkInterrupt();
                        results.set(i, task.apply(i));
                    }
                } catch (Exception | Error e) {
                    // A plug-in in another JVM language can throw a checked exception.
                    fail(i, e);
                } finally {
                    unfinished.countDown();
                }
            }
            BUSY.set(false);
        }

        private synchronized void fail(int index, Throwable cause) {
            if (index < failedAt) {
                failedAt = index;
                failure = cause;
            }
        }

        List<T> results() {
            long deadline = System.nanoTime() + SPIN_NANOS;
            while (unfinished.getCount() > 0 && System.nanoTime() - deadline < 0) {
                HelperThreads.pause();
            }
            try {
                unfinished.await();
            } catch (InterruptedException e) {
                synchronized (this) {
                    helpers.forEach(Thread::interrupt);
                }
                Thread.currentThread().interrupt();
                checkInterrupt();
            }
            Throwable cause = failure;
            if (cause instanceof Error error) {
                throw error;
            }
            if (cause instanceof RuntimeException exception) {
                throw exception;
            }
            if (cause != null) {
                throw new UndeclaredThrowableException(cause);
            }
            List<T> list = new ArrayList<>(results.length());
            for (int i = 0; i < results.length(); i++) {
                list.add(results.get(i));
            }
            return list;
        }
    }
}
