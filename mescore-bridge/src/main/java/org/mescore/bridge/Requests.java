package org.mescore.bridge;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Reads the host's requests. Numbers are little-endian, and a text is UTF-8 with a zero byte after it. */
final class Requests {
    /** The kinds of column, in the order of their codes. */
    private enum Kind {
        NUMBERS,
        FLOATS,
        TEXTS,
        LEVELS,
        ROW_NUMBERS
    }

    /**
     * One request.
     *
     * @param table refuses bad columns only when it is asked, so that the stream has been read to the request's end
     */
    record Request(
            int id,
            String command,
            String folder,
            Map<String, List<String>> arguments,
            Supplier<@Nullable Table> table) {}

    private final ReadableByteChannel in;
    private final ByteBuffer buffer =
            ByteBuffer.allocateDirect(1 << 18).order(ByteOrder.LITTLE_ENDIAN).flip();

    Requests(ReadableByteChannel in) {
        this.in = in;
    }

    /** Waits for the next request.
     *
     * @throws EOFException when the host has closed the stream
     */
    Request next() throws IOException {
        int id = integer();
        int words = integer();
        int columns = integer();
        int rows = integer();
        List<String> all = texts(words);
        Map<String, List<String>> arguments = new LinkedHashMap<>();
        for (int k = 2; k < words; k += 2) {
            arguments.computeIfAbsent(all.get(k), name -> new ArrayList<>()).add(all.get(k + 1));
        }
        return new Request(id, all.get(0), all.get(1), arguments, columns < 0 ? () -> null : table(columns, rows));
    }

    private Supplier<@Nullable Table> table(int width, int rows) throws IOException {
        List<String> names = texts(width);
        int[] kinds = integers(width);
        List<Supplier<Column>> columns = new ArrayList<>();
        List<long[]> numbered = new ArrayList<>();
        double[] scratch = new double[rows];
        for (int j = 0; j < width; j++) {
            String name = names.get(j);
            Kind kind = Kind.values()[kinds[j]];
            switch (kind) {
                case NUMBERS, FLOATS -> {
                    Column column = kind == Kind.NUMBERS ? Column.of(name, fill(scratch)) : floats(name, fill(scratch));
                    columns.add(() -> column);
                }
                case TEXTS, LEVELS -> {
                    List<String> levels = texts(integer());
                    int[] codes = integers(rows);
                    columns.add(() -> factor(name, levels, codes, kind == Kind.LEVELS));
                }
                case ROW_NUMBERS ->
                    numbered.add(Arrays.stream(integers(rows)).asLongStream().toArray());
            }
        }
        return () -> {
            Table table = Table.of(columns.stream().map(Supplier::get).toList());
            return numbered.isEmpty() ? table : table.withRowNumbers(numbered.get(0));
        };
    }

    private static Column floats(String name, double[] values) {
        float[] singles = new float[values.length];
        IntStream.range(0, values.length).forEach(i -> singles[i] = (float) values[i]);
        return Column.ofFloats(name, singles);
    }

    /** Codes count the levels from 1, and any lower one is missing. */
    private static Column factor(String name, List<String> levels, int[] codes, boolean ordered) {
        Column spelt = Column.of(name, levels);
        Map<String, String> seen = new HashMap<>();
        for (int k = 0; k < levels.size(); k++) {
            String alike = seen.put(spelt.text(k).orElseThrow(), levels.get(k));
            if (alike != null) {
                throw new InputException("Column " + Wording.quote(name) + " has two levels that read as "
                        + Wording.quote(alike.strip()) + ", and differ at most in their spaces; merge or rename them.");
            }
        }
        List<@Nullable String> cells = new ArrayList<>(codes.length);
        for (int code : codes) {
            cells.add(code > 0 ? levels.get(code - 1) : null);
        }
        return ordered ? Column.ofLevels(name, cells, levels) : Column.of(name, cells);
    }

    private ByteBuffer atLeast(int bytes) throws IOException {
        while (buffer.remaining() < bytes) {
            int read = in.read(buffer.compact());
            buffer.flip();
            if (read < 0) {
                throw new EOFException();
            }
        }
        return buffer;
    }

    private int integer() throws IOException {
        return atLeast(Integer.BYTES).getInt();
    }

    private int[] integers(int count) throws IOException {
        int[] values = new int[count];
        for (int i = 0; i < count; i++) {
            values[i] = integer();
        }
        return values;
    }

    private double[] fill(double[] values) throws IOException {
        for (int at = 0; at < values.length; ) {
            int count = Math.min(values.length - at, atLeast(Double.BYTES).remaining() / Double.BYTES);
            buffer.asDoubleBuffer().get(values, at, count);
            buffer.position(buffer.position() + count * Double.BYTES);
            at += count;
        }
        return values;
    }

    private List<String> texts(int count) throws IOException {
        List<String> texts = new ArrayList<>();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        while (texts.size() < count) {
            byte next = atLeast(1).get();
            if (next == 0) {
                texts.add(bytes.toString(StandardCharsets.UTF_8));
                bytes.reset();
            } else {
                bytes.write(next);
            }
        }
        return texts;
    }
}
