package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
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

    private final Map<String, Column> recoded = new HashMap<>();
    private final List<String> notices = new ArrayList<>();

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

    long rowNumber(int index) {
        return table.rowNumber(index);
    }

    List<String> names() {
        return table.names().stream()
                .map(name -> wantedByOwn.getOrDefault(name, name))
                .toList();
    }

    /** Under PLINK's header, a response of 1 for controls and 2 for cases has 0 where it is missing. */
    void readAsBinary(String response) {
        if (table.hasPlinkHeader() && table.column(response) instanceof NumberColumn numbers) {
            double[] y = numbers.values();
            long zeros = Arrays.stream(y).filter(value -> value == 0).count();
            if (zeros > 0
                    && Arrays.stream(y).anyMatch(value -> value == 2)
                    && Arrays.stream(y)
                            .allMatch(value -> Double.isNaN(value) || value == 0 || value == 1 || value == 2)) {
                recoded.put(
                        numbers.name(),
                        new NumberColumn(
                                numbers.name(),
                                Arrays.stream(y)
                                        .map(value -> value == 0 ? Double.NaN : value)
                                        .toArray()));
                notices.add("The table has PLINK's header, so 0 in the response " + Text.name(response)
                        + " was read as missing, in " + Wording.count(zeros, "row") + ".");
            }
        }
    }

    Column column(String name) {
        Column column = recoded.getOrDefault(table.column(name).name(), table.column(name));
        String wanted = wantedByOwn.getOrDefault(column.name(), column.name());
        if (column instanceof TextColumn text) {
            return new TextColumn(wanted, text.codes(), text.levels(), text.doubt(), text.declared());
        }
        return column instanceof NumberColumn numbers ? numbers.with(wanted, numbers.values()) : column;
    }

    /** The table's warnings, and one for each name that was respelt. */
    List<String> warnings() {
        List<String> all = new ArrayList<>(table.warnings());
        all.addAll(notices);
        wantedByOwn.forEach(
                (own, name) -> all.add("Column " + Wording.quote(own) + " was used for " + Wording.quote(name) + "."));
        return all;
    }
}
