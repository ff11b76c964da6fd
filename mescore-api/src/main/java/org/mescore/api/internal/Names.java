package org.mescore.api.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.mescore.api.InputException;

/** Names and lists as messages word them. */
public final class Names {
    /** A longer list is cut, so that a message stays readable. */
    private static final int LISTED = 12;

    /** Longer text is cut when a message quotes it. */
    private static final int QUOTED = 60;

    private Names() {}

    /** A constant's name in lower case with hyphens. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The choice with this label, or a refusal that suggests one. */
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
        if (distance(wrong, nearest) <= Math.max(1, wrong.length() / 3)) {
            return " Did you mean " + quote(nearest) + "?";
        }
        return " Choose from " + either(valid.stream().map(Names::printable).toList()) + ".";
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
}
