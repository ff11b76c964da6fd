package org.mescore.data.internal.sheet;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mescore.data.internal.Limits;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.read.Line;
import org.mescore.data.internal.read.MissingCodes;
import org.mescore.data.internal.read.Strays;

/** The rows of one sheet, with the value of cells that are merged downwards repeated in each of their rows. */
public final class SheetRows implements Closeable {
    /** Excel's last column is XFD. */
    private static final int MAX_COLUMNS = 16_384;

    /** Merged cells: their first column and their rows. */
    private record Merge(int column, long first, long last) {}

    private record Fill(long last, String text) {}

    private final Workbook workbook;
    private final Part part;
    private final Deque<Merge> merges = new ArrayDeque<>();
    private final Map<Integer, Fill> fills = new HashMap<>();
    private long number;
    private long filled;

    /** Merged cells are listed after the rows, so applying them takes a pass of its own. */
    public SheetRows(Workbook workbook, Workbook.Sheet sheet, boolean withMerges) throws IOException {
        this.workbook = workbook;
        if (withMerges) {
            List<Merge> found = new ArrayList<>();
            try (Part whole = workbook.open(sheet.path())) {
                while (whole.nextWithin(0)) {
                    String[] ends = whole.is("mergeCell")
                            ? workbook.hold(whole.attribute("ref")).split(":", -1)
                            : new String[0];
                    if (ends.length == 2 && row(ends[1]) > row(ends[0])) {
                        found.add(new Merge(column(ends[0]), row(ends[0]), row(ends[1])));
                    }
                }
            }
            found.sort(Comparator.comparingLong(Merge::first));
            merges.addAll(found);
        }
        part = workbook.open(sheet.path());
    }

    /** The index of a reference's column, such as 27 for AB7; −1 if it has none. */
    private static int column(String reference) throws IOException {
        int column = 0;
        for (int i = 0; i < reference.length() && Character.isLetter(reference.charAt(i)); i++) {
            column = 26 * column + Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
            if (column > MAX_COLUMNS) {
                throw Part.damaged(null);
            }
        }
        return column - 1;
    }

    private static int row(String reference) throws IOException {
        return integer(reference.replaceFirst("^\\D+", ""), 0);
    }

    private static int integer(String text, int otherwise) throws IOException {
        try {
            return text.isEmpty() ? otherwise : Integer.parseInt(text.strip());
        } catch (NumberFormatException e) {
            throw Part.damaged(e);
        }
    }

    /** The next row that the sheet lists, or null. */
    public @Nullable Line next() throws IOException {
        while (part.nextWithin(0)) {
            if (part.is("row")) {
                int stated = integer(part.attribute("r"), 0);
                number = stated > 0 ? stated : number + 1;
                return new Line(number, withFills(cells()));
            }
        }
        return null;
    }

    private List<String> cells() throws IOException {
        List<String> cells = new ArrayList<>();
        int row = part.depth();
        int column = -1;
        long characters = 0;
        while (part.nextWithin(row)) {
            if (part.is("c")) {
                int stated = column(part.attribute("r"));
                column = stated >= 0 ? stated : column + 1;
                String text = value();
                characters += text.length();
                if (column >= MAX_COLUMNS || characters > Limits.ROW) {
                    throw new IOException("row " + number + " has more than " + MAX_COLUMNS + " cells or " + Limits.ROW
                            + " characters, the limit");
                }
                put(cells, column, text);
            }
        }
        return cells;
    }

    private static void put(List<String> cells, int column, String text) {
        if (!text.isEmpty()) {
            cells.addAll(Collections.nCopies(Math.max(0, column + 1 - cells.size()), ""));
            cells.set(column, text);
        }
    }

    private String value() throws IOException {
        String type = part.attribute("t");
        int style = integer(part.attribute("s"), 0);
        int cell = part.depth();
        String stored = "";
        String formula = null;
        while (part.nextWithin(cell)) {
            if (part.is("v") || part.is("is")) {
                stored = part.is("v") ? part.text() : part.runs();
            } else if (part.is("f")) {
                formula = part.text();
            }
        }
        // A program that writes formulas without calculating them stores nothing, or a zero.
        if (formula != null && (stored.isEmpty() ? !type.equals("str") : workbook.isStale() && stored.equals("0"))) {
            return "=" + Text.normal(formula) + Strays.UNCALCULATED;
        }
        return stored.isEmpty()
                ? ""
                : switch (type) {
                    case "s" -> workbook.string(integer(stored, -1));
                    case "b" -> stored.equals("0") || stored.equals("false") ? "FALSE" : "TRUE";
                    case "e" -> MissingCodes.isUsual(stored) || MissingCodes.isError(stored) ? stored : "#ERROR!";
                    case "d" -> stored.replaceFirst("T00:00(:00(\\.0+)?)?Z?$", "");
                    case "", "n" -> number(stored, style);
                    default -> Text.normal(stored);
                };
    }

    private String number(String stored, int style) {
        try {
            return workbook.number(JavaDoubleParser.parseDouble(stored), style);
        } catch (NumberFormatException e) {
            return Text.normal(stored);
        }
    }

    private List<String> withFills(List<String> cells) {
        fills.values().removeIf(fill -> fill.last < number);
        // A row that has nothing of its own stays blank.
        if (!cells.isEmpty()) {
            fills.forEach((column, fill) -> put(cells, column, fill.text));
            filled += fills.size();
        }
        while (!merges.isEmpty() && merges.element().first <= number) {
            Merge merge = merges.remove();
            if (merge.first == number
                    && merge.column >= 0
                    && merge.column < cells.size()
                    && !cells.get(merge.column).isEmpty()) {
                fills.put(merge.column, new Fill(merge.last, cells.get(merge.column)));
            }
        }
        return cells;
    }

    /** How many cells have got their value from a merged cell above them. */
    public long filled() {
        return filled;
    }

    @Override
    public void close() throws IOException {
        part.close();
    }
}
