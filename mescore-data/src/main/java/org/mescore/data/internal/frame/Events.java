package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;

/** Says when the event of a binary response may not be the one that its user means. */
final class Events {
    private static final Set<String> PRESENT = words(
            "yes y true t ja oui si sí sim da tak case cases checked event dead died death deceased sick ill disease diseased "
                    + "cancer malignant positive pos present infected affected exposed abnormal relapse relapsed success pass passed 1");
    private static final Set<String> ABSENT = words(
            "no n false f nein non nee nej não nie control controls ctrl unchecked censored alive healthy normal benign "
                    + "negative neg absent none unaffected 0");

    /** Labels that deny an event, besides the words above. */
    private static final Pattern DENIAL = Pattern.compile("(no|not|non|never)[ _-].*|(censor|alive|living|control).*");

    /** Names of columns that mark the rows without an event, and the further ones that do so for a survival time. */
    private static final Pattern MARKS_OTHERS = Pattern.compile(
            "(.*[ ._-]|is)?(cnsr|cens|censor|censored|censoring|alive)([ ._-].*|\\d*)|(is[ ._-]?)?(control|ctrl)");

    private static final Pattern MARKS_SURVIVORS =
            Pattern.compile("(is[ ._-]?)?(survived|survivor|living)|(no|not)[ ._-].*|.*[ ._-]free");

    private Events() {}

    private static Set<String> words(String list) {
        return Set.of(list.split(" ", -1));
    }

    /** A warning unless the words themselves show that the later of two labels is the event. */
    static Optional<String> check(String response, List<String> labels) {
        String other = Text.fold(labels.get(0));
        String event = Text.fold(labels.get(1));
        boolean expected = (PRESENT.contains(event) && !PRESENT.contains(other))
                || (ABSENT.contains(other) && other.length() > 1 && !ABSENT.contains(event))
                || other.matches("(no|not|non)[ _-]?" + Pattern.quote(event));
        return expected
                ? Optional.empty()
                : Optional.of("The event of " + response + " is " + Wording.quote(labels.get(1))
                        + ", only because it sorts after " + Wording.quote(labels.get(0))
                        + ". If you mean the other, every sign is reversed; say which with Analysis.withEvent.");
    }

    /** A warning if the label of the event, or the name of a column that marks it, reads as the event's absence. */
    static Optional<String> reversed(String column, List<String> labels, boolean survival) {
        String event = Text.fold(labels.get(1));
        String name = Text.fold(column);
        boolean marked = Set.of("1", "2", "yes", "y", "true").contains(event)
                && (MARKS_OTHERS.matcher(name).matches()
                        || (survival && MARKS_SURVIVORS.matcher(name).matches()));
        boolean denied = denies(event) && !denies(Text.fold(labels.get(0)));
        return Optional.of("The event is " + Wording.quote(labels.get(1)) + " of " + Text.name(column) + ", but "
                        + (marked ? "that name" : "that label") + " reads as no event. If you mean "
                        + Wording.quote(labels.get(0)) + ", "
                        + (survival ? "this fit is wrong" : "every sign is reversed")
                        + "; say which with Analysis.withEvent.")
                .filter(sentence -> marked || denied);
    }

    private static boolean denies(String label) {
        return (ABSENT.contains(label) && label.length() > 1)
                || DENIAL.matcher(label).matches();
    }

    /** What to say of a column that is a tick or nothing, whose unticked rows would be dropped; empty for any other. */
    static Optional<String> ticks(Column column, String what) {
        int first = IntStream.range(0, column.size())
                .filter(i -> !column.isMissing(i))
                .findFirst()
                .orElse(-1);
        boolean alike = first >= 0
                && (column instanceof TextColumn text
                        ? text.levels().size() == 1
                        : column instanceof NumberColumn numbers
                                && Arrays.stream(numbers.values())
                                        .allMatch(v -> Double.isNaN(v) || v == numbers.values()[first]));
        long blank = alike
                ? IntStream.range(0, column.size()).filter(column::isMissing).count()
                : 0;
        return blank == 0
                ? Optional.empty()
                : Optional.of(
                        what + " " + Text.name(column.name()) + " is "
                                + Wording.quote(column.text(first).orElse("")) + " in "
                                + Wording.count(column.size() - blank, "row") + " and blank in " + blank
                                + ", and a blank is read as missing. If it means no, fill those cells in, or code the column as 1 and 0.");
    }

    static void refuse(Optional<String> fault) {
        if (fault.isPresent()) {
            throw new InputException(fault.get());
        }
    }
}
