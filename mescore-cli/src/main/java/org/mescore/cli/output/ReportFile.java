package org.mescore.cli.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.mescore.analysis.internal.store.AtomicFile;
import org.mescore.api.InputException;

/** Writes a report in the format that its file's name says. */
public final class ReportFile {
    /** The help text of the flag that asks for one. */
    public static final String HELP =
            "Also write a page with tables and charts. A name in .md, .tex or .txt gets that format, without charts.";

    private static final Map<String, Function<Page, String>> PLAIN =
            Map.of("md", Markdown::of, "tex", Latex::of, "txt", Page::toString);

    /** Programs open such files by their names, and would not show a page. */
    private static final Set<String> FOREIGN = Set.of(
            "pdf", "doc", "docx", "odt", "rtf", "ppt", "pptx", "xls", "xlsx", "ods", "csv", "tsv", "json", "png", "jpg",
            "jpeg", "svg", "gz", "zip");

    private ReportFile() {}

    private static String suffix(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT) : "";
    }

    /** Refuses a name that promises another format. */
    public static void check(Path file) {
        if (FOREIGN.contains(suffix(file))) {
            throw new InputException(
                    "--report cannot write a ." + suffix(file)
                            + " file; end its name in .html, .md, .tex or .txt. A browser prints the HTML page to PDF, and --format csv or json gives the numbers.");
        }
    }

    /** Writes a page that ends with its warnings and charts. */
    public static void write(Path file, Page page, List<String> warnings, List<Chart> charts) {
        Page whole = new Page(page.title());
        whole.parts().addAll(page.parts());
        write(file, whole.warnings(warnings).charts(charts));
    }

    public static void write(Path file, Page page) {
        String text = PLAIN.getOrDefault(suffix(file), HtmlPage::of).apply(page);
        AtomicFile.write(file, out -> {
            try {
                out.append(text);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }
}
