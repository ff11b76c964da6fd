package org.mescore.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts the outcomes at each value of a coefficient's statistic, among those that have the observed values of the others. It takes one
 * pattern at a time, and drops the partial sums from which the patterns still to come cannot reach the observed ones (Hirji, Mehta and Patel 1987).
 */
final class Recursion {
    /** A column that spans more steps than this would leave most of a range of counts at 0. Its partial sum goes into the key. */
    private static final long WIDE = 300;

    /** Finding a way from one state to another costs about as much as so many additions. */
    private static final int WAY = 12;

    private final Patterns patterns;
    private final Budget budget;
    private final PartialSum[] sums;

    /** The total count, if it is given. It has a key's highest bits, so that the states of one total stand together. */
    private final @Nullable PartialSum total;

    private final @Nullable PartialSum wide;
    private final List<PartialSum> open = new ArrayList<>();
    private long usedBits = Long.MIN_VALUE;
    private Layer layer;
    private Layer spare;

    private Recursion(Patterns patterns, Budget budget) {
        this.patterns = patterns;
        this.budget = budget;
        sums = Arrays.stream(patterns.observed()).mapToObj(PartialSum::new).toArray(PartialSum[]::new);
        total = patterns.total() > 0 ? new PartialSum(patterns.total()) : null;
        wide = patterns.list().stream().anyMatch(own -> Math.abs(own.target) > WIDE) ? new PartialSum(0) : null;
        for (Patterns.Pattern own : patterns.list()) {
            expect(own, own.most);
            if (wide != null && own.target != 0) {
                wide.expect(own.target, own.most);
            }
        }
        layer = Layer.start(budget);
        spare = new Layer(budget);
        if (total != null) {
            total.shift = Long.numberOfLeadingZeros(total.observed) - 1;
            total.mask = Long.MAX_VALUE >>> total.shift;
            usedBits |= total.mask << total.shift;
        }
        if (wide != null) {
            usedBits |= wide.open(usedBits, patterns.total());
            layer.keys[0] = -wide.lowest << wide.shift;
        }
    }

    /** @throws Budget.Exceeded if the distribution is too large */
    static ConditionalDistribution run(Patterns patterns, Budget budget) {
        try {
            Recursion recursion = new Recursion(patterns, budget);
            patterns.list().forEach(recursion::take);
            return recursion.distribution();
        } catch (ArithmeticException overflow) {
            throw new Budget.Exceeded("its sums are too large to hold, whatever the limit");
        }
    }

    private void expect(Patterns.Pattern own, long capacity) {
        for (int k = 0; k < own.statistics.length; k++) {
            sums[own.statistics[k]].expect(own.values[k], capacity);
        }
        if (total != null) {
            total.expect(1, capacity);
        }
    }

    private void take(Patterns.Pattern own) {
        long opened = 0;
        for (int j : own.statistics) {
            if (sums[j].shift < 0) {
                usedBits |= sums[j].open(usedBits, patterns.total());
                opened -= sums[j].lowest << sums[j].shift;
                open.add(sums[j]);
            }
        }
        for (int s = 0; s < layer.size; s++) {
            layer.keys[s] += opened;
        }
        expect(own, -own.most);
        int[] fewest = new int[layer.size];
        int[] most = new int[layer.size];
        Arrays.fill(most, (int) own.most);
        long change =
                (total == null ? 0 : narrow(total, 1, fewest, most)) + (wide == null ? 0 : own.target << wide.shift);
        long closed = 0;
        for (int k = 0; k < own.statistics.length; k++) {
            PartialSum sum = sums[own.statistics[k]];
            change += narrow(sum, own.values[k], fewest, most);
            if (sum.isDone()) {
                closed -= (sum.observed - sum.lowest) << sum.shift;
                usedBits &= ~(sum.mask << sum.shift);
                open.remove(sum);
            }
        }
        merge(own, fewest, most, change, closed);
    }

    /** Keeps each state's counts to those after which a sum can still reach its observed value. Returns what a count of 1 adds to a key. */
    private long narrow(PartialSum sum, long value, int[] fewest, int[] most) {
        long size = Math.abs(value);
        for (int s = 0; s < layer.size; s++) {
            long lacking = sum.observed - sum.lowest - sum.field(layer.keys[s]);
            long low = value > 0 ? lacking - sum.restHigh : sum.restLow - lacking;
            long high = value > 0 ? lacking - sum.restLow : sum.restHigh - lacking;
            fewest[s] = (int)
                    Math.min(Integer.MAX_VALUE, Math.max(fewest[s], size == 1 ? low : -Math.floorDiv(-low, size)));
            most[s] = (int) Math.max(-1, Math.min(most[s], size == 1 ? high : Math.floorDiv(high, size)));
        }
        return value << sum.shift;
    }

    private void merge(Patterns.Pattern own, int[] fewest, int[] most, long change, long closed) {
        int first = Integer.MAX_VALUE;
        int last = 0;
        long work = 0;
        for (int s = 0; s < layer.size; s++) {
            if (fewest[s] <= most[s]) {
                first = Math.min(first, fewest[s]);
                last = Math.max(last, most[s]);
                work += (most[s] - fewest[s] + 1L) * (WAY + layer.length(s));
            }
        }
        int range = last - first + 1;
        // Each count has a list of its own, which takes about the room of four partial sums.
        budget.hold(4L * range);
        budget.spend(work);
        for (int s = 0; s < layer.size; s++) {
            fewest[s] -= first;
            most[s] -= first;
        }
        double[] mantissas = new double[range];
        int[] powers = new int[range];
        double base = patterns.logWeight(own, first);
        for (int y = 0; y < range; y++) {
            double log = patterns.logWeight(own, (long) first + y) - base;
            powers[y] = (int) Math.floor(log / Layer.LOG_BASE);
            mantissas[y] = Math.exp(log - powers[y] * Layer.LOG_BASE);
        }
        Shifts shifts = new Shifts(layer, fewest, most, range, change, closed + first * change);
        budget.spend(shifts.passed());
        fill(shifts, first, wide == null ? own.target : 0, mantissas, powers);
    }

    private void fill(Shifts shifts, long first, long target, double[] mantissas, int[] powers) {
        Layer next = spare;
        next.size = 0;
        PartialSum[] checked = total == null ? new PartialSum[0] : open.toArray(PartialSum[]::new);
        long bounded = -1;
        while (shifts.hasNext()) {
            long key = shifts.next();
            if (total != null && total.field(key) != bounded) {
                bounded = total.field(key);
                for (PartialSum sum : checked) {
                    sum.bound(total.observed - bounded, total.restHigh);
                }
            }
            if (!canReach(checked, key)) {
                continue;
            }
            long low = Long.MAX_VALUE;
            long high = Long.MIN_VALUE;
            for (int w = 0; w < shifts.ways; w++) {
                long least = layer.least[shifts.states[w]] + (first + shifts.counts[w]) * target;
                low = Math.min(low, least);
                high = Math.max(high, least + layer.length(shifts.states[w]));
            }
            next.append(key, low, high - low);
            for (int w = 0; w < shifts.ways; w++) {
                int y = shifts.counts[w];
                next.add(layer, shifts.states[w], (first + y) * target, mantissas[y], powers[y]);
            }
        }
        next.normalise();
        spare = layer;
        layer = next;
    }

    private static boolean canReach(PartialSum[] checked, long key) {
        for (PartialSum sum : checked) {
            long field = sum.field(key);
            if (field < sum.from || field > sum.to) {
                return false;
            }
        }
        return true;
    }

    private ConditionalDistribution distribution() {
        DoubleStream.Builder gaps = DoubleStream.builder();
        DoubleStream.Builder logs = DoubleStream.builder();
        for (int s = 0; s < layer.size; s++) {
            long least = wide == null ? layer.least[s] : wide.lowest + wide.field(layer.keys[s]);
            for (int k = 0; k < layer.length(s); k++) {
                if (layer.logCount(s, k) > Double.NEGATIVE_INFINITY) {
                    gaps.add((double) (least + k - patterns.observedTarget()) * patterns.step());
                    logs.add(layer.logCount(s, k));
                }
            }
        }
        return new ConditionalDistribution(gaps.build().toArray(), logs.build().toArray());
    }
}
