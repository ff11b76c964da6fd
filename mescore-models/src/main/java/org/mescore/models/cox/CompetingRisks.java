package org.mescore.models.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelData;
import org.mescore.models.internal.sets.Members;

/**
 * The outcomes that compete with a Cox model's event.
 *
 * @param uncensored for Fine and Gray's (1999) model, each row's G(t−): the chance, by Kaplan and Meier within its stratum, of
 *     being uncensored just before its time. Null for the cause-specific model
 */
record CompetingRisks(ModelData data, ModelData.Factor outcomes, double @Nullable [] uncensored) {
    /** {@code order} has the rows with weight by stratum, and latest exit first. */
    static CompetingRisks of(ModelData data, Description.Competing kind, Times times, int[] order, double[] copies) {
        ModelData.Factor outcomes = data.competing()
                .orElseThrow(() -> new InputException(
                        "Competing risks need the outcome that means censoring; name it with Analysis.withCensored."));
        double[] status = data.response().get(data.response().size() - 1);
        if (outcomes.codes().length != status.length) {
            throw new InputException("The competing outcomes have " + outcomes.codes().length + " values, for "
                    + status.length + " rows.");
        }
        data.require(
                "A competing outcome",
                IntStream.range(0, status.length)
                        .mapToDouble(i -> status[i] > 0 && outcomes.codes()[i] >= 0 ? Double.NaN : outcomes.codes()[i])
                        .toArray(),
                "must be −1 or an index into their labels, and −1 beside an event",
                code -> code >= -1 && code < outcomes.labels().size());
        if (kind == Description.Competing.CAUSE) {
            return new CompetingRisks(data, outcomes, null);
        }
        if (data.response().size() > 2) {
            throw new InputException(
                    "Fine and Gray's model follows every row from time 0, so it takes no start times. The cause-specific model does; choose cause with Analysis.withHazard.");
        }
        int[] strata = data.strata().orElseGet(() -> new int[status.length]);
        double[] uncensored = new double[status.length];
        for (int from = 0, to = 0; from < order.length; from = to) {
            while (to < order.length && strata[order[to]] == strata[order[from]]) {
                to++;
            }
            fill(
                    uncensored,
                    Arrays.copyOfRange(order, from, to),
                    times.exit(),
                    copies,
                    i -> status[i] == 0 && outcomes.codes()[i] < 0);
        }
        return new CompetingRisks(data, outcomes, uncensored);
    }

    /** One stratum's curve. At a tied time, outcomes come before censoring; the model without terms then gives Aalen and Johansen's curve. */
    private static void fill(double[] uncensored, int[] rows, int[] exit, double[] copies, IntPredicate isCensored) {
        double[] staying = Dense.filled(rows.length, 1);
        double later = 0;
        for (int k = 0; k < rows.length; ) {
            double all = 0;
            double censored = 0;
            for (int time = exit[rows[k]]; k < rows.length && exit[rows[k]] == time; k++) {
                all += copies[rows[k]];
                censored += isCensored.test(rows[k]) ? copies[rows[k]] : 0;
            }
            staying[k - 1] = censored == 0 ? 1 : later / (later + censored);
            later += all;
        }
        double before = 1;
        double after = 1;
        for (int k = rows.length - 1; k >= 0; k--) {
            before = k == rows.length - 1 || exit[rows[k]] != exit[rows[k + 1]] ? after : before;
            after *= staying[k];
            uncensored[rows[k]] = before;
        }
    }

    boolean competes(int row) {
        return outcomes.codes()[row] >= 0;
    }

    /** The weight of the rows that end in each competing outcome, for those that have any. */
    Map<String, Double> counts(Members members) {
        double[] counts = new double[outcomes.labels().size()];
        IntStream.range(0, members.size())
                .filter(i -> competes(members.source()[i]))
                .forEach(i -> counts[outcomes.codes()[members.source()[i]]] += members.copies()[i]);
        Map<String, Double> named = new LinkedHashMap<>();
        IntStream.range(0, counts.length)
                .filter(k -> counts[k] > 0)
                .forEach(k -> named.put(outcomes.labels().get(k), counts[k]));
        return named;
    }

    /** The same rows with a competing outcome as the event. */
    ModelData withEvent(String outcome) {
        int code = outcomes.labels().indexOf(outcome);
        List<double[]> response = new ArrayList<>(data.response());
        response.set(
                response.size() - 1,
                Arrays.stream(outcomes.codes())
                        .mapToDouble(own -> own == code ? 1 : 0)
                        .toArray());
        return data.withResponse(data.responseName(), response);
    }
}
