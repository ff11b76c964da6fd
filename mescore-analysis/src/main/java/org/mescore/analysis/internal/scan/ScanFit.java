package org.mescore.analysis.internal.scan;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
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
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.data.Variant;

/**
 * The fit for one marker or outcome.
 * @param coefficients the one that is tested, or one for each level of the response
 * @param joint their test, if there are several
 * @param labels of a binary response: the other outcome, then the event
 * @param warnings those that do not hold for the whole scan
 */
public record ScanFit(
        String name,
        Fit fit,
        List<Coefficient> coefficients,
        Optional<TermTest> joint,
        double events,
        List<String> labels,
        Optional<Variant> variant,
        Optional<Alleles> alleles,
        List<String> warnings) {
    static final Method FIRTH = new Method(Methods.REMEDY, Map.of());
    /** Where the mean bias has no objective, this type has the likelihood-ratio test. */
    private static final Method JEFFREYS = new Method(Methods.REMEDY, Map.of("type", "jeffreys"));

    /** The same fit, of a marker that is known to be this. */
    ScanFit of(@Nullable Variant own, @Nullable Alleles counts) {
        return new ScanFit(
                name,
                fit,
                coefficients,
                joint,
                events,
                labels,
                Optional.ofNullable(own),
                Optional.ofNullable(counts),
                warnings);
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

    /** How one fit's response is coded, its events, and the {@link WaldAccuracy#reach} of the tested column. */
    record Response(List<String> labels, List<String> warnings, DoubleSupplier events, DoubleSupplier reach) {}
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
                    Methods.Attempt first =
                            shared.analysis.methods().attempt(method, problem, settings, () -> Wording.quote(name));
                    if (shared.choosesTest()
                            && first.fit().intervals() == Intervals.WALD
                            && first.fit().status() == Status.CONVERGED
                            && Double.isInfinite(first.fit().degreesOfFreedom())
                            && !tested.stream()
                                    .allMatch(term -> WaldAccuracy.holds(
                                            first.fit().coefficient(term), response.reach.getAsDouble()))) {
                        return shared.analysis
                                .methods()
                                .attempt(
                                        problem.likelihood().isCanonical() ? FIRTH : JEFFREYS,
                                        problem,
                                        settings,
                                        () -> Wording.quote(name))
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

    /** The column's coefficient or, in a model that has one for each level of the response, all of those. */
    private static List<String> tested(String column, Coordinates coordinates) {
        List<String> all = coordinates.allTerms();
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
                Optional.empty(),
                Optional.empty(),
                fit.warnings().stream()
                        .filter(warning -> fit.status() == Status.CONVERGED
                                && coefficient.state() != State.ALIASED
                                && !shared.warnings.contains(warning))
                        .map(warning -> warning.replace(Markers.TERM, name))
                        .toList());
    }
}
