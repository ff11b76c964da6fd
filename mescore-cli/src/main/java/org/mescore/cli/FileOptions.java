package org.mescore.cli;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.internal.Names;
import org.mescore.data.Table;
import org.mescore.data.TableReader;
import picocli.CommandLine.Option;

/** The flags that settle what a data file leaves open. */
final class FileOptions {
    static final String DATA_HELP =
            "A CSV or other text table, gzipped or not, or an xlsx workbook; - for standard input.";

    private static final String STANDARD_INPUT = "standard input";

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            order = 60,
            description = "The workbook's sheet, by name or number.")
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
            names = "--missing",
            paramLabel = "TEXT",
            order = 65,
            description = "A further text that means missing, such as -999.")
    List<String> missing = new ArrayList<>();

    @Option(
            names = "--case",
            paramLabel = "merge|keep",
            order = 66,
            description = "Whether levels that differ only in letter case are one.")
    String letterCase = "refuse";

    TableReader reader(int threads) {
        TableReader reader = TableReader.automatic()
                .withThreads(threads)
                .withMissing(missing)
                .withLetterCase(Names.choose(
                        "rule for letter case", letterCase, List.of(TableReader.LetterCase.values()), Names::label));
        reader = sheet == null ? reader : reader.withSheet(sheet);
        reader = separator == null ? reader : reader.withSeparator(character("--separator", separator));
        reader = decimal == null ? reader : reader.withDecimalMark(character("--decimal", decimal));
        reader = skip == null ? reader : reader.withSkippedLines(skip);
        try {
            return encoding == null ? reader : reader.withEncoding(Charset.forName(encoding));
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "There is no encoding " + Names.quote(String.valueOf(encoding))
                            + "; try UTF-8, UTF-16 or windows-1252.",
                    e);
        }
    }

    private static char character(String flag, String text) {
        String sign = Map.of("tab", "\t", "\\t", "\t", "space", " ", "comma", ",", "semicolon", ";", "point", ".")
                .getOrDefault(text, text);
        if (sign.length() != 1) {
            throw new InputException(
                    flag + " takes one character, or one of tab, space, comma, semicolon and point; not "
                            + Names.quote(text) + ".");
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
