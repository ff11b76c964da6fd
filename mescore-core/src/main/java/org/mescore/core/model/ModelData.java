package org.mescore.core.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.core.Execution;
import org.mescore.core.internal.wiring.Wiring;
import org.mescore.core.rows.Rows;

/**
 * The columns that a model is made from, as a formula or a caller gives them. Arrays have a value for each row, and are
 * neither copied nor changed.
 */
public final class ModelData {
    /**
     * One predictor.
     *
     * @param term the columns of one term, such as a factor's, are also tested jointly
     * @param values made when they are needed, on any thread
     * @param rounding the relative error with which the values were stored, if it is more than a double's; else 0. A column
     *     that is a combination of earlier ones within their rounding is aliased
     */
    public record Column(String name, String term, Supplier<double[]> values, double rounding) {
        /** The rounding of numbers that were stored in 32 bits and widened through their shortest decimals. */
        public static final double SINGLE_PRECISION = 0x1p-23;

        public Column(String name, String term, Supplier<double[]> values) {
            this(name, term, values, 0);
        }
    }

    /** A factor whose indicator columns are never formed.
     *
     * @param codes each row's index into the labels
     */
    public record Factor(String name, int[] codes, List<String> labels) {}

    /**
     * Normal effects that vary among a factor's levels. They are correlated with each other, and independent of any other term's.
     *
     * @param intercept whether the levels have an intercept each
     * @param slopes the columns whose slopes vary
     */
    public record RandomTerm(Factor group, boolean intercept, List<Column> slopes) {}

    // These change only in a copy that no one else has seen yet.
    private String responseName;
    private List<double[]> response;
    private List<Column> columns = List.of();
    private boolean intercept = true;
    private double @Nullable [] weights;
    private double @Nullable [] offset;
    private long @Nullable [] rowNumbers;
    private int @Nullable [] strata;
    private List<String> strataLabels = List.of();
    private List<String> levels = List.of();
    private List<Factor> absorbed = List.of();
    private List<RandomTerm> random = List.of();
    private @Nullable Factor competing;
    private int listedAt = -1;
    private Execution execution = Execution.automatic();

    private ModelData(String responseName, List<double[]> response) {
        this.responseName = responseName;
        this.response = response;
    }

    /** A response of one column, or of several such as times and events, with an intercept and no predictors yet. */
    public static ModelData of(String responseName, double[] response, double[]... more) {
        return new ModelData(
                responseName,
                Stream.concat(Stream.of(response), Arrays.stream(more)).toList());
    }

    private ModelData with(Consumer<ModelData> change) {
        ModelData copy = new ModelData(responseName, response);
        copy.columns = columns;
        copy.intercept = intercept;
        copy.weights = weights;
        copy.offset = offset;
        copy.rowNumbers = rowNumbers;
        copy.strata = strata;
        copy.strataLabels = strataLabels;
        copy.levels = levels;
        copy.absorbed = absorbed;
        copy.random = random;
        copy.competing = competing;
        copy.listedAt = listedAt;
        copy.execution = execution;
        change.accept(copy);
        return copy;
    }

    /** Replaces the response by one column. */
    public ModelData withResponse(String name, double[] values) {
        return withResponse(name, List.of(values));
    }

    /** Replaces the response by some columns. */
    public ModelData withResponse(String name, List<double[]> columns) {
        return with(copy -> {
            copy.responseName = name;
            copy.response = List.copyOf(columns);
        });
    }

    /** Adds a predictor. */
    public ModelData withColumn(String name, double[] values) {
        return withColumns(List.of(new Column(name, name, () -> values)));
    }

    /** Adds predictors. */
    public ModelData withColumns(List<Column> more) {
        return with(copy ->
                copy.columns = Stream.concat(columns.stream(), more.stream()).toList());
    }

    public ModelData withIntercept(boolean present) {
        return with(copy -> copy.intercept = present);
    }

    /** Sets frequencies: a row of weight k counts as k copies. */
    public ModelData withWeights(double[] values) {
        return with(copy -> copy.weights = values);
    }

    /** Sets a known part of the linear predictor. */
    public ModelData withOffset(double[] values) {
        return with(copy -> copy.offset = values);
    }

    /** Sets the numbers by which results and messages refer to the rows. By default they count from 1. */
    public ModelData withRowNumbers(long[] numbers) {
        return with(copy -> copy.rowNumbers = numbers);
    }

    /** Puts each row in a stratum, given as an index into their labels. */
    public ModelData withStrata(int[] codes, List<String> labels) {
        return with(copy -> {
            copy.strata = codes;
            copy.strataLabels = List.copyOf(labels);
        });
    }

    /** Says which survival times end in an outcome that competes with the event. Every other row has the code −1. */
    public ModelData withCompeting(Factor outcomes) {
        return with(copy -> copy.competing = outcomes);
    }

    /** The outcomes that compete with the event. Their rows have 0 as the event of their response. */
    public Optional<Factor> competing() {
        return Optional.ofNullable(competing);
    }

    /** Names the levels of a response whose values are indices into them. */
    public ModelData withLevels(List<String> labels) {
        return with(copy -> copy.levels = List.copyOf(labels));
    }

    /** Sets factors that are fitted and not reported. They take the intercept's place, and need a type that {@link ModelType#absorbsFactors}. */
    public ModelData withAbsorbed(List<Factor> factors) {
        return with(copy -> {
            copy.absorbed = List.copyOf(factors);
            copy.listedAt = -1;
        });
    }

    /** Absorbs one factor, but reports an intercept and its levels as columns would have them, after so many predictors. If any column or level is aliased, they are not reported. */
    public ModelData withListed(Factor factor, int place) {
        return with(copy -> {
            copy.absorbed = List.of(factor);
            copy.listedAt = place;
        });
    }

    /** Sets the random terms, which need a type from {@link RandomEffects}. */
    public ModelData withRandom(List<RandomTerm> terms) {
        return with(copy -> copy.random = List.copyOf(terms));
    }

    public List<RandomTerm> random() {
        return random;
    }

    public List<Factor> absorbed() {
        return absorbed;
    }

    /** After how many predictors the absorbed factor's levels are reported, if they are. */
    public OptionalInt listedAt() {
        return listedAt < 0 ? OptionalInt.empty() : OptionalInt.of(listedAt);
    }

    /** Keeps the predictors that pass a test. */
    public ModelData withOnly(Predicate<Column> kept) {
        return with(copy -> copy.columns = columns.stream().filter(kept).toList());
    }

    public ModelData withExecution(Execution value) {
        return with(copy -> copy.execution = value);
    }

    public int rows() {
        return response.get(0).length;
    }

    public String responseName() {
        return responseName;
    }

    /** The response's columns, in the form that {@link ModelType#response()} names. */
    public List<double[]> response() {
        return response;
    }

    /** The predictors, without the intercept. */
    public List<Column> columns() {
        return columns;
    }

    public boolean hasIntercept() {
        return intercept;
    }

    public Optional<double[]> weights() {
        return Optional.ofNullable(weights);
    }

    public Optional<double[]> offset() {
        return Optional.ofNullable(offset);
    }

    public Optional<long[]> rowNumbers() {
        return Optional.ofNullable(rowNumbers);
    }

    /** The number by which users know the row with this index. */
    public long rowNumber(int index) {
        return rowNumbers == null ? index + 1L : rowNumbers[index];
    }

    /** Each row's stratum, as an index into {@link #strataLabels()}. */
    public Optional<int[]> strata() {
        return Optional.ofNullable(strata);
    }

    public List<String> strataLabels() {
        return strataLabels;
    }

    /** The labels of a response of levels. */
    public List<String> levels() {
        return levels;
    }

    /**
     * The rows of positive weight in working columns, and how those relate to the predictors.
     *
     * @param coordinates of the intercept, if there is one, and the columns that are not aliased
     */
    public record Layout(Rows rows, Coordinates coordinates) {}

    /**
     * Centres and scales the predictors, drops those that are aliased, and lays them out in blocks with these columns.
     *
     * @throws InputException naming the column, row and value of bad input
     */
    public Layout layOut(double[] y, double[]... extras) {
        return Wiring.layout(this, y, extras);
    }

    public Execution execution() {
        return execution;
    }

    /**
     * Checks a column, and returns it.
     *
     * @param what such as "The time"
     * @param rule such as "must be positive"
     * @throws InputException if its length is wrong, or naming the earliest row whose value is not finite or not valid
     */
    public double[] require(String what, double[] values, String rule, DoublePredicate valid) {
        Wiring.check(this, what, values, rule, valid);
        return values;
    }
}
