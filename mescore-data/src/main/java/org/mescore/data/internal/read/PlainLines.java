package org.mescore.data.internal.read;

import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.Arrays;

/**
 * A short cut for the bulk of a large file, while its lines are plain: ASCII without quotes or spaces, and with exactly
 * the header's cells. These are split where they lie. It stops for good at the first other line and before the last
 * one, so that the general parser sees every line on which there is anything to decide.
 */
final class PlainLines {
    /** Enough characters to outlast handing them to another thread, and few enough to stay in the cache. */
    private static final int CHUNK = 1 << 17;

    /** Longer lines would leave too few in a chunk. */
    private static final int LONGEST = CHUNK / 16;

    private final Reader text;
    private final char separator;

    /** 1 for a character that ends a cell or a line, or that is not plain. */
    private final byte[] notable = new byte[Character.MAX_VALUE + 1];

    private final int[] stops = new int[CHUNK + 1];
    private char[] rest;
    private long lines;
    private boolean open = true;

    /** Reads {@code start}, which begins at the start of a row, and then {@code text}. */
    PlainLines(String start, Reader text, char separator) {
        this.text = text;
        this.separator = separator;
        rest = start.toCharArray();
        Arrays.fill(notable, 0, ' ' + 1, (byte) 1);
        notable['"'] = 1;
        Arrays.fill(notable, 127, notable.length, (byte) 1);
        notable[separator] = 1;
    }

    /** The number of lines taken so far. */
    long lines() {
        return lines;
    }

    /** What has not been taken. */
    Reader remainder() {
        open = false;
        PushbackReader again = new PushbackReader(text, Math.max(1, rest.length));
        try {
            again.unread(rest);
        } catch (IOException e) {
            throw new IllegalStateException("The reader has room for the rest.", e);
        }
        return again;
    }

    /** Puts the wanted cells of the next lines into an empty batch; false if there are no more plain ones. */
    boolean fill(Batch batch, boolean[] wanted, RowLabels labels) throws IOException {
        if (!open) {
            return false;
        }
        char[] chars = batch.room(Math.max(CHUNK, rest.length));
        System.arraycopy(rest, 0, chars, 0, rest.length);
        int length = rest.length;
        for (int read = 0; read >= 0 && length < CHUNK; length += Math.max(0, read)) {
            read = text.read(chars, length, CHUNK - length);
        }
        int taken = length < CHUNK ? 0 : split(chars, findStops(chars), batch, wanted, labels);
        rest = Arrays.copyOfRange(chars, taken, length);
        lines += batch.rows();
        open = batch.rows() > 0;
        return open;
    }

    /** Cells end at random, so their ends are gathered without a branch. */
    private int findStops(char[] chars) {
        int count = 0;
        for (int i = 0; i < CHUNK; i++) {
            stops[count] = i;
            count += notable[chars[i]];
        }
        return count;
    }

    /** Takes each plain line that another one follows, and returns where the rest starts. */
    private int split(char[] chars, int count, Batch batch, boolean[] wanted, RowLabels labels) {
        int start = 0;
        int stop = 0;
        int next = afterPlainLine(chars, start, stop, count, wanted.length);
        while (next >= 0) {
            int following = afterPlainLine(chars, stops[next - 1] + 1, next, count, wanted.length);
            if (following < 0) {
                break;
            }
            batch.addRow(start, stops, stop, wanted);
            for (int j : labels.columns()) {
                labels.cell(chars, j == 0 ? start : stops[stop + j - 1] + 1, stops[stop + j]);
            }
            labels.endRow();
            start = stops[next - 1] + 1;
            stop = next;
            next = following;
        }
        return start;
    }

    /** The index of the first stop after the line that starts here, or −1 if that line is not plain and whole. */
    private int afterPlainLine(char[] chars, int start, int stop, int count, int cells) {
        int last = stop + cells - 1;
        if (last + 1 >= count || stops[stop] == start || stops[last] - start > LONGEST) {
            return -1;
        }
        for (int k = stop; k < last; k++) {
            if (chars[stops[k]] != separator) {
                return -1;
            }
        }
        int end = stops[last];
        return chars[end] == '\n' ? last + 1 : chars[end] == '\r' && chars[end + 1] == '\n' ? last + 2 : -1;
    }
}
