package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.TextColumn;

/** Turns columns into factors. */
final class Factors {
    private Factors() {}

    /** A factor with only the levels that occur, in the order of their texts or as they stand. */
    static TextColumn factor(TextColumn text, boolean sorted) {
        BitSet occurs = new BitSet();
        Arrays.stream(text.codes()).filter(code -> code >= 0).forEach(occurs::set);
        List<String> present = occurs.stream().mapToObj(text.levels()::get).toList();
        List<String> levels = sorted ? present.stream().sorted(Text.ORDER).toList() : present;
        int[] renumbered = text.levels().stream()
                .mapToInt(level -> sorted ? Collections.binarySearch(levels, level, Text.ORDER) : levels.indexOf(level))
                .toArray();
        return new TextColumn(
                text.name(),
                Arrays.stream(text.codes())
                        .map(code -> code < 0 ? -1 : renumbered[code])
                        .toArray(),
                levels,
                null);
    }

    static TextColumn factor(Column column) {
        if (column instanceof TextColumn text) {
            return factor(text, true);
        }
        TextColumn counted = ofWholeNumbers(column.name(), column.numbers());
        if (counted != null) {
            return counted;
        }
        // Adding zero makes −0 and 0 one level; so are numbers that print alike.
        double[] values = Arrays.stream(column.numbers()).map(v -> v + 0.0).toArray();
        double[] sorted =
                Arrays.stream(values).filter(v -> !Double.isNaN(v)).sorted().toArray();
        Map<String, Integer> levels = new LinkedHashMap<>();
        int[] codeAt = new int[sorted.length];
        for (int i = 0; i < sorted.length; i++) {
            codeAt[i] = i > 0 && sorted[i] == sorted[i - 1]
                    ? codeAt[i - 1]
                    : levels.computeIfAbsent(Text.number(sorted[i]), label -> levels.size());
        }
        int[] codes = Arrays.stream(values)
                .mapToInt(v -> Double.isNaN(v) ? -1 : codeAt[Arrays.binarySearch(sorted, v)])
                .toArray();
        return new TextColumn(column.name(), codes, List.copyOf(levels.keySet()), null);
    }

    static Column relevel(TextColumn factor, String reference) {
        int first = factor.levels().indexOf(reference);
        if (first < 0) {
            throw new InputException("No complete row of " + Wording.quote(factor.name()) + " has the level "
                    + Wording.quote(reference) + "." + Wording.hint(reference, factor.levels()));
        }
        List<String> levels = Stream.concat(
                        Stream.of(reference), factor.levels().stream().filter(level -> !level.equals(reference)))
                .toList();
        return new TextColumn(
                factor.name(),
                Arrays.stream(factor.codes())
                        .map(code -> code == first ? 0 : (code >= 0 && code < first) ? code + 1 : code)
                        .toArray(),
                levels,
                null);
    }

    /** Ids that are whole numbers in a short range need no sorting; null for any others. */
    private static @Nullable TextColumn ofWholeNumbers(String name, double[] values) {
        double min = Double.POSITIVE_INFINITY;
        double max = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            if (value != (int) value) {
                return null;
            }
            min = value < min ? value : min;
            max = value > max ? value : max;
        }
        if (values.length == 0 || max - min > Math.min(1e8, 4.0 * values.length)) {
            return null;
        }
        int[] places = new int[(int) (max - min) + 1];
        for (double value : values) {
            places[(int) (value - min)] = 1;
        }
        List<String> levels = new ArrayList<>();
        for (int k = 0; k < places.length; k++) {
            if (places[k] > 0) {
                places[k] = levels.size();
                levels.add(Text.number(min + k + 0.0));
            }
        }
        int[] codes = new int[values.length];
        for (int i = 0; i < codes.length; i++) {
            codes[i] = places[(int) (values[i] - min)];
        }
        return new TextColumn(name, codes, List.copyOf(levels), null);
    }
}
