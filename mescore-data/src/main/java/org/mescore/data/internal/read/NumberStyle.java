package org.mescore.data.internal.read;

import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;

/**
 * What a file as a whole says about its decimal mark.
 *
 * @param given the mark that the user set, or 0
 * @param shown the one mark that the first rows use beyond doubt, or 0
 * @param separator the file's separator, or 0 in a workbook
 */
public record NumberStyle(char given, char shown, char separator) {
    public static NumberStyle of(List<Line> sample, char separator, char given) {
        Set<Numeral.Evidence> seen = EnumSet.noneOf(Numeral.Evidence.class);
        sample.stream()
                .flatMap(line -> line.cells().stream())
                .filter(cell -> cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0)
                .limit(2000)
                .map(cell -> Numeral.of(Text.normal(cell)))
                .filter(Objects::nonNull)
                .forEach(numeral -> seen.add(numeral.evidence()));
        boolean point = seen.contains(Numeral.Evidence.POINT);
        boolean comma = seen.contains(Numeral.Evidence.COMMA);
        // A workbook stores its numbers with points, whatever its text cells use.
        return new NumberStyle(given, point == comma || separator == 0 ? 0 : point ? '.' : ',', separator);
    }

    /** A workbook's stored number as a cell's text. An exponent keeps 1.234 from looking like a thousands separator. */
    public static String stored(double value) {
        String text = Wording.exact(value);
        return text.indexOf('.') > 0 && text.indexOf('.') == text.length() - 4 && text.indexOf('E') < 0
                ? text + "E0"
                : text;
    }

    /** A cell's text as a level: without that exponent. */
    public String spelling(String text) {
        return separator == 0 && text.endsWith("E0") && text.matches("-?\\d+\\.\\d{3}E0")
                ? text.substring(0, text.length() - 2)
                : text;
    }
}
