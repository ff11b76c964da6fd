package org.mescore.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Problem;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.internal.Names;
import org.mescore.core.Family;
import org.mescore.data.Column;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.frame.ModelFrame;

/** Estimates a distribution's parameters from one column. Immutable. */
public final class Estimation {
    private final Table table;
    private final String column;
    private final Distribution distribution;
    private final Map<String, Double> known;

    private Estimation(Table table, String column, Distribution distribution, Map<String, Double> known) {
        this.table = table;
        this.column = column;
        this.distribution = distribution;
        this.known = known;
    }

    public static Estimation of(Table table, String column, Distribution distribution) {
        return new Estimation(table, column, distribution, Map.of());
    }

    /** Fixes a parameter, such as a normal's {@code sd} or a binomial's {@code trials}. */
    public Estimation withKnown(String name, double value) {
        Map<String, Double> all = new LinkedHashMap<>(known);
        if (all.put(name, value) != null) {
            throw new InputException("The known value " + Names.quote(name) + " is given twice.");
        }
        return new Estimation(table, column, distribution, all);
    }

    /** The sample's score equations, for use with any {@link Solver}. Missing values are dropped and counted. */
    public Problem problem() {
        return sample();
    }

    private SampleProblem sample() {
        Column values = table.column(column);
        if (distribution != Distribution.BINOMIAL
                || !(values instanceof TextColumn text)
                || text.doubt() != null
                || known.getOrDefault(SampleProblem.TRIALS, 1.0) != 1) {
            return new SampleProblem(values, distribution, known, table.warnings(), List.of());
        }
        // Two words are coded as they would be in a regression.
        ModelFrame frame = new ModelFrame(
                table,
                Formula.parse(Text.name(values.name()) + " ~ 1"),
                Family.BINOMIAL,
                null,
                null,
                name -> false,
                List.of());
        return new SampleProblem(
                Column.of(
                        values.name(),
                        IntStream.range(0, frame.rows())
                                .mapToDouble(frame::response)
                                .toArray()),
                distribution,
                known,
                frame.warnings().stream()
                        .filter(warning -> !warning.contains("--event"))
                        .toList(),
                List.of("The probability is that of "
                        + Names.quote(frame.labels().get(1)) + "."));
    }

    /** Maximum likelihood where it exists, and otherwise maximum entropy. */
    public Fit fit() {
        return fit(Method.AUTO, Settings.defaults(), Registry.installed());
    }

    public Fit fit(Method method, Settings settings, Registry registry) {
        SampleProblem problem = sample();
        boolean automatic = Methods.isAuto(method);
        Solver solver =
                registry.solver(!automatic ? method.id() : problem.isOnEdge() ? "maxent" : Methods.LIKELIHOOD, problem);
        Fit.Builder fit = solver.fit(problem, Methods.settings(method, settings)).toBuilder();
        if (problem.isOnEdge()) {
            fit.note("The maximum-likelihood estimate lies on the edge of its range, where the score has no root"
                    + (automatic ? ", so maximum entropy was chosen." : "."));
        }
        return fit.build();
    }
}
