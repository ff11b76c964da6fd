package org.mescore.data;

import java.util.Set;
import java.util.stream.Collectors;
import org.mescore.api.InputException;
import org.mescore.data.internal.formula.Parser;

/** A condition on a table's rows, in R's notation, such as {@code age >= 65 & arm != "c"}. Immutable. */
public final class Condition {
    private final String text;
    private final Set<String> columns;

    private Condition(String text, Set<String> columns) {
        this.text = text;
        this.columns = columns;
    }

    /**
     * Parses a condition.
     *
     * @throws InputException with the position, if it is malformed
     */
    public static Condition parse(String text) {
        try {
            return new Condition(
                    text.strip(), Parser.condition(text).columns().collect(Collectors.toUnmodifiableSet()));
        } catch (InputException e) {
            throw new InputException(String.valueOf(e.getMessage()).replaceFirst("^The formula", "The condition"), e);
        }
    }

    /** The columns that it names. */
    public Set<String> columns() {
        return columns;
    }

    @Override
    public String toString() {
        return text;
    }
}
