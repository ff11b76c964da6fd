package org.mescore.data.internal.formula;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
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

    /** The same formula with a further variable, and its interaction with another. */
    public Formula withInteraction(Expression variable, Expression by) {
        String added = " + " + source(by).label() + " + " + source(variable).label() + ":"
                + source(by).label();
        boolean bar =
                right instanceof Expression.Chain chain && chain.signs().get(0).equals("|");
        return Formula.parse(source(response).label() + " ~ "
                + source(bar ? right.parts().get(0) : right).label() + added
                + (bar ? " | " + source(right.parts().get(1)).label() : ""));
    }

    /** The expression with each {@code term()} written out again. */
    private static Expression source(Expression part) {
        List<Expression> parts = part.parts().stream().map(Sides::source).toList();
        if (part instanceof Expression.Labelled) {
            return new Expression.Call(
                    "term",
                    Stream.concat(Stream.of(new Expression.Literal(part.label())), parts.stream())
                            .toList());
        } else if (part instanceof Expression.Call call) {
            return new Expression.Call(call.prefix(), call.function(), parts);
        } else if (part instanceof Expression.Signed signed) {
            return new Expression.Signed(signed.sign(), parts.get(0));
        }
        return part instanceof Expression.Chain chain ? new Expression.Chain(parts, chain.signs()) : part;
    }
}
