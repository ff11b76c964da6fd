package org.mescore.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Dense;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.FaultyColumn;
import org.mescore.data.internal.column.Levels;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.read.Batch;
import org.mescore.data.internal.read.Distinct;
import org.mescore.data.internal.read.Mergers;
import org.mescore.data.internal.read.MissingCodes;
import org.mescore.data.internal.read.NumberCells;
import org.mescore.data.internal.read.NumberStyle;
import org.mescore.data.internal.read.Strays;

/**
 * Collects one column's cells. It keeps each distinct text once, until there are so many numbers that they are better
 * parsed as they come.
 */
final class ColumnReader {
    /** Past this many distinct texts, a column that is mostly numbers stops keeping them. */
    private static final int FEW = 1024;

    private final String name;
    private final int position;
    private final TableReader.LetterCase letterCase;
    private final NumberStyle style;
    private final MissingCodes missing;
    private final NumberCells numbers;
    private final boolean asText;
    private final boolean exact;

    private Distinct distinct = new Distinct();
    private final List<int[]> codes = new ArrayList<>();
    private final List<double[]> values = new ArrayList<>();
    private boolean numeric;
    private int nextCheck = FEW;
    private @Nullable String merger;

    /** Rows that were handed over before those now held. */
    private long base;

    private int held;

    /** {@code declaredText} says that the file itself calls the column text, and {@code typed} that it marks missing values itself. */
    ColumnReader(
            String name, int position, NumberStyle style, ReadSettings settings, boolean declaredText, boolean typed) {
        this.name = name;
        this.position = position;
        this.style = style;
        letterCase = settings.letterCase;
        missing = settings.missingCodes(name, typed);
        numbers = new NumberCells(name, style, missing);
        exact = settings.isText(name);
        asText = exact || declaredText;
    }

    String name() {
        return name;
    }

    MissingCodes missing() {
        return missing;
    }

    double bytes() {
        return numeric ? 8.0 * held : 4.0 * held + distinct.bytes();
    }

    /** Adds cells that are numbers already. A column gets either these or texts. */
    void add(double[] part) {
        numeric = true;
        values.add(part);
        held += part.length;
    }

    /** Notes that some of those numbers were rounded on the way. */
    void rounded(long example) {
        merger = "whole numbers such as " + example + " have too many digits, and may be rounded alike";
    }

    void add(Batch batch, int column, long before) {
        base = before - held;
        char[] chars = batch.chars();
        if (numeric) {
            double[] part = new double[batch.rows()];
            for (int i = 0; i < part.length; i++) {
                part[i] = numbers.parse(chars, batch.start(i, column), batch.end(i, column), base, held + i);
            }
            values.add(part);
        } else {
            int[] part = new int[batch.rows()];
            for (int i = 0; i < part.length; i++) {
                part[i] = distinct.add(chars, batch.start(i, column), batch.end(i, column));
            }
            codes.add(part);
        }
        held += batch.rows();
        if (!numeric && !asText && distinct.size() > nextCheck) {
            nextCheck *= 8;
            if (2
                            * IntStream.range(0, FEW)
                                    .filter(code -> NumberCells.isNumber(distinct.text(code)))
                                    .count()
                    > FEW) {
                double[] known = parseHeld(numbers, values);
                merger = Mergers.find(distinct, known);
                codes.clear();
                distinct = new Distinct();
                numeric = true;
            }
        }
    }

    /** Parses the cells that are held as texts, and returns each text's value where that is settled. */
    private double[] parseHeld(NumberCells parser, List<double[]> out) {
        int row = 0;
        double[] known = Dense.filled(distinct.size(), Double.POSITIVE_INFINITY);
        for (int[] part : codes) {
            double[] parsed = new double[part.length];
            for (int i = 0; i < part.length; i++, row++) {
                int code = part[i];
                parsed[i] = known[code];
                if (parsed[i] == Double.POSITIVE_INFINITY) {
                    parsed[i] = parser.parse(distinct.chars(), distinct.start(code), distinct.end(code), base, row);
                    known[code] = parser.isSettled(row) ? parsed[i] : Double.POSITIVE_INFINITY;
                }
            }
            out.add(parsed);
        }
        return known;
    }

    /** The cells held so far as numbers, with NaN for any other. Nothing is handed over. */
    double[] preview() {
        NumberCells parser = numeric ? numbers : new NumberCells(name, style, missing);
        List<double[]> parts = numeric ? values : new ArrayList<>();
        if (!numeric) {
            parseHeld(parser, parts);
        }
        double[] all = joined(parts);
        parser.settle(all);
        missing.blank(all);
        return all;
    }

    private double[] joined(List<double[]> parts) {
        double[] all = new double[held];
        int at = 0;
        for (double[] part : parts) {
            System.arraycopy(part, 0, all, at, part.length);
            at += part.length;
        }
        return all;
    }

    /** The cells held so far, but for some rows, as a column. The next part starts afresh. An unnamed, empty column is none. */
    Optional<Column> finish(BitSet leftOut, List<String> warnings) {
        Column column = numeric ? numberColumn(leftOut) : classify(leftOut, warnings);
        missing.warning(name).ifPresent(warnings::add);
        distinct = new Distinct();
        codes.clear();
        values.clear();
        numbers.clear();
        held = 0;
        numeric = false;
        nextCheck = FEW;
        if (!name.isEmpty()) {
            return Optional.of(column);
        }
        boolean empty = column instanceof NumberColumn cells
                && Arrays.stream(cells.values()).allMatch(Double::isNaN);
        return empty
                ? Optional.empty()
                : Optional.of(new FaultyColumn(
                        "..." + (position + 1),
                        column.size(),
                        "Column " + (position + 1) + " has values but no name; name it, or leave it out with - ..."
                                + (position + 1) + "."));
    }

    private int[] kept(BitSet leftOut) {
        return IntStream.range(0, held).filter(i -> !leftOut.get(i)).toArray();
    }

    private Column numberColumn(BitSet leftOut) {
        double[] all = joined(values);
        String fault = numbers.stray(leftOut, base);
        fault = fault != null ? fault : numbers.settle(all);
        missing.blank(all);
        double[] cells = leftOut.isEmpty() ? all : Dense.select(all, kept(leftOut));
        return fault == null
                ? new NumberColumn(name, cells, merger, null, false)
                : new FaultyColumn(name, cells.length, fault);
    }

    private Column classify(BitSet leftOut, List<String> warnings) {
        List<String> texts = IntStream.range(0, distinct.size())
                .mapToObj(code -> style.spelling(Text.normal(distinct.text(code))))
                .toList();
        int[] every = new int[held];
        int rows = 0;
        for (int[] part : codes) {
            System.arraycopy(part, 0, every, rows, part.length);
            rows += part.length;
        }
        int[] all = leftOut.isEmpty()
                ? every
                : Arrays.stream(kept(leftOut)).map(i -> every[i]).toArray();
        int[] counts = new int[texts.size()];
        for (int code : all) {
            counts[code]++;
        }
        boolean[] number = new boolean[texts.size()];
        boolean allNumbers = !asText;
        for (int code = 0; code < counts.length; code++) {
            String text = texts.get(code);
            // Codes that are kept as text differ by their spelling, as 250.0 does from 250.00.
            if (counts[code] > 0
                    && (missing.isMissing(text) || (!exact && missing.isCode(NumberCells.plainValue(text))))) {
                counts[code] = 0;
            }
            number[code] = !asText && counts[code] > 0 && NumberCells.isNumber(text);
            allNumbers &= counts[code] == 0 || number[code];
        }
        if (allNumbers) {
            double[] known = parseHeld(numbers, values);
            Arrays.setAll(known, code -> number[code] ? known[code] : Double.NaN);
            merger = Mergers.find(distinct, known);
            return numberColumn(leftOut);
        }
        for (int row = 0; style.separator() == 0 && row < all.length; row++) {
            if (texts.get(all[row]).endsWith(Strays.UNCALCULATED)) {
                return new FaultyColumn(
                        name, all.length, Strays.explain(name, base + row + 1, texts.get(all[row]), false));
            }
        }
        return Levels.column(
                name, all, texts, counts, asText ? null : doubt(all, texts, counts, number), letterCase, warnings);
    }

    /** Why a column with some text in it looks meant as numbers, or null. */
    private @Nullable String doubt(int[] all, List<String> texts, int[] counts, boolean[] number) {
        long cellBalance = 0;
        long levelBalance = 0;
        boolean measured =
                IntStream.range(0, number.length).filter(code -> number[code]).count() > 2;
        for (int code = 0; code < counts.length; code++) {
            // A bound among measurements is one of them; among ranges, such as <18, 18-64 and >64, it is a level.
            int vote =
                    number[code] || Strays.isQuantity(texts.get(code)) || (measured && Strays.isBound(texts.get(code)))
                            ? 1
                            : -1;
            cellBalance += (long) vote * counts[code];
            levelBalance += counts[code] > 0 ? vote : 0;
        }
        if (cellBalance < 0 && levelBalance <= 0) {
            return null;
        }
        int row = IntStream.range(0, all.length)
                .filter(i -> counts[all[i]] > 0 && !number[all[i]])
                .findFirst()
                .orElseThrow();
        return Strays.explain(name, base + row + 1, texts.get(all[row]), true);
    }
}
