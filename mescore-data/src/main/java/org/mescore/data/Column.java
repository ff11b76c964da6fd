package org.mescore.data;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.Declared;
import org.mescore.data.internal.column.Floats;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;

/** A named column of numbers or of texts, any of which may be missing. Immutable, and not for others to implement. */
public interface Column extends Serializable {
    /** A numeric column; NaN is missing. */
    static Column of(String name, double... values) {
        return new NumberColumn(Text.normal(name), values.clone());
    }

    /** A column of 32-bit numbers. Each becomes its shortest decimal, and a model judges aliasing at their precision. */
    static Column ofFloats(String name, float[] values) {
        return new NumberColumn(
                        Text.normal(name),
                        IntStream.range(0, values.length)
                                .mapToDouble(i -> Floats.widen(values[i]))
                                .toArray())
                .asSingle();
    }

    /** A factor whose levels keep an order, in a predictor and in an ordinal response; null is missing.
     *
     * @throws InputException if a value is none of the levels
     */
    static Column ofLevels(String name, List<? extends @Nullable String> values, List<String> levels) {
        TextColumn text = TextColumn.of(Text.normal(name), values);
        List<String> listed = levels.stream().map(Text::normal).toList();
        Set<String> known = Set.copyOf(listed);
        for (String level : text.levels()) {
            if (!known.contains(level)) {
                throw new InputException("Column " + Wording.quote(name) + " has " + Wording.quote(level)
                        + ", which is none of its levels." + Wording.hint(level, listed));
            }
        }
        return new TextColumn(
                text.name(),
                text.codes(),
                text.levels(),
                null,
                new Declared(listed, List.of(), true, TableReader.LevelOrder.FILE));
    }

    /** A text column, which models treat as a factor, or as dates if it holds them in ISO 8601; null is missing. */
    static Column of(String name, List<? extends @Nullable String> values) {
        return TextColumn.of(Text.normal(name), values);
    }

    String name();

    int size();

    /** Whether the cell at this index, from 0, is missing. */
    boolean isMissing(int index);

    /**
     * The values as numbers, with NaN where one is missing.
     *
     * @throws InputException naming the first cell that is not a number
     */
    double[] numbers();

    /** The cell at this index as text, or empty if it is missing. */
    Optional<String> text(int index);
}
