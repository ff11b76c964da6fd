package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mescore.api.Wording;
import org.mescore.data.Column;
import org.mescore.data.Table;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;

/** A table in which each wanted name that it lacks is given to the one column that differs from it only in letter case. */
final class Spelling {
    private final Table table;
    private final Map<String, String> wantedByOwn = new LinkedHashMap<>();

    Spelling(Table table, Collection<String> wanted) {
        this.table = table;
        Set<String> own = Set.copyOf(table.names());
        wanted.stream()
                .map(Text::normal)
                .filter(name -> !own.contains(name))
                .forEach(name -> Text.alike(name, own)
                        .filter(alike -> !wanted.contains(alike))
                        .ifPresent(alike -> wantedByOwn.put(alike, name)));
    }

    int rows() {
        return table.rows();
    }

    List<String> names() {
        return table.names().stream()
                .map(name -> wantedByOwn.getOrDefault(name, name))
                .toList();
    }

    Column column(String name) {
        Column column = table.column(name);
        String wanted = wantedByOwn.getOrDefault(column.name(), column.name());
        if (column instanceof TextColumn text) {
            return new TextColumn(wanted, text.codes(), text.levels(), text.doubt(), text.one());
        }
        return column instanceof NumberColumn numbers
                ? new NumberColumn(wanted, numbers.values(), numbers.merger(), numbers.digits())
                : column;
    }

    /** The table's warnings, and one for each name that was respelt. */
    List<String> warnings() {
        List<String> all = new ArrayList<>(table.warnings());
        wantedByOwn.forEach(
                (own, name) -> all.add("Column " + Wording.quote(own) + " was used for " + Wording.quote(name) + "."));
        return all;
    }
}
