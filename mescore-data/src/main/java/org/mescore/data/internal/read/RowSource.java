package org.mescore.data.internal.read;

import java.io.Closeable;
import java.util.List;

/** A table's header, and the rows below it. */
public interface RowSource extends Closeable {
    /** Receives the cells of one row after another. */
    interface Sink {
        void cell(char[] chars, int start, int end);

        /** Ends a row, which began on this line of the file. */
        void endRow(long line);
    }

    Header header();

    /** The separator, or 0 in a workbook. */
    char separator();

    /** Sends the next row to the sink; false at the end. Every call passes the same sink. */
    boolean next(Sink sink);

    /** Before any call of {@link #next}: fills an empty batch with rows that need no checking, or returns false. */
    default boolean fillPlain(Batch batch, boolean[] wanted, RowLabels labels) {
        return false;
    }

    List<String> warnings();
}
