package org.mescore.analysis;

/** Hears how far a long run has come. It may be called from any thread, one at a time. */
@FunctionalInterface
public interface Progress {
    /** Ignores all reports. */
    Progress NONE = (done, total) -> {};

    void report(long done, long total);
}
