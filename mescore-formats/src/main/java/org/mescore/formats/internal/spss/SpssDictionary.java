package org.mescore.formats.internal.spss;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.mescore.data.TableFormat;
import org.mescore.formats.internal.Bytes;

/** The records that stand before a .sav file's data. */
final class SpssDictionary {
    private static final int VARIABLE = 2;
    private static final int LABELS = 3;
    private static final int LABELLED = 4;
    private static final int DOCUMENT = 6;
    private static final int EXTENSION = 7;
    private static final int END = 999;

    /** A text of more than 255 bytes takes one variable for each so many. */
    private static final int SEGMENT = 252;

    final int compression;
    final double bias;
    final List<SpssVariable> variables = new ArrayList<>();
    final long data;

    /** The number of rows, or −1 if the file does not say. */
    long rows;

    /** How many groups of eight bytes a row has. */
    int slots;

    final Optional<Charset> encoding;
    final Optional<SpssVariable> weight;

    private final Bytes bytes;
    private final Map<Integer, SpssVariable> bySlot = new HashMap<>();
    private final Map<Integer, ByteBuffer> extensions = new HashMap<>();

    SpssDictionary(Bytes bytes, Optional<Charset> given, TableFormat.Guard guard) throws IOException {
        this.bytes = bytes;
        bytes.seek(64);
        bytes.order(bytes.unsigned(1) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        bytes.seek(72);
        compression = bytes.int32();
        int weightSlot = bytes.int32() - 1;
        rows = bytes.int32();
        bias = bytes.next(8).getDouble();
        bytes.seek(176);
        for (int type = bytes.int32(); type != END; type = bytes.int32()) {
            switch (type) {
                case VARIABLE -> variable();
                case LABELS -> labels();
                case DOCUMENT -> bytes.skip(80 * bytes.unsigned(4));
                case EXTENSION -> extension();
                default -> Bytes.require(false, "dictionary");
            }
            guard.hasColumns(variables.size());
        }
        bytes.skip(4);
        data = bytes.position();
        Bytes.require(
                compression >= 0 && compression <= 2 && Double.isFinite(bias) && slots > 0 && slots == nextSlot(),
                "dictionary");
        weight = Optional.ofNullable(bySlot.get(weightSlot));
        try {
            encoding = given.isPresent() ? given : declaredEncoding();
            applyExtensions();
        } catch (BufferUnderflowException | IndexOutOfBoundsException | NumberFormatException e) {
            throw new IOException("it is damaged in its dictionary", e);
        }
    }

    private int nextSlot() {
        return variables.isEmpty()
                ? 0
                : variables.get(variables.size() - 1).slot
                        + variables.get(variables.size() - 1).slots();
    }

    private void variable() throws IOException {
        int width = bytes.int32();
        boolean described = bytes.int32() != 0;
        int missing = bytes.int32();
        int format = bytes.int32();
        bytes.skip(4);
        SpssVariable variable = new SpssVariable(raw(bytes.kept(8)).stripTrailing(), width, slots, format);
        variable.description = bytes.kept(described ? bytes.unsigned(4) : 0);
        bytes.skip(-variable.description.length & 3);
        // A width of −1 continues the text before it.
        Bytes.require(
                width >= -1
                        && width <= 255
                        && (width >= 0) == (slots == nextSlot())
                        && missing >= -3
                        && missing <= 3
                        && missing != -1,
                "list of variables");
        variable.missingRange = missing < 0;
        for (int k = 0; k < Math.abs(missing); k++) {
            variable.missing.add(bytes.kept(8));
        }
        if (width >= 0) {
            variables.add(variable);
            bySlot.put(slots, variable);
        }
        slots++;
    }

    private void labels() throws IOException {
        List<SpssVariable.Label> labels = new ArrayList<>();
        for (long k = bytes.unsigned(4); k > 0; k--) {
            byte[] value = bytes.kept(8);
            long length = bytes.unsigned(1);
            labels.add(new SpssVariable.Label(value, bytes.kept(length)));
            bytes.skip(7 - length % 8);
        }
        Bytes.require(bytes.int32() == LABELLED, "value labels");
        for (long k = bytes.unsigned(4); k > 0; k--) {
            SpssVariable variable = bySlot.get(bytes.int32() - 1);
            if (variable == null) {
                throw new IOException("it is damaged in its value labels");
            }
            bytes.holds(0);
            variable.labels.add(labels);
        }
    }

    private void extension() throws IOException {
        int kind = bytes.int32();
        long length = bytes.unsigned(4) * bytes.unsigned(4);
        if (Set.of(3, 13, 14, 16, 20, 21, 22).contains(kind)) {
            extensions.put(kind, ByteBuffer.wrap(bytes.kept(length)).order(bytes.order()));
        } else {
            bytes.skip(length);
        }
    }

    /** The encoding that record 20 names, or else that of record 3's code page. */
    private Optional<Charset> declaredEncoding() {
        ByteBuffer machine = extensions.get(3);
        int page = machine == null ? 0 : machine.getInt(28);
        return Stream.of(extension(20).strip(), page == 65_001 ? "UTF-8" : "windows-" + page, "cp" + page)
                .filter(name -> name.matches("[A-Za-z][\\w-]*") && Charset.isSupported(name))
                .findFirst()
                .map(Charset::forName);
    }

    private String extension(int kind) {
        return raw(extensions.getOrDefault(kind, ByteBuffer.allocate(0)).array());
    }

    private static String raw(byte[] text) {
        return new String(text, StandardCharsets.ISO_8859_1);
    }

    /** The pairs SHORT=value of a record. */
    private Map<String, String> pairs(int kind) {
        Map<String, String> pairs = new HashMap<>();
        for (String pair : extension(kind).replace("\0", "").split("\t", -1)) {
            String[] parts = pair.split("=", 2);
            pairs.put(parts[0], parts[parts.length - 1]);
        }
        return pairs;
    }

    private void applyExtensions() throws IOException {
        ByteBuffer count = extensions.get(16);
        rows = rows < 0 && count != null ? count.getLong(8) : rows;
        Map<String, String> names = pairs(13);
        Map<String, String> widths = pairs(14);
        List<SpssVariable> whole = new ArrayList<>();
        for (int j = 0; j < variables.size(); j += 1 + variables.get(j).segments.size()) {
            SpssVariable variable = variables.get(j);
            variable.name = names.getOrDefault(variable.shortName, variable.shortName);
            int width = variable.width == 255
                    ? Integer.parseInt(
                            widths.getOrDefault(variable.shortName, "0").strip())
                    : 0;
            Bytes.require(width >= 0 && width <= Short.MAX_VALUE, "dictionary");
            variable.segments.addAll(variables.subList(j + 1, j + (width > 255 ? (width + SEGMENT - 1) / SEGMENT : 1)));
            whole.add(variable);
        }
        variables.clear();
        variables.addAll(whole);
        Map<String, SpssVariable> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        whole.forEach(variable -> byName.put(variable.name, variable));
        // Texts of more than eight bytes have their labels in record 21, and their missing values in 22.
        for (ByteBuffer in = extensions.get(21); in != null && in.hasRemaining(); ) {
            SpssVariable variable = byName.get(raw(counted(in, in.getInt())));
            in.getInt();
            List<SpssVariable.Label> labels = new ArrayList<>();
            for (int k = in.getInt(); k > 0; k--) {
                labels.add(new SpssVariable.Label(counted(in, in.getInt()), counted(in, in.getInt())));
            }
            if (variable != null && variable.width > 0) {
                variable.labels.add(labels);
            }
        }
        for (ByteBuffer in = extensions.get(22); in != null && in.hasRemaining(); ) {
            SpssVariable variable = byName.get(raw(counted(in, in.getInt())));
            int values = in.get();
            int length = in.getInt();
            for (int k = 0; k < values; k++) {
                // Some writers repeat the length before each value.
                in.position(in.position() + (k > 0 && in.getInt(in.position()) == length ? 4 : 0));
                byte[] value = counted(in, length);
                if (variable != null && variable.width > 0) {
                    variable.missing.add(value);
                }
            }
        }
    }

    private byte[] counted(ByteBuffer in, int length) throws IOException {
        Bytes.require(length >= 0 && length <= in.remaining(), "dictionary");
        bytes.holds(length);
        byte[] value = new byte[length];
        in.get(value);
        return value;
    }
}
