package org.mescore.exact;

import java.util.Arrays;

/**
 * The states that one pattern leads to, in ascending order. Each count y of the pattern shifts the sorted keys of a layer by y times one
 * change, so the new keys are a merge of sorted lists, which a heap makes.
 */
final class Shifts {
    private final Layer layer;
    private final int[] fewest;
    private final int[] most;
    private final long change;
    private final long constant;

    /** For each count, the state that it has reached, and the last that allows it. */
    private final int[] at;

    private final int[] last;

    /** The counts that have states left, with their next keys. */
    private final int[] heap;

    private final long[] keys;
    private int size;

    /** The states and counts that lead to the key of the last call of {@link #next}. */
    final int[] states;

    final int[] counts;
    int ways;

    /** State s allows the counts from {@code fewest[s]} to {@code most[s]}, which lie below {@code range}. */
    Shifts(Layer layer, int[] fewest, int[] most, int range, long change, long constant) {
        this.layer = layer;
        this.fewest = fewest;
        this.most = most;
        this.change = change;
        this.constant = constant;
        at = new int[range];
        last = new int[range];
        heap = new int[range];
        keys = new long[range];
        states = new int[range];
        counts = new int[range];
        Arrays.fill(at, -1);
        for (int s = 0; s < layer.size; s++) {
            for (int y = fewest[s]; y <= most[s]; y++) {
                at[y] = at[y] < 0 ? s : at[y];
                last[y] = s;
            }
        }
        for (int y = 0; y < range; y++) {
            if (at[y] >= 0) {
                heap[size] = y;
                keys[size++] = key(y);
            }
        }
        for (int place = size / 2 - 1; place >= 0; place--) {
            sink(place, heap[place], keys[place]);
        }
    }

    /** How many states the lists pass, allowed or not. */
    long passed() {
        return Arrays.stream(heap, 0, size).mapToLong(y -> last[y] - at[y] + 1L).sum();
    }

    private long key(int y) {
        return layer.keys[at[y]] + y * change + constant;
    }

    boolean hasNext() {
        return size > 0;
    }

    /** The next key. */
    long next() {
        long key = keys[0];
        for (ways = 0; size > 0 && keys[0] == key; ways++) {
            int y = heap[0];
            int s = at[y];
            states[ways] = s;
            counts[ways] = y;
            if (s == last[y]) {
                size--;
                sink(0, heap[size], keys[size]);
            } else {
                do {
                    s++;
                } while (y < fewest[s] || y > most[s]);
                at[y] = s;
                sink(0, y, key(y));
            }
        }
        return key;
    }

    private void sink(int from, int y, long key) {
        int place = from;
        for (int child = 2 * place + 1; child < size; child = 2 * place + 1) {
            child += child + 1 < size && keys[child + 1] < keys[child] ? 1 : 0;
            if (keys[child] >= key) {
                break;
            }
            heap[place] = heap[child];
            keys[place] = keys[child];
            place = child;
        }
        heap[place] = y;
        keys[place] = key;
    }
}
