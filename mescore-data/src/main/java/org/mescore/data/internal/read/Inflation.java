package org.mescore.data.internal.read;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongSupplier;
import java.util.zip.GZIPInputStream;
import org.mescore.api.InputException;
import org.mescore.data.internal.Limits;

/** Counts decompressed bytes, and refuses data that grows past the limits. */
final class Inflation extends FilterInputStream {
    private final String name;
    private final LongSupplier compressed;
    private long count;

    Inflation(InputStream in, String name, LongSupplier compressed, long alreadyInflated) {
        super(in);
        count = alreadyInflated;
        this.name = name;
        this.compressed = compressed;
    }

    static InputStream gunzip(InputStream gzipped, String name) throws IOException {
        Inflation consumed = counting(gzipped, name);
        return new Inflation(new GZIPInputStream(consumed, Input.BUFFER), name, consumed::count, 0);
    }

    /** Counts bytes that are not compressed, or not yet decompressed. */
    static Inflation counting(InputStream in, String name) {
        return new Inflation(in, name, () -> Limits.DECOMPRESSED, 0);
    }

    long count() {
        return count;
    }

    /** Refuses so many decompressed bytes from so many compressed ones, if that is past the limits. */
    static void check(String name, long count, long compressed) {
        if (count > Limits.DECOMPRESSED || (count > Limits.FREE_EXPANSION && count > Limits.EXPANSION * compressed)) {
            throw new InputException(name + " expands to more than "
                    + (count > Limits.DECOMPRESSED
                            ? (Limits.DECOMPRESSED >> 30) + " GB"
                            : Limits.EXPANSION + " times its size")
                    + ", the limit for compressed data; if you trust it, decompress it first.");
        }
    }

    @Override
    public int read() throws IOException {
        int value = super.read();
        count += value < 0 ? 0 : 1;
        return value;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int read = in.read(buffer, offset, length);
        count += Math.max(0, read);
        check(name, count, compressed.getAsLong());
        return read;
    }

    /** Java 17's gzip reader drops later members, as bgzip writes them, when a pipe is empty for a moment. */
    @Override
    public int available() throws IOException {
        return 1;
    }
}
