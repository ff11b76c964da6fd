package org.mescore.data.internal.frame;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.TextColumn;

/** Reads dates as ISO 8601 and spreadsheets write them, with a year of four digits and perhaps a time. */
final class DateText {
    private static final List<String> MONTHS = List.of(
            "january february march april may june july august september october november december".split(" ", -1));

    /** Three parts of a date, and then a time and its zone. */
    private static final Pattern FORM = Pattern.compile(
            "(\\d{4}|\\d\\d?|[A-Za-z]{3,9})([-/. ]|(?=[A-Za-z]))(\\d\\d?|[A-Za-z]{3,9})(?:[-/. ]|, |(?<=[A-Za-z]))(\\d{4}|\\d\\d?)"
                    + "(?:[T ](\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?) ?(?:UTC|(Z|[-+]\\d\\d(?::?\\d\\d)?))?)?");

    private DateText() {}

    private static Optional<MatchResult> parts(String text) {
        Matcher parts = FORM.matcher(text);
        return Optional.<MatchResult>of(parts)
                .filter(found -> parts.matches()
                        && (parts.group(1).matches("\\d{4}") != (parts.group(4).length() == 4))
                        && number(parts.group(1)) > 0
                        && number(parts.group(3)) > 0);
    }

    /** A number, or that of a month whose English name starts so; else 0. */
    private static int number(String part) {
        return Character.isDigit(part.charAt(0))
                ? Integer.parseInt(part)
                : IntStream.range(0, MONTHS.size())
                                .filter(k -> MONTHS.get(k).startsWith(Text.fold(part)))
                                .findFirst()
                                .orElse(-1)
                        + 1;
    }

    static boolean hasForm(String text) {
        return parts(text).isPresent();
    }

    /** Whether the day and the month could be either way round, as in 01/02/2024. With dots the day leads. */
    private static boolean isOpen(MatchResult parts) {
        return parts.group(4).length() == 4
                && !parts.group(2).equals(".")
                && (parts.group(1) + parts.group(3)).chars().allMatch(Character::isDigit);
    }

    /** Whether the day leads in those of a column's dates that leave it open, if it has any. Some day past the 12th must settle that. */
    static Optional<Boolean> dayFirst(TextColumn column) {
        List<MatchResult> open = column.levels().stream()
                .flatMap(text -> parts(text).stream())
                .filter(DateText::isOpen)
                .toList();
        boolean leads = open.stream().anyMatch(parts -> number(parts.group(1)) > MONTHS.size());
        if (!open.isEmpty() && leads == open.stream().anyMatch(parts -> number(parts.group(3)) > MONTHS.size())) {
            throw new InputException("Column " + Wording.quote(column.name()) + " has dates such as "
                    + Wording.quote(open.get(0).group())
                    + ", and does not show whether the day or the month leads. Write them as 2020-01-31.");
        }
        return Optional.of(leads).filter(settled -> !open.isEmpty());
    }

    /** The seconds since the start of 1970, in UTC if the text names a zone; NaN for a text that is no date, or that stays open. */
    static double seconds(String text, Optional<Boolean> dayFirst) {
        MatchResult parts =
                parts(text).filter(own -> dayFirst.isPresent() || !isOpen(own)).orElse(null);
        if (parts == null) {
            return Double.NaN;
        }
        int first = number(parts.group(1));
        int second = number(parts.group(3));
        int third = number(parts.group(4));
        boolean monthFirst = isOpen(parts) ? !dayFirst.orElseThrow() : Character.isLetter(text.charAt(0));
        String time = parts.group(5) == null ? "00:00" : parts.group(5);
        try {
            return (parts.group(4).length() < 4
                                    ? LocalDate.of(first, second, third)
                                    : monthFirst
                                            ? LocalDate.of(third, first, second)
                                            : LocalDate.of(third, second, first))
                            .atStartOfDay()
                            .toEpochSecond(parts.group(6) == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group(6)))
                    + LocalTime.parse(time.indexOf(':') == 1 ? "0" + time : time)
                                    .toNanoOfDay()
                            / 1e9;
        } catch (DateTimeException noSuchDay) {
            return Double.NaN;
        }
    }
}
