package org.mescore.analysis.internal.scan;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Method;
import org.mescore.analysis.internal.fit.FewEvents;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Regression;
import org.mescore.core.internal.glm.Glm;
import org.mescore.data.internal.read.PlinkFiles;

/**
 * The fit for one marker or outcome.
 *
 * @param labels of a binary response: the other outcome, then the event
 * @param warnings those that do not hold for the whole scan
 */
public record ScanFit(
        String name,
        Fit fit,
        Coefficient coefficient,
        double events,
        List<String> labels,
        Optional<PlinkFiles.Variant> variant,
        List<String> warnings) {
    /** What a scan's fits have in common: the coefficient, and the warnings that are given once for all. */
    record Shared(
            Specification analysis,
            BiFunction<Methods.Attempt, Regression, Fit> errors,
            String term,
            List<String> warnings) {}
    /** Fits one regression of a scan. A response without events gets no test, since a penalty alone would drive it. */
    static ScanFit of(
            String name,
            Shared shared,
            Method method,
            Regression regression,
            List<String> labels,
            List<String> codingWarnings,
            PlinkFiles.@Nullable Variant variant) {
        Glm glm = Glm.of(regression);
        Settings settings = shared.analysis.solverSettings().withOnlyTest(shared.term);
        Fit fit = glm.oneSidedness()
                .map(fault -> unfitted(shared, Status.NO_FINITE_ESTIMATE, glm.observations(), fault))
                .orElseGet(() -> FewEvents.checked(
                        shared.errors.apply(
                                shared.analysis
                                        .methods()
                                        .attempt(method, regression, settings, () -> Wording.quote(name)),
                                regression),
                        regression,
                        settings));
        // The mean times its weight is a whole number but for rounding, unless the weights are not whole.
        double events = glm.meanResponse() * glm.weight();
        events = Math.abs(events - Math.rint(events)) < 4 * Math.ulp(events) ? Math.rint(events) : events;
        for (String warning : codingWarnings) {
            fit = fit.toBuilder().warning(warning).build();
        }
        return made(name, shared, fit, regression.family().hasDispersion() ? Double.NaN : events, labels, variant);
    }
    /** The row of a marker or an outcome that leaves nothing to fit. */
    static ScanFit refused(
            String name,
            Shared shared,
            long observations,
            InputException why,
            List<String> labels,
            PlinkFiles.@Nullable Variant variant) {
        return made(
                name,
                shared,
                unfitted(shared, Status.NOT_CONVERGED, observations, String.valueOf(why.getMessage())),
                Double.NaN,
                labels,
                variant);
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
            String name,
            Shared shared,
            Fit fit,
            double events,
            List<String> labels,
            PlinkFiles.@Nullable Variant variant) {
        Coefficient coefficient = fit.coefficient(shared.term);
        return new ScanFit(
                name,
                fit,
                coefficient,
                events,
                labels,
                Optional.ofNullable(variant),
                fit.warnings().stream()
                        .filter(warning -> fit.status() == Status.CONVERGED
                                && coefficient.state() != State.ALIASED
                                && !shared.warnings.contains(warning))
                        .map(warning -> warning.replace(Markers.TERM, name))
                        .toList());
    }
}
