package org.mescore.data.internal.read;

import java.util.Arrays;
import org.mescore.api.InputException;

/** Numbers the distinct texts of a column from 0, without making a string of each cell. */
public final class Distinct {
    /** Seeded afresh, so that no file can be made to collide. Codes follow the order of arrival, not the hash. */
    private final long seed = System.nanoTime() * 0x9E3779B97F4A7C15L | 1;

    private char[] chars = new char[16];
    private int[] ends = new int[8];
    private int[] slots = new int[8];
    private int size;

    public int size() {
        return size;
    }

    /** About what the texts take here and, later, as strings. */
    public double bytes() {
        return 3.0 * chars.length + 200.0 * size;
    }

    public char[] chars() {
        return chars;
    }

    public int start(int code) {
        return ends[code];
    }

    public int end(int code) {
        return ends[code + 1];
    }

    public String text(int code) {
        return new String(chars, start(code), end(code) - start(code));
    }

    /** The text's code, which is new if the text is. */
    public int add(char[] source, int start, int end) {
        int slot = slot(source, start, end);
        if (slots[slot] > 0) {
            return slots[slot] - 1;
        }
        int at = ends[size];
        if (at > Integer.MAX_VALUE / 4) {
            throw new InputException("A text column holds more than " + Integer.MAX_VALUE / 4
                    + " characters of distinct values; leave it out.");
        }
        if (at + end - start > chars.length) {
            chars = Arrays.copyOf(chars, 2 * (at + end - start));
        }
        System.arraycopy(source, start, chars, at, end - start);
        ends[++size] = at + end - start;
        slots[slot] = size;
        if (2 * size >= slots.length) {
            ends = Arrays.copyOf(ends, slots.length + 1);
            slots = new int[2 * slots.length];
            for (int code = 0; code < size; code++) {
                slots[slot(chars, start(code), end(code))] = code + 1;
            }
        }
        return size - 1;
    }

    private int slot(char[] source, int start, int end) {
        long hash = 0;
        for (int i = start; i < end; i++) {
            hash = (hash ^ (hash >>> 29) ^ source[i]) * seed;
        }
        int slot = (int) (hash >>> 32) & (slots.length - 1);
        while (slots[slot] > 0
                && !Arrays.equals(source, start, end, chars, start(slots[slot] - 1), end(slots[slot] - 1))) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }
}
