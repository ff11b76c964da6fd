package org.mescore.data.internal.read;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;

/**
 * Characters from bytes. A byte-order mark decides the encoding; without one, text is UTF-8 unless its first byte
 * outside ASCII shows that it is not, and is then Windows-1252.
 */
final class Decoder extends Reader {
    private final InputStream in;
    private final String name;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
    private final CharBuffer chars = CharBuffer.allocate(1 << 16).flip();
    private CharsetDecoder decoder;
    /** Whether UTF-8 is only a guess, which nothing but ASCII has tested so far. */
    private boolean guessing;

    private boolean ended;
    private volatile boolean fellBack;

    Decoder(BufferedInputStream in, @Nullable Charset given, String name) throws IOException {
        this.in = in;
        this.name = name;
        Charset marked = marked(in);
        Charset known = marked != null ? marked : given != null ? given : wide(in);
        guessing = known == null;
        decoder = Objects.requireNonNullElse(known, StandardCharsets.UTF_8).newDecoder();
    }

    private static @Nullable Charset marked(BufferedInputStream in) throws IOException {
        if (Input.startsWith(in, 0xff, 0xfe, 0, 0) || Input.startsWith(in, 0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32");
        }
        if (Input.startsWith(in, 0xff, 0xfe) || Input.startsWith(in, 0xfe, 0xff)) {
            return StandardCharsets.UTF_16;
        }
        return Input.startsWith(in, 0xef, 0xbb, 0xbf) ? StandardCharsets.UTF_8 : null;
    }

    /** UTF-16 without a mark: a table is mostly ASCII, so every other byte is zero. */
    private static @Nullable Charset wide(BufferedInputStream in) throws IOException {
        in.mark(1024);
        byte[] head = in.readNBytes(1024);
        in.reset();
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) <= head.length / 4) {
            return null;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    List<String> warnings() {
        return fellBack
                ? List.of(
                        name
                                + " is not UTF-8, and was read as Windows-1252; if accents look wrong, use TableReader.withEncoding.")
                : List.of();
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            if (ended && !bytes.hasRemaining()) {
                return -1;
            }
            decode();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(buffer, offset, count);
        return count;
    }

    private void decode() throws IOException {
        bytes.compact();
        int read = ended ? 0 : in.read(bytes.array(), bytes.position(), bytes.remaining());
        ended |= read < 0;
        bytes.position(bytes.position() + Math.max(0, read)).flip();
        chars.clear();
        CoderResult result = decoder.decode(bytes, chars, ended);
        guessing &= bytes.position() == chars.position();
        if (result.isError()) {
            if (!guessing) {
                throw new InputException(
                        name + " is not valid " + decoder.charset()
                                + " throughout; it may be no text file, or mix encodings. Use TableReader.withEncoding, or save it again as UTF-8.");
            }
            guessing = false;
            fellBack = true;
            decoder = Charset.forName("windows-1252").newDecoder();
        }
        chars.flip();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
