package org.mescore.data;

import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.read.Input;

/**
 * Reads tables as people save them. It works out the compression, encoding, separator, header row and decimal mark;
 * where a file leaves one open, the refusal names the setting that settles it. Immutable.
 */
public final class TableReader {
    /** What to do with levels of one column that differ only in letter case. */
    public enum LetterCase {
        /** Refuse the column if a model uses it. */
        REFUSE,
        /** They are different levels, as the genotypes Aa and aa are. */
        KEEP,
        /** They are one level, spelt as it most often is. */
        MERGE
    }

    /** The order of a factor's levels, where a file declares one by labelled codes or by categories. */
    public enum LevelOrder {
        /** By code point, as for any text. */
        ALPHABETICAL,
        /** The file's own. */
        FILE
    }

    private final ReadSettings settings;

    private TableReader(ReadSettings settings) {
        this.settings = settings;
    }

    public static TableReader automatic() {
        return new TableReader(new ReadSettings());
    }

    private TableReader with(Consumer<ReadSettings> change) {
        ReadSettings copy = settings.copy();
        change.accept(copy);
        return new TableReader(copy);
    }

    /**
     * Sets the separator. A space stands for any run of spaces.
     *
     * @throws InputException for a quote or a line break
     */
    public TableReader withSeparator(char separator) {
        if (separator == '"' || separator == '\n' || separator == '\r') {
            throw new InputException("A quote or a line break cannot be the separator.");
        }
        return with(s -> s.separator = separator);
    }

    /**
     * Sets the decimal mark, a point or a comma. The other then separates thousands.
     *
     * @throws InputException for any other
     */
    public TableReader withDecimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new InputException(
                    "The decimal mark must be a point or a comma, not " + Wording.quote(String.valueOf(mark)) + ".");
        }
        return with(s -> s.decimalMark = mark);
    }

    /** Sets the encoding of a file that has no byte-order mark. */
    public TableReader withEncoding(Charset encoding) {
        return with(s -> s.encoding = encoding);
    }

    /** Chooses a workbook's sheet by its name or by its number from 1, or a zip archive's file by its name. */
    public TableReader withSheet(String sheet) {
        return with(s -> s.sheet = sheet);
    }

    /**
     * Says that the header comes after exactly this many lines.
     *
     * @throws InputException if the number is negative
     */
    public TableReader withSkippedLines(int lines) {
        if (lines < 0) {
            throw new InputException("The number of lines to skip cannot be " + lines + ".");
        }
        return with(s -> s.skip = lines);
    }

    /**
     * Says that exactly this many rows of labels or units stand under the header.
     *
     * @throws InputException if the number is negative or above 1,000
     */
    public TableReader withSkippedRowsBelow(int rows) {
        if (rows < 0 || rows > 1000) {
            throw new InputException(
                    "The number of rows to skip under the header must be from 0 to 1000, not " + rows + ".");
        }
        return with(s -> s.skipBelow = rows);
    }

    /** Sets the further texts that mean a missing value. A number, such as -99, is matched by its value. */
    public TableReader withMissing(Collection<String> texts) {
        return with(s -> s.missing = normal(texts));
    }

    /** Adds texts that mean a missing value in one column only. Reading a file without that column is refused. */
    public TableReader withMissingIn(String column, Collection<String> texts) {
        Map<String, Set<String>> all = new LinkedHashMap<>(settings.missingIn);
        all.merge(
                Text.normal(column),
                normal(texts),
                (earlier, more) ->
                        normal(Stream.concat(earlier.stream(), more.stream()).toList()));
        return with(s -> s.missingIn = all);
    }

    /**
     * Sets texts that are values although they usually mean a missing one, such as null or NA, exactly as they are spelt.
     *
     * @throws InputException if one is empty
     */
    public TableReader withNotMissing(Collection<String> texts) {
        if (normal(texts).contains("")) {
            throw new InputException("An empty cell is always missing; fill it in if it stands for a value.");
        }
        return with(s -> s.notMissing = normal(texts));
    }

    /** Sets whether rows that sum up other rows are read as data. By default they are left out, with a warning. */
    public TableReader withTotalsKept(boolean kept) {
        return with(s -> s.keepTotals = kept);
    }

    /** Reads these columns of a Stata or SPSS file as their numbers, even if every value has a label. */
    public TableReader withCodeColumns(Collection<String> names) {
        return with(s -> s.codes = normal(names));
    }

    private static Set<String> normal(Collection<String> texts) {
        return texts.stream().map(Text::normal).collect(Collectors.toUnmodifiableSet());
    }

    /** Sets the order of levels. Unless it is set they are alphabetical, and a model warns where the file's order differs. */
    public TableReader withLevelOrder(LevelOrder order) {
        return with(s -> s.levelOrder = order);
    }

    public TableReader withLetterCase(LetterCase rule) {
        return with(s -> s.letterCase = rule);
    }

    /** Reads only the columns that a formula uses, and those whose names pass a test. */
    public TableReader withColumns(Formula formula, Predicate<String> others) {
        Set<String> named = formula.columns();
        return with(s -> {
            s.expected = named;
            s.wanted = formula.usesAllColumns() ? name -> true : others.or(anyCase(named));
        });
    }

    /** Reads only these columns, and those in {@code texts} as text even if they look like numbers. */
    public TableReader withColumns(Collection<String> names, Collection<String> texts) {
        Set<String> named = normal(names);
        return with(s -> {
                    s.expected = named;
                    s.wanted = anyCase(named);
                })
                .withTextColumns(texts);
    }

    /** Reads these columns as text even if they look like numbers, as identifiers with leading zeros need. */
    public TableReader withTextColumns(Collection<String> names) {
        return with(s -> s.texts = normal(names));
    }

    private static Predicate<String> anyCase(Collection<String> names) {
        Set<String> folded =
                names.stream().map(name -> Text.fold(Text.normal(name))).collect(Collectors.toSet());

        return name -> folded.contains(Text.fold(name));
    }

    public TableReader withThreads(int threads) {
        return with(s -> s.threads = Math.max(1, threads));
    }

    /**
     * Reads a file, or a folder of Parquet files.
     *
     * @throws InputException naming the place, if it cannot be read or leaves its form open
     */
    public Table read(Path file) {
        return read(Input.of(file));
    }

    /**
     * Reads a stream to its end, and closes it. Messages call it by {@code name}.
     *
     * @throws InputException naming the place, if it cannot be read or leaves its form open
     */
    public Table read(InputStream stream, String name) {
        return read(Input.of(stream, name));
    }

    private Table read(Input input) {
        List<Table> whole = new ArrayList<>();
        Assembler.run(input, settings, false, whole::add);
        return PlinkCodes.blank(whole.get(0), settings.notMissing);
    }

    /**
     * Hands a file over in parts of some thousand rows, so that memory does not grow with its length.
     *
     * @throws InputException as reading does, perhaps after some parts
     */
    public void stream(Path file, Consumer<Table> parts) {
        Assembler.run(
                Input.of(file), settings, true, part -> parts.accept(PlinkCodes.blank(part, settings.notMissing)));
    }

    /**
     * As {@link #stream(Path, Consumer)}, from a stream, which it closes.
     *
     * @throws InputException as reading does, perhaps after some parts
     */
    public void stream(InputStream stream, String name, Consumer<Table> parts) {
        Assembler.run(
                Input.of(stream, name),
                settings,
                true,
                part -> parts.accept(PlinkCodes.blank(part, settings.notMissing)));
    }
}
