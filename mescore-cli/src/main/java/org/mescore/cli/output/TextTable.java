package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import org.mescore.api.Wording;

/** Cells laid out in columns: the first flush left, the others flush right. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();

    public static TextTable of(List<List<String>> rows) {
        TextTable table = new TextTable();
        rows.forEach(table::add);
        return table;
    }

    /** Adds a row; the first one is the header. */
    public TextTable add(List<String> cells) {
        rows.add(cells.stream().map(Wording::plain).toList());
        return this;
    }

    /** The header and the rows. */
    public List<List<String>> rows() {
        return List.copyOf(rows);
    }

    @Override
    public String toString() {
        return Wording.columns(rows);
    }
}
