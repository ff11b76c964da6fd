package org.mescore.data.internal.genotype;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.data.internal.read.Input;

/** The lines of a file that may be gzipped, as bytes. */
final class ByteLines implements AutoCloseable {
    /** The block with which bgzip ends a whole file. Its blocks are gzip members, so a cut between two would pass otherwise. */
    private static final byte[] END =
            HexFormat.of().parseHex("1f8b08040000000000ff0600424302001b0003000000000000000000");

    private static final int LONGEST = 1 << 28;

    private final Path file;
    private final InputStream in;
    private byte[] buffer = new byte[1 << 18];
    private int start;
    private int end;
    private long number;

    ByteLines(Path file) throws IOException {
        this.file = file;
        byte[] head = new byte[END.length];
        try (FileChannel channel = FileChannel.open(file)) {
            channel.read(ByteBuffer.wrap(head), 0);
            byte[] tail = new byte[END.length];
            channel.read(ByteBuffer.wrap(tail), Math.max(0, channel.size() - tail.length));
            if (Arrays.equals(head, 0, 4, END, 0, 4)
                    && Arrays.equals(head, 12, 14, END, 12, 14)
                    && !Arrays.equals(tail, END)) {
                throw new InputException(file + " is cut short: it stops at byte " + channel.size()
                        + ", without the block that ends a bgzip file.");
            }
        }
        InputStream raw = Files.newInputStream(file);
        try {
            in = Arrays.equals(head, 0, 2, END, 0, 2)
                    ? new GZIPInputStream(new BufferedInputStream(raw, 1 << 16), 1 << 16)
                    : raw;
        } catch (IOException e) {
            raw.close();
            throw e;
        }
    }

    /** The number of the last line that was read. */
    long number() {
        return number;
    }

    /** The next line without its end, or null after the last. */
    byte @Nullable [] next() {
        for (int at = start; ; at++) {
            if (at == end) {
                at -= start;
                if (!fill()) {
                    return null;
                }
            }
            if (buffer[at] == '\n') {
                byte[] line = Arrays.copyOfRange(buffer, start, at > start && buffer[at - 1] == '\r' ? at - 1 : at);
                start = at + 1;
                number++;
                return line;
            }
        }
    }

    private boolean fill() {
        System.arraycopy(buffer, start, buffer, 0, end - start);
        end -= start;
        start = 0;
        if (end == LONGEST) {
            throw new InputException(
                    "Line " + (number + 1) + " of " + file + " is longer than " + LONGEST + " bytes, the limit.");
        }
        buffer = end < buffer.length ? buffer : Arrays.copyOf(buffer, 2 * end);
        try {
            int count = in.read(buffer, end, buffer.length - end);
            if (count < 0 && end > 0) {
                throw new EOFException();
            }
            end += Math.max(0, count);
            return count > 0;
        } catch (EOFException | ZipException e) {
            throw new InputException(
                    file + " is " + (e instanceof EOFException ? "cut short" : "damaged") + " in or after line "
                            + (number + 1) + ".",
                    e);
        } catch (IOException e) {
            throw Input.of(file).unreadable(e);
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
