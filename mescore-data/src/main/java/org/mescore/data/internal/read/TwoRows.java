package org.mescore.data.internal.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.data.internal.Text;

/** A header of two rows: names of groups above, each spanning its columns, and names within the groups below. */
final class TwoRows {
    private TwoRows() {}

    /** The names that the row at this index and the next one give together; empty if one of them alone is the header. */
    static Optional<List<String>> names(List<Line> lines, int at, Hints hints) {
        if (at + 2 >= lines.size()
                || lines.get(at + 1).number() != lines.get(at).number() + 1
                || lines.get(at + 1).numbers() > 0) {
            return Optional.empty();
        }
        Line upper = lines.get(at);
        Line lower = lines.get(at + 1);
        int width = Math.max(upper.length(), lower.length());
        Sample sample = new Sample(lines.subList(at + 1, lines.size()), width, hints);
        if (sample.labels(lower) == 0
                || isWhole(lower, width, sample, upper.cell(0).isEmpty())
                || (upper.filled() < 2 && !hasTwins(lower))) {
            return Optional.empty();
        }
        List<String> own = IntStream.range(0, width)
                .mapToObj(j -> Text.normal(lower.cell(j).isEmpty() ? upper.cell(j) : lower.cell(j)))
                .toList();
        Map<String, Long> counts = own.stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
        List<String> names = new ArrayList<>();
        String group = "";
        for (int j = 0; j < width; j++) {
            group = upper.cell(j).isEmpty() ? group : Text.normal(upper.cell(j));
            names.add(
                    counts.getOrDefault(own.get(j), 0L) > 1
                                    && !own.get(j).isEmpty()
                                    && !own.get(j).equals(group)
                            ? (group + " " + own.get(j)).strip()
                            : own.get(j));
        }
        // Under a whole row of names stand labels or units, unless the model names some of them.
        boolean needed = !hints.expected().isEmpty()
                && names.containsAll(hints.expected())
                && !upper.cells().containsAll(hints.expected());
        return Optional.of(names).filter(all -> needed || !isWhole(upper, width, sample, true));
    }

    /** Whether a row alone gives every column that has values a name of its own; the first may hold row names. */
    private static boolean isWhole(Line row, int width, Sample sample, boolean unnamedFirst) {
        return !hasTwins(row)
                && IntStream.range(0, width)
                        .allMatch(j -> !row.cell(j).isEmpty() || sample.isSparse(j) || (j == 0 && unnamedFirst));
    }

    private static boolean hasTwins(Line row) {
        return row.cells().stream().filter(cell -> !cell.isEmpty()).distinct().count() < row.filled();
    }
}
