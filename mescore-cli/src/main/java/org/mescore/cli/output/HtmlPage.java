package org.mescore.cli.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.store.AtomicFile;
import org.mescore.api.Wording;

/** A page and its charts as one HTML file, which runs no script and loads nothing. */
public final class HtmlPage {
    /** The help text of the flag that asks for one. */
    public static final String HELP = "Also write a self-contained page with tables and charts.";

    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <style>
            body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1080px;
              margin: 1.5em auto; padding: 0 1em; overflow-wrap: anywhere }
            h1 { font-size: 1.5em; margin: 0 }
            p { max-width: 60em; margin: 1em 0 0 }
            p.line, p.item { margin: 0 }
            p.warning { border-left: 4px solid #d55e00; padding-left: .7em }
            .table { overflow-x: auto; margin-top: .6em }
            table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }
            th, td { text-align: right; padding: .2em .7em; border-bottom: 1px solid #e6e6e6 }
            th { border-color: #777 }
            th:first-child, td:first-child { text-align: left; padding-left: 0 }
            .charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 440px), 1fr));
              gap: 1.2em; margin-top: 1.5em }
            figure { margin: 0 }
            figure.wide { grid-column: 1 / -1 }
            figcaption { font-weight: 600 }
            </style>
            """;

    private HtmlPage() {}

    public static void write(Path file, Page page, List<String> warnings, List<Chart> charts) {
        StringBuilder html = new StringBuilder(HEAD);
        html.append(
                "<title>" + escape(page.title()) + "</title></head><body>\n<h1>" + escape(page.title()) + "</h1>\n");
        for (Page.Part part : page.parts()) {
            html.append(
                    part.text().isEmpty()
                            ? ""
                            : "<p class=\"" + Wording.label(part.kind()) + "\">" + escape(part.text()) + "</p>\n");
            html.append(part.table() == null ? "" : table(part.table()));
        }
        warnings.forEach(
                warning -> html.append("<p class=\"warning\">Warning: " + escape(Flags.reword(warning)) + "</p>\n"));
        html.append("<div class=\"charts\">\n");
        charts.stream()
                .filter(chart -> !chart.isEmpty())
                .forEach(chart -> html.append((chart.wide ? "<figure class=\"wide\">" : "<figure>") + "<figcaption>"
                        + escape(chart.title) + "</figcaption>" + Svg.of(chart) + "</figure>\n"));
        html.append("</div></body></html>\n");
        AtomicFile.write(file, out -> {
            try {
                out.append(html);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private static String table(TextTable table) {
        List<List<String>> rows = table.rows();
        return IntStream.range(0, rows.size())
                .mapToObj(i -> {
                    String tag = i == 0 ? "th>" : "td>";
                    return rows.get(i).stream()
                            .map(cell -> "<" + tag + escape(cell) + "</" + tag)
                            .collect(Collectors.joining("", "<tr>", "</tr>\n"));
                })
                .collect(Collectors.joining("", "<div class=\"table\"><table>\n", "</table></div>\n"));
    }

    static String escape(String text) {
        return Wording.plain(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
