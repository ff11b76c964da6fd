package org.mescore.formats.internal.spss;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mescore.data.TableFormat;
import org.mescore.formats.internal.Bytes;

/** The cells of a .sav file. A value that its dictionary declares missing is missing. */
final class SpssFile implements TableFormat.Contents {
    private static final LocalDate EPOCH = LocalDate.of(1582, 10, 14);

    /** Hands over one variable's cell of a row. */
    private interface Decoder {
        void decode(ByteBuffer row, TableFormat.Cells cells);
    }

    private final Bytes bytes;
    private final SpssDictionary dictionary;
    private final TableFormat.Guard guard;
    private final List<TableFormat.Variable> variables = new ArrayList<>();

    SpssFile(Bytes bytes, SpssDictionary dictionary, TableFormat.Guard guard) {
        this.bytes = bytes;
        this.dictionary = dictionary;
        this.guard = guard;
        for (SpssVariable variable : dictionary.variables) {
            variables.add(new TableFormat.Variable(
                    name(variable),
                    variable.width > 0
                            ? TableFormat.Kind.TEXT
                            : variable.date ? TableFormat.Kind.DATE : TableFormat.Kind.NUMBER,
                    variable.width > 0 ? Map.of() : labels(variable, this::number),
                    text(variable.description)));
        }
    }

    private String name(SpssVariable variable) {
        return text(variable.name.getBytes(StandardCharsets.ISO_8859_1));
    }

    private String text(byte[] value) {
        return Bytes.text(value, 0, value.length, dictionary.encoding).stripTrailing();
    }

    private double number(byte[] value) {
        return ByteBuffer.wrap(value).order(bytes.order()).getDouble() + 0.0;
    }

    private <T> Map<T, String> labels(SpssVariable variable, Function<byte[], T> value) {
        Map<T, String> labels = new HashMap<>();
        variable.labels.stream().flatMap(List::stream).forEach(label -> {
            bytes.holds(2L * label.text().length);
            labels.put(value.apply(label.value()), text(label.text()));
        });
        return labels;
    }

    @Override
    public List<TableFormat.Variable> variables() {
        return variables;
    }

    @Override
    public List<String> warnings() {
        return dictionary
                .weight
                .map(variable -> "The file weights its cases by " + name(variable)
                        + ", which applies here only if Analysis.withWeights names it.")
                .stream()
                .toList();
    }

    @Override
    public void read(int[] wanted, TableFormat.Cells cells) throws IOException {
        List<Decoder> decoders = Arrays.stream(wanted)
                .mapToObj(dictionary.variables::get)
                .map(variable -> variable.width > 0 ? texts(variable) : numbers(variable))
                .toList();
        bytes.holds(8L * dictionary.slots);
        ByteBuffer row = ByteBuffer.allocate(8 * dictionary.slots).order(bytes.order());
        long count = 0;
        try (SpssRows rows = new SpssRows(bytes, dictionary, guard)) {
            for (; rows.next(row); count++) {
                for (Decoder decoder : decoders) {
                    decoder.decode(row, cells);
                }
                cells.endRow();
            }
        }
        if (dictionary.rows >= 0 && count != dictionary.rows) {
            throw new IOException(
                    "it has " + count + " rows but says " + dictionary.rows + ", so it is cut short or damaged");
        }
    }

    private Decoder numbers(SpssVariable variable) {
        double[] missing = variable.missing.stream().mapToDouble(this::number).toArray();
        return (row, cells) -> {
            double value = row.getDouble(8 * variable.slot);
            boolean absent = !(value > SpssRows.MISSING)
                    || (variable.missingRange && value >= missing[0] && value <= missing[1]);
            for (double code : missing) {
                absent |= value == code;
            }
            if (variable.date && !absent) {
                cells.text(Bytes.date(EPOCH, value));
            } else {
                cells.number(absent ? Double.NaN : value);
            }
        };
    }

    private Decoder texts(SpssVariable variable) {
        Set<String> missing = variable.missing.stream().map(this::text).collect(Collectors.toSet());
        Map<String, String> labels = labels(variable, this::text);
        List<SpssVariable> parts =
                Stream.concat(Stream.of(variable), variable.segments.stream()).toList();
        ByteBuffer joined =
                ByteBuffer.allocate(parts.stream().mapToInt(part -> part.width).sum());
        return (row, cells) -> {
            joined.clear();
            parts.forEach(part -> joined.put(row.array(), row.arrayOffset() + 8 * part.slot, part.width));
            String value = text(joined.array());
            cells.text(missing.contains(value) ? "" : labels.getOrDefault(value, value));
        };
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }
}
