package org.mescore.api;

/**
 * One unknown of a problem.
 *
 * @param name the term's name in results and options
 * @param domain the open interval on which the problem is defined
 * @param span a finite range of plausible values, for solvers that need one; {@link Interval#ALL} if unknown
 */
public record Parameter(String name, Interval domain, Interval span) {
    /** A parameter that may take any value. */
    public static Parameter named(String name) {
        return new Parameter(name, Interval.ALL, Interval.ALL);
    }

    public Parameter withDomain(Interval newDomain) {
        return new Parameter(name, newDomain, span);
    }

    public Parameter withSpan(double lower, double upper) {
        return new Parameter(name, domain, new Interval(lower, upper));
    }
}
