package org.mescore.cli.output;

import java.util.List;
import java.util.stream.Collectors;
import org.mescore.api.Wording;

/** A page and its charts as one HTML file, which runs no script and loads nothing. */
final class HtmlPage {

    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <style>
            body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1000px;
              margin: 1.5em auto; padding: 0 1em; overflow-wrap: break-word }
            h1 { font-size: 1.4em; margin: 0 } h2 { font-size: 1.15em; margin: 1.6em 0 0; break-after: avoid }
            p { margin: .8em 0 0 } p.line, p.item { margin: 0 }
            p.small { font-size: .85em; color: #444; margin-top: .4em; break-before: avoid }
            p.warning { border-left: 4px solid #d55e00; padding-left: .7em }
            .table { overflow-x: auto; margin-top: 1.2em }
            table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: .93em;
              min-width: min(100%, 36em); border-bottom: 1px solid #333 }
            caption, figcaption { font-weight: 600; text-align: left; padding-bottom: .3em }
            th, td { text-align: right; padding: .15em 0 .15em 1.1em; vertical-align: top }
            th { border: solid #333; border-width: 1px 0; vertical-align: bottom }
            td { white-space: nowrap } td.long, th.long { white-space: normal; overflow-wrap: anywhere; min-width: 7em }
            th:first-child, td:first-child { text-align: left; padding-left: 0 }
            .level { display: block; padding-left: 1.2em } tr { break-inside: avoid }
            .charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 440px), 1fr));
              gap: 1.2em; margin-top: 1.2em }
            figure { margin: 0; break-inside: avoid } figure svg { display: block; max-width: 560px }
            figure.wide { grid-column: 1 / -1 } figure.wide svg { max-width: 920px }
            @media (max-width: 760px) { table { font-size: .84em } th, td { padding-left: .6em } }
            @media print { body { font-size: 10pt; margin: 0; padding: 0 } .table { overflow: visible }
              .charts { display: block } figure { display: inline-block; width: 49%; vertical-align: top;
              margin-bottom: 1em } figure.wide { width: 100% } }
            </style>
            """;

    /** A name, or a cell of figures, of more characters than this may be broken over lines. */
    private static final int NAME = 14;

    private static final int FIGURES = 30;

    private HtmlPage() {}

    static String of(Page page) {
        StringBuilder html = new StringBuilder(HEAD);
        html.append(
                "<title>" + escape(page.title()) + "</title></head><body>\n<h1>" + escape(page.title()) + "</h1>\n");
        page.parts().forEach(part -> html.append(part(part)));
        return html.append("</body></html>\n").toString();
    }

    private static String part(Page.Part part) {
        if (part.table() != null) {
            return table(part.text(), part.table());
        }
        if (!part.charts().isEmpty()) {
            return part.charts().stream()
                    .map(chart -> (chart.wide ? "<figure class=\"wide\">" : "<figure>") + "<figcaption>"
                            + escape(chart.title) + "</figcaption>" + Svg.of(chart) + "</figure>\n")
                    .collect(Collectors.joining("", "<div class=\"charts\">\n", "</div>\n"));
        }
        return part.kind() == Page.Kind.HEADING
                ? "<h2>" + escape(part.text()) + "</h2>\n"
                : "<p class=\"" + Wording.label(part.kind()) + "\">"
                        + (part.kind() == Page.Kind.WARNING ? "Warning: " : "") + escape(part.text()) + "</p>\n";
    }

    private static String table(String caption, TextTable table) {
        List<List<String>> plain = table.rows(cell -> cell, (style, cell) -> cell);
        List<List<String>> rows = table.rows(HtmlPage::escape, (style, cell) -> switch (style) {
            case PLAIN -> cell;
            case HEAD -> "<b>" + cell + "</b>";
            case LEVEL -> "<span class=\"level\">" + cell + "</span>";
        });
        StringBuilder html = new StringBuilder("<div class=\"table\"><table>"
                + (caption.isEmpty() ? "" : "<caption>" + escape(caption) + "</caption>") + "\n");
        for (int i = 0; i < rows.size(); i++) {
            String tag = i == 0 ? "th" : "td";
            html.append(i == 0 ? "<thead><tr>" : "<tr>");
            for (int j = 0; j < rows.get(i).size(); j++) {
                // A long name may break anywhere, so that it pushes no column out of view.
                boolean breaks = plain.get(i).get(j).length() > (i == 0 || j == 0 ? NAME : FIGURES);
                html.append("<" + tag + (breaks ? " class=\"long\">" : ">")
                        + rows.get(i).get(j) + "</" + tag + ">");
            }
            html.append(i == 0 ? "</tr></thead>\n" : "</tr>\n");
        }
        return html + "</table></div>\n";
    }

    static String escape(String text) {
        return Wording.plain(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
