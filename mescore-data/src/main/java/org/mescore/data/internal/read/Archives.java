package org.mescore.data.internal.read;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Reads the files of a zip archive. */
public final class Archives {
    private Archives() {}

    /** A file's bytes. The JDK's reader leaves their checksum unchecked, so damage could pass as other numbers. */
    public static InputStream entry(ZipFile zip, ZipEntry entry) throws IOException {
        return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            @Override
            public int read() throws IOException {
                return checked(super.read());
            }

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                return checked(super.read(buffer, offset, length));
            }

            private int checked(int result) throws IOException {
                if (result < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new ZipException("its checksum is wrong, so it is damaged");
                }
                return result;
            }
        };
    }
}
