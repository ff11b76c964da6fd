package org.mescore.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.mescore.analysis.Progress;
import org.mescore.api.Wording;
import org.mescore.cli.output.Flags;

/**
 * The process's streams. Results go to {@code out}, and everything else to {@code err}.
 *
 * @param terminal whether a person is watching {@code err}
 */
record Console(InputStream in, Writer out, PrintWriter err, boolean terminal) {
    /** What a line of warning starts with. */
    static final String WARNING = "Warning: ";

    private static final long REFRESH_NANOS = 200_000_000;

    void error(String message) {
        line("mescore: " + Flags.reword(message));
    }

    void warn(List<String> warnings) {
        warnings.forEach(warning -> line(WARNING + Flags.reword(warning)));
    }

    void line(String text) {
        err.println((terminal ? "\r\033[K" : "") + Wording.plain(text));
    }

    /** A progress line that is rewritten in place, on a terminal only. */
    Progress progress(String noun) {
        if (!terminal) {
            return Progress.NONE;
        }
        AtomicLong shown = new AtomicLong(System.nanoTime());
        return (done, total) -> {
            if (done == total || System.nanoTime() - shown.get() > REFRESH_NANOS) {
                shown.set(System.nanoTime());
                err.print("\r\033[K"
                        + (done == total ? "" : done + " of " + total + " " + noun + " (" + 100 * done / total + "%)"));
                err.flush();
            }
        };
    }
}
