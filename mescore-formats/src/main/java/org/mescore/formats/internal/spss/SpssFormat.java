package org.mescore.formats.internal.spss;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Optional;
import org.mescore.data.TableFormat;
import org.mescore.formats.internal.Bytes;

/** SPSS system files, compressed or not. */
public final class SpssFormat implements TableFormat {
    @Override
    public boolean recognises(byte[] head) {
        return Bytes.matches(head, "\\$FL[23].{60}([\\x02\\x03]\\x00{3}|\\x00{3}[\\x02\\x03])");
    }

    @Override
    public Contents open(Path file, Optional<Charset> encoding, Guard guard) throws IOException {
        return Bytes.open(file, guard, bytes -> new SpssFile(bytes, new SpssDictionary(bytes, encoding, guard), guard));
    }
}
