package org.mescore.data;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Parser;
import org.mescore.data.internal.formula.Sides;
import org.mescore.data.internal.formula.Terms;

/** A model formula in R's notation, such as {@code y ~ a * b + log(x)}. Immutable. */
public final class Formula {
    private final String text;
    private final Sides sides;

    private Formula(String text, Sides sides) {
        this.text = text;
        this.sides = sides;
    }

    /**
     * Parses a formula.
     *
     * @throws InputException with the position, if it is malformed
     */
    public static Formula parse(String text) {
        Sides sides = Parser.formula(text);
        // Expanding once without data reports a misused sign before any file is read.
        Terms.expand(sides.right(), List.of());
        return new Formula(text.strip(), sides);
    }

    /** A column's name as it must stand in a formula: in back-quotes, unless R would take it without. */
    public static String quote(String column) {
        return Text.name(Text.normal(column));
    }

    /** The columns that it names, on either side. */
    public Set<String> columns() {
        Set<String> columns = new LinkedHashSet<>(
                Stream.concat(sides.response().columns(), sides.right().columns())
                        .toList());
        return Collections.unmodifiableSet(columns);
    }

    /** Whether it has a dot, which stands for all other columns. */
    public boolean usesAllColumns() {
        return sides.right().walk().anyMatch(Expression.Dot.class::isInstance);
    }

    /** The formula for readers: its text, but with each {@code term()} as its label. */
    public String label() {
        return Stream.concat(sides.response().walk(), sides.right().walk())
                        .anyMatch(Expression.Labelled.class::isInstance)
                ? sides.response().label() + " ~ " + sides.right().label()
                : text;
    }

    @Override
    public String toString() {
        return text;
    }
}
