package org.mescore.data.internal.column;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;

/**
 * Numbers, with NaN for a missing one. The array is never changed.
 *
 * @param merger says which different cells have become one number, if any have
 * @param digits the cells as text, if they are whole numbers that a double rounds
 * @param single whether the numbers were rounded to 32 bits where they were stored
 */
public record NumberColumn(
        String name,
        double[] values,
        @Nullable String merger,
        @Nullable TextColumn digits,
        boolean single) implements Column {
    public NumberColumn(String name, double[] values) {
        this(name, values, null, null, false);
    }

    /** The same numbers, as ones that were stored in 32 bits. */
    public NumberColumn asSingle() {
        return new NumberColumn(
                name, values, merger, digits, !Arrays.stream(values).allMatch(Floats::isExact));
    }

    /** A column of this kind with another name and other values, such as some of its own. */
    public NumberColumn with(String other, double[] cells) {
        return new NumberColumn(other, cells, merger, digits, single);
    }

    /** Some of its cells, under a name. */
    public NumberColumn select(String other, int[] rows) {
        return new NumberColumn(
                other, Dense.select(values, rows), merger, digits == null ? null : digits.select(other, rows), single);
    }

    @Override
    public int size() {
        return values.length;
    }

    @Override
    public boolean isMissing(int index) {
        return Double.isNaN(values[index]);
    }

    @Override
    public double[] numbers() {
        return values.clone();
    }

    @Override
    public Optional<String> text(int index) {
        if (digits != null) {
            return digits.text(index);
        }
        return isMissing(index) ? Optional.empty() : Optional.of(Text.number(values[index]));
    }
}
