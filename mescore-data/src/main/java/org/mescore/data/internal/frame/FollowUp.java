package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.basis.Learnt;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Sides;

/** The times of a survival response. */
final class FollowUp {
    /** Times that differ by less than this share differ only by the rounding of arithmetic. */
    private static final double SAME = 1e-13;

    private FollowUp() {}

    /** The start times if there are any, and the stop times. Two dates become days of the calendar. */
    static List<double[]> times(Expression response, Evaluator evaluator, List<String> warnings) {
        List<Expression> parts = response.parts().subList(0, response.parts().size() - 1);
        long dates = parts.stream().filter(evaluator.dates()::isDate).count();
        if (dates == 1) {
            throw new InputException(
                    Wording.plain(response.label())
                            + " has one date, which is no length of follow-up. Subtract the date of entry, as in Surv(exit - entry, event), or give both as Surv(entry, exit, event).");
        }
        if (dates == 0) {
            return parts.stream().map(part -> Outcome.defined(part, evaluator)).toList();
        }
        warnings.add(
                "Time is that of the calendar, in days since 1970-01-01, so each event is compared with the rows at risk on its date. For the time since entry, write Surv("
                        + Wording.plain(
                                parts.get(1).label() + " - " + parts.get(0).label() + ", "
                                        + response.parts().get(2).label())
                        + ").");
        return parts.stream().map(evaluator.dates()::days).toList();
    }

    /** Some rows of a table, less those that stop when they start. */
    static int[] atRisk(Sides sides, Spelling table, int[] rows, List<String> warnings) {
        if (!sides.isSurvival() || sides.response().parts().size() < 3) {
            return rows;
        }
        List<double[]> times = times(sides.response(), new Evaluator(table, rows, Learnt.afresh()), new ArrayList<>());
        IntPredicate idle = i -> Math.abs(times.get(1)[i] - times.get(0)[i]) <= SAME * Math.abs(times.get(1)[i]);
        long[] dropped = IntStream.range(0, rows.length)
                .filter(idle)
                .mapToLong(i -> table.rowNumber(rows[i]))
                .toArray();
        if (dropped.length == rows.length) {
            throw new InputException("No row has any time at risk: in "
                    + Wording.plain(sides.response().label()) + " each stops when it starts.");
        }
        if (dropped.length > 0) {
            warnings.add("Dropped " + Wording.count(dropped.length, "row") + " of " + rows.length
                    + " with no time at risk, since the stop time is the start: " + Wording.rows(dropped)
                    + ". If such a row has an event, that is lost; move its stop time a little later to keep it.");
        }
        return IntStream.range(0, rows.length)
                .filter(idle.negate())
                .map(i -> rows[i])
                .toArray();
    }

    /** Refuses a survival time among its own predictors. A row's time is not known while it is at risk, and it foretells the event. */
    static void check(Sides sides, List<String> inputs, Outcome outcome, @Nullable TextColumn strata) {
        if (!sides.isSurvival()) {
            return;
        }
        Expression response = sides.response();
        Expression stop = response.parts().get(response.parts().size() - 2);
        List<String> columns = stop.columns().distinct().toList();
        if (columns.isEmpty() || !inputs.containsAll(columns) || isSplitAtEveryEvent(outcome, strata)) {
            return;
        }
        throw new InputException(
                "The follow-up time " + Wording.plain(stop.label())
                        + " cannot also be a predictor: it is not known until the follow-up ends, so any term that holds it seems to predict the event."
                        + " For an effect that changes with time, split the follow-up into Surv(start, stop, event) and use start.");
    }

    /** If no event falls inside another row's interval, the rows at risk all share their stop time, which is then just the time. */
    private static boolean isSplitAtEveryEvent(Outcome outcome, @Nullable TextColumn strata) {
        if (outcome.leading().size() < 2) {
            return false;
        }
        double[] start = outcome.leading().get(0);
        double[] stop = outcome.leading().get(1);
        IntUnaryOperator stratum = i -> strata == null ? 0 : strata.codes()[i];
        Map<Integer, TreeSet<Double>> events = new HashMap<>();
        IntStream.range(0, stop.length)
                .filter(i -> outcome.y()[i] > 0)
                .forEach(i -> events.computeIfAbsent(stratum.applyAsInt(i), key -> new TreeSet<>())
                        .add(stop[i]));
        return IntStream.range(0, stop.length).allMatch(i -> {
            Double next =
                    events.getOrDefault(stratum.applyAsInt(i), new TreeSet<>()).higher(start[i]);
            return next == null || next >= stop[i];
        });
    }
}
