package org.mescore.analysis;

import java.util.List;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

/** A distribution whose parameters {@link Estimation} estimates from one sample. */
public enum Distribution {
    /** Parameters {@code mean} and {@code sd}. */
    NORMAL,
    /** Parameter {@code rate}. */
    POISSON,
    /** Parameters {@code shape} and {@code rate}. */
    GAMMA,
    /** Parameter {@code probability}, with {@code trials} known; 1 unless given. */
    BINOMIAL;

    /**
     * The distribution with this label.
     *
     * @throws InputException if there is none
     */
    public static Distribution named(String name) {
        return Wording.choose("distribution", name, List.of(values()), Distribution::label);
    }

    public String label() {
        return Wording.label(this);
    }
}
