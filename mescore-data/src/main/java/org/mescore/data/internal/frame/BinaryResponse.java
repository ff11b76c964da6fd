package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.Levels;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;
import org.mescore.data.internal.read.Strays;

/** A response, or the event of a time, that has two outcomes. */
final class BinaryResponse {
    /** What to do about numbers that are not binary: as a response, and as the event of a time. */
    private static final String FAMILIES =
            " For counts or measurements, or for levels as multinomial or ordinal, use Analysis.withFamily; for successes out of trials write cbind(successes, failures), or give shares their trials as weights; quasibinomial takes any fractions.";

    private static final String EVENT_LAST =
            " The event comes last, as in Surv(time, event); for competing outcomes, name the event with Analysis.withEvent and the censoring with Analysis.withCensored.";

    /** Pairs whose second word is the event, in any letter case, and even if only one of them occurs. */
    static final List<List<String>> PAIRS = List.of(List.of("FALSE", "TRUE"), List.of("no", "yes"));

    private BinaryResponse() {}

    static Outcome of(
            Expression response, Spelling table, Evaluator evaluator, @Nullable String event, boolean survival) {
        Expression inner = Functions.isFactor(response) && !Functions.listsLevels(response)
                ? response.parts().get(0)
                : response;
        Column cells = inner instanceof Expression.Name name ? table.column(name.column()) : null;
        Optional<String> ticks = cells == null ? Optional.empty() : Events.ticks(cells, "The response");
        // A lone 1 or yes can be fitted, as a response without non-events.
        if (cells instanceof TextColumn text && !text.levels().stream().allMatch(Levels::isPlain)) {
            Events.refuse(ticks);
        }
        String chosen = event;
        if (cells instanceof TextColumn text && text.declared() != null) {
            // Labelled codes mean what plain ones do: of 0 and 1 the event is 1, and of a status of 1 and 2 it is 2.
            TextColumn factor = evaluator.factor(response);
            chosen = event != null
                    ? Factors.level(factor, Text.normal(event))
                    : factor.higherOf(0, 1)
                            .or(() -> factor.higherOf(1, 2).filter(label -> survival))
                            .orElse(null);
        }
        Outcome coded = coded(response, evaluator, chosen, survival ? EVENT_LAST : FAMILIES);
        Optional<String> doubt = chosen == null && cells instanceof TextColumn
                ? Events.check(coded.name(), coded.labels())
                : Optional.empty();
        if (doubt.isEmpty() && event == null && cells != null) {
            doubt = Events.reversed(cells.name(), coded.labels(), survival);
        }
        return new Outcome(
                coded.name(),
                List.of(),
                coded.y(),
                null,
                coded.labels(),
                false,
                Stream.concat(ticks.stream(), doubt.stream()).toList());
    }

    private static Outcome coded(Expression response, Evaluator evaluator, @Nullable String event, String advice) {
        String name = response.label();
        Column values = evaluator.variable(response);
        evaluator.requireDefined(response, values);
        if (values instanceof NumberColumn numbers
                && Arrays.stream(numbers.values()).allMatch(v -> v == 0 || v == 1)
                && (event == null || event.equals("1"))) {
            return new Outcome(name, List.of(), numbers.values(), null, List.of("0", "1"), false, List.of());
        }
        TextColumn factor = evaluator.factor(response);
        List<String> labels = labels(name, factor, values instanceof NumberColumn, event, evaluator, advice);
        int code = factor.levels().indexOf(labels.get(1));
        return new Outcome(
                name,
                List.of(),
                Arrays.stream(factor.codes())
                        .mapToDouble(c -> c == code ? 1 : 0)
                        .toArray(),
                null,
                labels,
                false,
                List.of());
    }

    private static List<String> labels(
            String name,
            TextColumn factor,
            boolean numeric,
            @Nullable String event,
            Evaluator evaluator,
            String advice) {
        List<String> levels = factor.levels();
        if (levels.size() > 2) {
            throw notBinary(name, factor, numeric, evaluator, advice);
        }
        List<String> pair = levels;
        for (List<String> known : numeric ? List.of(List.of("0", "1")) : PAIRS) {
            List<String> spelt = known.stream()
                    .map(word -> levels.stream()
                            .filter(word::equalsIgnoreCase)
                            .findFirst()
                            .orElse(word))
                    .toList();
            pair = spelt.containsAll(levels) ? spelt : pair;
        }
        if (pair.size() < 2) {
            throw new InputException("The response " + name + " is " + Wording.quote(levels.get(0))
                    + " in every row; code it as 0 or 1 to say whether that is the event.");
        }
        if (event == null) {
            return pair;
        }
        int chosen = pair.indexOf(Text.normal(event));
        if (chosen < 0) {
            throw new InputException(
                    "The response " + name + " has no level " + Wording.quote(event) + "." + Wording.hint(event, pair));
        }
        return List.of(pair.get(1 - chosen), pair.get(chosen));
    }

    /** Points at the first row that has neither of the two commonest values. */
    private static InputException notBinary(
            String name, TextColumn factor, boolean numeric, Evaluator evaluator, String advice) {
        int[] counts = new int[factor.levels().size()];
        Arrays.stream(factor.codes()).forEach(code -> counts[code]++);
        List<Integer> common = IntStream.range(0, counts.length)
                .boxed()
                .sorted(Comparator.comparingInt(code -> -counts[code]))
                .limit(2)
                .toList();
        int row = IntStream.range(0, factor.size())
                .filter(i -> !common.contains(factor.codes()[i]))
                .findFirst()
                .orElseThrow();
        return new InputException("The response " + name + " must be binary, but it has " + counts.length
                + " different values: row " + evaluator.rowNumber(row) + " has "
                + Wording.quote(factor.text(row).orElse("")) + "."
                + (numeric || advice.equals(EVENT_LAST)
                        ? advice
                        : " For more than two levels choose multinomial or ordinal with Analysis.withFamily; if that value means unknown, pass it to TableReader.withMissing."
                                + Strays.labelRows(evaluator.rowNumber(row))));
    }
}
