package org.mescore.data;

import java.io.Serializable;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.FaultyColumn;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;

/** Named columns of equal length. Immutable. */
public final class Table implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Map<String, Column> columns = new LinkedHashMap<>();
    private final List<String> names;
    private final int rows;
    private final List<String> warnings;
    private final Map<String, String> labels;
    private final long @Nullable [] rowNumbers;

    /** {@code names} also lists the source's columns that were not read, so that messages can suggest them. */
    Table(List<Column> columns, List<String> names, int rows, List<String> warnings) {
        this(columns, names, rows, warnings, Map.of(), null);
    }

    private Table(
            List<Column> columns,
            List<String> names,
            int rows,
            List<String> warnings,
            Map<String, String> labels,
            long @Nullable [] rowNumbers) {
        this.rowNumbers = rowNumbers;
        this.labels = Map.copyOf(labels);
        for (Column column : columns) {
            if (!(column instanceof NumberColumn || column instanceof TextColumn || column instanceof FaultyColumn)) {
                throw new InputException(
                        "A column must come from Column.of or from a table, not " + column.getClass() + ".");
            }
            if (column.size() != rows) {
                throw new InputException("Column " + Wording.quote(column.name()) + " has " + column.size()
                        + " values, but the first column has " + rows + ".");
            }
            this.columns.merge(
                    column.name(),
                    column,
                    (first, second) -> new FaultyColumn(
                            first.name(),
                            rows,
                            "Two columns are called " + Wording.quote(first.name()) + "; rename one."));
        }
        this.names = List.copyOf(names);
        this.rows = rows;
        this.warnings = List.copyOf(warnings);
    }

    public static Table of(Column... columns) {
        return of(List.of(columns));
    }

    /**
     * A table of these columns.
     *
     * @throws InputException if their lengths differ
     */
    public static Table of(List<Column> columns) {
        return new Table(
                columns,
                columns.stream().map(Column::name).toList(),
                columns.isEmpty() ? 0 : columns.get(0).size(),
                List.of());
    }

    /** Reads the remaining rows of a query's result. A column of numbers becomes numbers, whatever type the driver declares, and any other text. */
    public static Table of(ResultSet result) throws SQLException {
        return JdbcReader.read(result);
    }

    /**
     * Reads a text table, a workbook or a file of an installed {@link TableFormat}, packed or not, working out its form. See {@link TableReader}.
     *
     * @throws InputException naming the place, if it cannot be read or leaves its form open
     */
    public static Table read(Path file) {
        return TableReader.automatic().read(file);
    }

    public int rows() {
        return rows;
    }

    /** The names of the columns that it holds. */
    public List<String> names() {
        return List.copyOf(columns.keySet());
    }

    /**
     * The column with this name, or else the one that differs only in letter case.
     *
     * @throws InputException if there is none; the message suggests the nearest
     */
    public Column column(String name) {
        Column column = columns.get(Text.normal(name));
        column = column != null
                ? column
                : Text.alike(Text.normal(name), columns.keySet())
                        .map(columns::get)
                        .orElse(null);
        if (column == null) {
            throw new InputException("The data has no column " + Wording.quote(name) + "." + Wording.hint(name, names));
        }
        return column;
    }

    /** This table with one more column. */
    public Table with(Column column) {
        return new Table(
                Stream.concat(columns.values().stream(), Stream.of(column)).toList(),
                names,
                rows,
                warnings,
                labels,
                rowNumbers);
    }

    /** This table as some rows of a larger one, which results and messages then call by their numbers there.
     *
     * @throws InputException unless there is one for each row, and they ascend from 1 or more
     */
    public Table withRowNumbers(long[] numbers) {
        if (numbers.length != rows
                || IntStream.range(0, rows).anyMatch(i -> numbers[i] <= (i == 0 ? 0 : numbers[i - 1]))) {
            throw new InputException("The row numbers must be " + rows + ", and ascend from 1 or more.");
        }
        return new Table(List.copyOf(columns.values()), names, rows, warnings, labels, numbers.clone());
    }

    /** The number that the row at an index, from 0, is called by. */
    public long rowNumber(int index) {
        return rowNumbers == null ? index + 1L : rowNumbers[index];
    }

    Table described(Map<String, String> descriptions) {
        return new Table(List.copyOf(columns.values()), names, rows, warnings, descriptions, rowNumbers);
    }

    /** What a Stata or SPSS file says that a column holds, such as "Age at entry".
     *
     * @throws InputException if there is no such column
     */
    public Optional<String> label(String column) {
        return Optional.ofNullable(labels.get(column(column).name()));
    }

    /** Whether its source starts with PLINK's columns of ids. If so, -9 and NONE were read as missing, and 0 is so in a response of 1 and 2. */
    public boolean hasPlinkHeader() {
        return PlinkCodes.isHeader(names);
    }

    Table changed(List<Column> others, String warning) {
        return new Table(
                others,
                names,
                rows,
                Stream.concat(warnings.stream(), Stream.of(warning)).toList(),
                labels,
                rowNumbers);
    }

    /** What was skipped or assumed in reading. */
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String toString() {
        return Wording.count(rows, "row") + " of " + Wording.all(names());
    }

    /**
     * The rows with some indices, which keep their numbers.
     *
     * @throws InputException unless the indices ascend
     */
    public Table select(int[] indices) {
        return new Table(
                        columns.values().stream()
                                .map(column -> selected(column, indices))
                                .toList(),
                        names,
                        indices.length,
                        warnings,
                        labels,
                        null)
                .withRowNumbers(
                        Arrays.stream(indices).mapToLong(this::rowNumber).toArray());
    }

    private static Column selected(Column column, int[] indices) {
        if (column instanceof NumberColumn numbers) {
            return numbers.select(numbers.name(), indices);
        }
        return column instanceof TextColumn text
                ? text.select(text.name(), indices)
                : new FaultyColumn(column.name(), indices.length, ((FaultyColumn) column).fault());
    }
}
