package org.mescore.data.internal.read;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.BitSet;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;

/** Parses one column's cells as numbers. A cell such as 1,234 waits until the column or the file shows what it means. */
public final class NumberCells {
    /** So many texts are remembered; the rows of all of them may turn out to be totals, and be left out. */
    private static final int MAX_STRAYS = 10_000;

    /** A whole number of this many digits, and ten to such a power, are exact in a double. */
    static final int EXACT_DIGITS = 15;

    private static final double[] POWERS =
            DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS + 1).toArray();

    private final String name;
    private final NumberStyle style;
    private final MissingCodes missing;
    private final BitSet ambiguousPoints = new BitSet();
    private final BitSet ambiguousCommas = new BitSet();
    /** The first cell of each kind of evidence, as "row 3 has '1,5'". */
    private final @Nullable String[] examples = new String[Numeral.Evidence.values().length];

    private boolean largeWholeNumbers;
    /** The decimal mark that the column has shown; until then a digit, which no mark equals. */
    private char mark = '0';

    /** The cells that are no numbers, by their indices. */
    private final TreeMap<Integer, String> strays = new TreeMap<>();

    public NumberCells(String name, NumberStyle style, MissingCodes missing) {
        this.name = name;
        this.style = style;
        this.missing = missing;
    }

    public static boolean isNumber(String text) {
        return Numeral.of(text) != null;
    }

    /** The value of a numeral in which a lone mark before three digits is a decimal point; else NaN. */
    public static double plainValue(String text) {
        Numeral numeral = Numeral.of(text);
        return numeral == null || (numeral.isAmbiguous() && text.contains(",")) ? Double.NaN : numeral.value();
    }

    /** The cell's value; NaN if it is missing or faulty. It is row {@code base + index + 1} of the file. */
    public double parse(char[] chars, int start, int end, long base, int index) {
        double quick = missing.needsText() ? Double.NaN : quick(chars, start, end);
        if (!Double.isNaN(quick) || start == end) {
            return quick;
        }
        String text = Text.normal(new String(chars, start, end - start));
        if (missing.isMissing(text)) {
            return Double.NaN;
        }
        Numeral numeral = Numeral.of(text);
        if (numeral == null) {
            strays.put(strays.size() < MAX_STRAYS ? index : Integer.MAX_VALUE, text);
            return Double.NaN;
        }
        Numeral.Evidence evidence = numeral.evidence();
        if (!has(evidence)) {
            examples[evidence.ordinal()] = "row " + (base + index + 1) + " has " + Wording.quote(text);
            mark = has(Numeral.Evidence.POINT) ? '.' : has(Numeral.Evidence.COMMA) ? ',' : mark;
        }
        largeWholeNumbers |= evidence == Numeral.Evidence.NONE
                && Math.abs(numeral.value()) >= 100
                && !missing.isCode(numeral.value());
        if (evidence == Numeral.Evidence.AMBIGUOUS_POINT) {
            ambiguousPoints.set(index);
        } else if (evidence == Numeral.Evidence.AMBIGUOUS_COMMA) {
            ambiguousCommas.set(index);
        }
        return numeral.value();
    }

    /** A plain numeral that can teach nothing new about the decimal mark; NaN for any other cell. */
    private double quick(char[] chars, int start, int end) {
        if (start == end) {
            return Double.NaN;
        }
        // Signs fall at random, so they are taken in by arithmetic rather than by a branch.
        int negative = ((chars[start] ^ '-') - 1) >>> 31;
        long digits = 0;
        int point = -1;
        for (int at = start + negative; at < end; at++) {
            char c = chars[at];
            if ((char) (c - '0') <= 9) {
                digits = 10 * digits + (c - '0');
            } else if (c == mark && point < 0) {
                point = at;
            } else {
                return mark == '.' && (c == 'e' || c == 'E') ? general(chars, start, end) : Double.NaN;
            }
        }
        int count = end - start - negative - (point < 0 ? 0 : 1);
        int decimals = point < 0 ? -1 : end - point - 1;
        if (count == 0 || count > EXACT_DIGITS) {
            return count > 0 && mark == '.' ? general(chars, start, end) : Double.NaN;
        }
        if (!largeWholeNumbers && decimals < 0 && digits >= 100) {
            largeWholeNumbers = !missing.isCode(exact(negative, digits, 0));
        }
        return exact(negative, digits, Math.max(0, decimals));
    }

    /** Both numbers are exact in a double, so their quotient is correctly rounded. {@code negative} is 1 or 0. */
    static double exact(int negative, long digits, int decimals) {
        return (1 - 2 * negative) * (digits / POWERS[decimals]);
    }

    private static double general(char[] chars, int start, int end) {
        try {
            // Java's own syntax would also take a final d or f.
            return Character.isDigit(chars[end - 1])
                    ? JavaDoubleParser.parseDouble(chars, start, end - start)
                    : Double.NaN;
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    private boolean has(Numeral.Evidence evidence) {
        return examples[evidence.ordinal()] != null;
    }

    private String example(Numeral.Evidence evidence) {
        return String.valueOf(examples[evidence.ordinal()]);
    }

    /** Whether this cell has its final value: it is no text, and does not depend on the decimal mark. */
    public boolean isSettled(int index) {
        return !ambiguousPoints.get(index) && !ambiguousCommas.get(index) && !strays.containsKey(index);
    }

    /** Why the column cannot be read if it has a text outside the rows that are left out; else null. */
    public @Nullable String stray(BitSet leftOut, long base) {
        return strays.entrySet().stream()
                .filter(cell -> !leftOut.get(cell.getKey()))
                .findFirst()
                .map(cell -> cell.getKey() == Integer.MAX_VALUE
                        ? "Column " + Wording.quote(name) + " looks numeric, but has many texts such as "
                                + Wording.quote(cell.getValue()) + "."
                        : Strays.explain(
                                name,
                                base
                                        + cell.getKey()
                                        + 1
                                        - leftOut.get(0, cell.getKey()).cardinality(),
                                cell.getValue(),
                                false))
                .orElse(null);
    }

    /** Forgets the cells, and keeps what they showed of the decimal mark. */
    public void clear() {
        strays.clear();
        ambiguousPoints.clear();
        ambiguousCommas.clear();
    }

    /** Gives the ambiguous cells their values, and returns why the column cannot be read, or null. */
    public @Nullable String settle(double[] values) {
        boolean point = has(Numeral.Evidence.POINT);
        boolean comma = has(Numeral.Evidence.COMMA);
        String column = "In column " + Wording.quote(name) + ", ";

        if (point && comma) {
            return column + example(Numeral.Evidence.POINT) + " but " + example(Numeral.Evidence.COMMA)
                    + "; use one decimal mark throughout.";
        }
        if (style.separator() != 0 && ((point && style.given() == ',') || (comma && style.given() == '.'))) {
            return column + example(point ? Numeral.Evidence.POINT : Numeral.Evidence.COMMA)
                    + ", which does not fit TableReader.withDecimalMark " + style.given() + ".";
        }
        if (ambiguousPoints.isEmpty() && ambiguousCommas.isEmpty()) {
            return null;
        }
        char decimal = style.given() != 0 ? style.given() : point ? '.' : comma ? ',' : style.shown();
        // Points are decimal by default, except where thousands are as likely: beside semicolons, or beside 987.
        if (decimal == 0
                && ambiguousCommas.isEmpty()
                && (style.separator() == ',' || (style.separator() != ';' && !largeWholeNumbers))) {
            decimal = '.';
        }
        if (decimal == 0) {
            return column
                    + example(
                            ambiguousCommas.isEmpty()
                                    ? Numeral.Evidence.AMBIGUOUS_POINT
                                    : Numeral.Evidence.AMBIGUOUS_COMMA)
                    + ", which could hold decimals or thousands; name the decimal mark with TableReader.withDecimalMark.";
        }
        (decimal == '.' ? ambiguousCommas : ambiguousPoints)
                .stream().forEach(i -> values[i] = Math.rint(values[i] * 1000));
        return null;
    }
}
