package org.mescore.cli;

import java.io.IOException;
import java.io.Writer;

/** Writes to a reader until that has seen enough, as {@code head} does, and lets the work go on after it. */
final class UntilClosed extends Writer {
    private final Writer out;
    private boolean closed;

    UntilClosed(Writer out) {
        this.out = out;
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        try {
            if (!closed) {
                out.write(text, offset, length);
            }
        } catch (IOException e) {
            closed = Failures.isBrokenPipe(e);
            if (!closed) {
                throw e;
            }
        }
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
