package org.mescore.analysis;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.internal.Names;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.inference.Tails;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.data.internal.read.PlinkFiles;

/** The result for one marker or outcome. */
public final class ScanRow {
    private final String name;
    private final Fit fit;
    private final Coefficient coefficient;
    private final PlinkFiles.@Nullable Variant variant;

    private final List<String> labels;

    private final double events;
    private final List<String> warnings;

    /** What a scan's fits have in common: the coefficient, and the warnings that are given once for all. */
    record Shared(Analysis analysis, String term, List<String> warnings) {}

    /** Fits one regression of a scan. A response without events gets no test, since a penalty alone would drive it. */
    static ScanRow of(
            String name,
            Shared shared,
            Method method,
            Glm glm,
            ModelFrame response,
            PlinkFiles.@Nullable Variant variant) {
        Fit fit = glm.oneSidedness()
                .map(fault -> unfitted(shared, Status.NO_FINITE_ESTIMATE, glm.observations(), fault))
                .orElseGet(() -> FewEvents.checked(
                        shared.analysis
                                .methods()
                                .attempt(method, glm, shared.analysis.settings(), () -> Names.quote(name))
                                .fit(),
                        glm));
        // The mean times its weight is a whole number but for rounding, unless the weights are not whole.
        double events = glm.totals().meanResponse() * glm.totals().weight();
        events = Math.abs(events - Math.rint(events)) < 4 * Math.ulp(events) ? Math.rint(events) : events;
        for (String warning : response.responseWarnings()) {
            fit = fit.toBuilder().warning(warning).build();
        }
        return new ScanRow(
                name, shared, fit, glm.family().hasDispersion() ? Double.NaN : events, response.labels(), variant);
    }

    /** The row of a marker or an outcome that leaves nothing to fit. */
    static ScanRow refused(
            String name,
            Shared shared,
            long observations,
            InputException why,
            List<String> labels,
            PlinkFiles.@Nullable Variant variant) {
        return new ScanRow(
                name,
                shared,
                unfitted(shared, Status.NOT_CONVERGED, observations, String.valueOf(why.getMessage())),
                Double.NaN,
                labels,
                variant);
    }

    private static Fit unfitted(Shared shared, Status status, long observations, String why) {
        Method method = shared.analysis.method();
        return Fit.withoutAnswer(status, List.of(shared.term))
                .method(Methods.isAuto(method) ? Methods.LIKELIHOOD : method.id())
                .observations(observations)
                .warning(why)
                .build();
    }

    private ScanRow(
            String name,
            Shared shared,
            Fit fit,
            double events,
            List<String> labels,
            PlinkFiles.@Nullable Variant variant) {
        this.events = events;
        this.labels = labels;
        this.name = name;
        this.fit = fit;
        this.coefficient = fit.coefficient(shared.term);
        this.variant = variant;
        warnings = fit.warnings().stream()
                .filter(warning -> fit.status() == Status.CONVERGED
                        && coefficient.state() != State.ALIASED
                        && !shared.warnings.contains(warning))
                .map(warning -> warning.replace(MarkerTest.TERM, name))
                .toList();
    }

    /** The marker's or the outcome's name. */
    public String name() {
        return name;
    }

    /** For a PLINK variant, its chromosome. */
    public Optional<String> chromosome() {
        return Optional.ofNullable(variant).map(PlinkFiles.Variant::chromosome);
    }

    public OptionalLong position() {
        return variant == null ? OptionalLong.empty() : OptionalLong.of(variant.position());
    }

    /** For a PLINK variant, the allele whose copies the estimate counts. */
    public Optional<String> allele() {
        return Optional.ofNullable(variant).map(PlinkFiles.Variant::allele);
    }

    public Optional<String> otherAllele() {
        return Optional.ofNullable(variant).map(PlinkFiles.Variant::otherAllele);
    }

    /** The level of a binary response whose probability is modelled. */
    public Optional<String> event() {
        return labels.stream().skip(1).findFirst();
    }

    /** The rows used, which leaves out those with a missing call. */
    public long observations() {
        return fit.observations();
    }

    /** The events among those rows: successes, or the sum of the counts. NaN for a measurement, or if the row was refused. */
    public double events() {
        return events;
    }

    /** What is in doubt about this row's answer, beyond what holds for the whole scan. */
    public List<String> warnings() {
        return warnings;
    }

    public String method() {
        return fit.method();
    }

    public Status status() {
        return fit.status();
    }

    /** The estimate and its test. A likelihood-ratio test comes without limits. */
    public Coefficient coefficient() {
        return coefficient;
    }

    /** The kind of test: {@link Intervals#PROFILE} for the likelihood ratio. */
    public Intervals test() {
        return Double.isNaN(coefficient.log10P()) ? Intervals.NONE : fit.intervals();
    }

    /** The standard error at which a Wald test would give the likelihood ratio's p-value, for meta-analysis. */
    public double impliedStdError() {
        double z = test() == Intervals.PROFILE ? Tails.normalDeviate(coefficient.log10P()) : Double.NaN;
        // Where both the estimate and z are rounding, their ratio tends to the ordinary error.
        return z < 1e-3 ? coefficient.stdError() : Math.abs(coefficient.estimate()) / z;
    }

    /** Why there is no answer, or no test, if that needs saying. */
    public Optional<String> fault() {
        boolean untested = coefficient.state() == State.FINITE
                && fit.intervals() == Intervals.PROFILE
                && Double.isNaN(coefficient.log10P());
        return untested
                ? Optional.of("The likelihood-ratio test did not converge.")
                : fit.warnings().stream()
                        .filter(w -> fit.status() != Status.CONVERGED)
                        .findFirst();
    }

    @Override
    public String toString() {
        return name + " (" + method() + ", " + status().label() + "): " + coefficient;
    }
}
