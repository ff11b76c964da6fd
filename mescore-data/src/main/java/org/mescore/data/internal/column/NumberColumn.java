package org.mescore.data.internal.column;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;

/**
 * Numbers, with NaN for a missing one. The array is never changed.
 *
 * @param merger says which different cells have become one number, if any have
 * @param digits the cells as text, if they are whole numbers that a double rounds
 */
public record NumberColumn(
        String name,
        double[] values,
        @Nullable String merger,
        @Nullable TextColumn digits) implements Column {
    public NumberColumn(String name, double[] values) {
        this(name, values, null, null);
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
