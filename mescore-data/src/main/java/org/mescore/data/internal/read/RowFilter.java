package org.mescore.data.internal.read;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Limits;

/** Checks each row against the header, drops blank rows and notes, and copies the wanted cells into a batch. */
public final class RowFilter implements RowSource.Sink {
    private final Header header;
    private final int[] positions;
    private final boolean[] wanted;
    private final int width;
    private final String name;
    private final char separator;
    private final Remarks remarks;
    private final RowLabels labels;

    /** Columns of figures. A row with a digit in one of them, and nothing amiss, is data without a closer look. */
    private final int[] numeric;

    private Batch batch = new Batch(0);

    /** The row being read: cell j runs from {@code ends[j]} to {@code ends[j + 1]}. */
    private char[] chars = new char[256];

    private int[] ends = new int[16];
    private int cells;
    private int length;

    /** In a table of one column, an empty line between values is a missing value. */
    private long blanks;

    private boolean spaced;
    private long lastLine;
    private boolean started;
    private boolean ended;

    public RowFilter(Header header, int[] positions, String name, char separator) {
        this.header = header;
        this.positions = positions;
        wanted = new boolean[header.names().size()];
        Arrays.stream(positions).forEach(position -> wanted[position] = true);
        width = header.width();
        lastLine = header.lastLine();
        this.name = name;
        this.separator = separator;
        remarks = new Remarks(header);
        labels = new RowLabels(IntStream.range(0, header.extent()).filter(header.sample()::isText));
        numeric = IntStream.range(0, width).filter(header.sample()::isNumeric).toArray();
    }

    public RowLabels labels() {
        return labels;
    }

    /** Replaces a batch's rows by the source's next ones. */
    public void fill(RowSource source, Batch target) {
        batch = target;
        batch.clear();
        boolean plain = source.fillPlain(batch, wanted, labels);
        started |= plain;
        while (!plain && !ended && !batch.isFull()) {
            ended = !source.next(this);
        }
    }

    @Override
    public void cell(char[] source, int start, int end) {
        int at = ends[cells];
        boolean longRow = at + cells + end - start > Limits.ROW;
        if (longRow || end - start > Limits.CELL) {
            throw new InputException(
                    name + " has a " + (longRow ? "row of more than " + Limits.ROW : "cell of more than " + Limits.CELL)
                            + " characters, the limit, after line " + lastLine + "; is a quote left open?");
        }
        if (cells > Limits.COLUMNS) {
            throw new InputException(
                    name + " has more than " + Limits.COLUMNS + " columns, the limit, after line " + lastLine + ".");
        }
        chars = at + end - start > chars.length ? Arrays.copyOf(chars, 2 * (at + end - start)) : chars;
        ends = cells + 2 > ends.length ? Arrays.copyOf(ends, 2 * ends.length) : ends;
        System.arraycopy(source, start, chars, at, end - start);
        ends[++cells] = at + end - start;
        length = start < end ? cells : length;
    }

    @Override
    public void endRow(long line) {
        // A workbook leaves its blank rows out.
        boolean setOff = blanks > 0 || (separator == 0 && line > lastLine + 1);
        if (isBlankUpTo(header.extent()) && (length <= wanted.length || isSetApart())) {
            noteBeside();
            blanks += started && blanks < Limits.CELL ? 1 : 0;
        } else if (started && !isPlainlyData() && remarks.isNote(line(line), setOff && !spaced)) {
            remarks.addBelow(line(line));
        } else {
            if (remarks.hasBelow()) {
                Line own = line(line);
                remarks.takeBack().forEach(this::keep);
                keep(own);
            } else {
                keep(line);
            }
            spaced |= setOff && started;
            started = true;
        }
        lastLine = line;
        cells = 0;
        length = 0;
    }

    private boolean isBlankUpTo(int column) {
        return ends[Math.min(cells, column)] == 0;
    }

    private boolean isPlainlyData() {
        if (length < width || cells > wanted.length) {
            return false;
        }
        for (int j : numeric) {
            if (ends[j] < ends[j + 1] && Character.isDigit(chars[ends[j + 1] - 1]) && chars[ends[j]] <= '9') {
                return true;
            }
        }
        return numeric.length == 0 && !remarks.hasBelow();
    }

    private Line line(long number) {
        return new Line(number, IntStream.range(0, cells).mapToObj(this::text).toList());
    }

    private String text(int j) {
        return new String(chars, ends[j], ends[j + 1] - ends[j]);
    }

    private void keep(Line row) {
        cells = 0;
        length = 0;
        row.cells().forEach(cell -> cell(cell.toCharArray(), 0, cell.length()));
        keep(row.number());
    }

    private void keep(long line) {
        if (cells < width || (length > wanted.length && !isSetApart())) {
            throw new InputException(
                    "Line " + line + " of " + name + " has " + Wording.count(cells < width ? cells : length, "cell")
                            + ", but the header on line " + header.line() + " has " + width + ". " + advice());
        }
        noteBeside();
        for (; blanks > 0; blanks--) {
            if (wanted.length == 1) {
                batch.keepRow();
                labels.endRow();
            }
        }
        for (int j : positions) {
            batch.add(chars, ends[Math.min(j, cells)], ends[Math.min(j + 1, cells)]);
        }
        batch.keepRow();
        for (int j : labels.columns()) {
            labels.cell(chars, ends[Math.min(j, cells)], ends[Math.min(j + 1, cells)]);
        }
        labels.endRow();
    }

    /** Whether the cells past the header cannot be values that an unquoted separator has pushed there. */
    private boolean isSetApart() {
        int extent = header.extent();
        return separator == 0
                ? header.isTableAlone()
                : ends[extent] == ends[extent + 1] && !Sample.isFigure(text(length - 1));
    }

    private void noteBeside() {
        for (int j = header.extent(); j < length; j++) {
            if (ends[j] < ends[j + 1]) {
                remarks.addBeside(text(j));
            }
        }
    }

    private String advice() {
        if (separator == 0) {
            return "Name every column, or use TableReader.withSkippedLines if the header is elsewhere.";
        }
        return (cells < width ? "Complete or remove that line" : "Put quotes around cells that hold the separator")
                + ", or use TableReader.withSeparator or TableReader.withSkippedLines if those were misjudged.";
    }

    /** What was skipped, once the source has ended. */
    public List<String> warnings() {
        return remarks.warnings(ended);
    }
}
