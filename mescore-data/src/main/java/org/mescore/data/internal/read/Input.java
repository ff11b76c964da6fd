package org.mescore.data.internal.read;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

/** A file or a stream, whose kind is told from its first bytes and never from its name. */
public final class Input {
    static final int BUFFER = 1 << 16;

    private final @Nullable Path file;
    private final @Nullable InputStream stream;
    private final String name;

    private Input(@Nullable Path file, @Nullable InputStream stream, String name) {
        this.file = file;
        this.stream = stream;
        this.name = name;
    }

    public static Input of(Path file) {
        return new Input(file, null, file.toString());
    }

    public static Input of(InputStream stream, String name) {
        return new Input(null, stream, name);
    }

    public String name() {
        return name;
    }

    /** The file, if it is one that can be read in any order. */
    Optional<Path> regularFile() {
        return Optional.ofNullable(file).filter(Files::isRegularFile);
    }

    Optional<Path> folder() {
        return Optional.ofNullable(file).filter(Files::isDirectory);
    }

    /** The bytes as they are stored. */
    InputStream raw() throws IOException {
        if (file != null && Files.isDirectory(file)) {
            throw new InputException(name + " is a folder, not a file.");
        }
        // A channel's stream cannot tell how much a pipe holds, and fails when it is asked.
        boolean pipe = file != null && Files.exists(file) && !Files.isRegularFile(file);
        return file == null
                ? Objects.requireNonNull(stream)
                : pipe ? new FileInputStream(file.toFile()) : Files.newInputStream(file);
    }

    /** The bytes, decompressed if they are gzipped. */
    public BufferedInputStream bytes() throws IOException {
        BufferedInputStream in = new BufferedInputStream(raw(), BUFFER);
        try {
            return startsWith(in, 0x1f, 0x8b) ? new BufferedInputStream(Inflation.gunzip(in, name), BUFFER) : in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** The bytes as text, in whatever encoding they have. */
    public BufferedReader text() throws IOException {
        return new BufferedReader(new Decoder(bytes(), null, name));
    }

    static boolean startsWith(BufferedInputStream in, int... magic) throws IOException {
        in.mark(magic.length);
        byte[] head = in.readNBytes(magic.length);
        in.reset();
        return head.length == magic.length && IntStream.range(0, head.length).allMatch(i -> head[i] == (byte) magic[i]);
    }

    /** The refusal for a failure to read this input. */
    public InputException unreadable(IOException cause) {
        if (cause instanceof NoSuchFileException && file != null) {
            return new InputException("There is no file " + name + "." + nearestFile(file), cause);
        }
        return unreadable(name, cause);
    }

    static InputException unreadable(String name, IOException cause) {
        return new InputException("Cannot read " + name + ": " + cause(cause) + ".", cause);
    }

    /** A failure in words. Some exceptions have only a path for their message. */
    public static String cause(IOException failure) {
        return failure instanceof AccessDeniedException
                ? "permission denied"
                : failure instanceof NoSuchFileException
                        ? "it does not exist"
                        : failure instanceof EOFException
                                ? "it is cut short"
                                : Wording.plain(String.valueOf(
                                        failure instanceof FileSystemException own && own.getReason() != null
                                                ? own.getReason()
                                                : failure.getMessage()));
    }

    private static String nearestFile(Path missing) {
        Path folder = missing.toAbsolutePath().getParent();
        try (Stream<Path> siblings = Files.list(Objects.requireNonNullElse(folder, missing))) {
            String hint = Wording.hint(
                    String.valueOf(missing.getFileName()),
                    siblings.limit(2000)
                            .map(path -> String.valueOf(path.getFileName()))
                            .sorted()
                            .toList());
            return hint.endsWith("?") ? hint : "";
        } catch (IOException e) {
            return " Its folder cannot be listed either.";
        }
    }
}
