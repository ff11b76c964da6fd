package org.mescore.analysis;

import java.util.List;
import java.util.Optional;
import org.mescore.analysis.internal.fit.Explanations;
import org.mescore.api.Separation;

/** A diagnosis of separation, made without a fit. */
public final class Check {
    private final Separation separation;
    private final long observations;
    private final List<String> warnings;

    private final List<String> labels;

    Check(Separation separation, long observations, List<String> warnings, List<String> labels) {
        this.labels = labels;
        this.separation = separation;
        this.observations = observations;
        this.warnings = warnings;
    }

    public Separation separation() {
        return separation;
    }

    public long observations() {
        return observations;
    }

    /** The level of a binary response that is the event, which decides the signs. */
    public Optional<String> event() {
        return labels.stream().skip(1).findFirst();
    }

    /** What was skipped, assumed or dropped on the way from the file. */
    public List<String> warnings() {
        return warnings;
    }

    /** The diagnosis in plain words. */
    @Override
    public String toString() {
        return Explanations.diagnosis(separation, observations);
    }
}
