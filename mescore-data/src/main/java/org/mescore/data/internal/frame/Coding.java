package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.TableReader;
import org.mescore.data.internal.Limits;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.basis.Learnt;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Arguments;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;
import org.mescore.data.internal.formula.Sides;
import org.mescore.data.internal.formula.Terms;

/**
 * How a formula turns rows into the columns of a design: all that a model needs to read new data. Immutable.
 *
 * <p>Factors have treatment contrasts, and columns have the names and order that R's {@code model.matrix} gives them.
 */
public final class Coding {
    /** One column: the product of some variables, where a factor stands for the indicator of one level, and a basis for one of its columns. */
    record Product(String name, String term, int[] variables, int[] levels) {
        double at(Map<Integer, Column> values, int row) {
            double product = 1;
            for (int k = 0; k < variables.length; k++) {
                Column column = Objects.requireNonNull(values.get(variables[k]));
                product *= column instanceof TextColumn factor
                        ? (factor.codes()[row] == levels[k] ? 1 : 0)
                        : numbers(column, k)[row];
            }
            return product;
        }

        /** The whole column, which the caller must not change. */
        double[] column(Map<Integer, Column> values, int rows) {
            double[] product = null;
            for (int k = 0; k < variables.length; k++) {
                Column column = Objects.requireNonNull(values.get(variables[k]));
                int level = levels[k];
                double[] own = column instanceof TextColumn factor
                        ? Arrays.stream(factor.codes())
                                .mapToDouble(code -> code == level ? 1 : 0)
                                .toArray()
                        : numbers(column, k);
                product = product == null ? own : Dense.elementwise(product, own);
            }
            return product == null ? Dense.filled(rows, 1) : product;
        }

        private double[] numbers(Column column, int k) {
            return column instanceof BasisColumn basis ? basis.columns()[levels[k]] : ((NumberColumn) column).values();
        }
    }

    private final Formula formula;
    private final List<String> dot;
    private final Map<String, List<String>> levels;
    private final Set<String> textColumns;
    private final Learnt learnt;
    private final Terms terms;
    private final List<Product> products;
    private final List<List<Product>> slopes;

    /**
     * Makes a coding from what a saved model holds.
     *
     * @param dot the columns that the formula's dot stands for
     * @param levels each factor's levels, by its label in the formula
     * @param textColumns the columns that were text
     * @param constants knots and the like, by the label of the call that learnt them
     */
    public Coding(
            Formula formula,
            List<String> dot,
            Map<String, List<String>> levels,
            Set<String> textColumns,
            Map<String, double[]> constants) {
        learnt = Learnt.of(constants);
        this.formula = formula;
        this.dot = List.copyOf(dot);
        Map<String, List<String>> copy = new LinkedHashMap<>();
        levels.forEach((label, values) -> copy.put(label, List.copyOf(values)));
        this.levels = Collections.unmodifiableMap(copy);
        this.textColumns = Collections.unmodifiableSet(new TreeSet<>(textColumns));
        terms = Terms.expand(Sides.of(formula).right(), dot);
        products = columns(terms.terms(), terms.intercept());
        slopes = terms.random().stream()
                .map(random -> columns(random.terms(), random.intercept()))
                .toList();
    }

    private List<Product> columns(List<BitSet> all, boolean intercept) {
        List<Product> columns = new ArrayList<>();
        boolean spanned = intercept;
        for (int t = 0; t < all.size(); t++) {
            spanned = addColumns(all, t, spanned, columns);
        }
        return columns;
    }

    /** Adds a term's columns. Without an intercept, the first factor that has contrasts keeps all its levels. */
    private boolean addColumns(List<BitSet> all, int t, boolean interceptSpanned, List<Product> earlier) {
        boolean spanned = interceptSpanned;
        int[] variables = all.get(t).stream().toArray();
        String term = Arrays.stream(variables).mapToObj(this::label).collect(Collectors.joining(":"));
        List<Product> columns = List.of(new Product("", term, variables, new int[variables.length]));
        for (int k = 0; k < variables.length; k++) {
            String label = label(variables[k]);
            List<String> own = levels.get(label);
            boolean contrasts = own != null && hasMargin(all, t, variables[k]);
            int first = contrasts && spanned ? 1 : 0;
            spanned |= contrasts;
            Expression variable = terms.variables().get(variables[k]);
            int end = own != null ? own.size() : width(variable);
            if (earlier.size() + (long) columns.size() * (end - first) > Limits.LISTED) {
                throw new InputException(
                        "With the term " + Wording.quote(term) + " the design has more than " + Limits.LISTED
                                + " columns, the limit; absorb a factor of many levels after a bar, as in y ~ x | clinic.");
            }
            List<Product> wider = new ArrayList<>();
            for (int level = first; level < end; level++) {
                for (Product column : columns) {
                    int[] chosen = column.levels.clone();
                    chosen[k] = level;
                    wider.add(new Product(
                            column.name + (k > 0 ? ":" : "") + name(variable, own, level), term, variables, chosen));
                }
            }
            columns = wider;
        }
        earlier.addAll(columns);
        return spanned;
    }

    private int width(Expression variable) {
        return variable instanceof Expression.Call call && Functions.isBasis(call)
                ? learnt.width(call)
                : variable instanceof Expression.Labelled ? variable.parts().size() : 1;
    }

    /** The name of one of a variable's columns; a factor has its levels. */
    private String name(Expression variable, @Nullable List<String> own, int column) {
        if (variable instanceof Expression.Labelled && own == null) {
            return ((Expression.Name) variable.parts().get(column)).column();
        }
        return variable.label()
                + (own != null ? own.get(column) : width(variable) > 1 ? String.valueOf(column + 1) : "");
    }

    /** Whether the term without this variable lies within an earlier term, so that contrasts are enough. */
    private static boolean hasMargin(List<BitSet> all, int t, int variable) {
        int[] rest = all.get(t).stream().filter(v -> v != variable).toArray();
        return rest.length == 0
                || all.subList(0, t).stream()
                        .anyMatch(earlier -> Arrays.stream(rest).allMatch(earlier::get));
    }

    private String label(int variable) {
        return terms.variables().get(variable).label();
    }

    public Formula formula() {
        return formula;
    }

    public List<String> dot() {
        return dot;
    }

    /** Those of the dot's columns that some term uses. */
    public List<String> swept() {
        return dot.stream().filter(inputs()::contains).toList();
    }

    public Map<String, List<String>> levels() {
        return levels;
    }

    /** For each factor whose first level has no column, that level: the one that the others are compared with. */
    public Map<String, String> baselines() {
        Map<String, String> baselines = new LinkedHashMap<>();
        for (Product product : products) {
            if (product.variables.length == 1 && levels.containsKey(product.term)) {
                // A main effect's columns come in the order of its levels, so the earliest decides.
                baselines.putIfAbsent(
                        product.term,
                        product.levels[0] == 0 ? "" : levels.get(product.term).get(0));
            }
        }
        baselines.values().removeIf(String::isEmpty);
        return baselines;
    }

    public Map<String, double[]> constants() {
        return learnt.constants();
    }

    Learnt learnt() {
        return learnt;
    }

    /** The earliest format of saved models that can hold the formula. */
    public int format() {
        Sides sides = Sides.of(formula);
        List<Expression> parts =
                Stream.concat(sides.response().walk(), sides.right().walk()).toList();
        if (!terms.random().isEmpty()
                || parts.stream().anyMatch(Coding::needsThirdFormat)
                || terms.variables().stream().flatMap(Expression::walk).anyMatch(this::mayUseDates)) {
            return 3;
        }
        return !terms.absorbed().isEmpty()
                        || parts.stream()
                                .anyMatch(part -> (part instanceof Expression.Call call
                                                && ((Arguments.areTakenBy(call.function()) && !Functions.isFactor(call))
                                                        || call.function().equals("is.na")))
                                        || (part instanceof Expression.Signed signed
                                                && signed.sign().equals("!"))
                                        || (part instanceof Expression.Chain chain
                                                && chain.signs().contains("%in%")))
                ? 2
                : 1;
    }

    private static boolean needsThirdFormat(Expression part) {
        return part instanceof Expression.Labelled
                || Functions.listsLevels(part)
                || Functions.isCall(part, "as.numeric")
                || Functions.isCall(part, "as.Date")
                || (Functions.isCall(part, "relevel") && Functions.reference(part) instanceof Expression.Constant)
                || (part instanceof Expression.Call call
                        && !call.function().isEmpty()
                        && call.walk()
                                .anyMatch(inner -> inner instanceof Expression.Chain chain
                                        && chain.signs().contains(":")));
    }

    /** Whether it subtracts or ranks columns of text, as only dates can be. */
    private boolean mayUseDates(Expression part) {
        return part instanceof Expression.Chain chain
                && chain.signs().stream().anyMatch(Set.of("-", "<", ">", "<=", ">=")::contains)
                && chain.parts().stream()
                        .anyMatch(side -> side instanceof Expression.Name name && textColumns.contains(name.column()));
    }

    public Set<String> textColumns() {
        return textColumns;
    }

    public boolean hasIntercept() {
        return terms.intercept();
    }

    /** The names of the design's columns, the intercept's included. */
    public List<String> names() {
        return Stream.concat(
                        hasIntercept() ? Stream.of(Regression.INTERCEPT) : Stream.empty(),
                        products.stream().map(Product::name))
                .toList();
    }

    /** The columns that new data must have. */
    public List<String> inputs() {
        return inputs(terms);
    }

    /** Those of these columns that are no inputs, in any letter case. */
    List<String> unused(Collection<String> columns) {
        return columns.stream()
                .filter(name -> Text.alike(Text.normal(name), inputs()).isEmpty())
                .toList();
    }

    /** Narrows a reader to the columns that new data must have, and some further ones. */
    public TableReader reader(TableReader base, Collection<String> further, Collection<String> typed) {
        return NewColumns.reader(this, base, further, typed);
    }

    /** The columns that the response and the strata need. */
    public Set<String> outcomeColumns() {
        return Sides.of(formula).withoutTerms().columns();
    }

    /** The frame of new rows' outcomes, which are coded as they were in training. */
    public ModelFrame outcomes(
            Table table, ModelType type, List<String> labels, List<String> levels, @Nullable String weights) {
        return NewColumns.outcomes(this, table, type, labels, levels, weights);
    }

    static List<String> inputs(Terms terms) {
        return Stream.concat(terms.used().stream().mapToObj(terms.variables()::get), terms.offsets().stream())
                .flatMap(Expression::columns)
                .distinct()
                .toList();
    }

    /** The design rows of new data, which need not have the response or all levels. */
    public List<Encoded> encode(Table table) {
        return encode(table, null);
    }

    /** The same, with a caution on each row that lies far outside what the training rows covered. */
    public List<Encoded> encode(Table table, @Nullable Coverage coverage) {
        return new Encoder(this, new Spelling(table, inputs())).rows(coverage);
    }

    Terms terms() {
        return terms;
    }

    List<Product> products() {
        return products;
    }

    /** The columns of each random term, without its intercept. */
    List<List<Product>> slopes() {
        return slopes;
    }

    /** The groups of the random terms. */
    public RandomGroups random() {
        return new RandomGroups(this);
    }

    /**
     * One row of new data.
     *
     * @param x one value for each of {@link Coding#names()}, and then for each random slope
     * @param fault why the row has no values; empty if it has them
     * @param caution why it is an extrapolation; empty if it is none
     */
    public record Encoded(double[] x, double offset, String fault, String caution) {}

    /** The columns that say which stratum a row is in. */
    public List<String> strataColumns() {
        return terms.strata().stream().flatMap(Expression::columns).distinct().toList();
    }

    /** The labels of new rows' strata, which are empty texts in a model without strata. */
    public IntFunction<Optional<String>> strata(Table table) {
        return terms.strata().isEmpty()
                ? row -> Optional.of("")
                : Groups.of(
                        terms.strata(),
                        Groups.STRATA,
                        new Evaluator(new Spelling(table, strataColumns()), null, learnt))::text;
    }

    /** The names of the factors after the bar. */
    public List<String> absorbed() {
        return terms.absorbed().stream().map(Groups::name).toList();
    }

    /** The columns that those are made of. */
    public List<String> absorbedColumns() {
        return terms.absorbed().stream()
                .flatMap(List::stream)
                .flatMap(Expression::columns)
                .distinct()
                .toList();
    }

    /** The labels of new rows in each of those factors. */
    public List<Column> absorbed(Table table) {
        Evaluator evaluator = new Evaluator(new Spelling(table, absorbedColumns()), null, learnt);
        return terms.absorbed().stream()
                .<Column>map(parts -> Groups.of(parts, ":", evaluator))
                .toList();
    }
}
