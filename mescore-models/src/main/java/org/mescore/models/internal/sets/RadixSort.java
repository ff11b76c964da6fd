package org.mescore.models.internal.sets;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Sorting by radix, which takes time in proportion to the rows. Every sort is stable. */
public final class RadixSort {
    private static final int BITS = 11;

    private RadixSort() {}

    /** The indices of some numbers, none of them NaN, from the least. */
    public static int[] of(double[] keys) {
        long[] bits = new long[keys.length];
        for (int i = 0; i < bits.length; i++) {
            long raw = Double.doubleToLongBits(keys[i] + 0.0);
            bits[i] = raw ^ ((raw >> 63) | Long.MIN_VALUE);
        }
        int[] order = IntStream.range(0, keys.length).toArray();
        if (keys.length < 1 << BITS) {
            return Arrays.stream(order)
                    .boxed()
                    .sorted((a, b) -> Long.compareUnsigned(bits[a], bits[b]))
                    .mapToInt(Integer::intValue)
                    .toArray();
        }
        int[] digits = new int[keys.length];
        for (int shift = 0; shift < Long.SIZE; shift += BITS) {
            for (int i = 0; i < digits.length; i++) {
                digits[i] = (int) (bits[i] >>> shift) & ((1 << BITS) - 1);
            }
            order = by(order, digits, 1 << BITS);
        }
        return order;
    }

    /** Some indices, sorted by their codes, which lie below a bound. */
    public static int[] by(int[] order, int[] codes, int bound) {
        int[] starts = new int[bound + 1];
        for (int index : order) {
            starts[codes[index] + 1]++;
        }
        for (int code = 0; code < bound; code++) {
            starts[code + 1] += starts[code];
        }
        int[] sorted = new int[order.length];
        for (int index : order) {
            sorted[starts[codes[index]]++] = index;
        }
        return sorted;
    }

    public static int[] select(int[] values, int[] indices) {
        int[] chosen = new int[indices.length];
        for (int i = 0; i < chosen.length; i++) {
            chosen[i] = values[indices[i]];
        }
        return chosen;
    }
}
