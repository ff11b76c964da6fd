package org.mescore.data.internal.read;

import java.util.Arrays;

/** The wanted cells of some rows, side by side in one array of characters. */
public final class Batch {
    /** Enough cells to outlast handing them to another thread, and few enough to stay in the cache. */
    private static final int CELLS = 1 << 15;

    private static final int CHARS = 1 << 21;

    private final int width;
    private char[] chars = new char[1 << 10];
    private int[] ends = new int[1 << 8];
    private int cells;
    private int rows;

    public Batch(int width) {
        this.width = width;
    }

    public int rows() {
        return rows;
    }

    public char[] chars() {
        return chars;
    }

    public int start(int row, int column) {
        return ends[row * width + column];
    }

    public int end(int row, int column) {
        return ends[row * width + column + 1];
    }

    public boolean isFull() {
        // A wide table still gets a few rows, since each batch costs an array for each column.
        return (rows >= 32 && (long) rows * Math.max(4, width) >= CELLS) || ends[cells] >= Math.max(CHARS, 64L * width);
    }

    void clear() {
        cells = 0;
        rows = 0;
    }

    void add(char[] source, int start, int end) {
        int at = ends[cells];
        if (at + end - start > chars.length) {
            chars = Arrays.copyOf(chars, 2 * (at + end - start));
        }
        if (cells + 2 > ends.length) {
            ends = Arrays.copyOf(ends, 2 * ends.length);
        }
        System.arraycopy(source, start, chars, at, end - start);
        ends[++cells] = at + end - start;
    }

    /** Ends a row, with empty cells for any that it lacks. */
    void keepRow() {
        rows++;
        while (cells < rows * width) {
            add(chars, 0, 0);
        }
    }

    void dropRow() {
        cells = rows * width;
    }
}
