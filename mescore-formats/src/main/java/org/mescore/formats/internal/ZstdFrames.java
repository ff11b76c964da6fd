package org.mescore.formats.internal;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Unpacks zstd frames. The library's own stream takes a file that is cut in a later frame for a whole one. */
final class ZstdFrames extends InputStream {
    private static final int BUFFER = 1 << 15;

    private final InputStream source;
    private final ZstdDecompressCtx context = new ZstdDecompressCtx();
    private final byte[] chunk = new byte[BUFFER];
    private final ByteBuffer packed = ByteBuffer.allocateDirect(BUFFER).flip();
    private final ByteBuffer unpacked = ByteBuffer.allocateDirect(BUFFER).flip();
    private boolean frameEnded;

    ZstdFrames(InputStream source) {
        this.source = source;
    }

    @Override
    public int read() throws IOException {
        return fill() ? Byte.toUnsignedInt(unpacked.get()) : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        if (length > 0 && !fill()) {
            return -1;
        }
        int count = Math.min(length, unpacked.remaining());
        unpacked.get(buffer, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        while (!unpacked.hasRemaining()) {
            int read = packed.hasRemaining() ? 0 : source.read(chunk);
            if (read > 0) {
                packed.clear().put(chunk, 0, read).flip();
            } else if (read < 0 && frameEnded) {
                return false;
            }
            try {
                frameEnded = context.decompressDirectByteBufferStream(unpacked.clear(), packed);
            } catch (ZstdException e) {
                throw new IOException("its zstd data is damaged", e);
            } finally {
                unpacked.flip();
            }
            if (read < 0 && !frameEnded && !unpacked.hasRemaining()) {
                throw new EOFException();
            }
        }
        return true;
    }

    @Override
    public void close() throws IOException {
        context.close();
        source.close();
    }
}
