package org.mescore.data.internal.frame;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import org.mescore.api.Wording;
import org.mescore.data.Column;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;
import org.mescore.data.internal.formula.Sides;
import org.mescore.data.internal.formula.TermWords;

/** A frame's outcome, terms and coefficients in words. */
final class FrameWords {
    /** An event that is coded so is named by its column alone. */
    private static final Set<String> AFFIRMATIVE = Set.of("1", "true", "yes", "y");

    private final ModelFrame frame;
    private final TermWords words;
    private final Map<String, Coding.Product> byTerm = new HashMap<>();
    private final Map<String, Coding.Product> byName = new HashMap<>();

    FrameWords(ModelFrame frame, Function<String, Optional<String>> labels) {
        this.frame = frame;
        words = new TermWords(labels);
        for (Coding.Product product : frame.coding().products()) {
            byTerm.putIfAbsent(product.term(), product);
            byName.put(product.name(), product);
        }
    }

    String of(Expression part) {
        return words.of(part);
    }

    /** A column, a term or a coefficient. */
    String of(String name) {
        Coding.Product term = byTerm.get(name);
        Coding.Product coefficient = byName.get(name);
        if (term != null) {
            return words.labels().apply(name).orElseGet(() -> product(term, false));
        }
        if (coefficient != null) {
            return product(coefficient, true);
        }
        return frame.levels().stream()
                .filter(level -> name.startsWith(level + ":") && byName.containsKey(name.substring(level.length() + 1)))
                .map(level -> of(name.substring(level.length() + 1)) + " for " + Wording.quote(level))
                .findFirst()
                .orElseGet(() -> frame.table().names().contains(name) ? of(new Expression.Name(name)) : words.of(name));
    }

    private String product(Coding.Product product, boolean withLevels) {
        StringJoiner text = new StringJoiner(" × ");
        for (int k = 0; k < product.variables().length; k++) {
            Column values = frame.values().get(product.variables()[k]);
            Expression variable = frame.coding().terms().variables().get(product.variables()[k]);
            int level = product.levels()[k];
            String own = of(variable);
            if (withLevels && values instanceof TextColumn factor) {
                text.add(
                        factor.levels().get(level).equals("TRUE")
                                ? own
                                : own + " = " + TermWords.level(factor.levels().get(level)));
            } else if (withLevels && values instanceof BasisColumn) {
                text.add(
                        variable instanceof Expression.Labelled
                                ? words.of(((Expression.Name) variable.parts().get(level)).column())
                                : own + " " + (level + 1));
            } else {
                text.add(own);
            }
        }
        return text.toString();
    }

    String outcome() {
        Expression response = Sides.of(frame.coding().formula()).response();
        if (Functions.isCall(response, "cbind")) {
            return named(response.parts().get(0));
        }
        boolean survival = Functions.isCall(response, "Surv");
        Expression status = survival ? response.parts().get(response.parts().size() - 1) : response;
        String event = frame.labels().size() > 1 ? frame.labels().get(1) : "1";
        String name = named(status) + (AFFIRMATIVE.contains(event.toLowerCase(Locale.ROOT)) ? "" : " = " + event);
        if (!survival) {
            return name;
        }
        // A column's own name, such as status, seldom says what happened.
        return "the time to "
                + (name.endsWith(" = " + event) && Character.isLetter(event.charAt(0))
                        ? event
                        : name.contains(" = ") || name.equals(status.label()) ? "the event (" + name + ")" : name);
    }

    /** R names a response's column by the expression that it evaluated. */
    private String named(Expression part) {
        return part instanceof Expression.Name name && name.column().matches(".*(==|!=|%in%|[<>] |\\w\\().*")
                ? words.of(name.column())
                : of(part);
    }
}
