package org.mescore.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.internal.compare.Comparer;
import org.mescore.analysis.internal.fit.Findings;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.analysis.internal.pool.ImputedSets;
import org.mescore.analysis.internal.pool.Pooling;
import org.mescore.analysis.internal.scan.Markers;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.Condition;
import org.mescore.data.Formula;
import org.mescore.data.Table;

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
    private final Specification spec;

    private Analysis(Specification spec) {
        this.spec = spec;
    }

    /**
     * Logistic regression by {@link Method#AUTO}, until changed. A response {@code Surv(time, event)} makes it a Cox model, and {@code strata()} beside a binary response a model of matched sets.
     *
     * @throws InputException if the formula is malformed
     */
    public static Analysis of(Table table, String formula) {
        return of(table, Formula.parse(formula));
    }

    public static Analysis of(Table table, Formula formula) {
        return new Analysis(new Specification(table, formula));
    }

    /**
     * The model y ~ x1 + x2 + ... of {@code x[row][column]}, with an intercept. NaN is missing.
     *
     * @throws InputException if the lengths differ
     */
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

    private Analysis with(Consumer<Specification> change) {
        Specification copy = spec.copy();
        change.accept(copy);
        return new Analysis(copy);
    }

    public Analysis withFamily(Family value) {
        return withModel(ModelType.of(value, value.links().get(0)));
    }

    /** Sets any kind of model, in place of a family. {@link ModelType#named} finds one by its id. */
    public Analysis withModel(ModelType value) {
        return with(copy -> copy.model = value);
    }

    /** Sets the model of this id, such as "multinomial", "ordinal" or "negbin", from the registry as it is now.
     *
     * @throws InputException if there is none
     */
    public Analysis withModel(String id) {
        return withModel(ModelType.named(id, spec.registry));
    }

    /** Sets how a Cox model takes tied times: "efron", the default, or "breslow". */
    public Analysis withTies(String method) {
        return with(copy -> copy.ties = method);
    }

    /** Names the outcome in {@code Surv(time, outcome)} that means censoring, or "" if no row is censored. Any other than the {@link #withEvent event} then competes with it. */
    public Analysis withCensored(String level) {
        return with(copy -> copy.censored = level);
    }

    /** Sets the hazard under competing risks: "cause", the default, or "subdistribution" for Fine and Gray's model. */
    public Analysis withHazard(String kind) {
        return with(copy -> copy.hazard = kind);
    }

    /** Sets how many Gauss–Hermite nodes integrate a random intercept; 1 is Laplace's approximation. By default the integral is exact. */
    public Analysis withQuadrature(int nodes) {
        return with(copy -> copy.quadrature = nodes);
    }

    /** Lists the levels of an ordinal response from the lowest, or those of a multinomial one from the baseline. */
    public Analysis withLevels(List<String> levels) {
        return with(copy -> copy.levels = List.copyOf(levels));
    }

    /** Names the level of a factor, a text column or one in {@code factor()}, that its others are compared with. */
    public Analysis withReference(String column, String level) {
        Map<String, String> all = new LinkedHashMap<>(spec.references);
        all.put(column, level);
        return with(copy -> copy.references = all);
    }

    /** Sets the link; by default it is the family's canonical one. */
    public Analysis withLink(Link value) {
        return with(copy -> copy.link = value);
    }

    /** Names a column of weights. Unless {@link #withWeightType} says otherwise, a row of weight k counts as k copies. */
    public Analysis withWeights(String column) {
        return with(copy -> copy.weights = column);
    }

    /** Says what the weights mean. Sampling and precision weights are rescaled to a mean of 1, and the former bring robust errors. */
    public Analysis withWeightType(WeightType value) {
        return with(copy -> {
            copy.sampling = value == WeightType.SAMPLING;
            copy.precision = value == WeightType.PRECISION;
        });
    }

    /** Asks for sandwich errors, with each observation as a cluster of its own. Intervals are then Wald's. */
    public Analysis withRobustErrors() {
        return with(copy -> copy.robust = true);
    }

    /** Asks for sandwich errors over the clusters of rows that share a value of this column. Intervals are then Wald's. */
    public Analysis withClusters(String column) {
        return with(copy -> copy.cluster = column);
    }

    /**
     * Names the column of a survey's strata. Its units are the clusters, numbered within each stratum, or else the rows. Errors are then
     * those of that design, and tests are t on the units less the strata.
     */
    public Analysis withSurveyStrata(String column) {
        return with(copy -> copy.surveyStrata = column);
    }

    /**
     * Takes the table as completed data sets that are stacked, and that a column numbers from 1. Each is fitted, and the fits are pooled.
     * Rows of number 0 are the incomplete original, and are left out.
     */
    public Analysis withImputations(String column) {
        return with(copy -> copy.imputations = column);
    }

    /** Whether a column has a name that programs give to the number of an imputation. A fit warns of one that it is not told of. */
    public static boolean numbersImputations(String column) {
        return ImputedSets.isUsualName(column);
    }

    /**
     * Keeps only the rows that meet a {@link Condition}, such as {@code "age >= 65"}. Rows keep their numbers.
     *
     * @throws InputException if it is malformed
     */
    public Analysis where(String condition) {
        Condition parsed = Condition.parse(condition);
        return with(copy ->
                copy.where = spec.where == null ? parsed : Condition.parse("(" + spec.where + ") & (" + parsed + ")"));
    }

    /** Adds a sum of terms to estimate and test, such as {@code "armc - armb"}. See {@link Fit#contrasts()}. */
    public Analysis withContrast(String text) {
        return with(copy -> copy.contrasts = plus(spec.contrasts, text));
    }

    /** Adds a column whose marginal effects are wanted. See {@link Fit#margins()}. */
    public Analysis withMargins(String variable) {
        return with(copy -> copy.margins = plus(spec.margins, variable));
    }

    private static List<String> plus(List<String> list, String more) {
        return Stream.concat(list.stream(), Stream.of(more)).toList();
    }

    /** Says what {@link FittedModel#dataSummary} calls a column, or a term as the formula writes it. It replaces any label in the file.
     *
     * @throws InputException if neither the table nor the formula has that name
     */
    public Analysis withLabel(String name, String label) {
        Map<String, String> all = new LinkedHashMap<>(spec.labels);
        boolean written = Pattern.compile("(?<![\\w.])" + Pattern.quote(name.replace(" ", "")) + "(?![\\w.])")
                .matcher(spec.formula.toString().replace(" ", ""))
                .find();
        all.put(written ? name : spec.table.column(name).name(), label);
        return with(copy -> copy.labels = all);
    }

    /** Names the column that tells subjects apart, where one has several rows. It changes the counts, and not the fit. */
    public Analysis withSubjects(String column) {
        return with(copy -> copy.subject = column);
    }

    /** Names the level of a binary response that is the event; by default it is the later one. */
    public Analysis withEvent(String level) {
        return with(copy -> copy.event = level);
    }

    /**
     * Sets the method, such as {@code "firth"} or {@code "ridge(lambda=2)"}.
     *
     * @throws InputException if the text is malformed
     */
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
        return with(copy -> copy.constraints = plus(spec.constraints, text));
    }

    public Analysis withExecution(Execution value) {
        return with(copy -> copy.execution = value);
    }

    public Analysis withRegistry(Registry value) {
        return with(copy -> copy.registry = value);
    }

    /**
     * Says whether and where the data are separated, without fitting.
     *
     * @throws InputException naming the cause, if the formula does not suit the table or the settings do not suit the model
     */
    public Check check() {
        List<Specification> sets = spec.imputations == null ? List.of(spec) : ImputedSets.of(spec, spec.imputations);
        List<Findings> all = sets.stream()
                .map(Specification::frame)
                .map(frame -> new Findings(spec, frame, spec.problem(frame, spec.execution)))
                .toList();
        return new Check(
                all.get(Pooling.shown(all.stream().map(Findings::problem).toList())));
    }

    /**
     * Diagnoses the data and fits the model. A fit that has no answer is returned, with its status.
     *
     * @throws InputException naming the cause, if the formula does not suit the table or the settings do not suit the model
     */
    public FittedModel fit() {
        spec.methods().check(spec.method);
        if (spec.isRobust() || spec.imputations != null || !spec.margins.isEmpty()) {
            spec.methods().requireWholeModel(spec.method, "robust errors, margins or pooled imputations");
        }
        if (spec.imputations != null) {
            return pooled(spec.imputations);
        }
        // The copy keeps the frame, so that this analysis does not.
        Specification own = spec.copy();
        // Profiling a coefficient costs about two fits, which may pay for kernels with a warm-up.
        boolean profiled = spec.solverSettings()
                .intervals()
                .map(Intervals.PROFILE::equals)
                .orElse(spec.method.id().equals(Methods.REMEDY));
        LikelihoodProblem problem = own.problem(
                own.keptFrame(),
                profiled
                        ? spec.execution.withExpectedFits(
                                2L * own.keptFrame().coding().names().size())
                        : spec.execution);
        return new FittedModel(own, problem, own.fit(own.keptFrame(), problem));
    }

    /**
     * Fits the model with subgroups and their interaction with a term, and gives that term's effect in each.
     *
     * @param by a column, or an expression such as {@code "age >= 65"}
     * @param term of the formula, or its column; empty for the leading one
     * @throws InputException naming the cause, if the term has no one effect or the model cannot be fitted
     */
    public Subgroups subgroups(String by, String term) {
        return Subgroups.of(spec, by, term, own -> new Analysis(own).fit());
    }

    private FittedModel pooled(String column) {
        Pooling pooling = new Pooling(ImputedSets.of(spec, column), set -> set.problem(set.frame(), set.execution));
        List<FittedModel> sets = pooling.members().stream()
                .map(own -> new FittedModel(own.spec(), own.problem(), own.result()))
                .toList();
        return new FittedModel(
                sets.get(pooling.shown()),
                pooling.explained(sets.stream().map(Model::result).toList()),
                sets);
    }

    /**
     * Sets several methods side by side on this model.
     *
     * @throws InputException naming the cause, if the formula does not suit the table or the settings do not suit the model
     */
    public ComparisonResult compare(Comparison comparison) {
        if (!spec.method.equals(Method.AUTO)) {
            throw new InputException("A comparison takes its methods from Comparison.withMethods, so " + spec.method
                    + " would be ignored.");
        }
        return new ComparisonResult(new Comparer(spec, comparison.plan()).run());
    }

    /**
     * Prepares one fit for each marker or outcome, with this model's terms as covariates. No marker is fitted yet.
     *
     * @throws InputException naming the cause, if the formula does not suit the table or the settings do not suit the model
     */
    public PreparedScan scan(Scan scan) {
        Studies.require(spec.constraints.isEmpty(), "A scan takes no constraints.");
        spec.requireScannable();
        spec.methods().check(spec.method);
        return scan.prepare(spec);
    }

    /**
     * Prepares to add markers that the caller supplies, one at a time, to this model.
     *
     * @throws InputException naming the cause, if the formula does not suit the table or the settings do not suit the model
     */
    public MarkerTest markerTest() {
        spec.requireScannable();
        return new MarkerTest(new Markers(spec, spec.frame(), 1));
    }
}
