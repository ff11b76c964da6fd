package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Wording;

/** Cells laid out in columns: the leftmost flush left, the others flush right. */
@SuppressWarnings("deprecation")
public final class TextTable {
    /** How a row stands out. */
    enum Style {
        PLAIN,
        /** It names a variable. */
        HEAD,
        /** It is one level of the variable above. */
        LEVEL
    }

    private final List<List<String>> rows = new ArrayList<>();
    private final List<Style> styles = new ArrayList<>();

    public static TextTable of(List<List<String>> rows) {
        TextTable table = new TextTable();
        rows.forEach(table::add);
        return table;
    }

    /** Adds a row; the top one is the header. */
    public TextTable add(List<String> cells) {
        return add(Style.PLAIN, cells);
    }

    TextTable add(Style style, List<String> cells) {
        rows.add(cells.stream().map(Wording::plain).toList());
        styles.add(style);
        return this;
    }

    /** The header and the rows, with each cell escaped, and the leftmost then set in its row's style. */
    List<List<String>> rows(UnaryOperator<String> escape, BiFunction<Style, String, String> styled) {
        return IntStream.range(0, rows.size())
                .mapToObj(i -> IntStream.range(0, rows.get(0).size())
                        .mapToObj(j -> {
                            String cell = escape.apply(
                                    j < rows.get(i).size() ? rows.get(i).get(j) : "");
                            return j == 0 ? styled.apply(styles.get(i), cell) : cell;
                        })
                        .toList())
                .toList();
    }

    @Override
    public String toString() {
        List<List<String>> cells = rows(cell -> cell, (style, cell) -> style == Style.LEVEL ? "  " + cell : cell);
        int count = cells.isEmpty() ? 0 : cells.get(0).size();
        int[] widths = IntStream.range(0, count)
                .map(j -> cells.stream()
                                .mapToInt(row -> row.get(j).length())
                                .max()
                                .orElse(0)
                        + (j == 0 ? 0 : 2))
                .toArray();
        if (Arrays.stream(widths).sum() <= Page.WIDTH) {
            return Wording.columns(cells);
        }
        // What is too wide goes on in a further table, with the names again. A long name gets a line of its own.
        int most = Page.WIDTH / 3;
        int names = cells.stream()
                .mapToInt(row -> row.get(0).length())
                .filter(length -> length <= most)
                .max()
                .orElse(0);
        List<String> panels = new ArrayList<>();
        for (int from = 1, to; from < count; from = to) {
            to = from + 1;
            while (to < count && names + Arrays.stream(widths, from, to + 1).sum() <= Page.WIDTH) {
                to++;
            }
            // A ratio stays with its interval.
            to -= to == count - 1 && to - from > 2 ? 1 : 0;
            panels.add(panel(cells, from, to, most));
        }
        return panels.isEmpty() ? Wording.columns(cells) : String.join("\n", panels);
    }

    private String panel(List<List<String>> cells, int from, int to, int most) {
        List<String> lines = Wording.columns(cells.stream()
                        .map(row -> Stream.concat(
                                        Stream.of(row.get(0).length() > most ? "" : row.get(0)),
                                        row.subList(from, to).stream())
                                .toList())
                        .toList())
                .lines()
                .toList();
        return IntStream.range(0, cells.size())
                .filter(i -> from == 1
                        || styles.get(i) == Style.HEAD
                        || !String.join("", cells.get(i).subList(from, to)).isEmpty())
                .mapToObj(i ->
                        (cells.get(i).get(0).length() > most ? cells.get(i).get(0) + "\n" : "") + lines.get(i) + "\n")
                .collect(Collectors.joining());
    }
}
