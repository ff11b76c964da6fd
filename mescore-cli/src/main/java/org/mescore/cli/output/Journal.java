package org.mescore.cli.output;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.mescore.analysis.internal.store.AtomicFile;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

/**
 * An output file that a killed run can go on with. Beside it, FILE.resume names the run and notes where each row ends.
 * Resuming cuts both back to the last row that is whole in each; finishing removes the second.
 */
public final class Journal implements AutoCloseable {
    private final Path file;
    private final Path draft;
    private final boolean hasOutput;
    private final Path notesFile;
    private final FileChannel notes;
    private final FileChannel output;
    private final StringWriter pending = new StringWriter();

    /** Opens a run, and hands over the entries of the rows that it already has. */
    public Journal(Path file, String run, Consumer<ScanSummary.Entry> earlier) throws IOException {
        this.file = file;
        draft = draftOf(file);
        notesFile = notesOf(file);
        notes = FileChannel.open(
                notesFile, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        try {
            if (notes.tryLock() == null) {
                throw new InputException("Another run is writing " + file + ".");
            }
            long end = replay(Wording.plain(run), Files.exists(draft) ? Files.size(draft) : 0, earlier);
            hasOutput = end > 0;
            output = FileChannel.open(draft, StandardOpenOption.CREATE, StandardOpenOption.WRITE)
                    .truncate(end)
                    .position(end);
        } catch (IOException | RuntimeException e) {
            notes.close();
            throw e;
        }
    }

    /** The file that tracks a run. */
    public static Path notesOf(Path file) {
        return Path.of(file + ".resume");
    }

    /** Where the rows are written. Those of a .gz file stay plain until the run ends, so that it can be cut back. */
    public static Path draftOf(Path file) {
        return file.toString().endsWith(".gz") ? Path.of(file + ".part") : file;
    }

    /** Whether an earlier run wrote anything that is kept. */
    public boolean hasOutput() {
        return hasOutput;
    }

    /** Returns where the last whole row ends in the output, and leaves the notes after that row's line. */
    private long replay(String run, long outputSize, Consumer<ScanSummary.Entry> earlier) throws IOException {
        long size = notes.size();
        BufferedReader lines =
                new BufferedReader(new InputStreamReader(Channels.newInputStream(notes), StandardCharsets.UTF_8));
        String first = lines.readLine();
        long kept = first == null ? 0 : length(first);
        if (first == null || kept > size) {
            append(notes.truncate(0).position(0), run + "\n");
            return 0;
        }
        if (!first.equals(run)) {
            throw new InputException(
                    file + " is an unfinished scan of other data or settings; run that command again, or delete "
                            + notesFile + " to start afresh.");
        }
        long end = 0;
        for (String line = lines.readLine(); line != null && kept + length(line) <= size; line = lines.readLine()) {
            String[] parts = line.split("\t", 2);
            Optional<ScanSummary.Entry> entry = parts[0].matches("\\d{1,18}") && parts.length == 2
                    ? ScanSummary.Entry.parse(parts[1])
                    : Optional.empty();
            if (entry.isEmpty() || Long.parseLong(parts[0]) > outputSize) {
                break;
            }
            earlier.accept(entry.get());
            end = Long.parseLong(parts[0]);
            kept += length(line);
        }
        notes.truncate(kept).position(kept);
        return end;
    }

    private static long length(String line) {
        return line.getBytes(StandardCharsets.UTF_8).length + 1L;
    }

    public Writer writer() {
        return pending;
    }

    /** Puts what was written since the last row into the file, and then notes the row. */
    public void record(ScanSummary.Entry entry) {
        try {
            flush();
            append(notes, output.position() + "\t" + entry.line() + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void finish() {
        try {
            flush();
            output.force(true);
            if (!draft.equals(file)) {
                AtomicFile.writeBytes(file, out -> {
                    GZIPOutputStream packed = new GZIPOutputStream(out, 1 << 16);
                    Files.copy(draft, packed);
                    packed.finish();
                });
                output.close();
                Files.delete(draft);
            }
            notes.close();
            Files.delete(notesFile);
        } catch (IOException e) {
            throw new UncheckedIOException(file + ": " + e.getMessage(), e);
        }
    }

    private void flush() throws IOException {
        append(output, pending.toString());
        pending.getBuffer().setLength(0);
    }

    private static void append(FileChannel channel, String text) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8));
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    @Override
    public void close() throws IOException {
        try (notes) {
            output.close();
        }
    }
}
