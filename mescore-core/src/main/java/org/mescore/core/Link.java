package org.mescore.core;

import java.util.List;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

/** How the linear predictor η relates to the mean μ. */
public enum Link {
    LOGIT,
    PROBIT,
    CLOGLOG,
    CAUCHIT,
    LOG,
    IDENTITY,
    INVERSE;

    /**
     * The link that R calls by this name.
     *
     * @throws InputException if there is none
     */
    public static Link named(String name) {
        return Wording.choose("link", name, List.of(values()), Link::label);
    }

    public String label() {
        return Wording.label(this);
    }

    /** The mean at a linear predictor. */
    public double mean(double eta) {
        return switch (this) {
            case LOGIT -> eta < 0 ? Math.exp(eta) / (1 + Math.exp(eta)) : 1 / (1 + Math.exp(-eta));
            case PROBIT -> Erfc.value(-eta / Math.sqrt(2)) / 2;
            case CLOGLOG -> -Math.expm1(-Math.exp(eta));
            case CAUCHIT -> Math.atan2(1, -eta) / Math.PI;
            case LOG -> Math.exp(eta);
            case IDENTITY -> eta;
            case INVERSE -> 1 / eta;
        };
    }

    /** The mean's derivative at a linear predictor. */
    public double slope(double eta) {
        return switch (this) {
            case LOGIT -> mean(eta) * mean(-eta);
            case PROBIT -> Math.exp(-eta * eta / 2) / Math.sqrt(2 * Math.PI);
            case CLOGLOG -> Math.exp(eta - Math.exp(eta));
            case CAUCHIT -> 1 / (Math.PI * (1 + eta * eta));
            case LOG -> Math.exp(eta);
            case IDENTITY -> 1;
            case INVERSE -> -1 / (eta * eta);
        };
    }

    /** The linear predictor at a mean. */
    public double predictor(double mean) {
        return switch (this) {
            case LOGIT -> Math.log(mean) - Math.log1p(-mean);
            case PROBIT -> -Math.sqrt(2) * InverseErfc.value(2 * mean);
            case CLOGLOG -> Math.log(-Math.log1p(-mean));
            case CAUCHIT -> -1 / Math.tan(Math.PI * mean);
            case LOG -> Math.log(mean);
            case IDENTITY -> mean;
            case INVERSE -> 1 / mean;
        };
    }
}
