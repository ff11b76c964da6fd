package org.mescore.formats.internal.parquet;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.commons.compress.compressors.snappy.SnappyCompressorInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.mescore.api.InputException;
import org.mescore.data.TableFormat;
import org.mescore.formats.internal.Bytes;
import org.mescore.formats.internal.Compressions;

/** Unpacks a Parquet file's pages, each only after its stated size has passed the limits. */
final class Pages implements CompressionCodecFactory {
    /** Snappy's copies reach back at most this far. */
    private static final int WINDOW = 1 << 16;

    private final TableFormat.Guard guard;
    private long total;

    Pages(TableFormat.Guard guard) {
        this.guard = guard;
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return new BytesInputDecompressor() {
            @Override
            public BytesInput decompress(BytesInput packed, int size) throws IOException {
                return codec == CompressionCodecName.UNCOMPRESSED
                        ? packed
                        : BytesInput.from(unpack(codec, packed.toInputStream(), size));
            }

            @Override
            public void decompress(ByteBuffer packed, int packedSize, ByteBuffer output, int size) throws IOException {
                output.put(unpack(
                        codec,
                        BytesInput.from(packed.slice(packed.position(), packedSize))
                                .toInputStream(),
                        size));
            }

            @Override
            public void release() {
                // Each page has its own stream, which is closed.
            }
        };
    }

    private byte[] unpack(CompressionCodecName codec, InputStream packed, int size) throws IOException {
        total += size;
        guard.unpacks(total);
        guard.holds(size);
        if (size == 0) {
            return new byte[0];
        }
        try (InputStream in = switch (codec) {
            case UNCOMPRESSED -> packed;
            case SNAPPY -> new SnappyCompressorInputStream(packed, WINDOW);
            case GZIP -> new GZIPInputStream(packed);
            case ZSTD -> Compressions.zstd(packed);
            case LZ4_RAW -> new BlockLZ4CompressorInputStream(packed);
            case LZ4 -> hadoopLz4(packed.readAllBytes(), size);
            default ->
                throw new InputException("The Parquet file is compressed with " + codec
                        + ", which is not read; write it with snappy, zstd, gzip or lz4.");
        }) {
            byte[] page = new byte[size];
            if (in.readNBytes(page, 0, size) < size) {
                throw new EOFException();
            }
            return page;
        }
    }

    /**
     * Hadoop writes the size of each block, and then the block in pieces that each follow their packed size. Old writers outside
     * Java put a bare block or an LZ4 frame under the same name.
     */
    private static InputStream hadoopLz4(byte[] page, int size) throws IOException {
        if (FramedLZ4CompressorInputStream.matches(page, page.length)) {
            return new FramedLZ4CompressorInputStream(new ByteArrayInputStream(page));
        }
        ByteBuffer sizes = ByteBuffer.wrap(page);
        if (page.length < 8
                || sizes.getInt(0) <= 0
                || sizes.getInt(0) > size
                || sizes.getInt(4) < 0
                || sizes.getInt(4) > page.length - 8) {
            return new BlockLZ4CompressorInputStream(new ByteArrayInputStream(page));
        }
        byte[] whole = new byte[size];
        for (int at = 0; at < size; ) {
            int end = at + sizes.getInt();
            Bytes.require(end > at && end <= size, "LZ4 blocks");
            while (at < end) {
                int length = sizes.getInt();
                Bytes.require(length > 0, "LZ4 blocks");
                try (InputStream piece =
                        new BlockLZ4CompressorInputStream(new ByteArrayInputStream(page, sizes.position(), length))) {
                    at += piece.readNBytes(whole, at, end - at);
                }
                sizes.position(sizes.position() + length);
            }
        }
        return new ByteArrayInputStream(whole);
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        throw new UnsupportedOperationException("Parquet files are only read.");
    }

    @Override
    public void release() {
        // Nothing is pooled.
    }
}
