package org.mescore.data.internal.read;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cell read as a number, and what it shows about the decimal mark.
 *
 * @param value for an ambiguous cell, the value if its mark is the decimal one
 */
record Numeral(double value, Evidence evidence) {
    /** What a numeral shows. 1.234 and 1,234 show only which mark they use. */
    enum Evidence {
        NONE,
        POINT,
        COMMA,
        AMBIGUOUS_POINT,
        AMBIGUOUS_COMMA
    }

    private static final int LONGEST = 400;

    private static final Pattern PLAIN = Pattern.compile("[-+]?(\\d+|\\d+([.,])\\d*|([.,])\\d+)([eE][-+]?\\d+)?");
    private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    /** Groups of three, or the Indian pairs before a last group of three, and then perhaps decimals. */
    private static final Pattern GROUPED =
            Pattern.compile("[-+]?[1-9]\\d{0,2}(?:([.,' ])\\d{3}(?:\\1\\d{3})*|(?:,\\d{2})+,\\d{3})(?:([.,])\\d+)?");

    /** The number in normalised text, or null if it holds none. */
    static @Nullable Numeral of(String cell) {
        if (cell.isEmpty() || cell.length() > LONGEST || Character.isLetter(cell.charAt(0))) {
            return cell.equalsIgnoreCase("inf") || cell.equalsIgnoreCase("infinity")
                    ? new Numeral(Double.POSITIVE_INFINITY, Evidence.NONE)
                    : null;
        }
        Numeral simple = simple(cell);
        return simple != null ? simple : general(cell);
    }

    /** Digits, perhaps with a minus and a point that cannot group thousands: most cells, without the patterns. */
    private static @Nullable Numeral simple(String cell) {
        int first = cell.charAt(0) == '-' ? 1 : 0;
        int point = cell.indexOf('.');
        int decimals = point < 0 ? 0 : cell.length() - point - 1;
        int count = cell.length() - first - (point < 0 ? 0 : 1);
        if (count == 0 || count > NumberCells.EXACT_DIGITS || (decimals == 3 && cell.charAt(first) != '0')) {
            return null;
        }
        long digits = 0;
        for (int i = first; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c >= '0' && c <= '9') {
                digits = 10 * digits + (c - '0');
            } else if (i != point) {
                return null;
            }
        }
        return new Numeral(NumberCells.exact(first, digits, decimals), point < 0 ? Evidence.NONE : Evidence.POINT);
    }

    private static @Nullable Numeral general(String cell) {
        String text = cell.replace('\u2212', '-').replace('\u2019', '\'');
        if (text.equalsIgnoreCase("-inf") || text.equalsIgnoreCase("-infinity")) {
            return new Numeral(Double.NEGATIVE_INFINITY, Evidence.NONE);
        }
        if (PLAIN.matcher(text).matches()) {
            boolean ambiguous = AMBIGUOUS.matcher(text).matches();
            Evidence evidence = text.contains(".")
                    ? (ambiguous ? Evidence.AMBIGUOUS_POINT : Evidence.POINT)
                    : text.contains(",") ? (ambiguous ? Evidence.AMBIGUOUS_COMMA : Evidence.COMMA) : Evidence.NONE;
            return new Numeral(Double.parseDouble(text.replace(',', '.')), evidence);
        }
        Matcher grouped = GROUPED.matcher(text);
        if (!grouped.matches()) {
            return null;
        }
        String between = Objects.requireNonNullElse(grouped.group(1), ",");
        String mark = grouped.group(2);
        if (between.equals(mark)) {
            return null;
        }
        Evidence evidence = ",".equals(mark) || between.equals(".")
                ? Evidence.COMMA
                : mark != null || between.equals(",") ? Evidence.POINT : Evidence.NONE;
        return new Numeral(Double.parseDouble(text.replace(between, "").replace(',', '.')), evidence);
    }

    boolean isAmbiguous() {
        return evidence == Evidence.AMBIGUOUS_POINT || evidence == Evidence.AMBIGUOUS_COMMA;
    }
}
