package org.mescore.data;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.internal.Heap;
import org.mescore.data.internal.Limits;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.genotype.Samples;
import org.mescore.data.internal.read.RowLabels;
import org.mescore.data.internal.read.TotalRows;

/** Makes tables of what some column readers hold, and keeps them within the limits. */
final class TableParts {
    private final String name;
    private final List<String> names;
    private final List<ColumnReader> readers;
    private final ReadSettings settings;
    private final RowLabels labels;
    private long total;
    private int held;
    private int taken;

    /** Takes the names of all the file's columns, and the readers of those that are wanted. */
    TableParts(String name, List<String> names, List<ColumnReader> readers, ReadSettings settings, RowLabels labels) {
        this.name = name;
        this.names = names.stream().filter(column -> !column.isEmpty()).toList();
        this.readers = readers;
        this.settings = settings;
        this.labels = labels;
        for (String column : settings.missingIn.keySet()) {
            if (isAbsent(column)) {
                throw new InputException("A missing code is declared for " + Wording.quote(column) + ", but " + name
                        + " has no such column." + Wording.hint(column, this.names));
            }
        }
        if (settings.keepTotals) {
            labels.stop();
        }
    }

    private boolean isAbsent(String column) {
        return names.stream().noneMatch(column::equalsIgnoreCase);
    }

    long total() {
        return total;
    }

    /** Counts the rows that the readers have just been given. */
    void added(int rows) {
        total += rows;
        held += rows;
        if (held > Limits.ROWS) {
            throw new InputException(name + " has more than " + Limits.ROWS + " rows, the most that a table holds.");
        }
        Heap.require(readers.stream().mapToDouble(ColumnReader::bytes).sum(), "The table in " + name);
    }

    /** The rows held, with the columns changed by a function; {@code last} if no more follow. */
    Table take(boolean last, List<String> earlier, UnaryOperator<List<Column>> change) {
        if (total == 0) {
            throw new InputException(name + " has a header but no data rows.");
        }
        if (!last) {
            labels.stop();
        }
        List<String> warnings = new ArrayList<>(earlier);
        BitSet totals = TotalRows.find(
                labels,
                readers.stream()
                        .<Supplier<double[]>>map(reader -> reader::preview)
                        .toList(),
                warnings);
        List<Column> columns = new ArrayList<>();
        readers.forEach(reader -> reader.finish(totals, warnings).ifPresent(columns::add));
        if (last) {
            unused(warnings);
        }
        taken = held - totals.cardinality();
        held = 0;
        List<Column> changed = change.apply(columns);
        if (last
                && settings.levelOrder == TableReader.LevelOrder.FILE
                && changed.stream().noneMatch(column -> column instanceof TextColumn text && text.declared() != null)) {
            warnings.add(
                    "The file declares no order for the levels of any column that was read, so they stay alphabetical; factor(x, levels = c(...)) lists them.");
        }
        return new Table(changed, names, taken, warnings);
    }

    /** The number of rows in the table that is being taken. */
    int taken() {
        return taken;
    }

    /** A setting that changed nothing is likely to be a mistake. */
    private void unused(List<String> warnings) {
        settings.missing.stream()
                .sorted()
                .filter(code ->
                        readers.stream().noneMatch(reader -> reader.missing().hasMet(code)))
                .forEach(code -> warnings.add(
                        "The missing code " + Wording.quote(code) + " matches no cell of the columns that were read."));
        settings.missingIn.forEach((column, codes) -> codes.stream()
                .sorted()
                .filter(code -> readers.stream()
                        .noneMatch(reader -> settings.names(Set.of(column), reader.name())
                                && reader.missing().hasMet(code)))
                .forEach(code -> warnings.add("The missing code " + Wording.quote(code)
                        + " matches no cell that was read from column " + Wording.quote(column) + ".")));
        settings.notMissing.stream()
                .sorted()
                .filter(text ->
                        readers.stream().noneMatch(reader -> reader.missing().hasMet(text)))
                .forEach(text -> warnings.add(Wording.quote(text)
                        + " is declared not missing, but matches no cell of the columns that were read."));
        settings.texts.stream()
                .sorted()
                // A scan asks for every spelling of PLINK's ids, and says itself if it finds none.
                .filter(column -> isAbsent(column) && !settings.expected.contains(column) && !Samples.names(column))
                .forEach(column -> warnings.add("There is no column " + Wording.quote(column) + " to read as text."
                        + Wording.hint(column, names)));
    }
}
