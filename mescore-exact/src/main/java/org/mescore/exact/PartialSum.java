package org.mescore.exact;

import java.util.Map;
import java.util.TreeMap;

/**
 * One statistic's sum over the patterns so far, as a field of bits in a state's key. It has bits only between its earliest pattern and its
 * last, since all states agree on it outside those.
 */
final class PartialSum {
    final long observed;

    /** The capacity that the patterns still to come have at each value other than 0. */
    private final TreeMap<Long, Long> rest = new TreeMap<>();

    /** The least and the most that those patterns can add, whatever their total count. */
    long restLow;

    long restHigh;

    /** The least that the sum can ever be, which the field holds as 0. */
    long lowest;

    int shift = -1;
    long mask;

    /** The bounds on the field that {@link #bound} found. */
    long from;

    long to;

    PartialSum(long observed) {
        this.observed = observed;
    }

    /** Adds a pattern that is still to come or, with a negative capacity, takes it away. */
    void expect(long value, long capacity) {
        rest.merge(value, capacity, (a, b) -> a + b == 0 ? null : a + b);
        restLow = Math.addExact(restLow, Math.multiplyExact(Math.min(0, value), capacity));
        restHigh = Math.addExact(restHigh, Math.multiplyExact(Math.max(0, value), capacity));
    }

    boolean isDone() {
        return rest.isEmpty();
    }

    /** Takes the lowest free run of bits that holds every sum of so many events, or of any number if that is −1. Returns those bits. */
    long open(long used, long events) {
        lowest = events < 0 ? restLow : Math.max(restLow, events * Math.min(0, rest.firstKey()));
        long highest = events < 0 ? restHigh : Math.min(restHigh, events * Math.max(0, rest.lastKey()));
        int width = Long.SIZE - Long.numberOfLeadingZeros(highest - lowest);
        mask = (1L << width) - 1;
        for (shift = 0; shift + width < Long.SIZE; shift++) {
            if ((used & (mask << shift)) == 0) {
                return mask << shift;
            }
        }
        throw new Budget.Exceeded("a partial sum of so many columns at once cannot be held, whatever the limit");
    }

    long field(long key) {
        return (key >>> shift) & mask;
    }

    /** Finds the fields from which so many further events, among patterns of this capacity in all, can still reach the observed sum. */
    void bound(long events, long capacity) {
        long zeros = capacity;
        for (long own : rest.values()) {
            zeros -= own;
        }
        from = observed - extreme(rest.descendingMap(), events, zeros, 1) - lowest;
        to = observed - extreme(rest, events, zeros, -1) - lowest;
    }

    /** The sum of the leading values of so many events. The zeros stand where the values lose their sign. */
    private static long extreme(Map<Long, Long> ordered, long events, long zeros, int sign) {
        long sum = 0;
        long left = events;
        long unused = zeros;
        for (Map.Entry<Long, Long> own : ordered.entrySet()) {
            if (sign * own.getKey() < 0) {
                left -= Math.min(left, unused);
                unused = 0;
            }
            long taken = Math.min(left, own.getValue());
            sum += taken * own.getKey();
            left -= taken;
        }
        return sum;
    }
}
