package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Wording;

/** A title, paragraphs and tables, which print as plain text, Markdown or LaTeX, or with charts as HTML. */
public final class Page {
    /** The launcher says how wide the terminal is. */
    public static final int WIDTH = Math.max(60, Math.min(120, Integer.getInteger("mescore.columns", 80)));

    /** How a part is set off from the one before. */
    enum Kind {
        LINE,
        PARAGRAPH,
        ITEM,
        HEADING,
        WARNING,
        SMALL
    }

    record Part(Kind kind, String text, @Nullable TextTable table, List<Chart> charts) {}

    private final String title;
    private final List<Part> parts = new ArrayList<>();

    public Page(String title) {
        this.title = title;
    }

    /** Adds text directly below what came before. */
    public Page line(String text) {
        return add(Kind.LINE, text, null);
    }

    public Page paragraph(String text) {
        return add(Kind.PARAGRAPH, text, null);
    }

    /** Adds a diagnosis. Its verdict starts a line, below any sentences on the cause. */
    public Page diagnosis(String text) {
        int verdict = text.lastIndexOf(" The data are ");
        return verdict < 0
                ? paragraph(text)
                : paragraph(text.substring(0, verdict)).line(text.substring(verdict));
    }

    /** Adds indented text. */
    public Page item(String text) {
        return add(Kind.ITEM, text, null);
    }

    public Page table(String caption, TextTable table) {
        return add(Kind.PARAGRAPH, caption, table);
    }

    Page heading(String text) {
        return add(Kind.HEADING, text, null);
    }

    /** Adds small print, such as a table's footnote. */
    Page small(String text) {
        return add(Kind.SMALL, text, null);
    }

    /** Adds warnings for a reader who has no command line. */
    public Page warnings(List<String> warnings) {
        warnings.forEach(warning -> add(Kind.WARNING, Flags.withoutHints(warning), null));
        return this;
    }

    /** Adds those of some charts that have marks. Only HTML shows them. */
    public Page charts(List<Chart> charts) {
        List<Chart> drawn = charts.stream().filter(chart -> !chart.isEmpty()).toList();
        if (!drawn.isEmpty()) {
            parts.add(new Part(Kind.LINE, "", null, drawn));
        }
        return this;
    }

    private Page add(Kind kind, String text, @Nullable TextTable table) {
        if (!text.isBlank() || table != null) {
            parts.add(new Part(kind, Wording.plain(text).strip(), table, List.of()));
        }
        return this;
    }

    String title() {
        return title;
    }

    List<Part> parts() {
        return parts;
    }

    @Override
    public String toString() {
        StringBuilder out = new StringBuilder(title.isEmpty() ? "\n" : "");
        wrap(Wording.plain(title), "", out);
        for (Part part : parts) {
            out.append(part.kind == Kind.PARAGRAPH || part.kind == Kind.HEADING ? "\n" : "");
            String rest =
                    part.table == null || part.text.isEmpty() || part.text.endsWith(".") ? part.text : part.text + ":";
            rest = part.kind == Kind.WARNING ? "Warning: " + rest : rest;
            wrap(rest, part.kind == Kind.ITEM ? "  " : "", out);
            out.append(part.table == null ? "" : part.table.toString());
        }
        return out.toString();
    }

    private static void wrap(String text, String firstIndent, StringBuilder out) {
        String indent = firstIndent;
        for (String rest = text; !rest.isEmpty(); indent = indent.isEmpty() ? "" : "      ") {
            int cut = rest.length() + indent.length() <= WIDTH ? -1 : rest.lastIndexOf(' ', WIDTH - indent.length());
            cut = cut <= 0 && rest.length() + indent.length() > WIDTH ? rest.indexOf(' ') : cut;
            out.append(indent).append(cut <= 0 ? rest : rest.substring(0, cut)).append('\n');
            rest = cut <= 0 ? "" : rest.substring(cut + 1);
        }
    }
}
