package org.mescore.data.internal.read;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.mescore.api.InputException;

/** A file that is deleted when it is closed, or when the JVM is stopped before that. It may hold users' data. */
record TemporaryFile(Path path) implements Closeable {
    /** Unlike the list of {@code File.deleteOnExit}, this one shrinks again. */
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    static {
        try {
            Runtime.getRuntime()
                    .addShutdownHook(
                            new Thread(() -> OPEN.forEach(path -> path.toFile().delete())));
        } catch (IllegalStateException stopping) {
            // The caller is itself a shutdown hook, which runs to its end.
        }
    }

    TemporaryFile {
        OPEN.add(path);
    }

    /** An empty file in the temporary folder, which only its owner can read. */
    static TemporaryFile create() {
        try {
            return new TemporaryFile(Files.createTempFile("mescore", ".part"));
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** The refusal for a failure to write to the temporary folder. */
    static InputException unwritable(IOException cause) {
        return new InputException(
                "Cannot write to the temporary folder " + System.getProperty("java.io.tmpdir") + ": "
                        + Input.cause(cause)
                        + ". Make room there, or name another in java.io.tmpdir (for the command: TMPDIR).",
                cause);
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(path);
        OPEN.remove(path);
    }
}
