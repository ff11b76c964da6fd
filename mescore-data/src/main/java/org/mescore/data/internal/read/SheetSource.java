package org.mescore.data.internal.read;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Limits;
import org.mescore.data.internal.sheet.SheetRows;
import org.mescore.data.internal.sheet.Workbook;

/** The table on one sheet of a workbook. */
final class SheetSource implements RowSource {
    private static final int SAMPLE_ROWS = 200;

    private final String name;
    private final Hints hints;
    private final List<String> warnings = new ArrayList<>();
    private final SheetRows rows;
    private final Deque<Line> sample;
    private final Header header;

    SheetSource(Workbook workbook, String name, Hints hints) throws IOException {
        this.name = name;
        this.hints = hints;
        rows = new SheetRows(workbook, choose(workbook), true);
        List<Line> first = sample(rows);
        header = header(first).orElseThrow().checked(name, hints);
        sample = new ArrayDeque<>(first);
    }

    /** The sheet that was named, or else the one with most of the model's columns, even if a name is misspelt. */
    private Workbook.Sheet choose(Workbook workbook) throws IOException {
        String wanted = hints.sheet();
        Map<Workbook.Sheet, Long> known = new LinkedHashMap<>();
        for (Workbook.Sheet sheet : wanted == null
                ? workbook.sheets().stream().filter(Workbook.Sheet::visible).toList()
                : List.of(named(workbook.sheets(), wanted))) {
            try (SheetRows own = new SheetRows(workbook, sheet, false)) {
                header(sample(own))
                        .ifPresent(found -> known.put(
                                sheet,
                                hints.expected().stream()
                                        .filter(column -> found.names().stream().anyMatch(column::equalsIgnoreCase))
                                        .count()));
            }
        }
        long most = known.values().stream().max(Long::compare).orElse(0L);
        List<Workbook.Sheet> choices = known.entrySet().stream()
                .filter(sheet -> sheet.getValue() == most)
                .map(Map.Entry::getKey)
                .toList();
        if (choices.size() != 1) {
            throw new InputException(
                    choices.isEmpty()
                            ? name + (wanted == null ? "" : ", sheet " + Wording.quote(wanted) + ",") + " is empty."
                            : name + " has data on the sheets "
                                    + Wording.all(choices.stream()
                                            .map(s -> Wording.quote(s.name()))
                                            .toList()) + "; choose one with TableReader.withSheet.");
        }
        if (known.size() > 1) {
            warnings.add("Sheet " + Wording.quote(choices.get(0).name())
                    + " was read, as the only one with the model's columns.");
        }
        return choices.get(0);
    }

    private Workbook.Sheet named(List<Workbook.Sheet> sheets, String wanted) {
        return sheets.stream()
                .filter(sheet -> sheet.name().equals(wanted))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> wanted.equals(String.valueOf(sheet.number())))
                        .findFirst())
                .orElseThrow(() -> new InputException(name + " has no sheet " + Wording.quote(wanted) + "."
                        + Wording.hint(
                                wanted,
                                sheets.stream().map(Workbook.Sheet::name).toList())));
    }

    private List<Line> sample(SheetRows source) throws IOException {
        List<Line> lines = new ArrayList<>();
        long characters = 0;
        while (lines.size() < SAMPLE_ROWS + Math.max(0, hints.skipBelow())
                && (characters < Limits.ROW / 8 || lines.size() < 3)) {
            Line line = source.next();
            if (line == null) {
                break;
            }
            if (line.number() > hints.skip() && line.filled() > 0) {
                lines.add(line);
                characters += line.cells().stream()
                        .mapToLong(cell -> cell.length() + 1L)
                        .sum();
            }
        }
        return lines;
    }

    private Optional<Header> header(List<Line> lines) {
        return Heading.find(lines, hints, separator()).map(heading -> new Header(heading, hints, separator()));
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public char separator() {
        return 0;
    }

    @Override
    public boolean next(Sink sink) {
        Line line;
        try {
            line = sample.isEmpty() ? rows.next() : sample.poll();
        } catch (IOException e) {
            throw Input.unreadable(name, e);
        }
        if (line != null && line.number() > header.lastLine()) {
            for (int j = 0; j < Math.max(line.cells().size(), header.names().size()); j++) {
                char[] chars = line.cell(j).toCharArray();
                sink.cell(chars, 0, chars.length);
            }
            sink.endRow(line.number());
        }
        return line != null;
    }

    @Override
    public List<String> warnings() {
        return rows.filled() == 0
                ? warnings
                : Stream.concat(
                                warnings.stream(),
                                Stream.of(
                                        "Cells that are merged downwards were read as the same value in each of their rows."))
                        .toList();
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
