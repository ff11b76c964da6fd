package org.mescore.formats.internal.spss;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** One variable of a dictionary, as its records describe it. Texts stay bytes until the encoding is known. */
final class SpssVariable {
    /** The print formats of dates. Those of durations are numbers of seconds, and stay so. */
    private static final Set<Integer> DATES = Set.of(20, 22, 23, 24, 28, 29, 30, 38, 39, 41);

    /** A value's eight or more bytes, and its label. */
    record Label(byte[] value, byte[] text) {}

    final String shortName;

    /** 0 for a number, else the bytes of a text. */
    final int width;

    /** The index of its first eight bytes in a row. */
    final int slot;

    final boolean date;

    /** Its own label. */
    byte[] description = {};

    final List<byte[]> missing = new ArrayList<>();
    final List<List<Label>> labels = new ArrayList<>();

    /** Whether the first two missing values are the ends of a range. */
    boolean missingRange;

    /** Its name, with one character for each byte. */
    String name;

    /** The further variables that hold the rest of a text of more than 255 bytes. */
    final List<SpssVariable> segments = new ArrayList<>();

    SpssVariable(String shortName, int width, int slot, int printFormat) {
        this.shortName = shortName;
        this.width = width;
        this.slot = slot;
        name = shortName;
        date = width == 0 && DATES.contains((printFormat >> 16) & 0xff);
    }

    int slots() {
        return Math.max(1, (width + 7) / 8);
    }
}
