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
 * An output file that a killed run can go on with. Its rows go to FILE.part, and FILE.resume names the run and notes where each
 * row ends. Resuming cuts both back to the last row that is whole in each. Only finishing touches FILE, and removes the two.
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

    /** Where the rows are written until the run ends. */
    public static Path draftOf(Path file) {
        return Path.of(file + ".part");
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
        // Notes without any rows have nothing to protect.
        if (first == null || kept > size || outputSize == 0) {
            append(notes.truncate(0).position(0), run + "\n");
            return 0;
        }
        if (!first.equals(run)) {
            throw new InputException(
                    draft + " is an unfinished scan of other data or settings; run that command again, or delete "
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
            throw new UncheckedIOException(draft + ": " + e.getMessage(), e);
        }
    }

    public void finish() {
        try {
            flush();
            AtomicFile.writeBytes(file, out -> {
                if (file.toString().endsWith(".gz")) {
                    GZIPOutputStream packed = new GZIPOutputStream(out, 1 << 16);
                    Files.copy(draft, packed);
                    packed.finish();
                } else {
                    Files.copy(draft, out);
                }
            });
            discard();
        } catch (IOException e) {
            throw new UncheckedIOException(file + ": " + e.getMessage(), e);
        }
    }

    /** Removes what the run would be resumed from. */
    public void discard() throws IOException {
        close();
        Files.deleteIfExists(notesFile);
        Files.deleteIfExists(draft);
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
