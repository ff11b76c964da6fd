package org.mescore.analysis;

/** Adds up finished work from many threads, and reports it. */
final class Counter {
    private final Progress progress;
    private final long total;
    private long done;

    Counter(Progress progress, long total) {
        this.progress = progress;
        this.total = total;
    }

    synchronized void add(long work) {
        done += work;
        progress.report(done, total);
    }
}
