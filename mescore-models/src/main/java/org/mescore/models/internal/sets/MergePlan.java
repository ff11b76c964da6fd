package org.mescore.models.internal.sets;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.mescore.core.rows.Block;

/**
 * How the sets of a range of members are built, as a program of merges on numbered slots. A merge joins the pool in one
 * slot with that in another, which may have a member added to each of its choices and is scaled by a factor. It is
 * written once, and then only read.
 */
public final class MergePlan {
    /** The slot of the pool without any choice. */
    public static final int EMPTY = 0;

    /** The slot of the pool whose one choice is of no member. */
    public static final int UNIT = 1;

    /** Threads take so many merges, or members, at a time. */
    static final int SEGMENT = 16 * Block.ROWS;

    /** A program with more slots than this has too many pools to hand from one segment to the next. */
    private static final int FEW_SLOTS = 8;

    /** In place of a member. */
    public static final int NONE = -1;

    final int from;
    int to;
    int size;
    int slots = 2;
    int[] left = new int[16];
    int[] right = new int[16];
    int[] out = new int[16];

    /** Counted from {@link #from}. */
    int[] member = new int[16];

    double[] factor = new double[16];

    /** How many times the merged pool counts as a set. */
    double[] count = new double[16];

    /** For each member with an event, the merges whose sets it is chosen from; the earliest holds all its rivals. */
    private int[] firstSet = new int[16];

    private int[] lastSet = new int[16];

    /** Starts a program for the members from one on. */
    public MergePlan(int from) {
        this.from = from;
        to = from;
    }

    /** Adds a merge, and returns its number. */
    public int merge(int target, int pool, int other, int added, double scale) {
        if (size == left.length) {
            reserve(size + size / 2);
        }
        left[size] = pool;
        right[size] = other;
        out[size] = target;
        member[size] = added == NONE ? NONE : added - from;
        factor[size] = scale;
        slots = Math.max(slots, target + 1);
        return size++;
    }

    /** Makes room for so many merges. */
    public void reserve(int merges) {
        if (merges > left.length) {
            left = Arrays.copyOf(left, merges);
            right = Arrays.copyOf(right, merges);
            out = Arrays.copyOf(out, merges);
            member = Arrays.copyOf(member, merges);
            factor = Arrays.copyOf(factor, merges);
            count = Arrays.copyOf(count, merges);
        }
    }

    /** Takes in the members up to one. */
    public void extend(int end) {
        to = end;
        if (to - from > firstSet.length) {
            firstSet = Arrays.copyOf(firstSet, Math.max(to - from, 2 * firstSet.length));
            lastSet = Arrays.copyOf(lastSet, firstSet.length);
        }
    }

    /** Makes a merged pool count as a set. */
    public void count(int merge, double times) {
        count[merge] += times;
    }

    /** Says which merges, one after another, are the sets of a member's event. */
    public void choose(int event, int first, int last) {
        firstSet[event - from] = first;
        lastSet[event - from] = last;
    }

    /** How many merges from one on, and before another, each add the next member to one pool in place. */
    int chain(int start, int end) {
        int v = start;
        while (v < end
                && right[v] == UNIT
                && left[v] == out[start]
                && out[v] == out[start]
                && member[v] == member[start] + v - start) {
            v++;
        }
        return v - start;
    }

    /** Into how many segments the merges fall. It follows from the program alone, so threads change no digit. */
    int segments() {
        return slots > FEW_SLOTS ? 1 : Math.max(1, size / SEGMENT);
    }

    /** Where a segment starts; the last one takes what is left over. */
    int start(int segment) {
        return segment == segments() ? size : segment * SEGMENT;
    }

    /** Whether a merge from this one on, within two segments, may read a slot before it is written. */
    boolean isLive(int slot, int merge) {
        int end = Math.min(size, merge + 2 * SEGMENT);
        for (int v = merge; v < end; v++) {
            if (left[v] == slot || right[v] == slot) {
                return true;
            }
            if (out[v] == slot) {
                return false;
            }
        }
        return end < size;
    }

    public int size() {
        return size;
    }

    public int from() {
        return from;
    }

    public int to() {
        return to;
    }

    public int firstSet(int event) {
        return firstSet[event - from];
    }

    public int lastSet(int event) {
        return lastSet[event - from];
    }

    /** For each merge, the member that wins when each merge keeps one of its two sides' members; {@link #NONE} for none. */
    int[] winners(IntBinaryOperator better) {
        int[] held = new int[slots];
        Arrays.fill(held, NONE);
        int[] winners = new int[size];
        for (int v = 0; v < size; v++) {
            int a = held[left[v]];
            int b = member[v] == NONE ? held[right[v]] : from + member[v];
            winners[v] = a == NONE ? b : b == NONE ? a : better.applyAsInt(a, b);
            held[out[v]] = winners[v];
        }
        return winners;
    }
}
