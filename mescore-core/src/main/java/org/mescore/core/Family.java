package org.mescore.core;

import java.util.List;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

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

    /**
     * The family that R calls by this name.
     *
     * @throws InputException if there is none
     */
    public static Family named(String name) {
        return Wording.choose("family", name, List.of(values()), Family::label);
    }

    public String label() {
        return Wording.label(this);
    }

    /** The links that this family takes. The first is canonical, and the default. */
    public List<Link> links() {
        return links;
    }

    /** Whether the dispersion is estimated rather than fixed at 1. */
    public boolean hasDispersion() {
        return this == GAUSSIAN || this == GAMMA;
    }

    /** The variance of a response with this mean, for one trial and a dispersion of 1. */
    public double variance(double mean) {
        return switch (this) {
            case BINOMIAL -> mean * (1 - mean);
            case POISSON -> mean;
            case GAUSSIAN -> 1;
            case GAMMA -> mean * mean;
        };
    }

    /** What a response of weight 1 adds to the deviance at this mean. A binomial response is the share of successes. */
    public double deviance(double y, double mean) {
        double own = y > 0 ? y * Math.log(y / mean) : 0;
        return 2
                * switch (this) {
                    case BINOMIAL -> own + (y < 1 ? (1 - y) * (Math.log1p(-y) - Math.log1p(-mean)) : 0);
                    case POISSON -> own - (y - mean);
                    case GAUSSIAN -> (y - mean) * (y - mean) / 2;
                    case GAMMA -> (y - mean) / mean - Math.log(y / mean);
                };
    }
}
