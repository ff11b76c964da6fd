package org.mescore.analysis.internal.simulate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.fit.Counter;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.internal.glm.GlmProblem;
import org.mescore.separation.Separations;

/** Fits one cell. The design is built once, and replicates with the same response share one fit. */
final class Simulator {
    /** Replicates are summed in runs of this length, whatever the number of threads. */
    private static final int RUN = 64;

    /** The study knows its coefficients' spread, and tells solvers that four times it is plausible. */
    private static final double SPAN = 4 * Study.SPREAD;

    private record Part(long separated, List<ErrorSums> errors) {}

    private final Study plan;
    private final CellData cell;
    private final Methods methods;
    private final GlmProblem design;

    Simulator(Study plan, CellData cell, long fits) {
        this.plan = plan;
        this.cell = cell;
        methods = new Methods(plan.registry());
        design = ((GlmProblem) Regression.builder(Family.BINOMIAL)
                        .response("y", new double[cell.x().length])
                        .rows(cell.x())
                        .execution(plan.execution()
                                .withExpectedFits(fits * plan.methods().size()))
                        .build())
                .withSpan(SPAN);
    }

    Study.Cell run(Counter counter) {
        List<Map.Entry<BitSet, Integer>> responses =
                List.copyOf(cell.responses().entrySet());
        List<Part> parts = Execution.map(
                (responses.size() + RUN - 1) / RUN,
                plan.execution().threads(),
                k -> run(responses.subList(k * RUN, Math.min(responses.size(), (k + 1) * RUN)), counter));
        List<ErrorSums> totals = plan.methods().stream().map(ErrorSums::new).toList();
        parts.forEach(part ->
                IntStream.range(0, totals.size()).forEach(m -> totals.get(m).add(part.errors.get(m))));
        return new Study.Cell(
                cell.x().length,
                cell.beta().length - 1,
                cell.replicates(),
                parts.stream().mapToLong(Part::separated).sum(),
                totals);
    }

    private Part run(List<Map.Entry<BitSet, Integer>> responses, Counter counter) {
        List<ErrorSums> errors = plan.methods().stream().map(ErrorSums::new).toList();
        Settings settings = Settings.defaults().withIntervals(Intervals.NONE);
        long separated = 0;
        for (Map.Entry<BitSet, Integer> response : responses) {
            BitSet events = response.getKey();
            GlmProblem replicate = design.withResponses((block, scratch) -> {
                double[] y = new double[block.rows()];
                Arrays.setAll(y, i -> events.get((int) block.number()[i] - 1) ? 1 : 0);
                return block.withResponse(y);
            });
            separated += Separations.of(replicate).isSeparated() ? response.getValue() : 0;
            errors.forEach(own -> own.add(
                    methods.attempt(
                            own.method(),
                            replicate,
                            settings,
                            () -> "the response with events at " + events + ", counting from 0, in the cell of "
                                    + cell.x().length + " rows and " + (cell.beta().length - 1) + " predictors"),
                    cell.beta(),
                    response.getValue()));
            counter.add(response.getValue());
        }
        return new Part(separated, errors);
    }
}
