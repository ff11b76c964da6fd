package org.mescore.core.model;

import org.mescore.api.Interval;

/**
 * What one of a fit's coefficients is.
 *
 * @param name of the parameter on its own scale; for a logarithm, that of which it is the logarithm
 * @param bounds of the coefficient, to which its limits are cut
 * @param nullValue of the coefficient, against which it is tested; NaN for no test
 */
public record ModelParameter(String name, Role role, Scale scale, Interval bounds, double nullValue) {
    /** Only a regression coefficient is an effect, and has a ratio. */
    public enum Role {
        COEFFICIENT,
        INTERCEPT,
        THRESHOLD,
        ANCILLARY
    }

    /** How the coefficient relates to the parameter. */
    public enum Scale {
        IDENTITY,
        LOG
    }

    /** An unbounded parameter on its own scale. It is tested against 0, unless it is ancillary. */
    public static ModelParameter of(String name, Role role) {
        return new ModelParameter(
                name,
                role,
                Scale.IDENTITY,
                new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
                role == Role.ANCILLARY ? Double.NaN : 0);
    }

    /** A positive ancillary parameter, such as a shape, whose coefficient is its logarithm. */
    public static ModelParameter logOf(String name, double nullValue) {
        return new ModelParameter(name, Role.ANCILLARY, Scale.LOG, of(name, Role.ANCILLARY).bounds, nullValue);
    }
}
