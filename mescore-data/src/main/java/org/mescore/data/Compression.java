package org.mescore.data;

import java.io.IOException;
import java.io.InputStream;

/**
 * A way in which a file may be packed. Implementations register in {@code META-INF/services/org.mescore.data.Compression},
 * and are asked only about input that is not plain text. Constructing one must be cheap.
 */
public interface Compression {
    /** Whether a file that starts with these bytes, which may be fewer than any header, is packed in this way. */
    boolean recognises(byte[] head);

    /**
     * The unpacked bytes. The caller limits how many it reads, and closes the result.
     *
     * @throws IOException if the data is damaged, now or when it is read
     */
    InputStream unpack(InputStream packed) throws IOException;
}
