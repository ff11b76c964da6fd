package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.mescore.api.InputException;
import org.mescore.core.model.ModelData;
import org.mescore.data.Column;
import org.mescore.data.Table;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Terms;

/** The groups of a coding's random terms, in the training rows and in new ones. */
public final class RandomGroups {
    private final Coding coding;

    /** The variables that each group crosses, by its name. */
    private final Map<String, List<Expression>> groups = new LinkedHashMap<>();

    RandomGroups(Coding coding) {
        this.coding = coding;
        coding.terms().random().forEach(random -> groups.putIfAbsent(Groups.name(random.group()), random.group()));
    }

    /** The columns that they are made of. */
    public List<String> columns() {
        return groups.values().stream()
                .flatMap(List::stream)
                .flatMap(Expression::columns)
                .distinct()
                .toList();
    }

    /** How many values the random slopes add to a design row. */
    public int width() {
        return coding.slopes().stream().mapToInt(List::size).sum();
    }

    List<ModelData.Factor> factors(Evaluator evaluator) {
        if (!groups.isEmpty() && !coding.absorbed().isEmpty()) {
            throw new InputException(
                    coding.absorbed().stream()
                            .filter(groups::containsKey)
                            .findFirst()
                            .map(name -> name
                                    + " is both absorbed and random. Absorbing it leaves nothing for a random intercept to explain; keep one of the two, or for random slopes write factor("
                                    + name + ") as a term.")
                            .orElse(
                                    "A model with random effects absorbs no factors; write factor() for those after the last bar."));
        }
        return groups.values().stream()
                .map(parts -> Groups.afterBar(parts, evaluator))
                .toList();
    }

    /** The terms as a model takes them. A double bar gives each effect a term of its own. */
    List<ModelData.RandomTerm> terms(List<ModelData.Factor> factors, Function<Coding.Product, double[]> values) {
        List<String> names = List.copyOf(groups.keySet());
        List<ModelData.RandomTerm> terms = new ArrayList<>();
        for (int t = 0; t < coding.slopes().size(); t++) {
            Terms.Random random = coding.terms().random().get(t);
            ModelData.Factor group = factors.get(names.indexOf(Groups.name(random.group())));
            List<ModelData.Column> slopes = coding.slopes().get(t).stream()
                    .map(slope -> new ModelData.Column(slope.name(), slope.term(), () -> values.apply(slope)))
                    .toList();
            if (!random.independent() || random.intercept()) {
                terms.add(
                        new ModelData.RandomTerm(group, random.intercept(), random.independent() ? List.of() : slopes));
            }
            if (random.independent()) {
                slopes.forEach(slope -> terms.add(new ModelData.RandomTerm(group, false, List.of(slope))));
            }
        }
        return terms;
    }

    /** The labels of new rows, by the name of each group whose columns the table has. */
    public Map<String, Column> labels(Table table) {
        Spelling spelt = new Spelling(table, columns());
        Evaluator evaluator = new Evaluator(spelt, null, coding.learnt());
        Map<String, Column> labels = new LinkedHashMap<>();
        groups.forEach((name, parts) -> {
            if (parts.stream().flatMap(Expression::columns).allMatch(spelt.names()::contains)) {
                labels.put(name, Groups.of(parts, ":", evaluator));
            }
        });
        return labels;
    }
}
