package org.mescore.data.internal.frame;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.Stream;

/** The SHA-256 of columns of numbers. */
final class Digest {
    private Digest() {}

    static String of(Stream<double[]> columns) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
            columns.forEachOrdered(column -> {
                buffer.putLong(column.length);
                for (double value : column) {
                    if (buffer.remaining() < Double.BYTES) {
                        digest.update(buffer.flip());
                        buffer.clear();
                    }
                    buffer.putDouble(value + 0.0);
                }
                digest.update(buffer.flip());
                buffer.clear();
            });
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JVM has SHA-256.", e);
        }
    }
}
