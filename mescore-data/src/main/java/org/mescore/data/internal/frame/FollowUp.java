package org.mescore.data.internal.frame;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Sides;

/** Refuses a survival time among its own predictors. A row's time is not known while it is at risk, and it foretells the event. */
final class FollowUp {
    private FollowUp() {}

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
