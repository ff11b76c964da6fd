package org.mescore.analysis.internal.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.internal.design.Outcomes;
import org.mescore.core.internal.glm.GlmProblem;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.internal.formula.Sides;
import org.mescore.data.internal.frame.ModelFrame;

/** A scan that makes each of many columns the response in turn. */
final class OutcomeScan {
    private static final String STAND_IN = "(outcome)";

    private OutcomeScan() {}

    /** The analysis of each outcome that a pattern matches, by its name. */
    static Map<String, Specification> phenotypes(Specification analysis, String pattern, List<String> warnings) {
        Studies.require(
                analysis.type().response() != ModelType.Response.SURVIVAL,
                "A scan of outcomes takes one column for each, so it takes no survival times.");
        Sides sides = Sides.of(analysis.formula);
        Set<String> used = sides.withResponse(STAND_IN).columns();
        List<String> names = Scans.matching(analysis, pattern, Glob.of(pattern).and(name -> !used.contains(name)));
        List<String> replaced = sides.response().columns().toList();
        if (!names.containsAll(replaced)) {
            warnings.add("The formula's response, " + Wording.all(replaced) + ", is replaced by each outcome in turn.");
        }
        Map<String, Specification> all = new LinkedHashMap<>();
        for (String name : names) {
            Specification own = analysis.copy();
            own.formula = sides.withResponse(name);
            own.reserved = other -> names.contains(other) || replaced.contains(other);
            all.put(name, own);
        }
        return all;
    }

    static Scans.Prepared prepare(Specification analysis, ScanPlan plan, String pattern, String term) {

        Studies.require(
                !plan.concernsMarkers(),
                "A scan of outcomes takes no filters of markers, no coding of alleles, and no other option that is about markers.");
        Table table = analysis.table;
        Formula formula = Sides.of(analysis.formula).withResponse(STAND_IN);
        List<String> warnings = new ArrayList<>();
        Map<String, Specification> outcomes = phenotypes(analysis, pattern, warnings);
        List<String> names = List.copyOf(outcomes.keySet());
        ModelFrame frame = analysis.frameWithoutEvent(
                table.with(Column.of(STAND_IN, standIn(analysis))),
                formula,
                outcomes.values()
                        .iterator()
                        .next()
                        .reserved
                        .or(name -> plan.matchesIds() && SampleLists.identifies(plan, name)));
        List<String> terms = frame.coding().names();
        List<String> levels = terms.stream()
                .filter(name -> frame.coding().levels().getOrDefault(term, List.of()).stream()
                        .anyMatch(level -> name.equals(term + level)))
                .toList();
        String tested = terms.contains(term) || levels.size() != 1 ? term : levels.get(0);
        Studies.require(
                terms.contains(tested),
                "The model has no coefficient " + Wording.quote(term) + " to test."
                        + Wording.hint(term, levels.isEmpty() ? terms : levels));
        Execution execution = analysis.execution.withExpectedFits(names.size()).withThreads(1);
        GlmProblem shared =
                analysis.type().family().isPresent() && frame.absorbed().isEmpty()
                        ? (GlmProblem) analysis.problem(frame.data(), execution)
                        : null;
        if (shared != null && !Methods.isAuto(analysis.method)) {
            analysis.methods()
                    .attempt(
                            analysis.method,
                            shared,
                            analysis.solverSettings().withOnlyTest(tested),
                            () -> "a response of ones");
        }
        warnings.addAll(frame.warnings());
        warnings.addAll(shared == null ? List.of() : shared.designWarnings());
        ScanFit.Shared common = new ScanFit.Shared(
                analysis,
                (attempt, problem) -> analysis.withErrors(attempt, problem, frame, List.of()),
                tested,
                List.copyOf(warnings));
        return new Scans.Prepared(
                new Scans.Shape(analysis.type(), 0, List.of(), false, false),
                plan,
                names.size(),
                (from, to, tasks) -> names.subList((int) from, (int) to)
                        .forEach(name -> tasks.accept(fitted -> new Scans.Outcome(
                                Map.of(),
                                1,
                                fitted ? List.of(outcome(common, frame, shared, execution, name)) : List.of()))),
                analysis.execution.threads(),
                0,
                Scans.Filters.NONE,
                warnings,
                () -> Scans.fingerprint(
                        analysis,
                        frame.hash() + " " + tested + " "
                                + names.stream()
                                        .mapToLong(name -> Arrays.hashCode(responses(analysis, name)))
                                        .reduce(names.hashCode(), (a, b) -> 31 * a + b)));
    }

    /** A response that the model takes, by which the design is made. */
    private static double[] standIn(Specification analysis) {
        return IntStream.range(0, analysis.table.rows())
                .mapToDouble(i -> analysis.type().family().isPresent() ? 1 : i % 2)
                .toArray();
    }

    /** An outcome's response for each row of the table, with NaN where it is missing or the column is no response. */
    private static double[] responses(Specification analysis, String name) {
        try {
            return spread(outcomeFrame(analysis, name), analysis.table.rows());
        } catch (InputException notAResponse) {
            return Dense.filled(analysis.table.rows(), Double.NaN);
        }
    }

    private static ModelFrame outcomeFrame(Specification analysis, String name) {
        return analysis.frame(analysis.table, Formula.parse(Formula.quote(name) + " ~ 1"), other -> false, List.of());
    }

    private static double[] spread(ModelFrame own, int rows) {
        double[] y = Dense.filled(rows, Double.NaN);
        IntStream.range(0, own.rows()).forEach(i -> y[own.place(i)] = own.response(i));
        return y;
    }

    /** An outcome that is known in every row shares the design; one with gaps gets its own. */
    private static ScanFit outcome(
            ScanFit.Shared common, ModelFrame frame, @Nullable GlmProblem shared, Execution execution, String name) {
        Specification analysis = common.analysis();
        try {
            ModelFrame own = outcomeFrame(analysis, name);
            Studies.require(!own.isGrouped(), "An outcome of a scan cannot be shares of trials.");
            double[] y = spread(own, analysis.table.rows());
            IntToDoubleFunction response = i -> y[frame.place(i)];
            int[] present = IntStream.range(0, frame.rows())
                    .filter(i -> !Double.isNaN(response.applyAsDouble(i)))
                    .toArray();
            double[] values = Arrays.stream(present).mapToDouble(response).toArray();
            LikelihoodProblem problem = shared != null
                            && present.length == frame.rows()
                            && Arrays.stream(values).allMatch(v -> Outcomes.isResponse(shared.family(), v))
                    ? shared.withResponses((block, scratch) -> block.withResponse(Arrays.stream(block.number())
                            .mapToDouble(number -> y[frame.place(frame.index(number))])
                            .toArray()))
                    : analysis.problem(
                            frame.data(present).withResponse(name, values).withLevels(own.levels()), execution);
            return ScanFit.of(
                    name,
                    common,
                    analysis.method,
                    problem,
                    new ScanFit.Response(
                            own.labels(),
                            own.responseWarnings(),
                            () -> Markers.events(
                                    analysis,
                                    own,
                                    IntStream.range(0, own.rows()).filter(i -> frame.index(own.rowNumber(i)) >= 0)),
                            tested -> WaldAccuracy.reach(frame.data(present).columns().stream()
                                    .filter(column -> column.name().equals(common.term()))
                                    .findFirst()
                                    .map(column -> column.values().get())
                                    .orElseGet(() -> new double[] {0, 2})),
                            terms -> List.of()));
        } catch (InputException e) {
            return ScanFit.refused(name, common, 0, e, List.of());
        }
    }
}
