package org.mescore.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.genotype.Samples;

/** In a table with PLINK's header, −9 and NONE mean missing. */
final class PlinkCodes {
    private static final String CODE = "-9";
    private static final String WORD = "NONE";

    private PlinkCodes() {}

    static boolean isHeader(List<String> names) {
        return !names.isEmpty()
                && (List.of("#FID", "#IID").contains(names.get(0))
                        || names.stream().limit(2).toList().equals(List.of("FID", "IID")));
    }

    /** The table without those codes, but for any that its reader was told to keep. */
    static Table blank(Table table, Set<String> kept) {
        if (!table.hasPlinkHeader()) {
            return table;
        }
        List<String> counts = new ArrayList<>();
        List<Column> columns = table.names().stream()
                .map(table::column)
                .map(column -> {
                    Column own = Samples.names(column.name()) ? column : blank(column, kept);
                    long count = own == column
                            ? 0
                            : IntStream.range(0, own.size())
                                    .filter(i -> own.isMissing(i) && !column.isMissing(i))
                                    .count();
                    counts.addAll(count == 0 ? List.of() : List.of(Text.name(column.name()) + " (" + count + ")"));
                    return own;
                })
                .toList();
        return counts.isEmpty()
                ? table
                : table.changed(
                        columns,
                        "The table has PLINK's header, so -9 and NONE were read as missing in " + Wording.all(counts)
                                + "; TableReader.withNotMissing keeps them.");
    }

    private static Column blank(Column column, Set<String> kept) {
        if (column instanceof NumberColumn numbers && !kept.contains(CODE)) {
            return numbers.with(
                    numbers.name(),
                    Arrays.stream(numbers.values())
                            .map(value -> value == -9 ? Double.NaN : value)
                            .toArray());
        }
        if (!(column instanceof TextColumn text)) {
            return column;
        }
        List<Boolean> codes = text.levels().stream()
                .map(level -> (level.equals(WORD) && !kept.contains(WORD))
                        || (level.matches("-9(\\.0*)?") && !kept.contains(CODE)))
                .toList();
        if (!codes.contains(true)) {
            return column;
        }
        List<@Nullable String> cells = Arrays.stream(text.codes())
                .<@Nullable String>mapToObj(code ->
                        code < 0 || codes.get(code) ? null : text.levels().get(code))
                .toList();
        if (cells.stream()
                .allMatch(cell -> cell == null || cell.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?"))) {
            return new NumberColumn(
                    text.name(),
                    cells.stream()
                            .mapToDouble(cell -> cell == null ? Double.NaN : Double.parseDouble(cell))
                            .toArray());
        }
        TextColumn rest = TextColumn.of(text.name(), cells);
        return new TextColumn(text.name(), rest.codes(), rest.levels(), text.doubt(), text.declared());
    }
}
