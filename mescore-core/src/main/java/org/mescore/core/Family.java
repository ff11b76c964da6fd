package org.mescore.core;

import java.util.List;
import org.mescore.api.internal.Names;

/** The response's distribution, with its link. */
public enum Family {
    /** 0/1 responses, or successes out of trials. */
    BINOMIAL(Link.LOGIT, Link.PROBIT, Link.CLOGLOG, Link.CAUCHIT),
    /** Counts. */
    POISSON(Link.LOG),
    GAUSSIAN(Link.IDENTITY),
    /** Positive amounts. */
    GAMMA(Link.INVERSE, Link.LOG);

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Link> links;

    Family(Link... links) {
        this.links = List.of(links);
    }

    /** The family that R calls by this name. */
    public static Family named(String name) {
        return Names.choose("family", name, List.of(values()), Family::label);
    }

    public String label() {
        return Names.label(this);
    }

    /** The links that this family takes. The first is canonical, and the default. */
    public List<Link> links() {
        return links;
    }

    /** Whether the dispersion is estimated rather than fixed at 1. */
    public boolean hasDispersion() {
        return this == GAUSSIAN || this == GAMMA;
    }
}
