package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.Optional;
import org.mescore.data.Column;
import org.mescore.data.internal.column.NumberColumn;

/**
 * A variable that enters a model through several columns, as a spline does.
 *
 * @param source the values that the basis is a function of
 * @param columns as {@code [column][row]}
 */
record BasisColumn(NumberColumn source, double[][] columns) implements Column {
    @Override
    public String name() {
        return source.name();
    }

    @Override
    public int size() {
        return source.size();
    }

    @Override
    public double[] numbers() {
        return source.numbers();
    }

    @Override
    public boolean isMissing(int index) {
        return Arrays.stream(columns).anyMatch(column -> !Double.isFinite(column[index]));
    }

    @Override
    public Optional<String> text(int index) {
        return source.text(index);
    }
}
