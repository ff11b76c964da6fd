package org.mescore.formats.internal;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Optional;
import java.util.regex.Pattern;
import org.mescore.data.TableFormat;

/** A binary file, read through a buffer. No length that the file states is believed beyond the file's own. */
public final class Bytes implements Closeable {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    private final FileChannel channel;
    private final long size;
    private final TableFormat.Guard guard;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).flip();

    /** Where in the file the buffer ends. */
    private long end;

    private long held;

    public Bytes(Path file, TableFormat.Guard guard) throws IOException {
        channel = FileChannel.open(file);
        size = channel.size();
        this.guard = guard;
    }

    /** Whether some bytes start as a regular expression says, with one character for each byte. */
    public static boolean matches(byte[] head, String start) {
        return Pattern.compile(start, Pattern.DOTALL)
                .matcher(new String(head, StandardCharsets.ISO_8859_1))
                .lookingAt();
    }

    /** The text in a range of bytes, up to the first zero. Without an encoding it is UTF-8 if it can be, else Western. */
    public static String text(byte[] bytes, int from, int to, Optional<Charset> encoding) {
        int stop = from;
        while (stop < to && bytes[stop] != 0) {
            stop++;
        }
        String text = new String(bytes, from, stop - from, encoding.orElse(StandardCharsets.UTF_8));
        return encoding.isEmpty() && text.indexOf('\uFFFD') >= 0 ? new String(bytes, from, stop - from, WESTERN) : text;
    }

    /** A time as ISO 8601 text, so many seconds after the start of a day; one that no calendar holds is only a number. */
    public static String date(LocalDate epoch, double seconds) {
        return Math.abs(seconds) < 1e12
                ? epoch.atStartOfDay()
                        .plusSeconds(Math.round(seconds))
                        .toString()
                        .replaceFirst("T00:00$", "")
                : String.valueOf(seconds);
    }

    /** Refuses a file that breaks its format's rules. */
    public static void require(boolean sound, String part) throws IOException {
        if (!sound) {
            throw new IOException("it is damaged in its " + part);
        }
    }

    public void order(ByteOrder order) {
        buffer.order(order);
    }

    public ByteOrder order() {
        return buffer.order();
    }

    public long position() {
        return end - buffer.remaining();
    }

    public long remaining() {
        return size - position();
    }

    public void seek(long position) throws IOException {
        if (position < 0 || position > size) {
            throw new EOFException();
        }
        if (position <= end && position >= end - buffer.limit()) {
            buffer.position((int) (buffer.limit() - (end - position)));
        } else {
            buffer.clear().flip();
            end = position;
        }
    }

    public void skip(long count) throws IOException {
        seek(count < 0 || count > remaining() ? -1 : position() + count);
    }

    /** The buffer, with at least so many of the next bytes in it: at most those of a number. */
    public ByteBuffer next(int count) throws IOException {
        while (buffer.remaining() < count) {
            int read = channel.read(buffer.compact(), end);
            buffer.flip();
            if (read < 0) {
                throw new EOFException();
            }
            end += read;
        }
        return buffer;
    }

    /** An unsigned number of 1, 2, 4 or 8 bytes. */
    public long unsigned(int width) throws IOException {
        ByteBuffer source = next(width);
        return switch (width) {
            case 1 -> Byte.toUnsignedLong(source.get());
            case 2 -> Short.toUnsignedLong(source.getShort());
            case 4 -> Integer.toUnsignedLong(source.getInt());
            default -> source.getLong();
        };
    }

    public int int32() throws IOException {
        return next(4).getInt();
    }

    public void fill(byte[] target, int count) throws IOException {
        for (int at = 0; at < count; ) {
            int part = Math.min(count - at, next(1).remaining());
            buffer.get(target, at, part);
            at += part;
        }
    }

    /** The next bytes, which count as staying in memory. */
    public byte[] kept(long count) throws IOException {
        if (count < 0 || count > Math.min(remaining(), Integer.MAX_VALUE / 2)) {
            throw new EOFException();
        }
        holds(3 * count);
        byte[] bytes = new byte[(int) count];
        fill(bytes, bytes.length);
        return bytes;
    }

    /** Counts an object of about this size, besides its overhead, as staying in memory. */
    public void holds(long bytes) {
        held += bytes + 96;
        guard.holds(held);
    }

    /** Takes these characters if they come next. */
    public boolean takes(String tag) throws IOException {
        long start = position();
        for (int i = 0; i < tag.length(); i++) {
            if (remaining() == 0 || unsigned(1) != tag.charAt(i)) {
                seek(start);
                return false;
            }
        }
        return true;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    /** Makes what reads a file. */
    @FunctionalInterface
    public interface Opening {
        TableFormat.Contents of(Bytes bytes) throws IOException;
    }

    /** Opens a file, and closes it again if its start cannot be read. */
    public static TableFormat.Contents open(Path file, TableFormat.Guard guard, Opening opening) throws IOException {
        Bytes bytes = new Bytes(file, guard);
        try {
            return opening.of(bytes);
        } catch (IOException | RuntimeException e) {
            bytes.close();
            throw e;
        }
    }
}
