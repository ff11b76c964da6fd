package org.mescore.data;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mescore.api.InputException;
import org.mescore.data.internal.column.Floats;

/**
 * A file format whose columns have declared types. Implementations register in {@code
 * META-INF/services/org.mescore.data.TableFormat}, and are asked only about input that is not plain text. Constructing
 * one must be cheap. An {@link IOException} becomes a refusal that names the file, followed by its message.
 */
public interface TableFormat {
    /** Whether a file that starts with these bytes, which may be fewer than any header, is of this format. */
    boolean recognises(byte[] head);

    /**
     * Reads the list of columns.
     *
     * @param encoding of the file's texts if the user named one, for formats that leave it open
     * @throws IOException if the file is cut short or damaged
     */
    Contents open(Path file, Optional<Charset> encoding, Guard guard) throws IOException;

    /** What a column holds. */
    enum Kind {
        NUMBER,
        TEXT,
        /** Dates or times, which are handed over as ISO 8601 text. */
        DATE,
        /** Lists, records or bytes. Such a column is never asked for, and a model that uses it is refused. */
        OTHER
    }

    /**
     * One column.
     *
     * @param labels of a numeric column's values; they become its levels if every value has one
     * @param description the variable's own label; empty if it has none
     */
    record Variable(String name, Kind kind, Map<Double, String> labels, String description) {
        public Variable(String name, Kind kind, Map<Double, String> labels) {
            this(name, kind, labels, "");
        }
    }

    /**
     * The values that a text column is declared to take.
     *
     * @param ordered whether the file says that they run from the lowest to the highest
     */
    record Categories(List<String> levels, boolean ordered) {}

    /** An open file. */
    interface Contents extends Closeable {
        List<Variable> variables();

        /**
         * Hands over every row's cells of the variables with these ascending indices. It may be called more than once.
         *
         * @throws IOException if the file is cut short or damaged
         */
        void read(int[] wanted, Cells cells) throws IOException;

        /** The categories of the text variable with this index, if it has any.
         *
         * @throws IOException if the file is cut short or damaged
         */
        default Optional<Categories> categories(int variable) throws IOException {
            return Optional.empty();
        }

        /** Sentences on anything in the file that is not applied to its rows. */
        default List<String> warnings() {
            return List.of();
        }
    }

    /** Receives one row's cells in order, and then the end of the row. */
    interface Cells {
        /** A number; NaN is missing, in a column of any kind. */
        void number(double value);

        /** A number that the file stores in 32 bits. */
        default void single(float value) {
            number(Floats.widen(value));
        }

        /** A whole number that may have more digits than a double holds. */
        void whole(long value);

        /** A text or a date. */
        void text(String value);

        void endRow();
    }

    /** Applies the limits on input. Each method throws an {@link InputException} past one. */
    interface Guard {
        /** Announces that the file unpacks to at least so many bytes in all. */
        void unpacks(long bytes);

        /** Announces that so many bytes are about to be held in memory. */
        void holds(long bytes);

        /** Announces the number of columns, before they are listed. */
        void hasColumns(long count);
    }
}
