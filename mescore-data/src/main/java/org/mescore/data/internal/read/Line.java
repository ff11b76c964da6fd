package org.mescore.data.internal.read;

import java.util.List;
import java.util.stream.Collectors;

/** One of the first rows of a file, with its cells trimmed. */
public record Line(long number, List<String> cells) {
    /** The number of cells up to the last that is not empty. */
    int length() {
        int length = cells.size();
        while (length > 0 && cells.get(length - 1).isEmpty()) {
            length--;
        }
        return length;
    }

    int filled() {
        return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    int numbers() {
        return (int) cells.stream().filter(NumberCells::isNumber).count();
    }

    /** The cell in a column, which is empty past the end of the row. */
    String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** The cells that are not empty, for a message. */
    String text() {
        return cells.stream().filter(cell -> !cell.isEmpty()).collect(Collectors.joining(", "));
    }
}
