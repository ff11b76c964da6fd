package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import org.mescore.api.Wording;

/** A page as LaTeX that needs no package. Every text is escaped, so that none of it becomes a command. */
final class Latex {
    private Latex() {}

    static String of(Page page) {
        StringBuilder out = new StringBuilder("\\noindent\\textbf{" + escape(page.title()) + "}\n");
        boolean open = false;
        for (Page.Part part : page.parts()) {
            // A table's small print floats with it.
            if (open && part.kind() != Page.Kind.SMALL) {
                out.append("\\end{table}\n");
                open = false;
            }
            if (part.table() != null) {
                out.append("\n\\begin{table}[htbp]\n\\centering\\small\n")
                        .append(part.text().isEmpty() ? "" : "\\caption{" + escape(part.text()) + "}\n")
                        .append(tabular(part.table()));
                open = true;
            } else if (part.kind() == Page.Kind.HEADING) {
                out.append("\n\\subsection*{" + escape(part.text()) + "}\n");
            } else if (!part.text().isEmpty()) {
                out.append(
                        open
                                ? "\\par\\smallskip{\\footnotesize\\raggedright " + escape(part.text()) + "\\par}\n"
                                : "\n" + escape(part.text()) + "\n");
            }
        }
        return out.append(open ? "\\end{table}\n" : "").toString();
    }

    private static String tabular(TextTable table) {
        List<List<String>> rows = table.rows(Latex::escape, (style, cell) -> switch (style) {
            case PLAIN -> cell;
            case HEAD -> "\\textbf{" + cell + "}";
            case LEVEL -> "\\quad " + cell;
        });
        List<String> lines = new ArrayList<>(
                rows.stream().map(row -> String.join(" & ", row) + " \\\\").toList());
        lines.add(1, "\\hline");
        return "\\begin{tabular}{l" + "r".repeat(rows.get(0).size() - 1) + "}\n\\hline\n" + String.join("\n", lines)
                + "\n\\hline\n\\end{tabular}\n";
    }

    private static String escape(String text) {
        StringBuilder out = new StringBuilder();
        for (char c : Wording.plain(text).toCharArray()) {
            out.append(
                    switch (c) {
                        case '&', '%', '$', '#', '_', '{', '}' -> "\\" + c;
                        case '\\' -> "\\textbackslash{}";
                        case '~' -> "\\textasciitilde{}";
                        case '^' -> "\\textasciicircum{}";
                        case '`' -> "\\textasciigrave{}";
                        case '<' -> "\\textless{}";
                        case '>' -> "\\textgreater{}";
                        case '|' -> "\\textbar{}";
                        case '"' -> "\\texttt{\\char34}";
                        case '∞' -> "$\\infty$";
                        case '≤' -> "$\\leq$";
                        case '≥' -> "$\\geq$";
                        // After a line break these would be read as its arguments.
                        case '[', ']', '*' -> "{" + c + "}";
                        default -> String.valueOf(c);
                    });
        }
        return out.toString().replaceAll("-(?=-)", "-{}");
    }
}
