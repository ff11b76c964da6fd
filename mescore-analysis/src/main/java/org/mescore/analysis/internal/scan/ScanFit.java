package org.mescore.analysis.internal.scan;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Alleles;
import org.mescore.analysis.Method;
import org.mescore.analysis.internal.fit.FewEvents;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.TermTest;
import org.mescore.api.Wording;
import org.mescore.core.Regression;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.data.Variant;

/**
 * The fit for one marker or outcome.
 * @param coefficients the one that is tested, or one for each level of the response
 * @param joint their test, if there are several
 * @param labels of a binary response: the other outcome, then the event
 * @param interaction the test of the marker's products alone
 * @param warnings those that do not hold for the whole scan
 */
public record ScanFit(
        String name,
        Fit fit,
        List<Coefficient> coefficients,
        Optional<TermTest> joint,
        double events,
        List<String> labels,
        Subject subject,
        Optional<TermTest> interaction,
        List<String> warnings) {
    static final Method FIRTH = new Method(Methods.REMEDY, Map.of());
    private static final Method UNSEARCHED = new Method(Methods.REMEDY, Map.of("search", "none"));

    /** Two climbs that end within this many standard errors have reached one maximum. */
    private static final double SAME = 1e-3;

    /** Where the mean bias has no objective, this type has the likelihood-ratio test. */
    private static final Method JEFFREYS = new Method(Methods.REMEDY, Map.of("type", "jeffreys"));

    /**
     * What was tested.
     *
     * @param outcome empty for the formula's response
     * @param variants those of a set, or 0
     */
    public record Subject(
            @Nullable Variant variant, @Nullable Alleles alleles, String outcome, int variants) {
        static final Subject NONE = new Subject(null, null, "", 0);
    }

    /** The same fit, of a marker that is known to be this. */
    ScanFit of(Subject own) {
        return new ScanFit(name, fit, coefficients, joint, events, labels, own, interaction, warnings);
    }

    ScanFit withInteraction(TermTest test) {
        return new ScanFit(name, fit, coefficients, joint, events, labels, subject, Optional.of(test), warnings);
    }

    /** The same with further warnings, unless it has no answer. */
    ScanFit warned(List<String> more) {
        return more.isEmpty()
                        || fit.status() != Status.CONVERGED
                        || coefficients.get(0).state() == State.ALIASED
                ? this
                : new ScanFit(
                        name,
                        fit,
                        coefficients,
                        joint,
                        events,
                        labels,
                        subject,
                        interaction,
                        Stream.concat(warnings.stream(), more.stream()).toList());
    }

    /** Its test, of one coefficient or of all. */
    TermTest test() {
        return joint.orElseGet(
                () -> new TermTest(name, 1, Double.NaN, coefficients.get(0).log10P()));
    }

    /** What a scan's fits have in common: the coefficient, and the warnings that are given once for all. */
    record Shared(
            Specification analysis,
            BiFunction<Methods.Attempt, LikelihoodProblem, Fit> errors,
            String term,
            List<String> warnings) {
        /** Whether the method and the test are both left to the scan. */
        boolean choosesTest() {
            return analysis.method.equals(Method.AUTO)
                    && analysis.solverSettings().intervals().isEmpty();
        }
    }

    /** How one fit's response is coded, its events, and the {@link WaldAccuracy#reach} of each tested coefficient's column. {@code starts} gives, for a model's terms, any starts that can stand in for Firth's search. */
    record Response(
            List<String> labels,
            List<String> warnings,
            DoubleSupplier events,
            ToDoubleFunction<String> reach,
            Function<List<String>, List<Fit>> starts) {}
    /** Fits one model of a scan. A response without events gets no test, since a penalty alone would drive it. */
    static ScanFit of(String name, Shared shared, Method method, LikelihoodProblem problem, Response response) {
        Glm glm = problem instanceof Regression regression ? Glm.of(regression) : null;
        Coordinates coordinates = problem.likelihood().coordinates();
        List<String> tested = tested(shared.term, coordinates);
        Settings settings =
                shared.analysis.solverSettings().withOnlyTest(tested.size() == 1 ? tested.get(0) : shared.term);
        Fit fit = Optional.ofNullable(glm)
                .flatMap(Glm::oneSidedness)
                .map(fault -> unfitted(
                        shared, Status.NO_FINITE_ESTIMATE, problem.likelihood().observations(), fault))
                .orElseGet(() -> {
                    Methods.Attempt first = attempt(name, shared, method, problem, settings, response);
                    if (shared.choosesTest()
                            && first.fit().intervals() == Intervals.WALD
                            && first.fit().status() == Status.CONVERGED
                            && Double.isInfinite(first.fit().degreesOfFreedom())
                            && !tested.stream()
                                    .allMatch(term -> WaldAccuracy.holds(
                                            first.fit().coefficient(term), response.reach.applyAsDouble(term)))) {
                        return attempt(
                                        name,
                                        shared,
                                        problem.likelihood().isCanonical() ? FIRTH : JEFFREYS,
                                        problem,
                                        settings,
                                        response)
                                .fit();
                    }
                    return FewEvents.checked(shared.errors.apply(first, problem), problem, settings);
                });
        double events = glm == null
                ? response.events.getAsDouble()
                : glm.model().hasDispersion() ? Double.NaN : glm.meanResponse() * glm.weight();
        // The mean times its weight is a whole number but for rounding, unless the weights are not whole.
        events = Math.abs(events - Math.rint(events)) < 4 * Math.ulp(events) ? Math.rint(events) : events;
        for (String warning : response.warnings) {
            fit = fit.toBuilder().warning(warning).build();
        }
        return made(name, shared, fit, tested, events, response.labels);
    }

    /** Fits by a method. Firth's climbs from the response's starts, if there are any and all lead to a maximum, and then needs no search. */
    private static Methods.Attempt attempt(
            String name,
            Shared shared,
            Method method,
            LikelihoodProblem problem,
            Settings settings,
            Response response) {
        BiFunction<Method, Settings, Methods.Attempt> fitter =
                (own, how) -> shared.analysis.methods().attempt(own, problem, how, () -> Wording.quote(name));
        List<Fit> starts = method.equals(FIRTH) ? response.starts.apply(problem.terms()) : List.of();
        List<Fit> tops = starts.size() < 2
                ? starts
                : starts.stream()
                        .map(start -> fitter.apply(
                                        UNSEARCHED,
                                        settings.withIntervals(Intervals.NONE).withWarmStart(start))
                                .fit())
                        .toList();
        if (tops.isEmpty() || tops.stream().anyMatch(top -> top.status() != Status.CONVERGED)) {
            return fitter.apply(method, settings);
        }
        // The penalty is minus half the logarithm of the covariance's determinant.
        double[] values = tops.stream()
                .mapToDouble(top -> top.covariance()
                        .map(v -> top.logLikelihood() - Cholesky.of(v).logDeterminant() / 2)
                        .orElse(0.0))
                .toArray();
        int best = IntStream.range(0, values.length)
                .reduce((a, b) -> values[b] > values[a] ? b : a)
                .orElseThrow();
        Methods.Attempt found = fitter.apply(UNSEARCHED, settings.withWarmStart(tops.get(best)));
        if (found.fit().status() != Status.CONVERGED) {
            return fitter.apply(method, settings);
        }
        Coefficient own = found.fit().coefficient(shared.term);
        return IntStream.range(0, values.length)
                .filter(k -> Math.abs(tops.get(k).coefficient(shared.term).estimate() - own.estimate())
                                > SAME * own.stdError()
                        && k != best)
                .mapToObj(k -> new Methods.Attempt(
                        found.solver(),
                        found.fit().toBuilder()
                                .warning(
                                        "Firth's objective has several maxima; the highest is reported. Another is lower by "
                                                + Wording.rounded(values[best] - values[k], 2) + ", at an estimate of "
                                                + Wording.rounded(
                                                        tops.get(k)
                                                                .coefficient(shared.term)
                                                                .estimate(),
                                                        3) + ".")
                                .build()))
                .findFirst()
                .orElse(found);
    }

    /** The column's coefficient or, in a model that has one for each level of the response, all of those. */
    private static List<String> tested(String column, Coordinates coordinates) {
        List<String> all = coordinates.allTerms();
        if (column.equals(Markers.TERM)) {
            // Of a marker with its products, those that are aliased are not tested, unless all are.
            List<String> kept = coordinates.terms().stream()
                    .filter(term -> term.contains(column))
                    .toList();
            return kept.isEmpty()
                    ? all.stream().filter(term -> term.contains(column)).toList()
                    : kept;
        }
        if (all.contains(column)) {
            return List.of(column);
        }
        // Every level has the same columns, in the same order.
        int levels = Math.max(1, coordinates.groups().getOrDefault(column, new int[0]).length);
        int first = IntStream.range(0, all.size())
                .filter(j -> all.get(j).endsWith(":" + column))
                .findFirst()
                .orElseThrow();
        return IntStream.range(0, levels)
                .mapToObj(k -> all.get(first + k * (all.size() / levels)))
                .toList();
    }
    /** The row of a marker or an outcome that leaves nothing to fit. */
    static ScanFit refused(String name, Shared shared, long observations, InputException why, List<String> labels) {
        return made(
                name,
                shared,
                unfitted(shared, Status.NOT_CONVERGED, observations, String.valueOf(why.getMessage())),
                List.of(shared.term),
                Double.NaN,
                labels);
    }

    /** The same, where there is no model to add it to. */
    static ScanFit refused(String name, Specification analysis, InputException why, List<String> labels) {
        return refused(
                name,
                new Shared(analysis, (attempt, problem) -> attempt.fit(), Markers.TERM, List.of()),
                0,
                why,
                labels);
    }

    /** The same row with other results of its fit. */
    ScanFit with(Shared shared, Fit other) {
        return made(
                name,
                shared,
                other,
                coefficients.stream().map(Coefficient::term).toList(),
                events,
                labels);
    }

    private static Fit unfitted(Shared shared, Status status, long observations, String why) {
        Method method = shared.analysis.method;
        return Fit.withoutAnswer(status, List.of(shared.term))
                .method(Methods.isAuto(method) ? Methods.LIKELIHOOD : method.id())
                .observations(observations)
                .warning(why)
                .build();
    }

    private static ScanFit made(
            String name, Shared shared, Fit fit, List<String> tested, double events, List<String> labels) {
        List<Coefficient> coefficients = tested.stream().map(fit::coefficient).toList();
        Coefficient coefficient = coefficients.get(0);
        Optional<TermTest> joint = tested.size() == 1
                ? Optional.empty()
                : fit.termTests().stream()
                        .filter(test -> test.term().equals(shared.term) && test.degreesOfFreedom() == tested.size())
                        .findFirst()
                        .or(() -> Optional.of(new TermTest(shared.term, tested.size(), Double.NaN, Double.NaN)));
        return new ScanFit(
                name,
                fit,
                coefficients,
                joint,
                events,
                labels,
                Subject.NONE,
                Optional.empty(),
                fit.warnings().stream()
                        .filter(warning -> fit.status() == Status.CONVERGED
                                && coefficient.state() != State.ALIASED
                                && !shared.warnings.contains(warning))
                        .map(warning -> warning.replace(Markers.TERM, name))
                        .toList());
    }
}
