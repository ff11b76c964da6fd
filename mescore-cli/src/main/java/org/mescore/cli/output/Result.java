package org.mescore.cli.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Optional;

/** A command's result in all its forms: JSON fields, the rows of a CSV file, and a page for people. */
public record Result(Fields json, List<Fields> rows, Page page) {
    public void write(Format format, Writer out) throws IOException {
        switch (format) {
            case TEXT -> out.write(page.toString());
            case MARKDOWN -> out.write(Markdown.of(page));
            case LATEX -> out.write(Latex.of(page));
            case JSON -> json.write(out);
            case CSV, SSF -> {
                RowStream stream = new RowStream(format, out, new Fields(), "");
                rows.forEach(stream::add);
            }
        }
    }

    /** Writes some files and prints the result. Each is tried whatever becomes of the others, and the earliest failure is thrown. */
    public void print(Format format, Writer out, Runnable... files) throws IOException {
        RuntimeException failure = null;
        for (Runnable file : files) {
            try {
                file.run();
            } catch (RuntimeException e) {
                failure = failure == null ? e : failure;
            }
        }
        try {
            write(format, out);
            out.flush();
        } catch (IOException | UncheckedIOException e) {
            if (failure == null) {
                throw e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    /** Adds the level of a binary response that is the event as the last column of the rows; it is empty if there is none. */
    public Result withEvent(Optional<String> event) {
        rows.forEach(row -> row.with("event", event.<Object>map(level -> level).orElse(Double.NaN)));
        return this;
    }
}
