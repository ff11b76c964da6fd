package org.mescore.formats.internal.stata;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mescore.data.TableFormat;
import org.mescore.formats.internal.Bytes;

/** The rows of a .dta file, with its value labels and long texts. */
final class StataFile implements TableFormat.Contents {
    private static final LocalDate EPOCH = LocalDate.of(1960, 1, 1);

    /** The 27 missing values of each type lie above these. */
    private static final int MAX_BYTE = 100;

    private static final int MAX_INT = 32_740;
    private static final int MAX_LONG = 2_147_483_620;

    /** A long text is known by the column and the row in which it first occurs. */
    private record Key(long column, long row) {}

    private final Bytes bytes;
    private final StataLayout layout;
    private final List<TableFormat.Variable> variables = new ArrayList<>();

    /** For each column of dates, the seconds in its unit; else 0. */
    private final double[] units;

    private final Map<Key, Long> longTexts = new HashMap<>();
    private boolean lost;

    StataFile(Bytes bytes, StataLayout layout) throws IOException {
        this.bytes = bytes;
        this.layout = layout;
        Map<String, Map<Double, String>> labels = labels();
        units = new double[layout.types.length];
        for (int j = 0; j < units.length; j++) {
            int type = layout.types[j];
            String format = layout.formats.get(j);
            units[j] = format.matches("%-?t?d.*") ? 86_400 : format.matches("%-?t[cC].*") ? 1e-3 : 0;
            TableFormat.Kind kind = type <= StataLayout.LONG_TEXT
                    ? TableFormat.Kind.TEXT
                    : type == StataLayout.ALIAS
                            ? TableFormat.Kind.OTHER
                            : units[j] > 0 ? TableFormat.Kind.DATE : TableFormat.Kind.NUMBER;
            variables.add(new TableFormat.Variable(
                    layout.names.get(j),
                    kind,
                    labels.getOrDefault(layout.labelNames.get(j), Map.of()),
                    layout.descriptions.get(j)));
        }
    }

    private Map<String, Map<Double, String>> labels() throws IOException {
        Map<String, Map<Double, String>> all = new HashMap<>();
        bytes.seek(layout.labels);
        layout.tag("<value_labels>");
        while (layout.release >= StataLayout.TAGGED ? bytes.takes("<lbl>") : bytes.remaining() > 0) {
            long length = bytes.unsigned(4);
            String name = layout.text(layout.nameLength());
            bytes.skip(3);
            all.put(name, table(bytes.kept(length)));
            layout.tag("</lbl>");
        }
        layout.tag("</value_labels>");
        // The older formats have no mark of their end, so only this shows that their labels were cut off.
        if (layout.release < StataLayout.TAGGED
                && all.isEmpty()
                && layout.labelNames.stream().anyMatch(name -> !name.isEmpty())) {
            lost = true;
        }
        return all;
    }

    /** A count, the length of the texts, their offsets, the values, and the texts. */
    private Map<Double, String> table(byte[] table) throws IOException {
        Bytes.require(table.length >= 8, "value labels");
        ByteBuffer numbers = ByteBuffer.wrap(table).order(bytes.order());
        int count = numbers.getInt(0);
        Bytes.require(count >= 0 && count <= (table.length - 8) / 8, "value labels");
        int texts = 8 + 8 * count;
        Map<Double, String> labels = new HashMap<>();
        for (int k = 0; k < count; k++) {
            int offset = numbers.getInt(8 + 4 * k);
            Bytes.require(offset >= 0 && offset <= table.length - texts, "value labels");
            String label = Bytes.text(table, texts + offset, table.length, layout.encoding);
            bytes.holds(2L * label.length());
            labels.put((double) numbers.getInt(8 + 4 * (count + k)), label);
        }
        return labels;
    }

    @Override
    public List<TableFormat.Variable> variables() {
        return variables;
    }

    @Override
    public List<String> warnings() {
        return lost
                ? List.of("The file names value labels but holds none, so its codes were read as numbers.")
                : List.of();
    }

    @Override
    public void read(int[] wanted, TableFormat.Cells cells) throws IOException {
        int[] starts = new int[units.length + 1];
        for (int j = 0; j < units.length; j++) {
            starts[j + 1] = starts[j] + StataLayout.width(layout.types[j]);
        }
        if (longTexts.isEmpty() && Arrays.stream(wanted).anyMatch(j -> layout.types[j] == StataLayout.LONG_TEXT)) {
            findLongTexts();
        }
        bytes.holds(starts[units.length]);
        ByteBuffer row = ByteBuffer.allocate(starts[units.length]).order(bytes.order());
        for (long i = 0; i < layout.rows; i++) {
            bytes.seek(layout.data + i * row.capacity());
            bytes.fill(row.array(), row.capacity());
            for (int j : wanted) {
                if (layout.types[j] <= StataLayout.LONG_TEXT) {
                    cells.text(
                            layout.types[j] == StataLayout.LONG_TEXT
                                    ? longText(row.getLong(starts[j]))
                                    : Bytes.text(row.array(), starts[j], starts[j + 1], layout.encoding));
                    continue;
                }
                double value = number(row, starts[j], layout.types[j]);
                if (units[j] > 0 && !Double.isNaN(value)) {
                    cells.text(Bytes.date(EPOCH, value * units[j]));
                } else if (layout.types[j] == StataLayout.FLOAT) {
                    cells.single((float) value);
                } else {
                    cells.number(value);
                }
            }
            cells.endRow();
        }
    }

    private double number(ByteBuffer row, int at, int type) {
        // Older formats have one missing value, which is the greatest.
        int spare = layout.release < StataLayout.MANY_MISSING ? 26 : 0;
        return switch (type) {
            case StataLayout.BYTE -> atMost(row.get(at), MAX_BYTE + spare);
            case StataLayout.INT -> atMost(row.getShort(at), MAX_INT + spare);
            case StataLayout.LONG -> atMost(row.getInt(at), MAX_LONG + spare);
            case StataLayout.FLOAT -> atMost(row.getFloat(at), Math.nextDown(0x1p127));
            default -> atMost(row.getDouble(at), Math.nextDown(0x1p1023));
        };
    }

    private static double atMost(double value, double greatest) {
        return value <= greatest ? value : Double.NaN;
    }

    /** Notes where each long text's length stands. */
    private void findLongTexts() throws IOException {
        bytes.seek(layout.longTexts);
        while (bytes.takes("GSO")) {
            Key key = new Key(bytes.unsigned(4), bytes.unsigned(layout.release == StataLayout.TAGGED ? 4 : 8));
            bytes.skip(1);
            bytes.holds(0);
            longTexts.put(key, bytes.position());
            bytes.skip(bytes.unsigned(4));
        }
    }

    /** The eight bytes hold the column, in four, two or three of them, and then the row. */
    private String longText(long packed) throws IOException {
        if (packed == 0) {
            return "";
        }
        int columnBits = layout.release == StataLayout.TAGGED ? 32 : layout.isWide() ? 24 : 16;
        Long place = longTexts.get(
                bytes.order() == ByteOrder.LITTLE_ENDIAN
                        ? new Key(packed & ((1L << columnBits) - 1), packed >>> columnBits)
                        : new Key(packed >>> (64 - columnBits), packed & (-1L >>> columnBits)));
        if (place == null) {
            throw new IOException("it is damaged in its long texts");
        }
        bytes.seek(place);
        // A longer text is past the limit on a cell, which the caller applies.
        byte[] text = new byte[(int) Math.min(bytes.unsigned(4), 1 << 20)];
        bytes.fill(text, text.length);
        return Bytes.text(text, 0, text.length, layout.encoding);
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }
}
