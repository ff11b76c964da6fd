package org.mescore.formats.internal;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Compression;
import org.tukaani.xz.XZInputStream;

/** The compressions besides gzip and zip. Each reads all the streams that parallel packers join into one file. */
public final class Compressions {
    private Compressions() {}

    /** Files that end in .bz2. */
    public static final class Bzip2 implements Compression {
        @Override
        public boolean recognises(byte[] head) {
            return Bytes.matches(head, "BZh[1-9](1AY&SY|\\x17rE8P)");
        }

        @Override
        public InputStream unpack(InputStream packed) throws IOException {
            return Streams.bzip2(packed);
        }
    }

    /** Files that end in .xz. */
    public static final class Xz implements Compression {
        @Override
        public boolean recognises(byte[] head) {
            return Bytes.matches(head, "\\xfd7zXZ\\x00");
        }

        @Override
        public InputStream unpack(InputStream packed) throws IOException {
            return Streams.xz(packed);
        }
    }

    /** Files that end in .zst. */
    public static final class Zstd implements Compression {
        @Override
        public boolean recognises(byte[] head) {
            return Bytes.matches(head, "\\x28\\xb5\\x2f\\xfd");
        }

        @Override
        public InputStream unpack(InputStream packed) throws IOException {
            return zstd(packed);
        }
    }

    /** Unpacks zstd, which takes native code. */
    public static InputStream zstd(InputStream packed) throws IOException {
        try {
            return Streams.zstd(packed);
        } catch (LinkageError e) {
            throw new InputException(
                    "Reading zstd takes a native library, which is unpacked into the temporary folder "
                            + System.getProperty("java.io.tmpdir") + " and did not load: "
                            + Wording.plain(String.valueOf(e.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse(""))
                            + ". If that folder is full or may run no programs, name another in java.io.tmpdir (for the command: TMPDIR).",
                    e);
        }
    }

    /** Holds every use of the libraries, so that none is loaded until its kind of file comes. */
    private static final class Streams {
        private Streams() {}

        static InputStream bzip2(InputStream packed) throws IOException {
            return new BZip2CompressorInputStream(packed, true);
        }

        static InputStream xz(InputStream packed) throws IOException {
            // A file states the size of its dictionary, which may take half the heap. The limit is in KiB.
            return new XZInputStream(packed, (int)
                    Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() >> 11));
        }

        static InputStream zstd(InputStream packed) {
            return new ZstdFrames(packed);
        }
    }
}
