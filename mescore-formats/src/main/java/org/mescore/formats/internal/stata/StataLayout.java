package org.mescore.formats.internal.stata;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mescore.data.TableFormat;
import org.mescore.formats.internal.Bytes;

/** What stands before a .dta file's data: its columns, and where its sections are. */
final class StataLayout {
    /** Types as formats from 117 on number them. One below {@link #LONG_TEXT} is a text of that many bytes. */
    static final int LONG_TEXT = 32_768;

    static final int ALIAS = 65_525;
    static final int DOUBLE = 65_526;
    static final int FLOAT = 65_527;
    static final int LONG = 65_528;
    static final int INT = 65_529;
    static final int BYTE = 65_530;

    private static final int MAX_TEXT = 2045;

    /** The first format with tags, and the first in UTF-8. */
    static final int TAGGED = 117;

    private static final int UNICODE = 118;

    /** The first formats with names of 32 characters, with types as numbers, with 27 missing values, and with long display formats. */
    private static final int LONG_NAMES = 110;

    private static final int NUMBERED_TYPES = 111;
    static final int MANY_MISSING = 113;
    private static final int LONG_FORMATS = 114;

    final int release;
    final Optional<Charset> encoding;
    final long rows;
    final int[] types;
    final List<String> names;
    final List<String> formats;
    final List<String> labelNames;
    final List<String> descriptions;
    final long data;
    final long longTexts;
    final long labels;

    private final Bytes bytes;

    StataLayout(Bytes bytes, Optional<Charset> given, TableFormat.Guard guard) throws IOException {
        this.bytes = bytes;
        boolean tagged = bytes.takes("<stata_dta>");
        release = tagged ? release() : (int) bytes.unsigned(1);
        encoding = release >= UNICODE ? Optional.of(StandardCharsets.UTF_8) : given;
        bytes.order((tagged ? isBigEndian() : bytes.unsigned(1) == 1) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        bytes.skip(tagged ? 0 : 2);
        tag("</byteorder><K>");
        long columns = bytes.unsigned(isWide() ? 4 : 2);
        guard.hasColumns(columns);
        tag("</K><N>");
        rows = bytes.unsigned(release >= UNICODE ? 8 : 4);
        tag("</N><label>");
        bytes.skip(tagged ? bytes.unsigned(release >= UNICODE ? 2 : 1) : 81);
        tag("</label><timestamp>");
        bytes.skip(tagged ? bytes.unsigned(1) : 18);
        tag("</timestamp></header><map>");
        long[] map = new long[14];
        for (int k = 0; tagged && k < map.length; k++) {
            map[k] = bytes.unsigned(8);
        }
        tag("</map><variable_types>");
        types = new int[(int) columns];
        for (int j = 0; j < types.length; j++) {
            int type = (int) bytes.unsigned(tagged ? 2 : 1);
            types[j] = release < NUMBERED_TYPES ? lettered(type) : !tagged && type > 250 ? BYTE - (type - 251) : type;
            Bytes.require(
                    (types[j] > 0 && types[j] <= MAX_TEXT)
                            || types[j] == LONG_TEXT
                            || (types[j] >= ALIAS && types[j] <= BYTE),
                    "list of types");
        }
        tag("</variable_types><varnames>");
        names = texts(nameLength());
        tag("</varnames><sortlist>");
        bytes.skip((columns + 1) * (isWide() ? 4 : 2));
        tag("</sortlist><formats>");
        formats = texts(release >= UNICODE ? 57 : release >= LONG_FORMATS ? 49 : 12);
        tag("</formats><value_label_names>");
        labelNames = texts(nameLength());
        tag("</value_label_names><variable_labels>");
        descriptions = texts(release >= UNICODE ? 321 : 81);
        if (tagged) {
            bytes.seek(map[9]);
            tag("<data>");
        } else {
            skipToData();
        }
        data = bytes.position();
        long width = Arrays.stream(types).mapToLong(StataLayout::width).sum();
        Bytes.require(width > 0 && rows >= 0, "header");
        bytes.skip(rows > bytes.remaining() / width ? -1 : rows * width);
        // The data must end where the header says, which a wrong count of rows would not.
        tag("</data><strls>");
        longTexts = bytes.position();
        labels = tagged ? map[11] : longTexts;
    }

    /** The oldest formats name a number's type by a letter, and add 127 to the length of a text. */
    private static int lettered(int type) {
        int place = "bilfd".indexOf(type);
        return place >= 0 ? BYTE - place : type - 127;
    }

    private int release() throws IOException {
        Bytes.require(bytes.takes("<header><release>"), "header");
        String number = new String(bytes.kept(3), StandardCharsets.US_ASCII);
        if (!number.matches("11[7-9]|12[01]")) {
            throw new IOException(
                    "it has a Stata format that is not known; save it with saveold, or with export delimited");
        }
        return Integer.parseInt(number);
    }

    private boolean isBigEndian() throws IOException {
        tag("</release><byteorder>");
        boolean big = bytes.takes("MSF");
        Bytes.require(big || bytes.takes("LSF"), "header");
        return big;
    }

    /** Whether the format allows more than 32,767 columns. */
    boolean isWide() {
        return release == 119 || release == 121;
    }

    int nameLength() {
        return release >= UNICODE ? 129 : release >= LONG_NAMES ? 33 : 9;
    }

    static int width(int type) {
        return switch (type) {
            case LONG_TEXT, DOUBLE -> 8;
            case FLOAT, LONG -> 4;
            case INT -> 2;
            case BYTE -> 1;
            case ALIAS -> 0;
            default -> type;
        };
    }

    /** Takes tags that a tagged format must have here. */
    void tag(String text) throws IOException {
        if (release >= TAGGED && !bytes.takes(text)) {
            bytes.skip(text.length());
            Bytes.require(false, "structure, at " + text);
        }
    }

    String text(int length) throws IOException {
        return Bytes.text(bytes.kept(length), 0, length, encoding);
    }

    private List<String> texts(int length) throws IOException {
        List<String> texts = new ArrayList<>();
        for (int j = 0; j < types.length; j++) {
            texts.add(text(length));
        }
        return texts;
    }

    /** Passes the expansion fields up to an empty one. */
    private void skipToData() throws IOException {

        long kind;
        do {
            kind = bytes.unsigned(1);
            bytes.skip(bytes.unsigned(release >= LONG_NAMES ? 4 : 2));
        } while (kind != 0);
    }
}
