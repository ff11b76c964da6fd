package org.mescore.analysis.internal.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.core.kit.Dense;

/**
 * The pairs of an event and an observation that outlasts it in its stratum, and those in which the event has the higher guess, ties counting
 * half. Without times, every non-event outlasts every event. Each row's own pairs give the variance (DeLong, DeLong and Clarke-Pearson 1988).
 */
final class Concordance {
    private enum Turn {
        /** Non-events join those at risk, or rows leave at their start. */
        MOVE,
        COUNT,
        /** Events join after they have been counted, so that tied ones make no pairs. */
        JOIN
    }

    /** A change of the rows at risk, or a count of an event's pairs, at one time. */
    private record Step(double time, Turn turn, int place, int rank, double weight) {}

    private final Observed frame;
    private final List<Scorer.Guess> guesses;

    /** For each guess, as {@code [part][guess]}: the weight of its concordant pairs and of all its pairs, as the event and as the other. */
    private final double[][] asEvent;

    private final double[][] asOther;

    Concordance(Observed frame, List<Scorer.Guess> all) {
        this.frame = frame;
        guesses = all.stream().filter(Scorer.Guess::isMade).toList();
        asEvent = new double[2][guesses.size()];
        asOther = new double[2][guesses.size()];
        IntStream.range(0, guesses.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        k -> frame.baseline(guesses.get(k).row()), TreeMap::new, Collectors.toList()))
                .values()
                .forEach(this::count);
    }

    private double events(int place) {
        int i = guesses.get(place).row();
        return guesses.get(place).copies() * frame.weight(i) * frame.response(i);
    }

    private double others(int place) {
        int i = guesses.get(place).row();
        return guesses.get(place).copies() * frame.weight(i) * (frame.trials(i) - frame.response(i));
    }

    /** Time runs backwards, over Fenwick trees of the ranks of those at risk and of the events so far. */
    private void count(List<Integer> places) {
        ToDoubleFunction<Integer> value = k -> guesses.get(k).values()[0] + 0.0;
        double[] values = places.stream().mapToDouble(value).sorted().distinct().toArray();
        List<double[]> times = frame.times();
        List<Step> steps = new ArrayList<>();
        for (int k : places) {
            int i = guesses.get(k).row();
            int rank = Arrays.binarySearch(values, value.applyAsDouble(k)) + 1;
            double stop = times.isEmpty() ? 0 : times.get(times.size() - 1)[i];
            double start = times.size() > 1 ? times.get(0)[i] : Double.NEGATIVE_INFINITY;
            Stream.of(
                            new Step(stop, Turn.MOVE, k, rank, others(k)),
                            new Step(stop, Turn.COUNT, k, rank, events(k)),
                            new Step(stop, Turn.JOIN, k, rank, events(k)),
                            new Step(start, Turn.MOVE, k, rank, -others(k) - events(k)))
                    .filter(step -> step.weight != 0)
                    .forEach(steps::add);
        }
        steps.sort(Comparator.comparingDouble((Step step) -> -step.time).thenComparing(Step::turn));
        double[] atRisk = new double[values.length + 1];
        double[] events = new double[values.length + 1];
        for (Step step : steps) {
            if (step.turn == Turn.COUNT) {
                asEvent[0][step.place] = step.weight * below(atRisk, step.rank);
                asEvent[1][step.place] = step.weight * upTo(atRisk, values.length);
            } else {
                // A row's pairs are the events by the time that it leaves, less those before it joined.
                double all = upTo(events, values.length);
                asOther[0][step.place] -= step.weight * (all - below(events, step.rank));
                asOther[1][step.place] -= step.weight * all;
            }
            double[] tree = step.turn == Turn.COUNT ? events : atRisk;
            for (int at = step.rank; at < tree.length; at += at & -at) {
                tree[at] += step.weight;
            }
        }
    }

    private static double below(double[] tree, int rank) {
        return (upTo(tree, rank - 1) + upTo(tree, rank)) / 2;
    }

    private static double upTo(double[] tree, int rank) {
        double sum = 0;
        for (int at = rank; at > 0; at -= at & -at) {
            sum += tree[at];
        }
        return sum;
    }

    /** The weight of the concordant pairs, and that of all. */
    double[] pairs() {
        return new double[] {Dense.sum(asEvent[0], guesses.size()), Dense.sum(asEvent[1], guesses.size())};
    }

    /** How sure the share of concordant pairs is. Each observation, or each set that is one unit, has its own influence on it. */
    RankError error() {
        double[] pairs = pairs();
        double share = pairs[0] / pairs[1];
        double[] ofEvents = Dense.scaled(Dense.plus(asEvent[0], -share, asEvent[1]), 1 / pairs[1]);
        double[] ofOthers = Dense.scaled(Dense.plus(asOther[0], -share, asOther[1]), 1 / pairs[1]);
        IntToDoubleFunction one = k -> frame.weightOfOne(guesses.get(k).row());
        int[] weighted = IntStream.range(0, guesses.size())
                .filter(k -> events(k) + others(k) > 0)
                .toArray();
        double events = Arrays.stream(weighted)
                .mapToDouble(k -> events(k) / one.applyAsDouble(k))
                .sum();
        double others = Arrays.stream(weighted)
                .mapToDouble(k -> others(k) / one.applyAsDouble(k))
                .sum();
        double variance = 0;
        if (frame.keepsSets()) {
            Map<Integer, Double> bySet = new TreeMap<>();
            Arrays.stream(weighted)
                    .forEach(k ->
                            bySet.merge(frame.stratum(guesses.get(k).row()), ofEvents[k] + ofOthers[k], Double::sum));
            variance = bySet.values().stream().mapToDouble(sum -> sum * sum).sum() * bySet.size() / (bySet.size() - 1);
            return new RankError(share, variance, events, others, bySet.size() - 1, 1);
        }
        for (int k : weighted) {
            double whole = ofEvents[k] + ofOthers[k];
            variance += one.applyAsDouble(k)
                    * (!frame.times().isEmpty()
                            ? whole * whole / (events(k) + others(k))
                            : (events(k) > 0 ? ofEvents[k] * ofEvents[k] / events(k) * events / (events - 1) : 0)
                                    + (others(k) > 0
                                            ? ofOthers[k] * ofOthers[k] / others(k) * others / (others - 1)
                                            : 0));
        }
        return new RankError(
                share,
                variance,
                events,
                frame.times().isEmpty() ? others : events + others,
                Double.POSITIVE_INFINITY,
                1);
    }
}
