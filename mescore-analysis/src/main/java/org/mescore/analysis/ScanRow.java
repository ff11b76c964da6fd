package org.mescore.analysis;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.mescore.analysis.internal.scan.ScanFit;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.TermTest;
import org.mescore.core.Wald;
import org.mescore.data.Variant;

/** The result for one marker or outcome. */
public final class ScanRow {
    private final ScanFit row;
    private final Fit fit;
    private final Coefficient coefficient;

    ScanRow(ScanFit row) {
        this.row = row;
        fit = row.fit();
        coefficient = row.joint()
                .map(test -> Coefficient.without(test.term(), State.UNDETERMINED)
                        .withInference(Double.NaN, Double.NaN, test.log10P()))
                .orElse(row.coefficients().get(0));
    }

    /** The marker's or the outcome's name. */
    public String name() {
        return row.name();
    }

    /** In a scan of markers for several outcomes, this row's. */
    public Optional<String> outcome() {
        return Optional.of(row.subject().outcome()).filter(name -> !name.isEmpty());
    }

    /** For a set, how many variants its burden is made of; else 0. */
    public int variants() {
        return row.subject().variants();
    }

    /** With an interaction, the test of the marker's products alone. */
    public Optional<TermTest> interactionTest() {
        return row.interaction();
    }

    private Optional<Variant> variant() {
        return Optional.ofNullable(row.subject().variant());
    }

    /** For a variant of a file, its chromosome; for a set, that of its earliest variant. */
    public Optional<String> chromosome() {
        return variant().map(variant -> variant.chromosome());
    }

    public OptionalLong position() {
        return variant().stream().mapToLong(variant -> variant.position()).findFirst();
    }

    /** For a variant of a file, the allele whose copies the estimate counts. */
    public Optional<String> allele() {
        return variant().map(variant -> variant.allele()).filter(text -> variants() == 0);
    }

    public Optional<String> otherAllele() {
        return variant().map(variant -> variant.otherAllele()).filter(text -> variants() == 0);
    }

    /** The marker's alleles; empty for an outcome, or a column with values outside 0 to 2. */
    public Optional<Alleles> alleles() {
        return Optional.ofNullable(row.subject().alleles());
    }

    /** The level of a binary response whose probability is modelled. */
    public Optional<String> event() {
        return row.labels().stream().skip(1).findFirst();
    }

    /** The rows used, which leaves out those with a missing call. */
    public long observations() {
        return fit.observations();
    }

    /** The events among those rows: successes, or the sum of the counts. NaN for a measurement, or if the row was refused. */
    public double events() {
        return row.events();
    }

    /** What is in doubt about this row's answer, beyond what holds for the whole scan. */
    public List<String> warnings() {
        return row.warnings();
    }

    public String method() {
        return fit.method();
    }

    public Status status() {
        return fit.status();
    }

    /** The estimate and its test. A likelihood-ratio test comes without limits. Under a {@link #jointTest()} it has only that test's p-value. */
    public Coefficient coefficient() {
        return coefficient;
    }

    /** The coefficients that are tested: for a multinomial response, one for each level but the baseline, and with an interaction the marker's and then its products'. */
    public List<Coefficient> coefficients() {
        return row.coefficients();
    }

    /** The test of all {@link #coefficients()} together, where there are several. */
    public Optional<TermTest> jointTest() {
        return row.joint();
    }

    /** The coefficient's state; of several, that of the earliest that is not finite. */
    public State state() {
        return coefficients().stream()
                .map(Coefficient::state)
                .filter(state -> state != State.FINITE)
                .findFirst()
                .orElse(State.FINITE);
    }

    /** The kind of test: {@link Intervals#PROFILE} for the likelihood ratio. */
    public Intervals test() {
        return Double.isNaN(coefficient.log10P()) ? Intervals.NONE : fit.intervals();
    }

    /** The standard error at which a Wald test would give the likelihood ratio's p-value, for meta-analysis. */
    public double impliedStdError() {
        double z = test() == Intervals.PROFILE ? Wald.deviate(coefficient.log10P()) : Double.NaN;
        // Where both the estimate and z are rounding, their ratio tends to the ordinary error.
        return z < 1e-3 ? coefficient.stdError() : Math.abs(coefficient.estimate()) / z;
    }

    /** Why there is no answer, or no test, if that needs saying. */
    public Optional<String> fault() {
        boolean untested =
                state() == State.FINITE && fit.intervals() == Intervals.PROFILE && Double.isNaN(coefficient.log10P());
        return untested
                ? Optional.of("The likelihood-ratio test did not converge.")
                : fit.warnings().stream()
                        .filter(w -> fit.status() != Status.CONVERGED)
                        .findFirst();
    }

    @Override
    public String toString() {
        return row.name() + " (" + method() + ", " + status().label() + "): " + coefficient;
    }
}
