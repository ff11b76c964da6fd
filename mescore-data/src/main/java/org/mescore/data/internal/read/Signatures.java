package org.mescore.data.internal.read;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mescore.api.InputException;

/** Names the kinds of file that are not read, or not without a further module, and says what to do. */
final class Signatures {
    /** So many first bytes tell a file's kind. */
    static final int HEAD = 512;

    private static final String MODULE = "add the module mescore-formats, which reads it";
    private static final String AS_CSV = "save the table as .csv or .xlsx";

    private record Kind(Pattern start, String name, String remedy) {}

    private Signatures() {}

    /** Whether a file surely starts as a table of text does, so that no other kind needs to be asked. */
    static boolean isPlainText(byte[] head) {
        for (byte b : head) {
            if (b >= 0 && b < ' ' && b != '\t' && b != '\n' && b != '\r') {
                return false;
            }
        }
        String start = new String(head, 0, Math.min(head.length, 16), StandardCharsets.ISO_8859_1)
                .replace("\u00ef\u00bb\u00bf", "")
                .strip();
        return Stream.of(
                        "<",
                        "{",
                        "[",
                        "%PDF",
                        "HEADER RECORD",
                        "**COMPRESSED",
                        "A\n",
                        "RDA",
                        "BZh",
                        "$FL",
                        "PAR",
                        "\u00c1\u00e2")
                .noneMatch(start::startsWith);
    }

    /** The refusal of a file that starts so, if it is of a known kind. */
    static Optional<InputException> refusal(byte[] head, String name) {
        String start = new String(head, StandardCharsets.ISO_8859_1);
        return kinds().filter(kind -> kind.start.matcher(start).lookingAt())
                .findFirst()
                .map(kind -> refusal(name, kind.name, kind.remedy));
    }

    static InputException refusal(String name, String kind, String remedy) {
        return new InputException(name + " is " + kind + ", which is not read; " + remedy + ".");
    }

    private static Stream<Kind> kinds() {
        String sas = "in SAS write a .csv file with PROC EXPORT, or in R use write.csv on what haven reads from it";
        String text = "(\\xef\\xbb\\xbf)?\\s*";
        return Stream.of(
                kind("HEADER RECORD\\*{7}|\\*\\*COMPRESSED\\*\\*", "a SAS transport file", sas),
                kind("\\x00{12}\\xc2\\xea\\x81", "a SAS data set", sas),
                kind(
                        "RD[AXB][23]\\n",
                        "an R workspace (RData)",
                        "in R, load it and write the data frame with write.csv(d, \"d.csv\")"),
                kind(
                        "[XB]\\n\\x00\\x00\\x00[\\x02\\x03]|A\\n[23]\\n\\d{6}\\n\\d{6}\\n",
                        "an R data file (RDS)", "in R, run write.csv(readRDS(file), \"d.csv\")"),
                kind(
                        "\\xd0\\xcf\\x11\\xe0",
                        "an old .xls workbook, or one with a password",
                        "save it as .xlsx or .csv"),
                kind(
                        text + "(\\{\\s*(\"[^\"]*\"\\s*:|\\})|\\[\\s*([\\[{\"\\]]|-?\\d+\\s*,))",
                        "JSON",
                        "write it as .csv, for instance with pandas.read_json(file).to_csv(\"d.csv\")"),
                kind(
                        text + "(?i:<\\?xml|<!doctype|<html|<table)",
                        "an HTML or XML page",
                        "open it in a spreadsheet program and " + AS_CSV),
                kind("%PDF-", "a PDF document", AS_CSV),
                kind("ARROW1|FEA1", "an Arrow or Feather file", "write it as Parquet or .csv"),
                kind(
                        "SQLite format 3",
                        "an SQLite database",
                        "export a query as .csv, or from Java pass its result to Table.of"),
                kind("\\x89HDF|MATLAB 5", "an HDF5 or MATLAB file", AS_CSV),
                kind("\\x80[\\x02-\\x05]", "a Python pickle", "write the data frame with to_csv or to_parquet"),
                kind("7z\\xbc\\xaf|Rar!\\x1a|.{257}ustar", "a 7z, rar or tar archive", "unpack it first"),
                kind(".{0,480}SPSSPORT|.{0,80}SPSS PORT FILE", "an SPSS portable file", "save it as .sav or .csv"),
                kind(
                        "[\\x66-\\x69][\\x01\\x02]\\x01",
                        "a Stata file from before Stata 6",
                        "save it again in a later Stata, or with export delimited"),
                kind("<stata_dta>|[lnoqrs][\\x01\\x02]\\x01", "a Stata file", MODULE),
                kind("\\$FL[23]@", "an SPSS file", MODULE),
                kind("PAR1[\\x00-\\x1f]", "a Parquet file", MODULE),
                kind("BZh\\d1AY|\\xfd7zXZ|\\x28\\xb5\\x2f\\xfd", "a bz2, xz or zstd file", MODULE));
    }

    private static Kind kind(String start, String name, String remedy) {
        return new Kind(Pattern.compile(start, Pattern.DOTALL), name, remedy);
    }
}
