package org.mescore.analysis;

import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.mescore.analysis.internal.store.SavedModel;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Solver;
import org.mescore.core.Execution;

/** Turns what a saved file holds into a model, and checks that it can predict. */
final class OpenedModels {
    private OpenedModels() {}

    static Model of(SavedModel saved, String file, Registry registry, Execution execution) {
        if (!saved.imputed().isEmpty()) {
            List<Model> all = saved.imputed().stream()
                    .map(own -> of(own, file, registry, execution))
                    .toList();
            return new Model(all.get(0), saved.fit(), all);
        }
        Solver solver = registry.solver(saved.fit().method());
        Model model = new Model(
                saved.coding(),
                saved.type(),
                saved.labels(),
                saved.fit(),
                solver,
                () -> RowPredictor.predictorOf(
                        saved.type(), solver, saved.fit(), saved::state, () -> saved.regression(execution)),
                () -> saved,
                () -> Optional.ofNullable(saved.coverage()));
        try {
            model.predictor();
        } catch (InputException | NoSuchElementException e) {
            throw new InputException("The model " + file + " is damaged: " + e.getMessage(), e);
        }
        return model;
    }
}
