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
        Inflation consumed = new Inflation(gzipped, name, () -> Limits.DECOMPRESSED, 0);
        return new Inflation(new GZIPInputStream(consumed, 1 << 16), name, () -> consumed.count, 0);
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
        if (count > Limits.DECOMPRESSED
                || (count > Limits.FREE_EXPANSION && count > Limits.EXPANSION * compressed.getAsLong())) {
            throw new InputException(name + " expands to more than "
                    + (count > Limits.DECOMPRESSED
                            ? (Limits.DECOMPRESSED >> 30) + " GB"
                            : Limits.EXPANSION + " times its size")
                    + ", the limit for compressed data; if you trust it, decompress it first.");
        }
        return read;
    }

    /** Java 17's gzip reader drops later members, as bgzip writes them, when a pipe is empty for a moment. */
    @Override
    public int available() throws IOException {
        return in instanceof GZIPInputStream ? 0 : 1;
    }
}
