package org.mescore.cli.output;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.FittedModel;
import org.mescore.analysis.WeightType;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Solver;
import org.mescore.api.Wording;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelParameter;
import org.mescore.data.Formula;
import org.mescore.data.TermSummary;

/**
 * A fit with all that its views show.
 *
 * @param labels what the file says that its columns hold, by their names
 * @param crude each term's fit on its own, if those were asked for
 * @param where the condition on the rows
 * @param cluster the column of clusters
 * @param surveyStrata the column of a survey's strata
 * @param weightType what any weights mean
 */
public record FitReport(
        FittedModel model,
        Solver solver,
        Map<String, ModelParameter> parameters,
        Map<String, String> labels,
        Map<String, Fit> crude,
        @Nullable String where,
        @Nullable String cluster,
        @Nullable String surveyStrata,
        WeightType weightType) {
    Fit fit() {
        return model.result();
    }

    /** The fit's warnings, and those of the crude fits that it does not share. */
    public List<String> warnings() {
        return Stream.concat(
                        fit().warnings().stream(),
                        crude.entrySet().stream()
                                .flatMap(own -> own.getValue().warnings().stream()
                                        .filter(warning -> !fit().warnings().contains(warning))
                                        .map(warning -> "In the crude model of " + own.getKey() + ": " + warning)))
                .toList();
    }

    /** A term's name for readers: its column's label, where it is just that column. */
    String title(TermSummary term) {
        String name = term.columns().size() == 1 ? Formula.quote(term.columns().get(0)) : "";
        boolean alone = term.term().equals(name)
                || (!name.isEmpty()
                        && Stream.of("factor(", "relevel(", "relevel(factor(")
                                .anyMatch(call -> term.term().startsWith(call + name)));
        return alone && term.kind() != TermSummary.Kind.INTERACTION
                ? labels.getOrDefault(term.columns().get(0), term.term())
                : term.term();
    }

    /** A coefficient in its term's own model. */
    Optional<Coefficient> crude(String coefficient) {
        return crude.values().stream()
                .flatMap(own -> own.coefficients().stream())
                .filter(c -> c.term().equals(coefficient) && !isNoEffect(coefficient))
                .findFirst();
    }

    ModelParameter.Role role(String coefficient) {
        return Optional.ofNullable(parameters.get(coefficient))
                .map(ModelParameter::role)
                .orElse(ModelParameter.Role.COEFFICIENT);
    }

    /** Whether a coefficient is an intercept, a threshold or ancillary. */
    boolean isNoEffect(String coefficient) {
        return role(coefficient) != ModelParameter.Role.COEFFICIENT;
    }

    /** The rows and the kind of model, in one line. */
    String subtitle() {
        return (fit().imputations() > 0 ? fit().imputations() + " imputations of " : "")
                + Wording.count(fit().observations(), "row")
                + (where == null ? "" : " where " + where + " (" + model.rowsLeftOut() + " left out)")
                + ", " + model.description().title()
                + model.event()
                        .map(event -> "; the event is " + Wording.quote(event))
                        .orElse("");
    }

    /** The diagnosis, unless the model cannot be separated. */
    String diagnosis() {
        return model.problem().likelihood().inequalities().isEmpty()
                        && LinearStructure.of(model.problem().likelihood())
                                .recession()
                                .isEmpty()
                ? ""
                : model.diagnosis();
    }

    /** Why there is no answer; empty if there is one. */
    static String outcome(Fit fit) {
        return switch (fit.status()) {
            case CONVERGED -> "";
            case NO_FINITE_ESTIMATE -> "No finite estimate exists by this method.";
            case INFEASIBLE -> "Infeasible: no point meets all the conditions.";
            case NOT_CONVERGED -> "The fit did not converge.";
        };
    }
}
