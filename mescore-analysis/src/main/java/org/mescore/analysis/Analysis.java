package org.mescore.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.internal.Names;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.RegressionBuilder;
import org.mescore.data.Column;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.frame.LinearConstraints;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Separations;

/**
 * A table, a formula and how to fit it. Immutable: each {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * Table table = Table.read(Path.of("examples/endometrial.csv"));
 * FittedModel model = Analysis.of(table, "HG ~ NV + PI + EH").fit();
 * System.out.println(model);
 * }</pre>
 */
public final class Analysis {
    private final Table table;
    private final Formula formula;
    // These change only in a copy that no one else has seen yet.
    private Family family = Family.BINOMIAL;
    private @Nullable Link link;
    private @Nullable String weights;
    private @Nullable String event;
    private Method method = Method.AUTO;
    private Settings settings = Settings.defaults();
    private List<String> constraints = List.of();
    private Execution execution = Execution.automatic();
    private Registry registry = Registry.installed();

    private Analysis(Table table, Formula formula) {
        this.table = table;
        this.formula = formula;
    }

    /** Logistic regression by {@link Method#AUTO}, until changed. */
    public static Analysis of(Table table, String formula) {
        return new Analysis(table, Formula.parse(formula));
    }

    public static Analysis of(Table table, Formula formula) {
        return new Analysis(table, formula);
    }

    /** The model y ~ x1 + x2 + ... of {@code x[row][column]}, with an intercept. NaN is missing. */
    public static Analysis of(double[][] x, double[] y) {
        int width = x.length == 0 ? 0 : x[0].length;
        if (x.length != y.length || Arrays.stream(x).anyMatch(row -> row.length != width)) {
            throw new InputException(
                    "x must have one row for each of the " + y.length + " values of y, and all its rows one length.");
        }
        List<Column> columns = new ArrayList<>(List.of(Column.of("y", y)));
        IntStream.range(0, width)
                .forEach(j -> columns.add(Column.of(
                        "x" + (j + 1),
                        Arrays.stream(x).mapToDouble(row -> row[j]).toArray())));
        return of(
                Table.of(columns),
                IntStream.rangeClosed(1, width)
                        .mapToObj(j -> " + x" + j)
                        .collect(Collectors.joining("", "y ~ 1", ""))
                        .replace("1 + x1", "x1"));
    }

    private Analysis with(Consumer<Analysis> change) {
        Analysis copy = new Analysis(table, formula);
        copy.family = family;
        copy.link = link;
        copy.weights = weights;
        copy.event = event;
        copy.method = method;
        copy.settings = settings;
        copy.constraints = constraints;
        copy.execution = execution;
        copy.registry = registry;
        change.accept(copy);
        return copy;
    }

    public Analysis withFamily(Family value) {
        return with(copy -> copy.family = value);
    }

    /** Sets the link; by default it is the family's canonical one. */
    public Analysis withLink(Link value) {
        return with(copy -> copy.link = value);
    }

    /** Names a column of frequencies: a row of weight k counts as k copies. */
    public Analysis withWeights(String column) {
        return with(copy -> copy.weights = column);
    }

    /** Names the level of a binary response that is the event; by default it is the later one. */
    public Analysis withEvent(String level) {
        return with(copy -> copy.event = level);
    }

    /** Sets the method, such as {@code "firth"} or {@code "ridge(lambda=2)"}. */
    public Analysis withMethod(String text) {
        return withMethod(Method.parse(text));
    }

    public Analysis withMethod(Method value) {
        return with(copy -> copy.method = value);
    }

    /** Replaces all the settings: the kind of interval, the level, the trace and further options. */
    public Analysis withSettings(Settings value) {
        return with(copy -> copy.settings = value);
    }

    /** Adds a linear constraint on the terms, such as {@code "a <= b"} or {@code "a + 2*b = 1"}. */
    public Analysis withConstraint(String text) {
        return with(copy -> copy.constraints =
                Stream.concat(constraints.stream(), Stream.of(text)).toList());
    }

    public Analysis withExecution(Execution value) {
        return with(copy -> copy.execution = value);
    }

    public Analysis withRegistry(Registry value) {
        return with(copy -> copy.registry = value);
    }

    /** Says whether and where the data are separated, without fitting. */
    public Check check() {
        ModelFrame frame = frame();
        Regression regression = build(frame.regression(), execution);
        return new Check(Separations.of(regression), regression.observations(), frame.warnings(), frame.labels());
    }

    /** Diagnoses the data and fits the model. A fit that has no answer is returned, with its status. */
    public FittedModel fit() {
        methods().check(method);
        ModelFrame frame = frame();
        // Profiling a coefficient costs about two fits, which may pay for kernels with a warm-up.
        boolean profiled = settings.intervals()
                .map(Intervals.PROFILE::equals)
                .orElse(method.id().equals(Methods.REMEDY));
        Regression regression = build(
                frame.regression(),
                profiled
                        ? execution.withExpectedFits(2L * frame.coding().names().size())
                        : execution);
        Fit.Builder annotated = method.fit(regression, settings, registry).toBuilder();
        frame.warnings().forEach(annotated::warning);
        List<String> baselines = frame.coding().baselines().entrySet().stream()
                .map(factor -> Names.quote(factor.getValue()) + " for " + factor.getKey())
                .toList();
        if (!baselines.isEmpty()) {
            annotated.note("Levels are compared with " + Names.all(baselines) + ".");
        }
        Fit fit = annotated.build();
        return new FittedModel(frame, regression, registry.solver(fit.method()), fit);
    }

    /** Sets several methods side by side on this model. */
    public ComparisonResult compare(Comparison comparison) {
        if (!method.equals(Method.AUTO)) {
            throw new InputException(
                    "A comparison takes its methods from Comparison.withMethods, so " + method + " would be ignored.");
        }
        return new Comparer(this, comparison).run();
    }

    /** Prepares one fit for each marker or outcome, with this model's terms as covariates. No marker is fitted yet. */
    public PreparedScan scan(Scan scan) {
        Studies.require(constraints.isEmpty(), "A scan takes no constraints.");
        methods().check(method);
        return scan.prepare(this);
    }

    /** Prepares to add markers that the caller supplies, one at a time, to this model. */
    public MarkerTest markerTest() {
        return new MarkerTest(this, frame(), 1);
    }

    ModelFrame frame() {
        return frame(table, formula, name -> false, List.of());
    }

    ModelFrame frame(Table data, Formula model, Predicate<String> reserved, List<String> required) {
        return new ModelFrame(data, model, family, weights, event, reserved, required);
    }

    /** The frame of a response that stands in for many, so that the event applies to none of its levels. */
    ModelFrame frameWithoutEvent(Table data, Formula model, Predicate<String> reserved) {
        return new ModelFrame(data, model, family, weights, null, reserved, List.of());
    }

    boolean isWeights(String column) {
        return weights != null && Text.normal(weights).equals(column);
    }

    Regression build(RegressionBuilder builder, Execution where) {
        Regression regression = builder.link(link()).execution(where).build();
        return constraints.isEmpty()
                ? regression
                : regression.withConstraints(constraints.stream()
                        .map(text -> LinearConstraints.parse(text, regression))
                        .toList());
    }

    Table table() {
        return table;
    }

    Formula formula() {
        return formula;
    }

    Family family() {
        return family;
    }

    Link link() {
        return link != null ? link : family.links().get(0);
    }

    Method method() {
        return method;
    }

    Settings settings() {
        return settings;
    }

    Execution execution() {
        return execution;
    }

    Methods methods() {
        return new Methods(registry);
    }
}
