package org.mescore.analysis;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.Explanations;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Once;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.analysis.internal.infer.LevelEffects;
import org.mescore.analysis.internal.store.SavedModel;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.RegressionSolver;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.TableReader;
import org.mescore.data.internal.frame.Coding;
import org.mescore.data.internal.frame.Coverage;

/** A fitted model that predicts new rows, and can be saved and opened again. Safe to share between threads. */
public sealed class Model permits FittedModel {
    private final Coding coding;
    private final ModelType type;
    private final Description description;
    private final List<String> labels;
    private final Fit fit;
    private final Solver solver;
    private final Supplier<Predictor> making;
    private final Supplier<SavedModel> file;
    private final Supplier<Optional<Coverage>> coverage;

    /** The models of the imputations that this one pools; else none. */
    private final List<Model> imputed;

    private @Nullable Predictor predictor;

    private final Supplier<LevelPredictor> absorbed = new Once<>(() -> new LevelPredictor(effects()));

    Model(
            Coding coding,
            ModelType type,
            List<String> labels,
            Fit fit,
            Solver solver,
            Supplier<Predictor> making,
            Supplier<SavedModel> file,
            Supplier<Optional<Coverage>> coverage) {
        this.coverage = new Once<>(coverage);
        this.coding = coding;
        this.type = type;
        description = type.description();
        this.labels = labels;
        this.fit = fit;
        this.solver = solver;
        this.making = making;
        this.file = file;
        imputed = List.of();
    }

    /** The pooled model of some imputations, of which one stands for their coding. */
    Model(Model one, Fit pooled, List<? extends Model> all) {
        coverage = one.coverage;
        coding = one.coding;
        type = one.type;
        description = one.description;
        labels = one.labels;
        fit = pooled;
        solver = one.solver;
        making = one::predictor;
        imputed = List.copyOf(all);
        file = () -> one.file
                .get()
                .pooling(pooled, imputed.stream().map(own -> own.file.get()).toList());
    }

    /**
     * Opens a saved model.
     *
     * @throws InputException if it cannot be read, is cut short or damaged, or is from a newer format
     */
    public static Model load(Path file) {
        return load(file, Registry.installed(), Execution.automatic());
    }

    /**
     * Opens a saved model whose solver or model may be a plug-in.
     *
     * @throws InputException if it cannot be opened, or the registry lacks its solver or its model
     */
    public static Model load(Path file, Registry registry, Execution execution) {
        return OpenedModels.of(SavedModel.read(file, registry), file.toString(), registry, execution);
    }

    /** Opens a model from the text of {@link #toJson}, or of a saved file.
     *
     * @throws InputException if it cannot be opened, or the registry lacks its solver or its model
     */
    public static Model fromJson(String json, Registry registry, Execution execution) {
        return OpenedModels.of(SavedModel.parse(json, "text", registry), "text", registry, execution);
    }

    /** The estimates, their inference and the solver's own results. */
    public Fit result() {
        return fit;
    }

    public Formula formula() {
        return coding.formula();
    }

    public Description description() {
        return description;
    }

    /** The kind of model. */
    public ModelType type() {
        return type;
    }

    /**
     * The family of a generalised linear model.
     *
     * @throws InputException for a model of another {@link #type()}
     */
    public Family family() {
        return type.family().orElseThrow(this::noRegression);
    }

    /**
     * The link.
     *
     * @throws InputException for a {@link #type()} of model that has none
     */
    public Link link() {
        return type.link().orElseThrow(this::noRegression);
    }

    /** The level of a binary response whose probability is modelled. */
    public Optional<String> event() {
        return labels.stream().skip(1).findFirst();
    }

    /** Whether a saved copy holds the training rows, because the method predicts from them. */
    public boolean holdsTrainingData() {
        return needsTrainingData(solver);
    }

    static boolean needsTrainingData(Solver solver) {
        return solver instanceof RegressionSolver own && own.predictsFromTrainingData();
    }

    /** What the exponential of a coefficient is, such as "Odds ratio"; empty where it means nothing. */
    public Optional<String> ratioName() {
        return description.ratioName().filter(name -> Methods.isOnModelScale(solver, fit));
    }

    /**
     * A sentence that whoever reads the predictions needs, such as what their limits are for.
     *
     * @throws InputException if the fit has no answer
     */
    public Optional<String> predictionCaveat() {
        return predictor().caveat();
    }

    /** A further such sentence, for predictions at given times.
     *
     * @throws InputException if the fit has no answer
     */
    public Optional<String> curveCaveat() {
        return predictor().curveCaveat();
    }

    /** Whether a prediction is the probability of the {@link #event()}, and so comes with a label. */
    public boolean predictsLabels() {
        return !labels.isEmpty() && description.predicts() == Description.Predicts.PROBABILITY;
    }

    /** The diagnosis of the training data in plain words. */
    public String diagnosis() {
        return fit.separation()
                .map(found -> Explanations.of(found, type).diagnosis(fit.observations(), coding.absorbed(), false))
                .orElse("");
    }

    /**
     * Writes the model as JSON, whole or not at all.
     *
     * @throws InputException if the fit has no answer, or the file cannot be written
     */
    public void save(Path path) {
        requireAnswer("be saved");
        file.get().write(path);
    }

    /** What {@link #save} writes, on one line.
     *
     * @throws InputException if the fit has no answer
     */
    public String toJson() {
        requireAnswer("be saved");
        return file.get().fields().line();
    }

    /** Narrows a reader to the columns that {@link #predict} needs, with the types that they had in training. */
    public TableReader reader(TableReader base) {
        return reader(base, List.of());
    }

    /** The columns that a prediction's terms need. In new data, a name may differ in letter case. */
    public List<String> inputs() {
        return List.copyOf(coding.inputs());
    }

    /** The same, with further columns such as identifiers or {@link #strataColumns()}. Those that the model does not use are read as text. */
    public TableReader reader(TableReader base, Collection<String> further) {
        return coding.reader(base, further, List.of());
    }

    /**
     * Whether {@link #predict} can tell which rows the training data do not determine, and which lie far outside them. A
     * model from a file without the fields {@code aliases} and {@code ranges} cannot.
     */
    public boolean knowsTrainingRange() {
        return coverage.get().isPresent();
    }

    /**
     * One prediction for each row. A row with a missing cell, an unseen level, or a combination of values that the
     * training rows cannot estimate gets an empty one, with the reason.
     *
     * @throws InputException if the fit has no answer, or the table lacks a column
     */
    public List<PredictedRow> predict(Table table) {
        return predict(table, new double[0]);
    }

    /** The same, with the chance of surviving past each of some times, or under competing risks that of the event by then.
     *
     * @throws InputException also if a time is not finite, or the model has no survival curve
     */
    public List<PredictedRow> predict(Table table, double[] times) {
        if (!imputed.isEmpty()) {
            requireAnswer("predict");
            return PooledRows.of(imputed, predictsLabels() ? labels : List.of(), table, times);
        }
        RowPredictor own = new RowPredictor(
                predictor(), predictsLabels() ? labels : List.of(), times.clone(), predictsIncidence());
        if (!Dense.isFinite(times)) {
            throw new InputException("The times must be finite; got " + Arrays.toString(times) + ".");
        }
        IntFunction<Optional<String>> strata = times.length == 0 ? row -> Optional.empty() : coding.strata(table);
        Coverage known = coverage.get().orElse(null);
        List<Coding.Encoded> rows = coding.encode(table, known);
        List<Column> levels = coding.absorbed(table);
        GroupLabels groups = GroupLabels.of(coding.random().labels(table), fit.random());
        return IntStream.range(0, rows.size())
                .mapToObj(i -> {
                    Coding.Encoded row = rows.get(i);
                    if (!row.fault().isEmpty() || (known != null && !known.determines(row.x()))) {
                        return own.none(
                                row.fault().isEmpty()
                                        ? "the training rows cannot estimate this combination of values, which needs an aliased coefficient"
                                        : row.fault());
                    }
                    return levels.isEmpty()
                            ? own.of(
                                    row.x(),
                                    row.offset(),
                                    strata.apply(i),
                                    groups.levels(i),
                                    groups.cautions(i, row.caution()))
                            : absorbed.get().predict(own, levels, i, row.x(), row.offset(), row.caution());
                })
                .toList();
    }

    /** The levels of a response that has several, whose probabilities a prediction gives; else empty.
     *
     * @throws InputException if the fit has no answer
     */
    public List<String> levels() {
        return predictor().levels();
    }

    /** The headings of {@link PredictedRow#quantities()}, by their names.
     *
     * @throws InputException if the fit has no answer
     */
    public Map<String, String> quantities() {
        Map<String, String> given = new LinkedHashMap<>(description.quantities());
        given.keySet()
                .retainAll(predictor()
                        .quantities(
                                new double
                                        [coding.names().size() + coding.random().width()],
                                0)
                        .keySet());
        return Collections.unmodifiableMap(given);
    }

    /** The columns that say which stratum a row is in. Only a prediction of survival needs them. */
    public List<String> strataColumns() {
        return coding.strataColumns();
    }

    /** The columns that group the random effects. Without one, predictions are averaged over its effects. */
    public List<String> groupColumns() {
        return coding.random().columns();
    }

    final synchronized Predictor predictor() {
        if (predictor == null) {
            requireAnswer("predict");
            predictor = coding.absorbed().isEmpty() ? making.get() : LevelPredictor.through(link());
        }
        return predictor;
    }

    /** The effects of the factors after the formula's bar. */
    LevelEffects effects() {
        return Objects.requireNonNull(file.get().absorbed());
    }

    /** The effects of an absorbed factor's levels, by label. With the slopes they add up to a row's linear predictor. With several factors only such sums are determined, and not each effect.
     *
     * @throws InputException if the fit has no answer, or the formula has no such factor after a bar
     */
    public Map<String, Double> levelEffects(String factor) {
        requireAnswer("give effects");
        Studies.require(imputed.isEmpty(), "The effects of absorbed levels are not pooled over imputations.");
        return absorbed.get()
                .effects(coding.absorbed()
                        .indexOf(Wording.choose("absorbed factor", factor, coding.absorbed(), name -> name)));
    }

    /** The factors after the formula's bar. */
    public List<String> absorbedFactors() {
        return coding.absorbed();
    }

    final boolean predictsIncidence() {
        return description.competing() != Description.Competing.NONE;
    }

    final Coding coding() {
        return coding;
    }

    final List<String> labels() {
        return labels;
    }

    final Solver solver() {
        return solver;
    }

    final InputException noRegression() {
        return new InputException("The " + type.id() + " model is none of the four families.");
    }

    private void requireAnswer(String purpose) {
        if (fit.status() != Status.CONVERGED) {
            throw new InputException(
                    "A fit with the status " + fit.status().label() + " has no answer, so it cannot " + purpose + ".");
        }
        Studies.require(
                solver.estimatesWholeModel(),
                "A fit by " + fit.method() + " estimates each coefficient on its own, so it cannot " + purpose + ".");
    }

    /** The formula, the diagnosis and the table, for people to read. */
    @Override
    public String toString() {
        return formula() + "\n" + diagnosis() + "\n" + fit;
    }
}
