package org.mescore.analysis.internal.fit;

import org.mescore.analysis.Progress;

/** Adds up finished work from many threads, and reports it. */
public final class Counter {
    private final Progress progress;
    private final long total;
    private long done;

    public Counter(Progress progress, long total) {
        this.progress = progress;
        this.total = total;
    }

    public synchronized void add(long work) {
        done += work;
        progress.report(done, total);
    }
}
