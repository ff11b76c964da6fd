package org.mescore.data.internal.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.api.InputException;
import org.mescore.data.internal.Text;

/**
 * The row that names the columns, found among a file's first rows.
 *
 * @param line where it starts
 * @param names one for each cell of a data row; empty for a column without a name
 * @param hasRowNames whether the first column is unnamed, as R and pandas write their row names
 * @param body the sampled rows below it
 */
public record Header(long line, List<String> names, boolean hasRowNames, List<Line> body, List<String> warnings) {
    /** The header is looked for among this many rows that are not blank. */
    private static final int SEARCHED = 100;

    /** Finds the header, or the row that comes closest to being one; empty only if every row is blank. */
    static Optional<Header> find(List<Line> sample, int skip, Set<String> expected, char separator) {
        List<Line> lines = sample.stream()
                .filter(line -> line.number() > skip && line.filled() > 0)
                .toList();
        if (lines.isEmpty()) {
            return Optional.empty();
        }
        int at = skip >= 0 ? 0 : position(lines, expected);
        Line header = lines.get(at);
        List<Line> body = lines.subList(at + 1, lines.size());
        List<String> names =
                new ArrayList<>(header.cells().stream().map(Text::normal).toList());
        if (hasRowNamesOnly(header, body, separator)) {
            names.add(0, "");
        }
        boolean rowNames = names.get(0).isEmpty();
        List<String> warnings = new ArrayList<>();
        if (at > 0 && skip < 0) {
            warnings.add("The header was found on line " + header.number() + "; the text above it was skipped.");
        }
        if (rowNames && body.stream().anyMatch(line -> !line.cells().get(0).isEmpty())) {
            warnings.add("The first column has no name, and was skipped as row names.");
        }
        return Optional.of(new Header(header.number(), List.copyOf(names), rowNames, body, warnings));
    }

    private static int position(List<Line> lines, Set<String> expected) {
        int[] lengths = lines.stream().mapToInt(Line::filled).sorted().toArray();
        int width = lengths[lengths.length / 2];
        int[] candidates = IntStream.range(0, Math.min(SEARCHED, lines.size()))
                .filter(i -> 2 * lines.get(i).filled() > width
                        || (i + 1 < lines.size()
                                && lines.get(i).cells().get(0).isEmpty()
                                && width == 2
                                && lines.get(i).length() == 2))
                .toArray();
        for (int i : candidates) {
            if (!expected.isEmpty()
                    && lines.get(i).cells().stream()
                            .map(Text::normal)
                            .collect(Collectors.toSet())
                            .containsAll(expected)) {
                return i;
            }
        }
        for (int i : candidates) {
            // A row of words above a fuller row of words is a title, if numbers follow.
            boolean title = i + 2 < lines.size()
                    && lines.get(i + 1).numbers() == 0
                    && lines.get(i + 2).numbers() > 0
                    && lines.get(i).filled() != width
                    && lines.get(i + 1).filled() >= width;
            if (!title) {
                return i;
            }
        }
        return 0;
    }

    /** R's {@code write.table} leaves the row names' column out of the header altogether. */
    private static boolean hasRowNamesOnly(Line header, List<Line> body, char separator) {
        int width = header.cells().size();
        // Decimal commas in a comma-separated file would look the same, but for the row names being distinct.
        return separator != 0
                && !body.isEmpty()
                && header.length() == width
                && (width > 1 || separator != ',')
                && body.stream().allMatch(line -> line.cells().size() == width + 1)
                && body.stream().anyMatch(line -> line.length() > width)
                && body.stream().map(line -> line.cells().get(0)).distinct().count() == body.size();
    }

    /** The number of cells that a data row must have. More may follow if they are empty. */
    int width() {
        return new Line(line, names).length();
    }

    /** How many sampled rows, this one included, have the cells that it calls for. */
    long support() {
        int width = width();
        return 1
                + body.stream()
                        .filter(row -> row.cells().size() >= width && row.length() <= names.size())
                        .count();
    }

    boolean isAllNumbers() {
        Line row = new Line(line, names);
        return row.numbers() == row.filled();
    }

    /** This header, unless it shows that the file has none. */
    Header checked(String name) {
        if (isAllNumbers()) {
            throw new InputException(name + " has no header: line " + line
                    + " holds only numbers. Add a row of column names, or pass --skip if it is lower down.");
        }
        return this;
    }
}
