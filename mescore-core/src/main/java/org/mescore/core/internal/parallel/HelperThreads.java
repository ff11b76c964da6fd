package org.mescore.core.internal.parallel;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;

/** The helper threads. Waking one takes as long as a small pass, so each stays awake briefly for the next job. */
final class HelperThreads {
    /** Longer than a factorisation between two passes, and too short for an idle program to notice. */
    private static final long LINGER_NANOS = 200_000;

    private static final Executor THREADS = Executors.newCachedThreadPool(job -> {
        Thread thread = new Thread(job, "mescore-worker");
        thread.setDaemon(true);
        return thread;
    });

    /** Where the lingering threads look for a job: the latest first, so that those not needed go to sleep. */
    private static final Deque<AtomicReference<Runnable>> INBOXES = new ConcurrentLinkedDeque<>();

    /** What an inbox holds in place of a job. */
    private enum Mark implements Runnable {
        EMPTY,
        CLOSED;

        @Override
        public void run() {
            throw new IllegalStateException("A mark is no job.");
        }
    }

    private HelperThreads() {}

    /** Starts a job at once, on a lingering thread if there is one. */
    static void execute(Runnable job) {
        for (AtomicReference<Runnable> inbox = INBOXES.poll(); inbox != null; inbox = INBOXES.poll()) {
            if (inbox.compareAndSet(Mark.EMPTY, job)) {
                return;
            }
        }
        THREADS.execute(() -> serve(job));
    }

    private static void serve(Runnable first) {
        Runnable job = first;
        while (!job.equals(Mark.EMPTY)) {
            job.run();
            // An interrupt was meant for the job that has ended.
            Thread.interrupted();
            AtomicReference<Runnable> inbox = new AtomicReference<>(Mark.EMPTY);
            INBOXES.push(inbox);
            long deadline = System.nanoTime() + LINGER_NANOS;
            while (Mark.EMPTY.equals(inbox.get()) && System.nanoTime() - deadline < 0) {
                pause();
            }
            job = inbox.getAndSet(Mark.CLOSED);
            INBOXES.remove(inbox);
        }
    }

    /** One turn of a short wait. On a busy machine the awaited thread may need this very core, so it is offered. */
    @SuppressWarnings("ThreadPriorityCheck")
    static void pause() {
        Thread.yield();
    }
}
