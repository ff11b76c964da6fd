package org.mescore.formats.internal.spss;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.mescore.data.TableFormat;
import org.mescore.formats.internal.Bytes;

/** Undoes the compression of a .sav file's rows: codes that stand for common values, and in a .zsav file zlib as well. */
final class SpssRows implements AutoCloseable {
    /** The system's missing value. */
    static final double MISSING = -Double.MAX_VALUE;

    private static final int END = 252;
    private static final int LITERAL = 253;
    private static final int SPACES = 254;
    private static final int ABSENT = 255;

    private final Bytes bytes;
    private final SpssDictionary dictionary;
    private final TableFormat.Guard guard;
    private final Inflater inflater = new Inflater();
    private final byte[] packed = new byte[1 << 14];
    private final ByteBuffer unpacked = ByteBuffer.allocate(1 << 16).flip();
    private final byte[] codes = new byte[8];
    private final byte[] literal = new byte[8];
    private final long end;
    private int code = 8;
    private long total;

    SpssRows(Bytes bytes, SpssDictionary dictionary, TableFormat.Guard guard) throws IOException {
        this.bytes = bytes;
        this.dictionary = dictionary;
        this.guard = guard;
        bytes.seek(dictionary.data);
        if (dictionary.compression == 2) {
            Bytes.require(bytes.unsigned(8) == dictionary.data, "compressed data");
            end = bytes.unsigned(8);
            bytes.skip(8);
        } else {
            end = bytes.position() + bytes.remaining();
        }
    }

    /** Fills a row; false at the end of the data. */
    boolean next(ByteBuffer row) throws IOException {
        row.clear();
        while (row.hasRemaining()) {
            int next = dictionary.compression == 0 ? (bytes.remaining() > 0 ? LITERAL : END) : nextCode();
            if (next == END && row.position() == 0) {
                return false;
            }
            if (next == END || (next == LITERAL && !eight(literal))) {
                throw new EOFException();
            }
            switch (next) {
                case LITERAL -> row.put(literal);
                case SPACES -> row.putLong(0x2020202020202020L);
                case ABSENT -> row.putDouble(MISSING);
                default -> row.putDouble(next - dictionary.bias);
            }
        }
        return true;
    }

    /** Codes come eight at a time, before the literal values that they call for. A zero is padding. */
    private int nextCode() throws IOException {
        int next = 0;
        while (next == 0) {
            if (code == codes.length && !eight(codes)) {
                return END;
            }
            code %= codes.length;
            next = Byte.toUnsignedInt(codes[code++]);
        }
        return next;
    }

    private boolean eight(byte[] target) throws IOException {
        if (dictionary.compression < 2) {
            boolean more = bytes.remaining() > 0;
            bytes.fill(target, more ? 8 : 0);
            return more;
        }
        while (unpacked.remaining() < 8) {
            if (!inflate()) {
                return false;
            }
        }
        unpacked.get(target);
        return true;
    }

    /** Unpacks some more of the zlib streams, which follow each other directly; false after the last. */
    private boolean inflate() throws IOException {
        if (inflater.finished()) {
            bytes.seek(bytes.position() - inflater.getRemaining());
            if (bytes.position() >= end) {
                inflater.setInput(packed, 0, 0);
                return false;
            }
            inflater.reset();
        }
        if (inflater.needsInput()) {
            int count = (int) Math.max(0, Math.min(packed.length, Math.min(end - bytes.position(), bytes.remaining())));
            if (count == 0) {
                throw new EOFException();
            }
            bytes.fill(packed, count);
            inflater.setInput(packed, 0, count);
        }
        try {
            total += inflater.inflate(unpacked.compact());
            unpacked.flip();
        } catch (DataFormatException e) {
            throw new IOException("it is damaged in its compressed data", e);
        }
        Bytes.require(!inflater.needsDictionary(), "compressed data");
        guard.unpacks(total);
        return true;
    }

    @Override
    public void close() {
        inflater.end();
    }
}
