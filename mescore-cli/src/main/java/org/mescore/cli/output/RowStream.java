package org.mescore.cli.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Wording;

/** Writes rows one at a time, each on a line of its own. All rows have the first one's fields. */
public final class RowStream {
    /** Rows are written before later ones are seen, so a column's width in text comes from its name. */
    private static final int TEXT_WIDTH = 11;

    private static final int ROWS_TO_A_TABLE = 100;

    private static final Map<String, Integer> WIDTHS = Map.of(
            "marker",
            15,
            "outcome",
            22,
            "allele",
            7,
            "n",
            7,
            "events",
            7,
            "frequency",
            10,
            "stdError",
            10,
            "pValue",
            10,
            "method",
            8,
            "test",
            5);

    /** What a spreadsheet would take as the start of a formula, unless the whole cell is a number or a state. */
    private static final Pattern FORMULA =
            Pattern.compile("(?s)(?![-+](inf|\\d+(\\.\\d+)?)$)\\s*[-=+@\uFF1D\uFF0B\uFF0D\uFF20].*|[\t\r].*");

    private final Format format;
    private final Writer out;
    private final Fields head;
    private final String key;
    private boolean started;

    /** Text rows that wait to be laid out together, if that was asked for. */
    private @Nullable List<Fields> waiting;

    /** In JSON the rows form the array {@code key}, after the fields of {@code head}. */
    public RowStream(Format format, Writer out, Fields head, String key) {
        this.format = format;
        this.out = out;
        this.head = head;
        this.key = key;
    }

    /** Goes on after rows that an earlier run wrote. */
    public void resume() {
        started = true;
    }

    /** Has text come as tables of some rows each, which fold where they are too wide. Warnings get lines of their own. */
    public RowStream folding() {
        waiting = format == Format.TEXT ? new ArrayList<>() : null;
        return this;
    }

    private void fold(List<Fields> rows) {
        if (rows.isEmpty()) {
            return;
        }
        List<String> names = rows.get(0).keySet().stream()
                .filter(name -> !name.equals("warning"))
                .toList();
        TextTable table = new TextTable().add(names);
        Page remarks = new Page("");
        for (Fields row : rows) {
            table.add(names.stream()
                    .map(name -> text(name, Objects.requireNonNull(row.get(name))))
                    .toList());
            remarks.line(
                    row.get("warning") instanceof String warning
                            ? "Row " + row.get(names.get(0)) + ": " + warning + "."
                            : "");
        }
        write((started ? "\n" : "") + table + (remarks.parts().isEmpty() ? "" : remarks));
        started = true;
        rows.clear();
    }

    private static String text(String name, Object cell) {
        return cell instanceof Double number
                ? (name.equals("events") && number == Math.rint(number) ? Wording.exact(number) : Wording.brief(number))
                : Wording.plain(cell.toString());
    }

    public void add(Fields row) {
        if (waiting != null) {
            waiting.add(row);
            if (waiting.size() == ROWS_TO_A_TABLE) {
                fold(waiting);
            }
            return;
        }
        if (format == Format.JSON) {
            write((started ? "," : opening() + " ") + row.line() + "\n");
        } else {
            write((started ? "" : line(row, true)) + line(row, false));
        }
        started = true;
    }

    /** The head's fields and the start of the rows' array. */
    private String opening() {
        Fields empty = new Fields();
        empty.putAll(head);
        String whole = empty.with(key, List.of()).line();
        return whole.substring(0, whole.length() - "]}".length()) + "\n";
    }

    /** Ends the output. Only JSON has a place for warnings. */
    public void finish(List<String> warnings) {
        Optional.ofNullable(waiting).ifPresent(this::fold);
        if (format == Format.JSON) {
            write((started ? "" : opening()) + "],"
                    + new Fields().with("warnings", warnings).line().substring(1) + "\n");
        }
    }

    private String line(Fields row, boolean header) {
        StringBuilder line = new StringBuilder();
        String between = "";
        for (Map.Entry<String, Object> field : row.entrySet()) {
            String name = field.getKey();
            Object cell = header ? name : field.getValue();
            if (format == Format.CSV) {
                line.append(between).append(csv(cell));
            } else if (format == Format.SSF) {
                line.append(between.isEmpty() ? "" : "\t")
                        .append(
                                cell.equals(Double.NaN)
                                        ? "#NA"
                                        : cell instanceof String text
                                                ? (FORMULA.matcher(text).matches() && text.length() > 1 ? "'" : "")
                                                        + Wording.plain(text)
                                                : csv(cell));
            } else if (name.equals(ScanRows.REMARK)) {
                line.append(header || cell.equals("") ? "" : new Page("").item(cell.toString()));
            } else {
                String text = text(name, cell);
                line.append(" "
                                .repeat(Math.max(
                                        1,
                                        WIDTHS.getOrDefault(name, Math.max(TEXT_WIDTH, name.length() + 2))
                                                - text.length())))
                        .append(text);
            }
            between = ",";
        }
        return (format != Format.TEXT ? line.toString() : line.toString().stripTrailing()) + "\n";
    }

    private static String csv(Object cell) {
        if (cell instanceof Double number) {
            return Double.isNaN(number)
                    ? ""
                    : Double.isFinite(number) ? Wording.exact(number) : number > 0 ? "Inf" : "-Inf";
        }
        String text = cell instanceof String own && FORMULA.matcher(own).matches() ? "'" + own : cell.toString();
        // A semicolon or a tab is the separator in some locales, where it would start a new cell.
        return text.chars().anyMatch(c -> ",;\t\"\r\n".indexOf(c) >= 0)
                ? '"' + text.replace("\"", "\"\"").replaceAll("([;\t])(?=\\s*[-=+@])", "$1'") + '"'
                : text;
    }

    private void write(String text) {
        try {
            out.write(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }
}
