package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.FittedModel;
import org.mescore.analysis.Subgroups;
import org.mescore.analysis.WeightType;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Solver;
import org.mescore.api.StandardErrors;
import org.mescore.api.Wording;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelParameter;
import org.mescore.data.DataSummary;
import org.mescore.data.TermSummary;

/**
 * A fit with all that its views show.
 *
 * @param crude each term's fit on its own, if those were asked for
 */
public record FitReport(
        FittedModel model,
        Solver solver,
        Map<String, ModelParameter> parameters,
        List<TermSummary> terms,
        DataSummary data,
        Map<String, Fit> crude,
        List<Subgroups> subgroups,
        Asked asked) {
    /** These warnings are about a subgroup model's own coefficients, which no table shows. */
    private static final Pattern UNSHOWN = Pattern.compile("Aliased|The sign of|Levels are in alphabetical");

    /**
     * What the command was told, and the model does not keep.
     *
     * @param labels of the model's columns, from the file or from the user
     * @param excluded the rows that the caller had removed before
     */
    public record Asked(
            Map<String, String> labels,
            @Nullable String where,
            @Nullable String cluster,
            @Nullable String surveyStrata,
            WeightType weightType,
            List<String> constraints,
            List<DataSummary.Exclusion> excluded,
            boolean verbose) {}

    public static FitReport of(
            FittedModel model, Solver solver, Map<String, Fit> crude, List<Subgroups> subgroups, Asked asked) {
        return new FitReport(
                model, solver, model.parameters(), model.terms(), model.dataSummary(), crude, subgroups, asked);
    }

    Fit fit() {
        return model.result();
    }

    /** The fit's warnings, and those of the further fits that it does not share. */
    public List<String> warnings() {
        List<String> all = new ArrayList<>(fit().warnings());
        Set<String> said = all.stream().map(FitReport::kind).collect(Collectors.toCollection(HashSet::new));
        BiConsumer<String, Stream<String>> add = (place, more) -> more.filter(warning -> said.add(kind(warning)))
                .forEach(warning -> all.add("In the " + place + ": " + warning));
        crude.forEach((term, own) -> add.accept("crude model of " + term, own.warnings().stream()));
        for (Subgroups own : subgroups) {
            Fit crossed = own.model().result();
            add.accept(
                    "model of the subgroups by " + own.model().dataSummary().label(own.variable()),
                    crossed.warnings().stream()
                            .filter(warning -> !UNSHOWN.matcher(warning).lookingAt()
                                    && !(warning.startsWith("Dropped")
                                            && crossed.observations() == fit().observations())));
        }
        if (data.total().subjects() < fit().observations()
                && fit().standardErrors() != StandardErrors.CLUSTERED
                && (data.hasRecurrences()
                        || (!data.hasPeriods()
                                && model.groupColumns().isEmpty()
                                && model.absorbedFactors().isEmpty()
                                && model.strataColumns().isEmpty()))) {
            all.add(
                    "Some subjects have several " + (data.hasRecurrences() ? "events" : "rows")
                            + ", which the fit takes as independent, so its limits may be too narrow. Name them with Analysis.withClusters too.");
        }
        return all;
    }

    /** Warnings that differ only in a p-value are given once. */
    private static String kind(String warning) {
        return warning.replaceAll("\\(p = [^)]*\\)", "");
    }

    /** What the exponential of a coefficient is called. */
    Optional<String> ratioName() {
        return model.ratioName().map(name -> hasRiskRatios() ? "Risk ratio" : name);
    }

    /** Whether a model of counts was fitted to a binary response. */
    boolean hasRiskRatios() {
        return model.ratioName().equals(Optional.of("Rate ratio"))
                && data.offsets().isEmpty()
                && Arrays.stream(model.responses()).allMatch(y -> y == 0 || y == 1);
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

    /** What a crude model keeps beside its one term, worded to end a sentence. */
    String kept() {
        List<String> parts = Stream.of(
                        model.groupColumns().isEmpty() ? "" : "random effects",
                                model.absorbedFactors().isEmpty() ? "" : "absorbed factors",
                        model.strataColumns().isEmpty() ? "" : "strata",
                                data.offsets().isEmpty() ? "" : "offset")
                .filter(part -> !part.isEmpty())
                .toList();
        return parts.isEmpty() ? "" : " and with the same " + Wording.all(parts);
    }

    /** The kind of model and its outcome. */
    String title() {
        String kind = model.description().title();
        return kind.substring(0, 1).toUpperCase(Locale.ROOT) + kind.substring(1) + " of " + data.outcome();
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
