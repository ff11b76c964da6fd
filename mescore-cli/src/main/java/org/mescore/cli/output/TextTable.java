package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.mescore.api.Wording;

/** Cells laid out in columns: the leftmost flush left, the others flush right. */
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
        return Wording.columns(rows(cell -> cell, (style, cell) -> style == Style.LEVEL ? "  " + cell : cell));
    }
}
