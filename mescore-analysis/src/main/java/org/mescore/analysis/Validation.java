package org.mescore.analysis;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.compare.NewRows;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.core.Prediction;
import org.mescore.data.Table;
import org.mescore.data.TableReader;

/** How well a model predicts new rows that have their outcomes. */
public final class Validation {
    private final NewRows.Scored scored;
    private final double level;

    private Validation(NewRows.Scored scored, double level) {
        this.scored = scored;
        this.level = level;
    }

    /**
     * Scores a model on a table. A row without an outcome or a prediction is left out, with a warning.
     *
     * @throws InputException if the fit has no answer, the table lacks a column, or its response is coded otherwise than in training
     */
    public static Validation of(Model model, Table table) {
        return of(model, table, null);
    }

    /**
     * The same, with a column of frequencies if it is not null.
     *
     * @throws InputException if the fit has no answer, the table lacks a column, or its response is coded otherwise than in training
     */
    public static Validation of(Model model, Table table, @Nullable String weights) {
        List<PredictedRow> rows = model.predict(table);
        Observed frame = new Observed(
                model.coding().outcomes(table, model.type(), model.labels(), model.levels(), weights), model.type());
        return new Validation(
                NewRows.score(model, frame, rows, new Methods(Registry.installed())),
                model.result().level());
    }

    /** Narrows a reader to the columns that are needed, with the types that they had in training. */
    public static TableReader reader(Model model, TableReader base, @Nullable String weights) {
        return model.coding()
                .reader(
                        base,
                        model.strataColumns(),
                        Stream.concat(model.coding().outcomeColumns().stream(), Stream.ofNullable(weights))
                                .toList());
    }

    /** The observations that were scored. */
    public double observations() {
        return scored.observations();
    }

    /** Their events; NaN for a response that has none. */
    public double events() {
        return scored.events();
    }

    /** A score; NaN if the model has none such. Survival times and matched sets have only the concordance. */
    public double score(Measure measure) {
        return scored.scores()[measure.ordinal()];
    }

    /** The AUC or concordance with its limits, at the fit's level. They take the rows, or the matched sets, as independent. */
    public Prediction auc() {
        return scored.rankError().limits(score(Measure.AUC), level);
    }

    public Calibration calibration() {
        return scored.calibration();
    }

    public List<String> warnings() {
        return scored.warnings();
    }
}
