package org.mescore.data.internal.read;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;

/** Finds different texts that are read as one number, as the diagnosis codes 250.0 and 250.00 are. */
public final class Mergers {
    /** So many texts are examined; a column with more is hardly a factor. */
    private static final int EXAMINED = 2048;

    private Mergers() {}

    /** A clause that names such a pair among some texts with these values, or null. */
    public static @Nullable String find(Distinct texts, double[] values) {
        Map<Double, Integer> seen = new HashMap<>();
        for (int code = 0; code < Math.min(values.length, EXAMINED); code++) {
            if (!Double.isFinite(values[code])) {
                continue;
            }
            // Levels have 15 digits.
            boolean isLong =
                    texts.end(code) - texts.start(code) > NumberCells.EXACT_DIGITS && Math.abs(values[code]) >= 1e15;
            Integer other =
                    seen.putIfAbsent(isLong ? Double.parseDouble(Text.number(values[code])) : values[code] + 0.0, code);
            if (other != null && !Text.normal(texts.text(other)).equals(Text.normal(texts.text(code)))) {
                return Wording.quote(texts.text(other)) + " and " + Wording.quote(texts.text(code))
                        + " are the same number";
            }
        }
        return null;
    }
}
