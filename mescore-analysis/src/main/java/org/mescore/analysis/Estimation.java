package org.mescore.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mescore.analysis.internal.estimate.SampleProblem;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Problem;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.data.Table;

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

    /**
     * Fixes a parameter, such as a normal's {@code sd} or a binomial's {@code trials}.
     *
     * @throws InputException if it is fixed already
     */
    public Estimation withKnown(String name, double value) {
        Map<String, Double> all = new LinkedHashMap<>(known);
        if (all.put(name, value) != null) {
            throw new InputException("The known value " + Wording.quote(name) + " is given twice.");
        }
        return new Estimation(table, column, distribution, all);
    }

    /**
     * The sample's score equations, for use with any {@link Solver}. Missing values are dropped and counted.
     *
     * @throws InputException if a value or a known parameter does not suit the distribution
     */
    public Problem problem() {
        return sample();
    }

    private SampleProblem sample() {
        return SampleProblem.of(table, column, distribution, known);
    }

    /**
     * Maximum likelihood where it exists, and otherwise maximum entropy.
     *
     * @throws InputException if a value or a known parameter does not suit the distribution
     */
    public Fit fit() {
        return fit(Method.AUTO, Settings.defaults(), Registry.installed());
    }

    /**
     * Estimates by any method.
     *
     * @throws InputException if the sample, the method or an option is bad
     */
    public Fit fit(Method method, Settings settings, Registry registry) {
        SampleProblem problem = sample();
        boolean automatic = Methods.isAuto(method);
        Optional<Coefficient> edge = problem.onEdge(settings.level());
        if (edge.isPresent()
                && (automatic || method.id().equals(Methods.LIKELIHOOD))
                && method.options().isEmpty()
                && settings.intervals().equals(Optional.of(Intervals.PROFILE))) {
            return problem.complete(Fit.builder(Status.CONVERGED, List.of(edge.get()))
                    .method(Methods.LIKELIHOOD)
                    .intervals(Intervals.PROFILE)
                    .level(settings.level())
                    .logLikelihood(0)
                    .note("The estimate lies on the edge of its range, so it has no standard error.")
                    .build());
        }
        Solver solver =
                registry.solver(!automatic ? method.id() : problem.isOnEdge() ? "maxent" : Methods.LIKELIHOOD, problem);
        boolean byLikelihood = edge.isPresent() && !settings.intervals().equals(Optional.of(Intervals.NONE));
        Fit own = solver.fit(
                problem, Methods.settings(method, byLikelihood ? settings.withIntervals(Intervals.NONE) : settings));
        Fit.Builder fit = own.toBuilder();
        if (problem.isOnEdge()) {
            fit.note("The maximum-likelihood estimate lies on the edge of its range, where the score has no root"
                    + (automatic ? ", so maximum entropy was chosen." : "."));
        }
        if (byLikelihood && own.status() == Status.CONVERGED) {
            if (settings.intervals().equals(Optional.of(Intervals.WALD))) {
                fit.warning("Wald limits mean nothing where every value has the same outcome, and are not given.");
            }
            Coefficient c = own.coefficients()
                    .get(0)
                    .withInference(edge.get().lower(), edge.get().upper(), Double.NaN);
            return fit.coefficients(List.of(c))
                    .intervals(Intervals.PROFILE)
                    .note(
                            "Every value has the same outcome, so the limits are those of the likelihood, whose own estimate is "
                                    + Wording.exact(edge.get().estimate()) + ".")
                    .build();
        }
        edge.ifPresent(c -> fit.warning(
                "Every value has the same outcome, so a standard error means little. The maximum-likelihood estimate is "
                        + Wording.exact(c.estimate()) + ", and its profile interval runs from "
                        + Wording.brief(c.lower()) + " to " + Wording.brief(c.upper()) + "."));
        return fit.build();
    }
}
