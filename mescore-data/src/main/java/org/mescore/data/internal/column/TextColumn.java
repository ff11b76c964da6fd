package org.mescore.data.internal.column;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.read.Strays;

/**
 * Texts, as indices into their distinct values, with −1 for a missing one.
 *
 * @param doubt why it may be meant as numbers; then only {@code factor()} makes it a factor
 * @param declared the order and the codes of the levels, if their source has any
 */
public record TextColumn(
        String name,
        int[] codes,
        List<String> levels,
        @Nullable String doubt,
        @Nullable Declared declared) implements Column {
    public TextColumn(String name, int[] codes, List<String> levels, @Nullable String doubt) {
        this(name, codes, levels, doubt, null);
    }

    /** The cells in some rows, of which −1 is a missing one, under a name. */
    public TextColumn select(String other, int[] rows) {
        return new TextColumn(
                other, Arrays.stream(rows).map(i -> i < 0 ? -1 : codes[i]).toArray(), levels, doubt, declared);
    }

    /** The label of the higher of two codes, if the levels are just the labels of those. */
    public Optional<String> higherOf(double low, double high) {
        return declared == null || levels.size() != 2
                ? Optional.empty()
                : declared.label(high, levels)
                        .filter(label -> declared.label(low, levels)
                                .filter(other -> !other.equals(label))
                                .isPresent());
    }

    public static TextColumn of(String name, List<? extends @Nullable String> values) {
        Map<String, Integer> levels = new LinkedHashMap<>();
        int[] codes = new int[values.size()];
        int i = 0;
        for (String value : values) {
            codes[i++] = value == null ? -1 : levels.computeIfAbsent(Text.normal(value), text -> levels.size());
        }
        return new TextColumn(name, codes, List.copyOf(levels.keySet()), null);
    }

    @Override
    public int size() {
        return codes.length;
    }

    @Override
    public boolean isMissing(int index) {
        return codes[index] < 0;
    }

    @Override
    public double[] numbers() {
        for (int i = 0; i < codes.length; i++) {
            if (codes[i] >= 0) {
                throw new InputException(
                        doubt != null
                                ? doubt
                                : "Column " + Wording.quote(name) + " must hold numbers, but row " + (i + 1) + " has "
                                        + Wording.quote(levels.get(codes[i])) + "." + Strays.labelRows(i + 1L));
            }
        }
        return Dense.filled(codes.length, Double.NaN);
    }

    @Override
    public Optional<String> text(int index) {
        return isMissing(index) ? Optional.empty() : Optional.of(levels.get(codes[index]));
    }
}
