package org.mescore.analysis;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.internal.inference.Accuracy;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.TableReader;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.frame.Coding;
import org.mescore.data.internal.frame.Coverage;
import org.mescore.data.internal.read.Input;
import org.mescore.data.internal.store.SavedModel;

/** A fitted model that predicts new rows, and can be saved and opened again. Safe to share between threads. */
public sealed class Model permits FittedModel {
    private final Coding coding;
    private final Family family;
    private final Link link;
    private final List<String> labels;
    private final Fit fit;
    private final Solver solver;
    private final Supplier<Regression> training;
    private final Supplier<SavedModel> file;
    private final Supplier<Optional<Coverage>> coverage;
    private @Nullable Predictor predictor;

    Model(
            Coding coding,
            Family family,
            Link link,
            List<String> labels,
            Fit fit,
            Solver solver,
            Supplier<Regression> training,
            Supplier<SavedModel> file,
            Supplier<Optional<Coverage>> coverage) {
        this.coverage = coverage;
        this.coding = coding;
        this.family = family;
        this.link = link;
        this.labels = labels;
        this.fit = fit;
        this.solver = solver;
        this.training = training;
        this.file = file;
    }

    /** Opens a saved model. One that is cut short, damaged or from a newer format is an {@link InputException}. */
    public static Model load(Path file) {
        return load(file, Registry.installed(), Execution.automatic());
    }

    /** Opens a saved model whose solver may be a plug-in. */
    public static Model load(Path file, Registry registry, Execution execution) {
        SavedModel saved = SavedModel.read(Input.of(file));
        Solver solver = registry.solver(saved.fit().method());
        Model model = new Model(
                saved.coding(),
                saved.family(),
                saved.link(),
                saved.labels(),
                saved.fit(),
                solver,
                () -> Optional.ofNullable(saved.training())
                        .orElseThrow(() -> new InputException("it lacks its training rows."))
                        .regression(saved.family(), saved.coding())
                        .link(saved.link())
                        .execution(execution)
                        .build(),
                () -> saved,
                () -> Optional.ofNullable(saved.coverage()));
        try {
            model.predictor();
        } catch (InputException | NoSuchElementException e) {
            throw new InputException("The model " + file + " is damaged: " + e.getMessage(), e);
        }
        return model;
    }

    /** The estimates, their inference and the solver's own results. */
    public Fit result() {
        return fit;
    }

    public Formula formula() {
        return coding.formula();
    }

    public Family family() {
        return family;
    }

    public Link link() {
        return link;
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
        return Optional.ofNullable(
                        link == Link.LOGIT
                                ? "Odds ratio"
                                : link != Link.LOG ? null : family == Family.POISSON ? "Rate ratio" : "Mean ratio")
                .filter(name -> Explanations.isOnLinkScale(fit));
    }

    /** The diagnosis of the training data in plain words. */
    public String diagnosis() {
        return fit.separation()
                .map(separation -> Explanations.diagnosis(separation, fit.observations()))
                .orElse("");
    }

    /** Writes the model as JSON, whole or not at all. */
    public void save(Path path) {
        requireAnswer("be saved");
        file.get().write(path);
    }

    /** Narrows a reader to the columns that {@link #predict} needs, with the types that they had in training. */
    public TableReader reader(TableReader base) {
        return reader(base, List.of());
    }

    /** The same, with further columns such as identifiers. Those that the model does not use are read as text. */
    public TableReader reader(TableReader base, Collection<String> further) {
        List<String> unused = further.stream()
                .filter(name -> Text.alike(Text.normal(name), coding.inputs()).isEmpty())
                .toList();
        return base.withCodeColumns(coding.inputs().stream()
                        .filter(name -> !coding.textColumns().contains(name))
                        .toList())
                .withColumns(
                        Stream.concat(coding.inputs().stream(), unused.stream()).toList(),
                        Stream.concat(coding.textColumns().stream(), unused.stream())
                                .toList());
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
     */
    public List<PredictedRow> predict(Table table) {
        Predictor own = predictor();
        Coverage covered = coverage.get().orElse(null);
        return coding.encode(table, covered).stream()
                .map(row -> {
                    String fault = row.fault().isEmpty() && covered != null && !covered.determines(row.x())
                            ? "the training rows cannot estimate this combination of values, which needs an aliased coefficient"
                            : row.fault();
                    Prediction p = fault.isEmpty() ? own.predict(row.x(), row.offset()) : Prediction.NONE;
                    if (Double.isNaN(p.mean())) {
                        return new PredictedRow(
                                p, "", fault.isEmpty() ? "the model has no mean for these values" : fault, "");
                    }
                    return new PredictedRow(
                            p,
                            labels.isEmpty() ? "" : labels.get(p.mean() >= own.cutoff() - Accuracy.TIE ? 1 : 0),
                            "",
                            row.caution());
                })
                .toList();
    }

    final synchronized Predictor predictor() {
        if (predictor == null) {
            requireAnswer("predict");
            predictor = Methods.predictor(solver, fit, link, training);
        }
        return predictor;
    }

    private void requireAnswer(String purpose) {
        if (fit.status() != Status.CONVERGED) {
            throw new InputException(
                    "A fit with the status " + fit.status().label() + " has no answer, so it cannot " + purpose + ".");
        }
    }

    /** The formula, the diagnosis and the table, for people to read. */
    @Override
    public String toString() {
        return formula() + "\n" + diagnosis() + "\n" + fit;
    }
}
