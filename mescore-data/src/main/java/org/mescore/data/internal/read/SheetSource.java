package org.mescore.data.internal.read;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.internal.Names;
import org.mescore.api.internal.Numbers;
import org.mescore.data.internal.Text;

/** The rows of one sheet of an xlsx workbook, read by fastexcel. */
final class SheetSource implements RowSource {
    private static final int SAMPLE_ROWS = 200;

    /** What is left of a number format without its literal parts; a date's still has a day, a year or an hour. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|\\\\.");

    private final Path copy;
    private final String name;
    private final ReadableWorkbook workbook;
    private final List<String> warnings = new ArrayList<>();
    private final Deque<Line> sample = new ArrayDeque<>();
    private final Map<String, Boolean> dateFormats = new HashMap<>();
    private Iterator<org.dhatim.fastexcel.reader.Row> rows = Collections.emptyIterator();
    private @Nullable Header header;

    private SheetSource(Path copy, String name) throws IOException {
        this.copy = copy;
        this.name = name;
        workbook = new ReadableWorkbook(copy.toFile(), new ReadingOptions(true, true));
    }

    /** A workbook needs random access, so its bytes go to a temporary file, which {@link #close} removes. */
    static RowSource open(InputStream in, String name, @Nullable String sheet, int skip, Set<String> expected)
            throws IOException {
        Path copy = Files.createTempFile("mescore", ".xlsx");
        SheetSource source = null;
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                in.transferTo(out);
            }
            checkArchive(copy, name);
            source = new SheetSource(copy, name);
            source.start(sheet, skip, expected);
            return source;
        } catch (IOException | RuntimeException e) {
            if (source != null) {
                source.close();
            }
            Files.deleteIfExists(copy);
            throw damaged(name, e);
        }
    }

    private static InputException damaged(String name, Exception cause) {
        return cause instanceof InputException refusal
                ? refusal
                : new InputException(name + " is not a readable xlsx workbook; save it again as .xlsx or .csv.", cause);
    }

    /** Inflates every part once, because the sizes that an archive declares cannot be trusted. */
    private static void checkArchive(Path file, String name) throws IOException {
        long size = Files.size(file);
        try (ZipFile zip = new ZipFile(file.toFile())) {
            long total = 0;
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (InputStream part = new Inflation(zip.getInputStream(entry), name, () -> size, total)) {
                    total += part.transferTo(OutputStream.nullOutputStream());
                }
            }
        }
    }

    private void start(@Nullable String wanted, int skip, Set<String> expected) throws IOException {
        List<Sheet> sheets = workbook.getSheets().toList();
        List<Sheet> candidates = wanted == null
                ? sheets.stream()
                        .filter(s -> s.getVisibility() == SheetVisibility.VISIBLE)
                        .toList()
                : List.of(named(sheets, wanted));
        Map<Sheet, Header> filled = new LinkedHashMap<>();
        for (Sheet sheet : candidates) {
            load(sheet, skip, expected).ifPresent(found -> filled.put(sheet, found));
        }
        // The sheet with most of the model's columns is meant, even if a name is misspelt.
        ToIntFunction<Header> known = found -> (int) expected.stream()
                .filter(column -> found.names().stream().anyMatch(column::equalsIgnoreCase))
                .count();
        int most = filled.values().stream().mapToInt(known).max().orElse(0);
        List<Sheet> choices = filled.entrySet().stream()
                .filter(e -> known.applyAsInt(e.getValue()) == most)
                .map(Map.Entry::getKey)
                .toList();
        if (choices.size() != 1) {
            throw new InputException(
                    choices.isEmpty()
                            ? name + (wanted == null ? "" : ", sheet " + Names.quote(wanted) + ",") + " is empty."
                            : name + " has data on the sheets "
                                    + Names.all(choices.stream()
                                            .map(s -> Names.quote(s.getName()))
                                            .toList()) + "; choose one with --sheet.");
        }
        if (filled.size() > 1) {
            warnings.add("Sheet " + Names.quote(choices.get(0).getName())
                    + " was read, as the only one with the model's columns.");
        }
        Header found = load(choices.get(0), skip, expected).orElseThrow().checked(name);
        sample.removeIf(line -> line.number() <= found.line());
        header = found;
    }

    private Sheet named(List<Sheet> sheets, String wanted) {
        return sheets.stream()
                .filter(sheet -> sheet.getName().equals(wanted))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> wanted.equals(String.valueOf(sheet.getIndex() + 1)))
                        .findFirst())
                .orElseThrow(() -> new InputException(name + " has no sheet " + Names.quote(wanted) + "."
                        + Names.hint(wanted, sheets.stream().map(Sheet::getName).toList())));
    }

    private Optional<Header> load(Sheet sheet, int skip, Set<String> expected) throws IOException {
        rows = sheet.openStream().iterator();
        sample.clear();
        while (sample.size() < SAMPLE_ROWS && rows.hasNext()) {
            Line line = line(rows.next());
            if (line.number() > skip && line.filled() > 0) {
                sample.add(line);
            }
        }
        return Header.find(List.copyOf(sample), skip, expected, separator());
    }

    private Line line(org.dhatim.fastexcel.reader.Row row) {
        List<String> cells = new ArrayList<>();
        for (int j = 0; j < row.getCellCount(); j++) {
            cells.add(row.getOptionalCell(j).map(this::text).orElse(""));
        }
        return new Line(row.getRowNum(), cells);
    }

    private String text(Cell cell) {
        Object value = cell.getValue();
        if (value instanceof Boolean truth) {
            return truth ? "TRUE" : "FALSE";
        }
        if (value instanceof BigDecimal number) {
            String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
            if (dateFormats.computeIfAbsent(
                    format, f -> Text.fold(LITERALS.matcher(f).replaceAll("")).matches(".*[dyh].*"))) {
                return cell.asDate().toString().replace("T00:00", "");
            }
            // A fourth decimal keeps a stored 1.234 from looking like a thousands separator.
            String text = Numbers.exact(number.doubleValue());
            return text.indexOf('.') == text.length() - 4 && text.indexOf('.') > 0 && text.indexOf('E') < 0
                    ? text + "0"
                    : text;
        }
        if (cell.getType() == CellType.FORMULA && (value == null || cell.getRawValue() == null)) {
            return "=" + cell.getFormula() + " (not calculated)";
        }
        return Text.normal(value == null ? Objects.requireNonNullElse(cell.getRawValue(), "") : value.toString());
    }

    @Override
    public Header header() {
        return Objects.requireNonNull(header);
    }

    @Override
    public char separator() {
        return 0;
    }

    @Override
    public boolean next(Sink sink) {
        Line line;
        try {
            line = sample.isEmpty() && rows.hasNext() ? line(rows.next()) : sample.poll();
        } catch (RuntimeException e) {
            throw damaged(name, e);
        }
        if (line == null) {
            return false;
        }
        for (int j = 0; j < Math.max(line.cells().size(), header().names().size()); j++) {
            char[] chars = (j < line.cells().size() ? line.cells().get(j) : "").toCharArray();
            sink.cell(chars, 0, chars.length);
        }
        sink.endRow(line.number());
        return true;
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public void close() throws IOException {
        try {
            workbook.close();
        } finally {
            Files.deleteIfExists(copy);
        }
    }
}
