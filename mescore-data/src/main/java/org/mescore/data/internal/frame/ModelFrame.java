package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.TermSummary;
import org.mescore.data.internal.basis.Learnt;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Sides;
import org.mescore.data.internal.formula.Terms;

/** A formula applied to a table: the complete rows, with their response, weights, offset and design. Immutable. */
public final class ModelFrame {

    private final Coding coding;
    private final Map<Integer, Column> values = new HashMap<>();
    private final Outcome outcome;
    private final double @Nullable [] weights;
    private final double @Nullable [] offset;
    private final int[] places;
    private final long[] rowNumbers;
    private final List<String> warnings;
    private final Spelling table;
    private final Weights weighting;
    private final int @Nullable [] clusters;
    private final @Nullable TextColumn strata;
    private final List<ModelData.Factor> absorbed;
    private final List<ModelData.Factor> groups;
    private final @Nullable SurveyStrata survey;
    private final Selection selection;

    /** A frame in which no column has a further role. */
    public ModelFrame(Table data, Formula formula, ModelType type) {
        this(data, formula, type, Roles.NONE);
    }

    /** Selects the rows, and drops the levels that none of them has. */
    public ModelFrame(Table data, Formula formula, ModelType type, Roles roles) {
        Sides sides = Sides.of(formula);
        List<String> named = Stream.of(roles.weights(), roles.cluster(), roles.surveyStrata())
                .flatMap(Stream::ofNullable)
                .toList();
        Set<String> conditioned =
                roles.where() == null ? Set.of() : roles.where().columns();
        table = new Spelling(
                data,
                Stream.of(formula.columns(), named, conditioned)
                        .flatMap(Collection::stream)
                        .toList());
        formula.columns().forEach(table::column);
        if (type.response() == ModelType.Response.SHARE && sides.response() instanceof Expression.Name name) {
            table.readAsBinary(name.column());
        }
        List<String> responses = sides.response().columns().toList();
        List<String> others = Stream.of(
                        named.stream(), roles.required().stream(), sides.terms().groupColumns())
                .flatMap(names -> names)
                .map(name -> table.column(name).name())
                .toList();
        List<String> dot = formula.usesAllColumns() ? columnsLeft(responses, others, roles) : List.of();
        Terms terms = Terms.expand(sides.right(), dot);
        List<String> inputs = Coding.inputs(terms);
        List<String> found = new ArrayList<>(table.warnings());
        sides.doubt().ifPresent(found::add);
        selection = Selection.of(
                table,
                roles.where(),
                Stream.of(responses, inputs, others)
                        .flatMap(List::stream)
                        .distinct()
                        .toList(),
                found);
        int[] chosen = FollowUp.atRisk(sides, table, selection.rows(), found);
        places = chosen;
        rowNumbers = Arrays.stream(chosen).mapToLong(table::rowNumber).toArray();
        Learnt learnt = roles.constants().isEmpty() ? Learnt.afresh() : Learnt.of(roles.constants());
        Evaluator evaluator = new Evaluator(table, rows() == table.rows() ? null : chosen, learnt);

        Weights given = Weights.of(roles, evaluator);
        outcome = Outcome.of(sides.response(), table, evaluator, type, roles, given.frequencies());
        found.addAll(outcome.warnings());
        weighting = outcome.tookWeights() ? Weights.NONE : given;
        weights = weighting.values();
        weighting.warning().filter(sentence -> roles.cluster() == null).ifPresent(found::add);
        Predictors predictors = new Predictors(table, evaluator, sides, found);
        Map<String, List<String>> levels = predictors.evaluate(terms, formula.columns(), roles.references(), values);
        offset = terms.offsets().stream()
                .map(term -> predictors.offset(term, type, outcome.y()))
                .reduce((a, b) -> Dense.plus(a, 1, b))
                .orElse(null);
        coding = new Coding(
                formula,
                dot,
                levels,
                Stream.concat(inputs.stream(), terms.groupColumns())
                        .filter(name -> table.column(name) instanceof TextColumn)
                        .collect(Collectors.toSet()),
                learnt.constants());
        clusters = roles.cluster() == null
                ? null
                : Groups.of(SurveyStrata.unitVariables(roles), ":", evaluator).codes();
        survey = roles.surveyStrata() == null ? null : SurveyStrata.of(roles.surveyStrata(), roles, table, chosen);
        groups = coding.random().factors(evaluator);
        absorbed = Groups.absorbed(terms, type, evaluator);
        strata = terms.strata().isEmpty() ? null : Groups.strata(terms, type, clusters, evaluator);
        FollowUp.check(sides, inputs, outcome, strata);
        Codes.check(sides.response(), terms, conditioned, table, chosen).forEach(found::add);
        Codes.ofGroups(Stream.concat(terms.groupColumns(), Stream.ofNullable(roles.cluster())), table)
                .forEach(found::add);
        found.addAll(evaluator.doubts());
        warnings = found.stream().distinct().toList();
    }

    /** The columns that a dot stands for: those without another part in the model. */
    private List<String> columnsLeft(List<String> responses, List<String> others, Roles roles) {
        return table.names().stream()
                .filter(name -> !responses.contains(name)
                        && !others.contains(name)
                        && !roles.reserved().test(name))
                .toList();
    }

    /** The id of the model that a formula asks for by its form alone. */
    public static Optional<String> impliedModel(Formula formula) {
        Sides sides = Sides.of(formula);
        return Optional.ofNullable(
                sides.isSurvival() ? "cox" : sides.terms().strata().isEmpty() ? null : "matched");
    }

    /** Whether a formula has random terms. */
    public static boolean isMixed(Formula formula) {
        return !Sides.of(formula).terms().random().isEmpty();
    }

    /** What these rows cover, given the combinations of columns that are zero in all of them. */
    public Coverage coverage(List<double[]> aliases) {
        return new Coverage(aliases, !aliases.isEmpty() && !source().rounded().isEmpty(), Coverage.rangesOf(this));
    }

    public Coding coding() {
        return coding;
    }

    /** The number of complete rows. Indices below count among them, from 0. */
    public int rows() {
        return rowNumbers.length;
    }

    /** The row's number in the table, from 1. */
    public long rowNumber(int index) {
        return rowNumbers[index];
    }

    /** The row's response: for the binomial family, its successes. */
    public double response(int index) {
        return outcome.y()[index];
    }

    public double trials(int index) {
        return outcome.trials() == null ? 1 : outcome.trials()[index];
    }

    public double weight(int index) {
        return weights == null ? 1 : weights[index];
    }

    /** How many observations a row stands for: its trials, times its weight if that is a frequency. */
    public double count(int index) {
        return trials(index) * (weighting.copies() ? weight(index) : Math.signum(weight(index)));
    }

    /** The sum of the weights as they were given, or NaN without any. */
    public double weightSum() {
        return weighting.sum();
    }

    public boolean hasSamplingWeights() {
        return weighting.sampling();
    }

    /** Whether a row of weight k is k observations, and not one. */
    public boolean weightsAreCopies() {
        return weighting.copies();
    }

    public boolean isClustered() {
        return clusters != null;
    }

    /** The number, from 0, of a row's cluster; without clusters, its index. */
    public int cluster(int index) {
        return clusters == null ? index : clusters[index];
    }

    public Optional<SurveyStrata> survey() {
        return Optional.ofNullable(survey);
    }

    /** The number, from 0, of a row's stratum. */
    public int stratum(int index) {
        return strata == null ? 0 : strata.codes()[index];
    }

    /** The label of a row's stratum; empty without strata. */
    public String stratumLabel(int index) {
        return strata == null ? "" : strata.levels().get(strata.codes()[index]);
    }

    /** Of survival data, the start times if there are any, and the stop times. */
    public List<double[]> times() {
        return outcome.leading();
    }

    /** Whether a row's time ends in an outcome that competes with the event. */
    public boolean competes(int index) {
        return outcome.competing() != null && outcome.competing().codes()[index] >= 0;
    }

    /** The rows' levels of each term that is one factor, or one column of 0 and 1. */
    public List<ModelData.Factor> factors() {
        return Summaries.factors(this);
    }

    /** Of a response that has several levels, those that {@link #response} indexes. Otherwise empty. */
    public List<String> levels() {
        return outcome.levels();
    }

    /** The index of the row with this number in the table. */
    public int index(long rowNumber) {
        return rowNumbers[rows() - 1] == rows() ? (int) rowNumber - 1 : Arrays.binarySearch(rowNumbers, rowNumber);
    }

    /** How many rows the condition left out. */
    public int unmet() {
        return selection.unmet();
    }

    /** How many rows were dropped for lack of a value. */
    public int incomplete() {
        return selection.incomplete();
    }

    /** Whether the response has a number of trials for each row. */
    public boolean isGrouped() {
        return outcome.trials() != null;
    }

    /** The terms with their levels and counts. */
    public List<TermSummary> summaries(ModelType type) {
        return Summaries.of(this, type);
    }

    /** The rows in words and counts, given the roles that made the frame, any column of subjects, and any labels. */
    public FrameSummary summary(
            ModelType type, Roles roles, @Nullable String subject, Function<String, Optional<String>> labels) {
        return new FrameSummary(this, type, roles, subject, labels);
    }

    /** The rows, or at most so many of them, under changes of one variable. */
    public Scenarios scenarios(String variable, int most) {
        return new Scenarios(this, variable, most);
    }

    /** The row's index in the table. */
    public int place(int index) {
        return places[index];
    }

    Selection selection() {
        return selection;
    }

    Spelling table() {
        return table;
    }

    Map<Integer, Column> values() {
        return values;
    }

    public double offset(int index) {
        return offset == null ? 0 : offset[index];
    }

    /** The row of the design, with one value for each of the coding's names. */
    public double[] row(int index) {
        return Encoder.designRow(coding, values, index);
    }

    public String responseName() {
        return outcome.name();
    }

    /** Of a binary response: the other outcome's label, then the event's. Otherwise empty. */
    public List<String> labels() {
        return outcome.labels();
    }

    /** What was skipped, assumed or dropped on the way from the file. */
    public List<String> warnings() {
        return warnings;
    }

    /** The doubt about the weights that only a penalised fit has: clustered errors do not depend on what weights stand for. */
    public Optional<String> penaltyWarning() {
        return weighting.warning().filter(sentence -> isClustered());
    }

    /** Those of the warnings that are about how the response is coded. */
    public List<String> responseWarnings() {
        return outcome.warnings();
    }

    /** All the rows, as a model takes them. */
    public ModelData data() {
        return source().data(null, term -> true);
    }

    /** All the rows, with the columns of some terms alone. */
    public ModelData data(Collection<String> terms) {
        return source().data(null, terms::contains);
    }

    /** The rows with these indices. */
    public ModelData data(int[] indices) {
        return source().data(indices, term -> true);
    }

    /** All the rows with a factor of many levels absorbed but listed, if the formula has one. */
    public Optional<ModelData> listed() {
        return source().listed();
    }

    /** The factors after the formula's bar. */
    public List<ModelData.Factor> absorbed() {
        return absorbed;
    }

    /** The groups of the random terms, each once. */
    public List<ModelData.Factor> groups() {
        return groups;
    }

    /** The factor with the most levels, whether it is absorbed or a term. */
    public Optional<ModelData.Factor> largestFactor() {
        return Stream.concat(
                        absorbed.stream(),
                        values.entrySet().stream()
                                .filter(variable -> variable.getValue() instanceof TextColumn)
                                .map(variable -> new ModelData.Factor(
                                        coding.terms()
                                                .variables()
                                                .get(variable.getKey())
                                                .label(),
                                        ((TextColumn) variable.getValue()).codes(),
                                        ((TextColumn) variable.getValue()).levels())))
                .max(Comparator.comparingInt(factor -> factor.labels().size()));
    }

    /** The SHA-256 of the numbers that a fit sees, in hexadecimal. It does not depend on how the file was saved. */
    public String hash() {
        return source().hash(clusters);
    }

    private Source source() {
        return new Source(coding, table, values, outcome, weights, offset, rowNumbers, strata, absorbed, groups);
    }
}
