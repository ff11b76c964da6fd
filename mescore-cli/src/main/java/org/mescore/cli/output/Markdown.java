package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.mescore.api.Wording;

/** A page as Markdown with pipe tables. Every text is escaped, so that none of it becomes markup or a link. */
final class Markdown {
    private static final Pattern SPECIAL = Pattern.compile("[\\\\`*_\\[\\]<>|~^&$#@{}]|:(?=//)|(?<=www)\\.");

    /** What would start a list or a rule at the head of a paragraph. */
    private static final Pattern OPENING = Pattern.compile("^(\\d*)([-+=:.)])");

    private Markdown() {}

    static String of(Page page) {
        StringBuilder out = new StringBuilder("**" + escape(page.title()) + "**\n");
        for (Page.Part part : page.parts()) {
            if (!part.text().isEmpty()) {
                out.append('\n')
                        .append(
                                part.kind() == Page.Kind.HEADING
                                        ? "## "
                                        : part.kind() == Page.Kind.WARNING ? "Warning: " : "")
                        .append(OPENING.matcher(escape(part.text())).replaceFirst("$1\\\\$2"))
                        .append('\n');
            }
            if (part.table() != null) {
                List<List<String>> rows = part.table().rows(Markdown::escape, (style, cell) -> switch (style) {
                    case PLAIN -> cell;
                    case HEAD -> "**" + cell + "**";
                    case LEVEL -> "&emsp;" + cell;
                });
                List<String> lines = new ArrayList<>(rows.stream()
                        .map(row -> "| " + String.join(" | ", row) + " |")
                        .toList());
                lines.add(1, "| :--- |" + " ---: |".repeat(rows.get(0).size() - 1));
                out.append('\n').append(String.join("\n", lines)).append('\n');
            }
        }
        return out.toString();
    }

    private static String escape(String text) {
        return SPECIAL.matcher(Wording.plain(text)).replaceAll("\\\\$0");
    }
}
