package org.mescore.analysis.internal.compare;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;

/** Draws samples of a frame's rows, and splits them into folds.
 */
record Folds(Observed frame, Plan plan) {
    /**
     * One fit: it leaves out {@code test} and predicts it.
     *
     * @param twins further rows that are identical to the one row left out, and so share its fit and prediction
     */
    record Fold(int[] test, int twins) {}

    boolean keepsSets() {
        return frame.keepsSets();
    }

    String setName() {
        return frame.outermostGroup().isPresent() ? "group" : "set";
    }

    private boolean isEvent(int i) {
        return frame.response(i) > 0;
    }

    /** Ascending indices of a random sample. */
    int[] sample(int size, Random random) {
        Studies.require(
                !keepsSets(), "A subsample of rows would break up the " + setName() + "s; cross-validate instead.");
        Studies.require(
                size <= frame.rows(),
                "A subsample of " + size + " rows is more than the " + frame.rows() + " complete rows.");
        if (Double.isNaN(plan.eventRate())) {
            return draw(IntStream.range(0, frame.rows()), size, random).sorted().toArray();
        }
        Studies.require(!frame.labels().isEmpty(), "An event rate needs a binary response.");
        int events = (int) Math.round(size * plan.eventRate());
        long present = IntStream.range(0, frame.rows()).filter(this::isEvent).count();
        Studies.require(
                events <= present && size - events <= frame.rows() - present,
                "A subsample of " + size + " rows at this event rate needs " + events + " events and " + (size - events)
                        + " others, but the data has " + present + " and " + (frame.rows() - present) + ".");
        int[] chosen = draw(IntStream.range(0, frame.rows()).filter(this::isEvent), events, random)
                .toArray();
        return IntStream.concat(
                        Arrays.stream(chosen),
                        draw(IntStream.range(0, frame.rows()).filter(i -> !isEvent(i)), size - events, random))
                .sorted()
                .toArray();
    }

    private static IntStream draw(IntStream from, int count, Random random) {
        int[] pool = from.toArray();
        for (int k = 0; k < count; k++) {
            int other = k + random.nextInt(pool.length - k);
            int moved = pool[k];
            pool[k] = pool[other];
            pool[other] = moved;
        }
        return Arrays.stream(pool, 0, count);
    }

    private List<Fold> splitSets(int[] sample, Random random) {
        int[] sets = Arrays.stream(sample).map(frame::stratum).distinct().toArray();
        int count = plan.folds() == Plan.LEAVE_ONE_OUT ? sets.length : plan.folds();
        Studies.require(
                sets.length >= Math.max(2, count),
                Wording.count(sets.length, setName()) + " cannot make " + Math.max(2, count) + " folds.");
        int[] order = plan.folds() == Plan.LEAVE_ONE_OUT
                ? sets
                : draw(Arrays.stream(sets), sets.length, random).toArray();
        Map<Integer, Integer> places =
                IntStream.range(0, order.length).boxed().collect(Collectors.toMap(at -> order[at], at -> at % count));
        return Arrays.stream(sample)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> places.getOrDefault(frame.stratum(i), 0), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(rows -> new Fold(rows.stream().mapToInt(Integer::intValue).toArray(), 0))
                .toList();
    }

    List<Fold> split(int[] sample, Random random) {
        if (keepsSets()) {
            return splitSets(sample, random);
        }
        Studies.require(
                sample.length >= Math.max(2, plan.folds()),
                sample.length + " rows are too few for " + Math.max(2, plan.folds()) + " folds.");
        if (plan.folds() == Plan.LEAVE_ONE_OUT) {
            Map<List<Double>, Fold> distinct = new LinkedHashMap<>();
            for (int i : sample) {
                List<Double> key = Arrays.stream(Dense.join(
                                frame.row(i),
                                frame.response(i),
                                frame.trials(i),
                                frame.weight(i),
                                frame.offset(i),
                                frame.times().isEmpty() ? 0 : i))
                        .boxed()
                        .toList();
                distinct.merge(key, new Fold(new int[] {i}, 0), (first, twin) -> new Fold(first.test, first.twins + 1));
            }
            return List.copyOf(distinct.values());
        }
        // Dealing out the shuffled rows, events first, gives each fold its share of them.
        int[] order = draw(Arrays.stream(sample), sample.length, random)
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> !frame.levels().isEmpty() ? frame.response(i) : isEvent(i) ? 0 : 1))
                .mapToInt(Integer::intValue)
                .toArray();
        return IntStream.range(0, plan.folds())
                .mapToObj(k -> new Fold(
                        IntStream.range(0, order.length)
                                .filter(at -> at % plan.folds() == k)
                                .map(at -> order[at])
                                .sorted()
                                .toArray(),
                        0))
                .toList();
    }
}
