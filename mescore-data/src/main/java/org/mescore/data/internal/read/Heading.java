package org.mescore.data.internal.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.data.internal.Text;

/**
 * The row that comes closest to being the header, among a file's first rows under one separator.
 *
 * @param all those rows, blank ones included
 * @param lines those that are not blank, and not skipped
 * @param at its index among the latter
 * @param names one for each cell of a data row; empty for a column without a name
 */
record Heading(List<Line> all, List<Line> lines, int at, List<String> names) {
    /** The header is looked for among this many rows that are not blank. */
    private static final int SEARCHED = 100;

    /** Empty only if every row is blank. */
    static Optional<Heading> find(List<Line> sample, Hints hints, char separator) {
        List<Line> lines = sample.stream()
                .filter(line -> line.number() > hints.skip() && line.filled() > 0)
                .toList();
        if (lines.isEmpty()) {
            return Optional.empty();
        }
        int at = hints.skip() >= 0 ? 0 : position(lines, hints.expected());
        List<String> names =
                new ArrayList<>(lines.get(at).cells().stream().map(Text::normal).toList());
        if (hasRowNamesOnly(lines.get(at), lines.subList(at + 1, lines.size()), separator)) {
            names.add(0, "");
        }
        return Optional.of(new Heading(sample, lines, at, List.copyOf(names)));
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

    List<Line> body() {
        return lines.subList(at + 1, lines.size());
    }

    Line line() {
        return new Line(lines.get(at).number(), names);
    }

    /** How many sampled rows, this one included, have the cells that it calls for. */
    long support() {
        int width = line().length();
        return 1
                + body().stream()
                        .filter(row -> row.cells().size() >= width && row.length() <= names.size())
                        .count();
    }

    boolean isAllNumbers() {
        return line().numbers() == line().filled();
    }
}
