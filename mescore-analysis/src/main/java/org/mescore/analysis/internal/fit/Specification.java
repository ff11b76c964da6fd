package org.mescore.analysis.internal.fit;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Method;
import org.mescore.api.InputException;
import org.mescore.api.Settings;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.internal.frame.LinearConstraints;
import org.mescore.data.internal.frame.ModelFrame;

/**
 * All that an analysis has been told.
 *
 * @param weights the column of frequencies
 * @param event the level of a binary response that is the event
 */
public record Specification(
        Table table,
        Formula formula,
        ModelType type,
        @Nullable String weights,
        @Nullable String event,
        Method method,
        Settings settings,
        List<String> constraints,
        Execution execution,
        Methods methods) {
    public ModelFrame frame() {
        return frame(table, formula, name -> false, List.of());
    }

    public ModelFrame frame(Table data, Formula model, Predicate<String> reserved, List<String> required) {
        return new ModelFrame(data, model, type, weights, event, reserved, required);
    }

    /** The frame of a response that stands in for many, so that the event applies to none of its levels. */
    public ModelFrame frameWithoutEvent(Table data, Formula model, Predicate<String> reserved) {
        return new ModelFrame(data, model, type, weights, null, reserved, List.of());
    }

    public boolean isWeights(String column) {
        return weights != null && table.column(weights).name().equals(column);
    }

    /** The model of some rows, with the constraints. */
    public LikelihoodProblem problem(ModelData data, Execution where) {
        LikelihoodProblem problem = LikelihoodProblem.of(type.likelihood(data.withExecution(where)));
        return constraints.isEmpty()
                ? problem
                : problem.withConstraints(constraints.stream()
                        .map(text -> LinearConstraints.parse(
                                text, problem.likelihood().coordinates()))
                        .toList());
    }

    /** The same, once {@link #family} has passed. */
    public Regression regression(ModelData data, Execution where) {
        return (Regression) problem(data, where);
    }

    /** The family, for a job that takes no other models. */
    public Family family(String job) {
        return type.family()
                .orElseThrow(() -> new InputException(
                        job + " takes the binomial, poisson, gaussian and gamma families, not " + type.id() + "."));
    }
}
