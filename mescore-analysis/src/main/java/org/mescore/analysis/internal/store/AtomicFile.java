package org.mescore.analysis.internal.store;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.mescore.api.InputException;

/** Writes a file whole or not at all: beside its place first, then moved there. */
public final class AtomicFile {
    private AtomicFile() {}

    /** Refuses a place that cannot be written, so that the caller learns of it before any long work. */
    public static void checkWritable(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(file)) {
            throw new InputException("Cannot write " + file + ": it is a folder.");
        }
        if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new InputException("Cannot write " + file + ": its folder "
                    + (Files.isDirectory(folder) ? "is read-only." : "does not exist."));
        }
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new InputException("Cannot write " + file + ": it is not a regular file.");
        }
    }

    /** Writes bytes, and leaves the stream open. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    public static void write(Path file, Consumer<Writer> content) {
        writeBytes(file, bytes -> {
            Writer out = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8));
            content.accept(out);
            out.flush();
        });
    }

    public static void writeBytes(Path file, Content content) {
        checkWritable(file);
        try {
            Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Path draft = target.resolveSibling(".mescore-"
                    + Long.toHexString(new SplittableRandom().nextLong()
                            ^ ProcessHandle.current().pid()) + ".tmp");
            // An interrupted JVM runs no finally block.
            deleteOnExit(draft);
            try {
                try (FileChannel channel =
                        FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                    if (Files.exists(target)
                            && target.getFileSystem()
                                    .supportedFileAttributeViews()
                                    .contains("posix")) {
                        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
                    }
                    content.writeTo(Channels.newOutputStream(channel));
                    channel.force(true);
                }
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(
                    "Cannot write " + file + ": "
                            + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage())
                            + ".",
                    e);
        }
    }

    private static void deleteOnExit(Path draft) {
        try {
            draft.toFile().deleteOnExit();
        } catch (IllegalStateException | LinkageError stopping) {
            // The caller is a shutdown hook, which runs to its end.
        }
    }
}
