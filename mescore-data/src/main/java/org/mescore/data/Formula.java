package org.mescore.data;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Parser;
import org.mescore.data.internal.formula.Terms;

/** A model formula in R's notation, such as {@code y ~ a * b + log(x)}. Immutable. */
public final class Formula {
    private final String text;
    private final Expression response;
    private final Expression right;

    private Formula(String text, Expression response, Expression right) {
        this.text = text;
        this.response = response;
        this.right = right;
    }

    /** Parses a formula; a malformed one is an {@link org.mescore.api.InputException} that gives the position. */
    public static Formula parse(String text) {
        List<Expression> sides = Parser.formula(text);
        // Expanding once without data reports a misused sign before any file is read.
        Terms.expand(sides.get(1), List.of());
        return new Formula(text.strip(), sides.get(0), sides.get(1));
    }

    /** The columns that it names, on either side. */
    public Set<String> columns() {
        Set<String> columns = new LinkedHashSet<>(
                Stream.concat(response.columns(), right.columns()).toList());
        return Collections.unmodifiableSet(columns);
    }

    /** Whether it has a dot, which stands for all other columns. */
    public boolean usesAllColumns() {
        return right.walk().anyMatch(Expression.Dot.class::isInstance);
    }

    /** The same terms for another response column. */
    public Formula withResponse(String column) {
        return parse(Text.name(column) + " ~ " + right.label());
    }

    /** The columns that its response names. */
    public List<String> responseColumns() {
        return response.columns().toList();
    }

    Expression response() {
        return response;
    }

    Expression right() {
        return right;
    }

    @Override
    public String toString() {
        return text;
    }
}
