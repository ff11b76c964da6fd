package org.mescore.spark.internal;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import org.mescore.data.Compression;

/** Unpacks zstd, as BGEN 1.3 needs, by the library that Spark has on its driver and on every executor. */
public final class SparkZstd implements Compression {
    private static final byte[] MAGIC = HexFormat.of().parseHex("28b52ffd");

    @Override
    public boolean recognises(byte[] head) {
        return Arrays.equals(Arrays.copyOf(head, MAGIC.length), MAGIC);
    }

    @Override
    public InputStream unpack(InputStream packed) throws IOException {
        return new ZstdInputStreamNoFinalizer(packed);
    }
}
