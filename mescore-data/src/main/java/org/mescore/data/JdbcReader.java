package org.mescore.data;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.Floats;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.read.MissingCodes;
import org.mescore.data.internal.read.NumberCells;

/**
 * Reads one column of a JDBC result. Its kind follows from its values, because some drivers declare a type from the
 * first row alone, and let any cell hold text.
 */
final class JdbcReader {
    private static final Set<Integer> NUMERIC = Set.of(
            Types.TINYINT,
            Types.SMALLINT,
            Types.INTEGER,
            Types.BIGINT,
            Types.REAL,
            Types.FLOAT,
            Types.DOUBLE,
            Types.NUMERIC,
            Types.DECIMAL);
    private static final Set<Integer> TEMPORAL =
            Set.of(Types.DATE, Types.TIME, Types.TIMESTAMP, Types.TIME_WITH_TIMEZONE, Types.TIMESTAMP_WITH_TIMEZONE);

    /** Whole numbers from here on have more digits than a level's name keeps. */
    private static final double LONG = 1e15;

    private final String name;
    private final int type;
    private final DoubleStream.Builder numbers = DoubleStream.builder();

    /** The cells that are text, or numbers that need all their digits; null for the others. */
    private final List<@Nullable String> texts = new ArrayList<>();

    private int numberCount;
    /** Whether some number has more than 32 bits. */
    private boolean wide;

    private JdbcReader(String name, int type) {
        this.name = name;
        this.type = type;
    }

    static Table read(ResultSet result) throws SQLException {
        ResultSetMetaData meta = result.getMetaData();
        List<JdbcReader> columns = new ArrayList<>();
        for (int j = 1; j <= meta.getColumnCount(); j++) {
            columns.add(new JdbcReader(Text.normal(meta.getColumnLabel(j)), meta.getColumnType(j)));
        }
        while (result.next()) {
            for (int j = 0; j < columns.size(); j++) {
                columns.get(j).add(result, j + 1);
            }
        }
        return Table.of(columns.stream().map(JdbcReader::column).toList());
    }

    private void add(ResultSet result, int index) throws SQLException {
        Object cell = TEMPORAL.contains(type) ? result.getString(index) : result.getObject(index);
        if ((type == Types.BOOLEAN || type == Types.BIT)
                && cell instanceof Number code
                && (code.doubleValue() == 0 || code.doubleValue() == 1)) {
            cell = code.doubleValue() == 1;
        }
        if (cell instanceof Number number) {
            numberCount++;
            // Some drivers hand over a REAL as a double with the float's noise, and others keep 64 bits in one.
            boolean narrow =
                    number instanceof Float || (type == Types.REAL && number.floatValue() == number.doubleValue());
            wide |= !narrow;
            numbers.add(narrow ? Floats.widen(number.floatValue()) : number.doubleValue());
            boolean exact =
                    !(number instanceof Double || number instanceof Float) && Math.abs(number.doubleValue()) >= LONG;
            texts.add(exact ? new BigDecimal(number.toString()).toPlainString() : null);
        } else {
            numbers.add(Double.NaN);
            texts.add(
                    cell == null
                            ? null
                            : cell instanceof Boolean truth
                                    ? (truth ? "TRUE" : "FALSE")
                                    : Text.normal(cell instanceof String text ? text : result.getString(index)));
        }
    }

    private Column column() {
        double[] values = numbers.build().toArray();
        int[] words = IntStream.range(0, values.length)
                .filter(i -> Double.isNaN(values[i]) && texts.get(i) != null)
                .toArray();
        if (numberCount == 0 && !NUMERIC.contains(type)) {
            return TextColumn.of(name, texts);
        }
        int[] strays = Arrays.stream(words)
                .filter(i -> !MissingCodes.isUsual(text(i)) && Double.isNaN(NumberCells.plainValue(text(i))))
                .toArray();
        if (strays.length > 0 && numberCount == 0) {
            return TextColumn.of(name, texts);
        }
        for (int i : words) {
            if (Arrays.binarySearch(strays, i) < 0) {
                values[i] = NumberCells.plainValue(text(i));
                texts.set(i, Math.abs(values[i]) >= LONG ? text(i) : null);
            }
        }
        if (texts.stream().allMatch(Objects::isNull)) {
            return wide ? new NumberColumn(name, values) : new NumberColumn(name, values).asSingle();
        }
        TextColumn spelt = TextColumn.of(
                name,
                IntStream.range(0, values.length)
                        .<@Nullable String>mapToObj(i ->
                                texts.get(i) != null || Double.isNaN(values[i]) ? texts.get(i) : Text.number(values[i]))
                        .toList());
        return strays.length == 0
                ? new NumberColumn(name, values, null, spelt, false)
                : new TextColumn(
                        name,
                        spelt.codes(),
                        spelt.levels(),
                        "Column " + Wording.quote(name) + " looks numeric, but row " + (strays[0] + 1) + " has "
                                + Wording.quote(text(strays[0]))
                                + ". Correct it in the query; for a factor, write factor(" + Text.name(name) + ").");
    }

    private String text(int row) {
        return Objects.requireNonNull(texts.get(row));
    }
}
