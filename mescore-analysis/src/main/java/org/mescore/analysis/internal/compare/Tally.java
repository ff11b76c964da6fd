package org.mescore.analysis.internal.compare;

/** Counts over some fits. */
public record Tally(long fits, long infinite, long failed, long unpredicted, long iterations, long nanos) {
    static final Tally NONE = new Tally(0, 0, 0, 0, 0, 0);

    Tally plus(Tally o) {
        return new Tally(
                fits + o.fits,
                infinite + o.infinite,
                failed + o.failed,
                unpredicted + o.unpredicted,
                iterations + o.iterations,
                nanos + o.nanos);
    }
}
