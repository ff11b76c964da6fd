package org.mescore.data.internal.read;

import java.util.Arrays;

/** The wanted cells of some rows, side by side in one array of characters. */
public final class Batch {
    /** Enough cells to outlast handing them to another thread, and few enough to stay in the cache. */
    private static final int CELLS = 1 << 15;

    private static final int CHARS = 1 << 21;

    private final int width;
    private char[] chars = new char[1 << 10];
    /** Each cell's start and end. */
    private int[] bounds = new int[1 << 8];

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
        return bounds[2 * (row * width + column)];
    }

    public int end(int row, int column) {
        return bounds[2 * (row * width + column) + 1];
    }

    public boolean isFull() {
        // A wide table still gets a few rows, since each batch costs an array for each column.
        return (rows >= 32 && (long) rows * Math.max(4, width) >= CELLS) || used() >= Math.max(CHARS, 64L * width);
    }

    private int used() {
        return cells == 0 ? 0 : bounds[2 * cells - 1];
    }

    public void clear() {
        cells = 0;
        rows = 0;
    }

    public void add(char[] source, int start, int end) {
        int at = used();
        if (at + end - start > chars.length) {
            chars = Arrays.copyOf(chars, 2 * (at + end - start));
        }
        System.arraycopy(source, start, chars, at, end - start);
        mark(at, at + end - start);
    }

    private void mark(int start, int end) {
        if (2 * cells == bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        bounds[2 * cells] = start;
        bounds[2 * cells + 1] = end;
        cells++;
    }

    /** The characters of an empty batch, at least so many, for a caller that reads whole lines into them. */
    char[] room(int length) {
        chars = chars.length < length ? new char[length] : chars;
        return chars;
    }

    /** Adds a row that is in the characters already. Its cells end at {@code ends}, from index {@code first} on. */
    void addRow(int start, int[] ends, int first, boolean[] wanted) {
        if (2 * (cells + width) > bounds.length) {
            bounds = Arrays.copyOf(bounds, 4 * (cells + width));
        }
        int[] to = bounds;
        int at = 2 * cells;
        int from = start;
        for (int j = 0; j < wanted.length; j++) {
            int end = ends[first + j];
            if (wanted[j]) {
                to[at] = from;
                to[at + 1] = end;
                at += 2;
            }
            from = end + 1;
        }
        cells = at / 2;
        rows++;
    }

    /** Ends a row, with empty cells for any that it lacks. */
    public void keepRow() {
        rows++;
        while (cells < rows * width) {
            add(chars, 0, 0);
        }
    }
}
