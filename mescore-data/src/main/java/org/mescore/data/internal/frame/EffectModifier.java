package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.DataSummary;
import org.mescore.data.Formula;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;
import org.mescore.data.internal.formula.Sides;
import org.mescore.data.internal.formula.TermWords;
import org.mescore.data.internal.formula.Terms;

/** One term's effect in each subgroup of a frame, as sums of the coefficients of a model that crosses the two. */
public final class EffectModifier {
    /** A column of more numbers than this is a measurement, and makes no subgroups. */
    private static final int MOST_NUMBERS = 20;

    /**
     * One level's effect in one subgroup.
     *
     * @param level empty for a number
     * @param weights on the design's columns
     * @param reference the counts at the reference level; for a number, none
     */
    public record Sum(
            String subgroup,
            String level,
            String referenceLevel,
            double[] weights,
            DataSummary.Counts reference,
            DataSummary.Counts own) {}

    private final ModelFrame frame;
    private final FrameSummary summary;
    private final Expression effect;
    private final Expression by;

    EffectModifier(ModelFrame frame, FrameSummary summary, String by, @Nullable String effect) {
        this.frame = frame;
        this.summary = summary;
        Terms terms = frame.coding().terms();
        List<Expression> main = terms.terms().stream()
                .filter(term -> term.cardinality() == 1)
                .map(term -> terms.variables().get(term.nextSetBit(0)))
                .toList();
        this.by = grouping(by, main);
        List<Expression> others = main.stream()
                .filter(own -> !own.label().equals(this.by.label()))
                .toList();
        this.effect = others.stream()
                .filter(own -> effect == null
                        || own.label().replace(" ", "").equals(effect.replace(" ", ""))
                        || isOf(own, effect))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        effect == null
                                ? "Subgroups need a term whose effect they show, as arm is in y ~ arm + age."
                                : "The formula has no term " + Wording.quote(effect) + " for the subgroups to show."
                                        + Wording.hint(
                                                effect,
                                                others.stream()
                                                        .map(Expression::label)
                                                        .toList())));
        int place = place(this.effect);
        if (Functions.isBasis(this.effect)
                || columns(this.effect)
                        .anyMatch(column -> terms.used().stream()
                                .mapToObj(terms.variables()::get)
                                .anyMatch(other -> !other.equals(this.effect) && isOf(other, column)))
                || terms.terms().stream()
                        .anyMatch(term ->
                                term.get(place) && term.stream().anyMatch(v -> v != place && v != place(this.by)))) {
            throw new InputException(
                    Wording.quote(this.effect.label())
                            + " has no one effect to show by subgroup, since it enters the model as a curve or in other terms too.");
        }
    }

    private static Stream<String> columns(Expression variable) {
        return (variable instanceof Expression.Labelled
                        ? TermWords.parsed(variable.label()).orElse(variable)
                        : variable)
                .columns();
    }

    private static boolean isOf(Expression variable, String column) {
        return columns(variable).anyMatch(Text.normal(column)::equalsIgnoreCase);
    }

    private int place(Expression variable) {
        return frame.coding().terms().variables().stream()
                .map(Expression::label)
                .toList()
                .indexOf(variable.label());
    }

    /** The model's own factor of that column, if it has one; else a new one. */
    private Expression grouping(String text, List<Expression> main) {
        Optional<String> column = Text.alike(Text.normal(text), frame.table().names());
        Expression given = column.<Expression>map(Expression.Name::new)
                .or(() -> TermWords.parsed(text))
                .orElse(new Expression.Name(text));
        for (Expression own : main) {
            Expression plain = Functions.unordered(
                    own instanceof Expression.Labelled
                            ? TermWords.parsed(own.label()).orElse(own)
                            : own);
            if ((own.label().equals(text)
                            || plain.equals(given)
                            || (Functions.isFactor(plain)
                                    && plain.parts().get(0).equals(given))
                            || own.equals(new Expression.Call("I", List.of(given))))
                    && Cells.of(frame, place(own)).isPresent()) {
                return own;
            }
        }
        if (!(given instanceof Expression.Name name)) {
            return Functions.isFactor(given) || Functions.isCall(given, "cut")
                    ? given
                    : new Expression.Call(Functions.isLogical(given) ? "I" : "factor", List.of(given));
        }
        if (!(frame.table().column(name.column()) instanceof NumberColumn numbers)) {
            return given;
        }
        if (Arrays.stream(numbers.values())
                        .filter(Double::isFinite)
                        .distinct()
                        .limit(MOST_NUMBERS + 1)
                        .count()
                > MOST_NUMBERS) {
            throw new InputException(Wording.quote(text) + " has over " + MOST_NUMBERS
                    + " different numbers. Make subgroups of them, as in \"" + given.label()
                    + " >= 65\", or write factor(" + given.label() + ") if each is one.");
        }
        return new Expression.Call("factor", List.of(given));
    }

    public String term() {
        return effect.label();
    }

    public String variable() {
        return by.label();
    }

    /** The formula with the subgroups and their interaction with the term. */
    public Formula formula() {
        return Sides.of(frame.coding().formula()).withInteraction(effect, by);
    }

    /** The interaction's name, in a frame of that formula. */
    public String interaction() {
        return place(effect) < place(by) ? term() + ":" + variable() : variable() + ":" + term();
    }

    /** The sums in a frame of that formula, with the events of one outcome if the response has levels. */
    public List<Sum> sums(String outcome) {
        int place = place(effect);
        Cells groups = Cells.of(frame, place(by)).orElseThrow();
        Optional<Cells> levels = Cells.of(frame, place);
        int width = levels.map(Cells::count).orElse(2);
        List<DataSummary.Counts> counts = summary.count(
                outcome,
                i -> groups.of(i) * width + (levels.isPresent() ? levels.get().of(i) : 1),
                groups.count() * width);
        List<Sum> sums = new ArrayList<>();
        for (int level = 1; level < width; level++) {
            for (int group = 0; group < groups.count(); group++) {
                double[] weights = Dense.plus(row(level, group), -1, row(0, group));
                sums.add(new Sum(
                        groups.level(group, 0),
                        levels.isPresent() ? levels.get().level(level, 0) : "",
                        levels.isPresent() ? levels.get().level(0, 0) : "",
                        weights,
                        counts.get(group * width),
                        counts.get(group * width + level)));
            }
        }
        return sums;
    }

    /** The design's columns that hold the term, at one of its levels or values and in one subgroup. */
    private double[] row(int level, int group) {
        List<Coding.Product> products = frame.coding().products();
        int first = frame.coding().hasIntercept() ? 1 : 0;
        int place = place(effect);
        double[] row = new double[first + products.size()];
        for (int j = 0; j < products.size(); j++) {
            Coding.Product product = products.get(j);
            row[first + j] = Arrays.stream(product.variables()).anyMatch(v -> v == place) ? 1 : 0;
            for (int k = 0; k < product.variables().length; k++) {
                int at = product.variables()[k] == place ? level : group;
                row[first + j] *= frame.values().get(product.variables()[k]) instanceof TextColumn
                        ? (product.levels()[k] == at ? 1 : 0)
                        : at;
            }
        }
        return row;
    }
}
