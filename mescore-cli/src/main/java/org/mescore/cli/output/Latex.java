package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A page as LaTeX that needs no package. It compiles by itself, and can be input into a paper. */
final class Latex {
    /** LaTeX lets this command be relax once a document has begun. */
    private static final String OPENING = """
\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\\def\\mescoreend{}\\else
\\documentclass{article}\\def\\mescoreend{\\end{document}}\\begin{document}\\fi

""";
    /** The width of the standard classes' text, in ems of the size of their footnotes, and of their scripts. */
    private static final double ROOMY = 38;

    private static final double WIDTH = 42;
    /** What a column takes beside its text. */
    private static final double GAP = 0.6;
    /** A column of text that must be broken keeps at least this width. */
    private static final double NARROWEST = 7;
    /** So many lines of a table leave room on its page for a caption and a footnote. */
    private static final int LINES = 32;

    private Latex() {}

    static String of(Page page) {
        StringBuilder out = new StringBuilder(OPENING + paragraph("\\textbf{" + LatexText.escape(page.title()) + "}"));
        boolean open = false;
        for (Page.Part part : page.parts()) {
            // A table's small print floats with it.
            if (open && part.kind() != Page.Kind.SMALL) {
                out.append("\\end{table}\n");
                open = false;
            }
            String text = LatexText.escape((part.kind() == Page.Kind.WARNING ? "Warning: " : "") + part.text());
            if (part.table() != null) {
                out.append(tables(text, part.table()));
                open = true;
            } else if (part.kind() == Page.Kind.HEADING) {
                out.append("\n\\subsection*{" + text + "}\n");
            } else if (!text.isEmpty()) {
                out.append(open ? "\\par\\smallskip" : "\n\\smallskip")
                        .append(paragraph((part.kind() == Page.Kind.SMALL ? "\\footnotesize " : "") + text));
            }
        }
        return out.append(open ? "\\end{table}\n" : "")
                .append("\n\\mescoreend\n")
                .toString();
    }

    private static String paragraph(String text) {
        return "{\\raggedright\\noindent " + text + "\\par}\n";
    }

    /** About how many ems a text takes. */
    private static double width(String text) {
        return text.codePoints()
                .mapToDouble(c -> LatexText.isSpelledOut(c)
                        ? 5.2
                        : c > 126 || "MWmw%<>=+&@".indexOf(c) >= 0
                                ? 0.9
                                : Character.isUpperCase(c) ? 0.75 : " .,:;()[]iljft-'".indexOf(c) >= 0 ? 0.35 : 0.51)
                .sum();
    }

    /** Each column's width, given the pieces into which its heading and its figures may be broken. */
    private static double[] widths(
            List<List<String>> rows, Function<String, List<String>> heading, Function<String, List<String>> figures) {
        return IntStream.range(0, rows.get(0).size())
                .mapToDouble(j -> Math.min(
                        j == 0 ? Double.MAX_VALUE : WIDTH / 2,
                        IntStream.range(0, rows.size())
                                .mapToObj(i -> j == 0
                                        ? List.of(rows.get(i).get(0))
                                        : (i == 0 ? heading : figures)
                                                .apply(rows.get(i).get(j)))
                                .flatMap(List::stream)
                                .mapToDouble(Latex::width)
                                .max()
                                .orElse(0)))
                .toArray();
    }

    /** A table that is too wide or too long for a page goes on in further ones. The last is left open. */
    private static String tables(String caption, TextTable table) {
        List<List<String>> plain = table.rows(
                cell -> cell,
                (style, cell) -> style == TextTable.Style.PLAIN
                        ? cell
                        : (style == TextTable.Style.LEVEL ? "   " : " ".repeat(cell.length() / 4)) + cell);
        List<List<String>> cells = table.rows(LatexText::escape, (style, cell) -> switch (style) {
            case PLAIN -> cell;
            case HEAD -> "\\textbf{" + cell + "}";
            case LEVEL -> "\\hspace*{1em}" + cell;
        });
        int count = plain.get(0).size();
        double names = plain.stream()
                .flatMap(row -> Arrays.stream(row.get(0).split(" ")))
                .filter(word -> !LatexText.isBreakable(word))
                .mapToDouble(word -> 1 + 1.15 * width(word))
                .reduce(NARROWEST, Math::max);
        double[] widths = widths(plain, List::of, List::of);
        boolean roomy = Arrays.stream(widths).sum() + GAP * count <= ROOMY;
        // Where the table is tight, headings are broken between words, and then intervals go below their estimates.
        Function<String, List<String>> words = cell -> List.of(cell.split(" |(?<=-)"));
        if (Arrays.stream(widths).sum() + GAP * count > WIDTH) {
            widths = widths(plain, words, List::of);
        }
        if (Arrays.stream(widths).skip(1).sum() + GAP * count + Math.min(names, widths[0]) > WIDTH) {
            widths = widths(plain, words, cell -> List.of(cell.split(" (?=\\()")));
        }
        List<String> floats = new ArrayList<>();
        for (int from = 1, to; from < count || floats.isEmpty(); from = to) {
            double free = WIDTH - GAP;
            for (to = from; to < count && (to == from || free - widths[to] - GAP >= Math.min(names, widths[0])); to++) {
                free -= widths[to] + GAP;
            }
            // A p-value stays with its estimate.
            if (to == count - 1 && to - from > 2) {
                free += widths[--to] + GAP;
            }
            double[] own = widths.clone();
            own[0] = Math.min(widths[0], free);
            floats.addAll(pages(
                    plain,
                    cells,
                    IntStream.concat(IntStream.of(0), IntStream.range(from, to)).toArray(),
                    own));
        }
        return IntStream.range(0, floats.size())
                .mapToObj(k -> "\n\\begin{table}[!htbp]\n\\centering" + (roomy ? "\\footnotesize" : "\\scriptsize")
                        + "\\setlength{\\tabcolsep}{0.3em}\n"
                        + (k > 0
                                ? "\\textit{Continued}\\par\\smallskip\n"
                                : caption.isEmpty() ? "" : "\\caption{" + caption + "}\\smallskip\n")
                        + floats.get(k))
                // LaTeX holds only a few floats at once.
                .collect(Collectors.joining(floats.size() > 4 ? "\\end{table}\\clearpage\n" : "\\end{table}\n"));
    }

    /** Some columns, as one tabular for each page. A cell that is wider than its column breaks lines. */
    private static List<String> pages(
            List<List<String>> plain, List<List<String>> cells, int[] columns, double[] widths) {
        IntFunction<String> line = i -> Arrays.stream(columns)
                .mapToObj(j -> width(plain.get(i).get(j)) <= widths[j]
                        ? cells.get(i).get(j)
                        : String.format(
                                Locale.ROOT,
                                "\\parbox[%s]{%.1fem}{\\%s\\strut %s\\strut}",
                                i == 0 ? "b" : "t",
                                widths[j],
                                j == 0 ? "raggedright" : "raggedleft",
                                j == 0
                                        ? cells.get(i).get(j)
                                        : cells.get(i)
                                                .get(j)
                                                .replace(" to ", "~to~")
                                                .replace("% CI", "%~CI")))
                .collect(Collectors.joining(" & ", "", " \\\\\n"));
        String head =
                "\\begin{tabular}{l" + "r".repeat(columns.length - 1) + "}\n\\hline\n" + line.apply(0) + "\\hline\n";
        List<String> pages = new ArrayList<>();
        StringBuilder body = new StringBuilder();
        double lines = 0;
        for (int i = 1; i < cells.size(); i++) {
            List<String> row = plain.get(i);
            double height = Arrays.stream(columns)
                    .mapToDouble(
                            j -> width(row.get(j)) <= widths[j] ? 1 : Math.ceil(1.2 * width(row.get(j)) / widths[j]))
                    .max()
                    .orElse(1);
            if (lines > 0 && lines + height > LINES) {
                pages.add(head + body + "\\hline\n\\end{tabular}\n");
                body.setLength(0);
                lines = 0;
            }
            body.append(line.apply(i));
            lines += height;
        }
        pages.add(head + body + "\\hline\n\\end{tabular}\n");
        return pages;
    }
}
