package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.mescore.analysis.internal.fit.Observed;

/** Walks through the follow-up of a frame's rows, and counts who is at risk in each of some groups. */
final class RiskTable {
    /** Times that differ by less than this share differ only by the rounding of arithmetic. */
    private static final double SAME = 1e-13;

    /**
     * One time at which a row enters or leaves, with a value for each group. Valid only during a visit.
     *
     * @param counts the observations that were at risk just before, and {@code weights} their weight
     * @param lasting the weight of those that have no outcome now
     */
    record Moment(
            double time, double[] counts, double[] weights, double[] events, double[] competing, double[] lasting) {}

    private record Change(double time, int row, boolean enters) {}

    private final Observed frame;
    private final List<Change> changes = new ArrayList<>();

    RiskTable(Observed frame) {
        this.frame = frame;
        List<double[]> times = frame.followUp();
        for (int i = 0; i < frame.rows(); i++) {
            if (frame.weight(i) > 0) {
                // Without start times a row is at risk at 0 too, and so enters before.
                changes.add(new Change(times.size() > 1 ? times.get(0)[i] : -1, i, true));
                changes.add(new Change(times.get(times.size() - 1)[i], i, false));
            }
        }
        changes.sort(Comparator.comparingDouble(Change::time));
    }

    /** Visits the times in order, stratum by stratum if asked. A row of the group −1 takes no part. */
    void walk(IntUnaryOperator group, int groups, boolean byStratum, Consumer<Moment> visitor) {
        changes.stream()
                .filter(change -> group.applyAsInt(change.row) >= 0)
                .collect(Collectors.groupingBy(
                        change -> byStratum ? frame.baseline(change.row) : 0, TreeMap::new, Collectors.toList()))
                .values()
                .forEach(own -> walk(own, group, groups, visitor));
    }

    private void walk(List<Change> own, IntUnaryOperator group, int groups, Consumer<Moment> visitor) {
        int[] rows = new int[groups];
        double[] counts = new double[groups];
        double[] weights = new double[groups];
        for (int from = 0, to = 0; from < own.size(); from = to) {
            double time = own.get(from).time;
            while (to < own.size() && own.get(to).time - time <= SAME * Math.abs(time)) {
                to++;
            }
            double[][] ending = new double[3][groups];
            int[] left = rows.clone();
            for (Change change : own.subList(from, to)) {
                boolean event = frame.response(change.row) > 0;
                if (!change.enters && (event || frame.competes(change.row))) {
                    ending[event ? 0 : 1][group.applyAsInt(change.row)] += frame.weight(change.row);
                    left[group.applyAsInt(change.row)]--;
                }
            }
            // Counting rows keeps the rounding of weights from leaving a trace of an empty group.
            Arrays.setAll(ending[2], k -> left[k] == 0 ? 0 : weights[k] - ending[0][k] - ending[1][k]);
            visitor.accept(new Moment(
                    frame.followUp().size() > 1 ? time : Math.max(0, time),
                    counts,
                    weights,
                    ending[0],
                    ending[1],
                    ending[2]));
            for (Change change : own.subList(from, to)) {
                int k = group.applyAsInt(change.row);
                int sign = change.enters ? 1 : -1;
                rows[k] += sign;
                counts[k] = rows[k] == 0 ? 0 : counts[k] + sign * frame.count(change.row);
                weights[k] = rows[k] == 0 ? 0 : weights[k] + sign * frame.weight(change.row);
            }
        }
    }
}
