package org.mescore.data.internal.frame;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.Levels;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;
import org.mescore.data.internal.formula.Sides;
import org.mescore.data.internal.formula.Terms;

/** Evaluates and checks the variables on a formula's right-hand side.
 *
 * @param found takes the warnings
 */
record Predictors(Spelling table, Evaluator evaluator, Sides sides, List<String> found) {
    /** Puts the terms' variables into a map, and returns each factor's levels. */
    Map<String, List<String>> evaluate(
            Terms terms, Set<String> named, Map<String, String> references, Map<Integer, Column> values) {
        Map<String, String> wanted = new LinkedHashMap<>();
        references.forEach((column, level) -> wanted.put(table.column(column).name(), Text.normal(level)));
        Set<String> unused = new LinkedHashSet<>(wanted.keySet());
        terms.groupColumns().forEach(unused::remove);
        Map<String, List<String>> levels = new LinkedHashMap<>();
        Map<String, TextColumn> unchosen = new LinkedHashMap<>();
        terms.used().stream().forEach(v -> {
            Expression variable = terms.variables().get(v);
            if (variable instanceof Expression.Name name && table.column(name.column()) instanceof TextColumn text) {
                Events.refuse(Events.ticks(text, "The factor"));
            }
            Column column = predictor(variable);
            if (variable instanceof Expression.Name name) {
                Identifiers.check(name.column(), column, !named.contains(name.column()), found);
            }
            Expression inner = Functions.isFactor(variable) ? variable.parts().get(0) : variable;
            if (inner instanceof Expression.Name name
                    && wanted.containsKey(name.column())
                    && column instanceof TextColumn factor) {
                column = Factors.relevel(factor, wanted.get(name.column()));
                unused.remove(name.column());
            } else if (inner instanceof Expression.Name && column instanceof TextColumn factor) {
                unchosen.put(Wording.plain(inner.label()), factor);
            }
            if (column instanceof TextColumn factor) {
                levels.put(variable.label(), factor.levels());
                Levels.lookAlikes(factor)
                        .filter(alike -> !Functions.isCall(variable, "cut"))
                        .ifPresent(found::add);
            }
            values.put(v, column);
        });
        Factors.orderWarning(unchosen).ifPresent(found::add);
        unused.forEach(column -> found.add("The reference level of " + Text.name(column)
                + " had no effect, as it is no factor of the formula by itself"
                + (evaluator.holdsNumbers(column) ? "; write factor(" + Text.name(column) + ")." : ".")));
        return levels;
    }

    double[] offset(Expression term, ModelType type, double[] y) {
        double[] numbers = ((NumberColumn) predictor(term)).values();
        type.family()
                .or(() -> Optional.of(Family.POISSON).filter(counts -> type.response() == ModelType.Response.COUNT))
                .flatMap(family -> Exposures.check(term, numbers, family, y))
                .ifPresent(found::add);
        return numbers;
    }

    private Column predictor(Expression variable) {
        if (variable.equals(sides.response())) {
            throw new InputException("The response " + variable.label() + " cannot also be a term.");
        }
        Column column = evaluator.variable(variable);
        evaluator.requireDefined(variable, column);
        if (column instanceof TextColumn factor && factor.levels().size() < 2) {
            throw new InputException("The factor " + variable.label() + " is "
                    + Wording.quote(factor.levels().get(0)) + " in every complete row; leave it out.");
        }
        return column;
    }
}
