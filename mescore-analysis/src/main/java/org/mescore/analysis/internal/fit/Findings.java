package org.mescore.analysis.internal.fit;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.internal.pool.ImputedSets;
import org.mescore.api.Fit;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Description;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.Table;
import org.mescore.data.TermSummary;
import org.mescore.data.internal.frame.FrameSummary;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Limit;
import org.mescore.separation.Separations;

/** The diagnosis of a frame's problem, with what its rows show of the cause. */
public record Findings(Specification spec, ModelFrame frame, LikelihoodProblem problem) {
    /** A log-likelihood this close to 0 is that of outcomes which are certain, but for rounding. */
    private static final double CERTAIN = 1e-6;

    public ModelType type() {
        return spec.type();
    }

    /** The rows in words and counts. */
    public FrameSummary summary() {
        return frame.summary(type(), spec.roles(spec.reserved, List.of()), spec.subject, new Labels(spec));
    }

    public Separation separation() {
        return Separations.of(problem);
    }

    /** The terms that have a coefficient in one of some states. */
    private List<TermSummary> causes(Set<State> states) {
        Map<String, State> all = separation().states();
        return !separation().isSeparated()
                ? List.of()
                : frame.summaries(type()).stream()
                        .filter(term -> term.rows().stream()
                                .flatMap(row -> row.coefficient().stream())
                                .anyMatch(name -> states.contains(all.getOrDefault(name, State.FINITE))))
                        .toList();
    }

    /** The diagnosis in plain words. */
    public String sentences() {
        List<TermSummary> causes = causes(Set.of(State.PLUS_INFINITY, State.MINUS_INFINITY, State.UNDETERMINED));
        FrameSummary summary = causes.isEmpty() ? null : summary();
        Map<String, String> owners = new HashMap<>();
        Map<String, String> names = new HashMap<>();
        for (TermSummary term : causes) {
            String words = Objects.requireNonNull(summary).label(term.term());
            term.rows().stream().flatMap(row -> row.coefficient().stream()).forEach(name -> {
                owners.put(name, words);
                names.put(name, words.equals(term.term()) ? name : summary.label(name));
            });
        }
        String diagnosis = new Explanations(
                        separation(),
                        type(),
                        name -> owners.getOrDefault(name, name),
                        name -> names.getOrDefault(name, name))
                .diagnosis(
                        problem.likelihood().observations(),
                        frame.coding().absorbed(),
                        type().description().predicts() == Description.Predicts.RATIO
                                && separation().kind() == Separation.Kind.COMPLETE
                                && Limit.of(problem).optimum().local().value() < -CERTAIN);
        return Stream.of(
                        summary == null
                                ? Stream.<String>empty()
                                : summary
                                        .emptyCells(causes.stream()
                                                .map(TermSummary::term)
                                                .toList())
                                        .stream(),
                        LinearStructure.of(problem.likelihood()).recession().stream()
                                .flatMap(own -> own.summary().stream()),
                        Stream.of(diagnosis))
                .flatMap(sentences -> sentences)
                .collect(Collectors.joining(" "));
    }

    /** The checked direction of recession, by coefficient and by each absorbed level that moves, with a largest size of 1. */
    public Map<String, Double> direction() {
        Map<String, Double> direction = new LinkedHashMap<>();
        if (separation().isSeparated()) {
            Coordinates coordinates = problem.likelihood().coordinates();
            double[] witness = Separations.witness(problem).orElseThrow();
            double[] beta = coordinates.toUser(witness);
            Arrays.setAll(
                    beta, j -> separation().states().get(coordinates.terms().get(j)) == State.FINITE ? 0 : beta[j]);
            IntStream.range(0, beta.length)
                    .forEach(j -> direction.put(coordinates.terms().get(j), beta[j]));
            List<double[]> levels = frame.absorbed().isEmpty()
                    ? List.of()
                    : LinearStructure.of(problem.likelihood())
                            .linearRows()
                            .orElseThrow()
                            .effects(witness)
                            .levels();
            for (int f = 0; f < levels.size(); f++) {
                ModelData.Factor factor = frame.absorbed().get(f);
                double[] own = levels.get(f);
                double noise = Math.ulp(1000 * Dense.maxAbs(own));
                IntStream.range(0, own.length)
                        .filter(k -> Math.abs(own[k]) > noise)
                        .forEach(k -> direction.put(
                                factor.name() + " = " + factor.labels().get(k), own[k]));
            }
            double largest = direction.values().stream().mapToDouble(Math::abs).reduce(Double.MIN_NORMAL, Math::max);
            direction.replaceAll((name, value) -> value / largest);
        }
        return Collections.unmodifiableMap(direction);
    }

    /** The table's columns that separate all the separated rows by themselves, if one or two are found that do. */
    public List<String> separatingColumns() {
        if (LinearStructure.of(problem.likelihood()).absorbsFactors()) {
            return List.of();
        }
        for (Set<State> states : List.of(
                Set.of(State.PLUS_INFINITY, State.MINUS_INFINITY),
                Set.of(State.PLUS_INFINITY, State.MINUS_INFINITY, State.UNDETERMINED))) {
            List<TermSummary> causes = causes(states);
            List<String> columns = causes.stream()
                    .flatMap(term -> term.columns().stream())
                    .distinct()
                    .toList();
            if (!columns.isEmpty()
                    && columns.size() <= 2
                    && Separations.of(LikelihoodProblem.of(type().likelihood(frame.data(causes.stream()
                                            .map(TermSummary::term)
                                            .toList()))))
                                    .rowCount()
                            == separation().rowCount()) {
                return columns;
            }
        }
        return List.of();
    }

    public List<String> warnings() {
        return Stream.concat(
                        frame.warnings().stream(),
                        type().family().isPresent() ? Stream.empty() : problem.likelihood().warnings().stream())
                .toList();
    }

    public List<String> labels() {
        return frame.labels();
    }

    /** A fit of these rows, which are from a table, with what a person who reads it should know. */
    public Fit reviewed(Fit fit, Table table) {
        Fit.Builder annotated = type().review(problem.likelihood(), fit).toBuilder();
        frame.warnings().forEach(annotated::warning);
        ImputedSets.suspicion(table, frame::place, frame.rows()).ifPresent(annotated::warning);
        List<String> baselines = frame.coding().baselines().entrySet().stream()
                .map(factor -> Wording.quote(factor.getValue()) + " for " + factor.getKey())
                .toList();
        if (!baselines.isEmpty()) {
            annotated.note("Levels are compared with " + Wording.all(baselines) + ".");
        }
        if (!frame.absorbed().isEmpty()) {
            annotated.note("Absorbed: "
                    + Wording.all(frame.absorbed().stream()
                            .map(factor -> factor.name() + " ("
                                    + Wording.count(factor.labels().size(), "level") + ")")
                            .toList())
                    + ".");
        }
        return annotated.build();
    }
}
