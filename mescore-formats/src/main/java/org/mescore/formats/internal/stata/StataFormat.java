package org.mescore.formats.internal.stata;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Optional;
import org.mescore.data.TableFormat;
import org.mescore.formats.internal.Bytes;

/** Files of Stata 6 and later. */
public final class StataFormat implements TableFormat {
    @Override
    public boolean recognises(byte[] head) {
        return Bytes.matches(head, "<stata_dta>|[lnoqrs][\\x01\\x02]\\x01");
    }

    @Override
    public Contents open(Path file, Optional<Charset> encoding, Guard guard) throws IOException {
        return Bytes.open(file, guard, bytes -> new StataFile(bytes, new StataLayout(bytes, encoding, guard)));
    }
}
