package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Wording;

/** A title, paragraphs and tables, which print as plain text or as HTML. */
public final class Page {
    private static final int WIDTH = 100;

    /** How a part is set off from the one before. */
    enum Kind {
        LINE,
        PARAGRAPH,
        ITEM
    }

    record Part(Kind kind, String text, @Nullable TextTable table) {}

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

    /** Adds indented text. */
    public Page item(String text) {
        return add(Kind.ITEM, text, null);
    }

    public Page table(String caption, TextTable table) {
        return add(Kind.PARAGRAPH, caption, table);
    }

    private Page add(Kind kind, String text, @Nullable TextTable table) {
        if (!text.isBlank() || table != null) {
            parts.add(new Part(kind, Wording.plain(text).strip(), table));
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
        StringBuilder out = new StringBuilder(Wording.plain(title)).append('\n');
        for (Part part : parts) {
            out.append(part.kind == Kind.PARAGRAPH ? "\n" : "");
            String rest = part.text;
            String indent = part.kind == Kind.ITEM ? "  " : "";
            while (!rest.isEmpty()) {
                int cut =
                        rest.length() + indent.length() <= WIDTH ? -1 : rest.lastIndexOf(' ', WIDTH - indent.length());
                out.append(indent)
                        .append(cut <= 0 ? rest : rest.substring(0, cut))
                        .append('\n');
                rest = cut <= 0 ? "" : rest.substring(cut + 1);
                indent = indent.isEmpty() ? "" : "      ";
            }
            out.append(part.table == null ? "" : part.table.toString());
        }
        return out.toString();
    }
}
