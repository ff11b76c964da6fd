package org.mescore.api;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** Names, lists, numbers and tables as mescore words them, the same in every locale. */
public final class Wording {

    /** A longer list is cut, so that a message stays readable. */
    private static final int LISTED = 12;

    /** Longer text is cut when a message quotes it. */
    private static final int QUOTED = 60;

    /** Whole numbers below this are exact in a double and short enough to print in full. */
    private static final double WHOLE = 1e15;

    /** A ratio closer to 1 than this is 1, but for the tolerance of its fit. */
    private static final double RATIO_NOISE = 1e-12;

    private Wording() {}

    /** A constant's name in lower case with hyphens. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The choice with this label, in any letter case.
     *
     * @throws InputException if there is none; the message suggests one
     */
    public static <T> T choose(String noun, String name, List<T> choices, Function<T, String> label) {
        return choices.stream()
                .filter(choice -> label.apply(choice).equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException("There is no " + noun + " " + quote(name) + "."
                        + hint(name, choices.stream().map(label).toList())));
    }

    /** A sentence, with a leading space, that offers the nearest valid name or else lists them. */
    public static String hint(String wrong, Collection<String> valid) {
        if (valid.isEmpty()) {
            return " There are none to choose from.";
        }
        String nearest = Collections.min(valid, Comparator.comparingInt(name -> distance(wrong, name)));
        if (distance(wrong, nearest) <= Math.min(wrong.length() - 1, Math.max(1, wrong.length() / 3))) {
            return " Did you mean " + quote(nearest) + "?";
        }
        return " Choose from " + either(valid.stream().map(Wording::printable).toList()) + ".";
    }

    /** Edit distance without regard to case, where swapping two neighbours is one edit. */
    private static int distance(String first, String second) {
        String a = printable(first).toLowerCase(Locale.ROOT);
        String b = printable(second).toLowerCase(Locale.ROOT);
        int[][] d = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    d[i][j] = i + j;
                    continue;
                }
                int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
                d[i][j] = Math.min(d[i - 1][j - 1] + change, 1 + Math.min(d[i - 1][j], d[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
                }
            }
        }
        return d[a.length()][b.length()];
    }

    /** Users' text in quotes, cut short and on one line. */
    public static String quote(String text) {
        return "'" + printable(text) + "'";
    }

    private static String printable(String text) {
        return plain(text.length() > QUOTED ? text.substring(0, QUOTED) + "..." : text);
    }

    /** Text without control characters, which a terminal would obey. */
    public static String plain(String text) {
        StringBuilder out = new StringBuilder();
        text.chars().forEach(c -> out.append(Character.isISOControl(c) ? ' ' : (char) c));
        return out.toString();
    }

    /** Returns "a, b or c". */
    public static String either(List<String> items) {
        return join(items, " or ");
    }

    /** Returns "a, b and c". */
    public static String all(List<String> items) {
        return join(items, " and ");
    }

    private static String join(List<String> items, String last) {
        int size = items.size();
        if (size > LISTED) {
            return String.join(", ", items.subList(0, LISTED - 2)) + last + (size - LISTED + 2) + " more";
        }
        return size < 2
                ? String.join("", items)
                : String.join(", ", items.subList(0, size - 1)) + last + items.get(size - 1);
    }

    /** Returns "1 row" or "2 rows". */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** Ascending row numbers with runs joined, such as "rows 3-6 and 9". */
    public static String rows(long[] numbers) {
        List<String> runs = new ArrayList<>();
        int next = 0;
        while (next < numbers.length && runs.size() < LISTED - 1) {
            int first = next++;
            while (next < numbers.length && numbers[next] == numbers[next - 1] + 1) {
                next++;
            }
            runs.add(numbers[first] + (next - first > 1 ? "-" + numbers[next - 1] : ""));
        }
        if (next < numbers.length) {
            runs.add((numbers.length - next) + " more");
        }
        return (numbers.length == 1 ? "row " : "rows ") + all(runs);
    }

    /** Text that reads back as the same double; a whole number has no point. */
    public static String exact(double value) {
        return value == Math.rint(value) && Math.abs(value) < WHOLE
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    /** Four significant digits; empty for NaN. */
    public static String brief(double value) {
        return rounded(value, 4);
    }

    /** So many significant digits; empty for NaN. */
    public static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "" : value > 0 ? "+inf" : "-inf";
        }
        if (value == 0) {
            return "0";
        }
        BigDecimal decimal = new BigDecimal(value).round(new MathContext(digits));
        int exponent = decimal.precision() - decimal.scale() - 1;
        if (exponent < -4 || exponent > digits + 1) {
            return decimal.movePointLeft(exponent)
                            .setScale(digits - 1, RoundingMode.HALF_EVEN)
                            .toPlainString() + "e" + exponent;
        }
        return new BigDecimal(value)
                .setScale(Math.max(0, digits - 1 - exponent), RoundingMode.HALF_UP)
                .toPlainString();
    }

    /** A p-value from its logarithm, also past the range of a double. */
    public static String pValue(double log10P) {
        if (!(log10P < -300) || Double.isInfinite(log10P)) {
            return rounded(Math.pow(10, log10P), 3);
        }
        if (log10P < -1e9) {
            return "<1e-999999999";
        }
        double exponent = Math.floor(log10P);
        return rounded(Math.pow(10, log10P - exponent), 3) + "e" + exact(exponent);
    }

    /**
     * The exponentials of an estimate and its limits, to three significant digits or as many more as tell the limits from 1 and
     * show the effect's size.
     *
     * @deprecated it serves mescore's own tables, whose layout may change
     */
    @Deprecated
    public static List<String> ratios(double estimate, double lower, double upper) {
        // The limit farther from 1 keeps two digits of its distance, and the nearer one. Between limits, an estimate
        // may round to 1.
        double[] gaps = (Double.isFinite(lower + upper)
                        ? DoubleStream.of(lower, upper)
                        : DoubleStream.of(estimate, lower, upper))
                .map(Math::abs)
                .filter(gap -> gap > RATIO_NOISE)
                .sorted()
                .toArray();
        int decimals = gaps.length == 0
                ? 2
                : (int) Math.ceil(Math.max(-Math.log10(2 * gaps[0]), -Math.log10(gaps[gaps.length - 1] / 5)));
        return DoubleStream.of(estimate, lower, upper)
                .mapToObj(log -> Double.isFinite(log) && Math.abs(log) > 690
                        ? (log > 0 ? ">1e299" : "<1e-299")
                        : rounded(
                                Math.exp(log),
                                Math.abs(log) > Math.log(10) ? 3 : Math.max(3, decimals + (log < 0 ? 0 : 1))))
                .toList();
    }

    /** A share as a percentage, such as "95%". */
    public static String percent(double share) {
        return BigDecimal.valueOf(share).movePointRight(2).stripTrailingZeros().toPlainString() + "%";
    }

    /** Rows of cells laid out in columns: the leftmost flush left, the others flush right.
     *
     * @deprecated it serves mescore's own tables, whose layout may change
     */
    @Deprecated
    public static String columns(List<List<String>> rows) {

        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int j = 0; j < row.size(); j++) {
                widths[j] = Math.max(widths[j], row.get(j).length());
            }
        }
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int j = 0; j < row.size(); j++) {
                String padding = " ".repeat(widths[j] - row.get(j).length());
                line.append(j == 0 ? plain(row.get(j)) + padding : "  " + padding + plain(row.get(j)));
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
