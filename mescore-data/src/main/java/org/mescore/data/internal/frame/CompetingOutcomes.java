package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.model.ModelData;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;

/** The outcome of a time that may end in the event, in a competing outcome, or in censoring. */
final class CompetingOutcomes {
    /** A column with more values than this is a measurement, and no list of outcomes. */
    private static final int MOST = 20;

    private CompetingOutcomes() {}

    /** {@code censored} is empty if no row is. */
    static Outcome of(
            Expression outcome, Spelling table, Evaluator evaluator, @Nullable String event, String censored) {
        evaluator.requireDefined(outcome, evaluator.variable(outcome));
        TextColumn factor = evaluator.factor(outcome);
        String name = Wording.plain(outcome.label());
        if (factor.levels().size() > MOST) {
            throw new InputException(
                    "The outcome " + name + " has " + factor.levels().size() + " different values, more than " + MOST
                            + ". It comes last, as in Surv(time, outcome).");
        }
        String none = Factors.level(factor, Text.normal(censored));
        // The rows that were chosen may all have an outcome, though others are censored.
        if (!none.isEmpty() && !factor.levels().contains(none) && !isInTable(outcome, table, none)) {
            throw new InputException("No row of " + name + " is " + Wording.quote(censored) + "."
                    + Wording.hint(censored, factor.levels())
                    + " If no row is censored, give Analysis.withCensored an empty text.");
        }
        List<String> outcomes =
                factor.levels().stream().filter(level -> !level.equals(none)).toList();
        if (outcomes.isEmpty()) {
            throw new InputException("The outcome " + name + " has no events: every row is censored.");
        }
        String chosen = event == null ? outcomes.get(0) : Factors.level(factor, Text.normal(event));
        if (event == null ? outcomes.size() > 1 : !outcomes.contains(chosen)) {
            throw new InputException((event == null
                            ? "The outcome " + name + " has several kinds of event"
                            : chosen.equals(none)
                                    ? Wording.quote(event) + " cannot be both the event and the censoring"
                                    : "No row of " + name + " has the event " + Wording.quote(event))
                    + "; name "
                    + Wording.either(outcomes.stream().map(Wording::quote).toList()) + " with Analysis.withEvent.");
        }
        List<String> others =
                outcomes.stream().filter(level -> !level.equals(chosen)).toList();
        int[] places = factor.levels().stream().mapToInt(others::indexOf).toArray();
        int code = factor.levels().indexOf(chosen);
        return new Outcome(
                name,
                List.of(),
                Arrays.stream(factor.codes())
                        .mapToDouble(own -> own == code ? 1 : 0)
                        .toArray(),
                null,
                List.of(none, chosen),
                false,
                List.of(),
                List.of(),
                new ModelData.Factor(
                        name,
                        Arrays.stream(factor.codes()).map(own -> places[own]).toArray(),
                        others));
    }

    private static boolean isInTable(Expression outcome, Spelling table, String level) {
        return outcome.columns()
                .map(table::column)
                .anyMatch(column -> IntStream.range(0, column.size())
                        .anyMatch(i -> column.text(i).filter(level::equals).isPresent()));
    }

    /** A warning if an event such as {@code status == 2} leaves several values of its column as censored. */
    static Optional<String> takenAsCensored(Expression event, Evaluator evaluator, Outcome coded) {
        List<String> columns = event.columns().distinct().toList();
        if (coded.competing() != null || event instanceof Expression.Name || columns.size() != 1) {
            return Optional.empty();
        }
        TextColumn factor = evaluator.factor(new Expression.Name(columns.get(0)));
        List<String> left = IntStream.range(0, factor.size())
                .filter(i -> coded.y()[i] == 0)
                .map(i -> factor.codes()[i])
                .distinct()
                .sorted()
                .mapToObj(code -> Wording.quote(factor.levels().get(code)))
                .toList();
        return left.size() < 2 || factor.levels().size() > MOST
                ? Optional.empty()
                : Optional.of(
                        "Rows whose " + Text.name(columns.get(0)) + " is " + Wording.either(left)
                                + " all count as censored. If one of these competes with the event, as death does with relapse, the hazard ratios are cause-specific and predicted survival overstates the risk."
                                + " For competing risks, give the column itself as the outcome, with Analysis.withEvent and Analysis.withCensored.");
    }
}
