package org.mescore.data.internal.read;

import java.nio.charset.Charset;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said of a file's layout. A zero, a null or a negative number leaves that to be found out.
 *
 * @param expected names that the header should hold
 * @param missing texts that are declared missing in any column
 */
public record Hints(
        char separator,
        @Nullable Charset encoding,
        @Nullable String sheet,
        int skip,
        int skipBelow,
        Set<String> expected,
        Set<String> missing) {
    boolean isMissing(String cell) {
        return MissingCodes.isUsual(cell) || MissingCodes.isError(cell) || missing.contains(cell);
    }
}
