package org.mescore.cli;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Table;
import org.mescore.data.TableReader;
import picocli.CommandLine.Option;

/** The flags that settle what a data file leaves open. */
final class FileOptions {
    static final String DATA_HELP =
            "A CSV or other text table, or an xlsx, Parquet, Stata or SPSS file, packed or not; a folder of Parquet files; - for standard input.";

    private static final String STANDARD_INPUT = "standard input";

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            order = 60,
            description = "The workbook's sheet, by name or number, or the zip archive's file.")
    @Nullable
    String sheet;

    @Option(
            names = "--separator",
            paramLabel = "CHAR",
            order = 61,
            description = "The separator, or tab or space. Default: detected.")
    @Nullable
    String separator;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            order = 62,
            description = "The decimal mark. Default: detected.")
    @Nullable
    String decimal;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            order = 63,
            description = "Default: UTF-8, UTF-16 or Windows-1252, detected.")
    @Nullable
    String encoding;

    @Option(
            names = "--skip",
            paramLabel = "N",
            order = 64,
            description = "The number of lines above the header. Default: detected.")
    @Nullable
    Integer skip;

    @Option(
            names = "--skip-below",
            paramLabel = "N",
            order = 65,
            description = "The number of rows of labels or units under the header.")
    @Nullable
    Integer skipBelow;

    @Option(
            names = "--missing",
            paramLabel = "TEXT",
            order = 66,
            description = "A further text or number that means missing, such as -999.")
    List<String> missing = new ArrayList<>();

    @Option(
            names = "--missing-in",
            paramLabel = "COLUMN=TEXT",
            order = 67,
            description = "The same for one column, such as age=0.")
    List<String> missingIn = new ArrayList<>();

    @Option(
            names = "--not-missing",
            paramLabel = "TEXT",
            order = 68,
            description = "A text such as NA or null that is a value here.")
    List<String> notMissing = new ArrayList<>();

    @Option(
            names = "--text",
            paramLabel = "COLUMN",
            order = 69,
            description = "Read a column as text, so that 250.0 and 250.00 are two levels.")
    List<String> texts = new ArrayList<>();

    @Option(
            names = "--codes",
            paramLabel = "COLUMN",
            order = 70,
            description = "Read a Stata or SPSS column as its numbers, and not their labels.")
    List<String> codes = new ArrayList<>();

    @Option(names = "--keep-totals", order = 71, description = "Read rows that sum up other rows as data.")
    boolean keepTotals;

    @Option(
            names = "--case",
            paramLabel = "merge|keep",
            order = 72,
            description = "Whether levels that differ only in letter case are one.")
    String letterCase = "refuse";

    @Option(
            names = "--level-order",
            paramLabel = "ORDER",
            order = 73,
            description = "alphabetical (default), or file for the order of labelled codes and Parquet categories.")
    @Nullable
    String levelOrder;

    /** The data, where a program hands it over in place of a file. */
    @Nullable
    Table given;

    /** The columns to read as text: those of the flag, and these. */
    List<String> texts(List<String> more) {
        return Stream.concat(texts.stream(), more.stream()).toList();
    }

    TableReader reader(int threads) {
        TableReader reader = TableReader.automatic()
                .withThreads(threads)
                .withMissing(missing)
                .withNotMissing(notMissing)
                .withTextColumns(texts)
                .withCodeColumns(codes)
                .withTotalsKept(keepTotals)
                .withLetterCase(Wording.choose(
                        "rule for letter case", letterCase, List.of(TableReader.LetterCase.values()), Wording::label));
        for (String text : missingIn) {
            Map.Entry<String, String> code = assignment("--missing-in takes COLUMN=TEXT, such as age=0", text);
            reader = reader.withMissingIn(code.getKey(), List.of(code.getValue()));
        }
        reader = skipBelow == null ? reader : reader.withSkippedRowsBelow(skipBelow);
        reader = ordered(reader);
        reader = sheet == null ? reader : reader.withSheet(sheet);
        reader = separator == null ? reader : reader.withSeparator(character("--separator", separator));
        reader = decimal == null ? reader : reader.withDecimalMark(character("--decimal", decimal));
        reader = skip == null ? reader : reader.withSkippedLines(skip);
        try {
            return encoding == null ? reader : reader.withEncoding(Charset.forName(encoding));
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "There is no encoding " + Wording.quote(String.valueOf(encoding))
                            + "; try UTF-8, UTF-16 or windows-1252.",
                    e);
        }
    }

    TableReader ordered(TableReader reader) {
        return levelOrder == null
                ? reader
                : reader.withLevelOrder(Wording.choose(
                        "order of levels", levelOrder, List.of(TableReader.LevelOrder.values()), Wording::label));
    }

    /** A column and what follows its equals sign. */
    static Map.Entry<String, String> assignment(String usage, String text) {
        int sign = text.indexOf('=');
        if (sign <= 0) {
            throw new InputException(usage + "; not " + Wording.quote(text) + ".");
        }
        return Map.entry(text.substring(0, sign), text.substring(sign + 1));
    }

    private static char character(String flag, String text) {
        String sign = Map.of("tab", "\t", "\\t", "\t", "space", " ", "comma", ",", "semicolon", ";", "point", ".")
                .getOrDefault(text, text);
        if (sign.length() != 1) {
            throw new InputException(
                    flag + " takes one character, or one of tab, space, comma, semicolon and point; not "
                            + Wording.quote(text) + ".");
        }
        return sign.charAt(0);
    }

    static Table read(TableReader reader, Path data, Console console) {
        return data.toString().equals("-") ? reader.read(console.in(), STANDARD_INPUT) : reader.read(data);
    }

    static void stream(TableReader reader, Path data, Console console, Consumer<Table> parts) {
        if (data.toString().equals("-")) {
            reader.stream(console.in(), STANDARD_INPUT, parts);
        } else {
            reader.stream(data, parts);
        }
    }
}
