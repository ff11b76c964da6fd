package org.mescore.formats.internal.parquet;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Optional;
import org.mescore.data.TableFormat;
import org.mescore.formats.internal.Bytes;

/** Parquet files. The library is loaded only when one is opened. */
public final class ParquetFormat implements TableFormat {
    @Override
    public boolean recognises(byte[] head) {
        return Bytes.matches(head, "PAR1[\\x00-\\x1f]");
    }

    @Override
    public Contents open(Path file, Optional<Charset> encoding, Guard guard) throws IOException {
        return ParquetFile.open(file, guard);
    }
}
