package org.mescore.data.internal.read;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What the first rows under a header show of each column. It looks at the shapes of cells, and parses none. */
final class Sample {
    private static final int ROWS = 60;

    private final List<Line> rows;
    private final Hints hints;
    private final int[] filled;
    private final int[] numbers;
    private final int[] words;

    Sample(List<Line> body, int columns, Hints hints) {
        rows = body.subList(0, Math.min(ROWS, body.size()));
        this.hints = hints;
        filled = new int[columns];
        numbers = new int[columns];
        words = new int[columns];
        for (Line row : rows) {
            for (int j = 0; j < Math.min(columns, row.cells().size()); j++) {
                String cell = row.cells().get(j);
                filled[j] += cell.isEmpty() ? 0 : 1;
                numbers[j] += isFigure(cell) ? 1 : 0;
                words[j] += isWord(cell) ? 1 : 0;
            }
        }
    }

    /** Whether a cell is a number, a date or the like: it has a digit, and no letter but an exponent's. */
    static boolean isFigure(String cell) {
        boolean digit = false;
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (Character.isLetter(c) && !(digit && (c == 'e' || c == 'E'))) {
                return false;
            }
            digit |= c >= '0' && c <= '9';
        }
        return digit;
    }

    /** Whether a cell is a text that stands for something: no figure, and not missing. */
    boolean isWord(String cell) {
        return !isFigure(cell) && !hints.isMissing(cell);
    }

    boolean isNumeric(int column) {
        return column < numbers.length && numbers[column] > 0 && numbers[column] >= words[column];
    }

    boolean isText(int column) {
        return words[column] > numbers[column];
    }

    boolean isEmpty(int column) {
        return filled[column] == 0;
    }

    /** Whether so few rows have a cell here that these are remarks, and no variable. */
    boolean isSparse(int column) {
        return 2 * filled[column] <= rows.size() && filled[column] <= Math.max(3, rows.size() / 4);
    }

    /** How many of a column's cells pass a test. */
    long count(int column, Predicate<String> test) {
        return rows.stream().filter(row -> test.test(row.cell(column))).count();
    }

    int size() {
        return rows.size();
    }

    /** Whether a row has a figure in a column of figures, as a row of data does. */
    boolean hasFigures(Line row) {
        return IntStream.range(0, row.cells().size()).anyMatch(j -> isNumeric(j) && isFigure(row.cell(j)));
    }

    /** In how many columns of figures a row without any has a text of its own. */
    long labels(Line row) {
        return hasFigures(row)
                ? 0
                : IntStream.range(0, row.cells().size())
                        .filter(j -> isNumeric(j)
                                && isWord(row.cell(j))
                                && !Strays.isBound(row.cell(j))
                                && count(j, row.cell(j)::equals) <= 1)
                        .count();
    }
}
