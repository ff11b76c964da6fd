package org.mescore.analysis;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mescore.analysis.internal.fit.Findings;
import org.mescore.api.Separation;

/** A diagnosis of separation, made without a fit. */
public final class Check {
    private final Separation separation;
    private final long observations;
    private final List<String> warnings;

    private final List<String> labels;

    private final String sentences;
    private final Map<String, Double> direction;

    Check(Findings findings) {
        labels = findings.labels();
        separation = findings.separation();
        observations = findings.problem().likelihood().observations();
        warnings = findings.warnings();
        sentences = findings.sentences();
        direction = findings.direction();
    }

    /** The witness: a direction of the coefficients along which the likelihood rises without end, checked against every row. An absorbed level that moves is named as in "clinic = 7". Empty unless the data are separated. */
    public Map<String, Double> direction() {
        return direction;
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
        return sentences;
    }
}
