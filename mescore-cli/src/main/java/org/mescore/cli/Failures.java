package org.mescore.cli;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Tells what a failure to read or write means. */
final class Failures {
    private Failures() {}

    /** Only its message tells a broken pipe, and that is in the system's language. So one is broken to compare. */
    static boolean isBrokenPipe(IOException failure) {
        String message = String.valueOf(failure.getMessage());
        if (message.contains("Broken pipe")
                || message.contains("The pipe is being closed")
                || message.contains("The pipe has been ended")) {
            return true;
        }
        try {
            Pipe pipe = Pipe.open();
            pipe.source().close();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                sink.write(ByteBuffer.allocate(1));
            }
            return false;
        } catch (IOException broken) {
            return message.equals(broken.getMessage());
        }
    }

    static String cause(IOException failure) {
        return failure instanceof NoSuchFileException
                ? "it does not exist"
                : failure instanceof AccessDeniedException ? "permission denied" : String.valueOf(failure.getMessage());
    }
}
