package org.mescore.data.internal.formula;

import java.util.List;
import java.util.Optional;
import org.mescore.data.Formula;
import org.mescore.data.internal.Text;

/** The two sides of a formula, as trees. */
public record Sides(Expression response, Expression right) {
    public static Sides of(Formula formula) {
        return Parser.formula(formula.toString());
    }

    /** The same terms for another response column. */
    public Formula withResponse(String column) {
        return Formula.parse(Text.name(column) + " ~ " + right.label());
    }

    /** The response and any strata, without the terms. */
    public Formula withoutTerms() {
        List<Expression> strata = terms().strata();
        return Formula.parse(
                response.label() + " ~ " + (strata.isEmpty() ? "1" : new Expression.Call("strata", strata).label()));
    }

    /** Whether the response is a survival time. */
    public boolean isSurvival() {
        return Functions.isCall(response, "Surv");
    }

    /** The terms, but for those of any dot. */
    public Terms terms() {
        return Terms.expand(right, List.of());
    }

    /** What looks like a slip in the formula. */
    public Optional<String> doubt() {
        return Optional.of("The formula has a + with no term before it. " + Parser.SHELL_HINT)
                .filter(sentence -> right.walk()
                        .anyMatch(part -> part instanceof Expression.Signed signed
                                && signed.sign().equals("+")));
    }
}
