package org.mescore.data.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Names, levels and numbers as tables and R's formulas spell them. */
public final class Text {
    /** Levels are ordered by code point, the same in every locale. */
    public static final Comparator<String> ORDER =
            (a, b) -> Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray());

    private static final Set<String> RESERVED = Set.of(
            "if",
            "else",
            "repeat",
            "while",
            "function",
            "for",
            "in",
            "next",
            "break",
            "TRUE",
            "FALSE",
            "NULL",
            "Inf",
            "NaN",
            "NA");

    private Text() {}

    /** Whether a character shows as nothing or as a space: no-break and zero-width spaces and stray marks included. */
    public static boolean isBlank(char c) {
        return c <= ' '
                || (c >= 0xA0
                        && (Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF || c == 0x200E || c == 0x200F));
    }

    /** Text with accents composed, nothing blank at its ends, and each blank run inside it one plain space. */
    public static String normal(String text) {
        StringBuilder out = new StringBuilder(text.length());
        boolean gap = false;
        boolean ascii = true;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (isBlank(c)) {
                gap = !out.isEmpty();
            } else {
                out.append(gap ? " " : "").append(c);
                gap = false;
                ascii &= c < 0x80;
            }
        }
        return ascii ? out.toString() : Normalizer.normalize(out, Normalizer.Form.NFC);
    }

    public static String fold(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    /** Whether a character may be part of a name without back-quotes. */
    public static boolean isNamePart(int c) {
        int type = Character.getType(c);
        return Character.isLetterOrDigit(c)
                || c == '.'
                || c == '_'
                || type == Character.NON_SPACING_MARK
                || type == Character.COMBINING_SPACING_MARK;
    }

    /** A column's name as it stands in a formula or a term: in back-quotes unless R would take it without. */
    public static String name(String column) {
        boolean plain = !column.isEmpty()
                && column.codePoints().allMatch(Text::isNamePart)
                && !RESERVED.contains(column)
                && (Character.isLetter(column.codePointAt(0))
                        || (column.length() > 1 && column.charAt(0) == '.' && !Character.isDigit(column.charAt(1))));
        return plain ? column : "`" + column.replace("\\", "\\\\").replace("`", "\\`") + "`";
    }

    /** A number as R prints it in a name: 15 significant digits, with an exponent only where that is shorter. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return value > 0 ? "Inf" : value < 0 ? "-Inf" : "NaN";
        }
        BigDecimal decimal = new BigDecimal(value).round(new MathContext(15)).stripTrailingZeros();
        String scientific = scientific(decimal);
        String plain = decimal.toPlainString();
        return plain.length() <= scientific.length() ? plain : scientific;
    }

    /** The one name that differs from this only in letter case, if there is just one. */
    public static Optional<String> alike(String name, Collection<String> names) {
        List<String> alike =
                names.stream().filter(other -> fold(other).equals(fold(name))).toList();
        return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
    }

    /** A number with an exponent of at least two digits, as C prints it. */
    public static String scientific(BigDecimal decimal) {
        int exponent = decimal.precision() - decimal.scale() - 1;
        return decimal.movePointLeft(exponent).toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
    }
}
