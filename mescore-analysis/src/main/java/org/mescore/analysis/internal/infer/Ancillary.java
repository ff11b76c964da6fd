package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Wald;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelParameter;
import org.mescore.core.model.Nuisance;

/** Gives each coefficient the test and the limits that its description asks for, and ancillary parameters their own scales. */
public final class Ancillary {
    private Ancillary() {}

    /** The null values other than 0. */
    public static Map<String, Double> nullValues(Map<String, ModelParameter> parameters) {
        return parameters.entrySet().stream()
                .filter(own -> own.getValue().nullValue() != 0)
                .collect(Collectors.toMap(
                        Map.Entry::getKey, own -> own.getValue().nullValue()));
    }

    /** A fit's table with limits inside their bounds, and Wald's tests against their null values. */
    public static List<Coefficient> table(Fit fit, Map<String, ModelParameter> parameters) {
        return fit.coefficients().stream()
                .map(c -> {
                    ModelParameter own = parameters.getOrDefault(
                            c.term(), ModelParameter.of(c.term(), ModelParameter.Role.COEFFICIENT));
                    double log10P = c.log10P();
                    if (own.nullValue() != 0 && fit.intervals() == Intervals.WALD) {
                        // The limits show the error that the test took, which may be above the one that is reported.
                        double degrees =
                                Double.isNaN(c.degreesOfFreedom()) ? fit.degreesOfFreedom() : c.degreesOfFreedom();
                        double error = (c.upper() - c.estimate()) / Wald.critical(fit.level(), degrees);
                        log10P = Wald.coefficient("", c.estimate() - own.nullValue(), error, fit.level(), degrees)
                                .log10P();
                    }
                    return new Coefficient(
                            c.term(),
                            c.state(),
                            c.estimate(),
                            c.stdError(),
                            Math.max(c.lower(), own.bounds().lower()),
                            Math.min(c.upper(), own.bounds().upper()),
                            log10P,
                            c.degreesOfFreedom());
                })
                .toList();
    }

    public static List<Coefficient> of(Fit fit, Likelihood likelihood, Map<String, ModelParameter> parameters) {
        List<Coefficient> all = new ArrayList<>();
        parameters.forEach((term, own) -> {
            if (own.scale() == ModelParameter.Scale.LOG && fit.coefficient(term).state() == State.FINITE) {
                Coefficient c = fit.coefficient(term);
                all.add(new Coefficient(
                        own.name(),
                        c.state(),
                        Math.exp(c.estimate()),
                        Math.exp(c.estimate()) * c.stdError(),
                        Math.exp(c.lower()),
                        Math.exp(c.upper()),
                        c.log10P()));
            }
        });
        all.addAll(fit.status() == Status.CONVERGED ? Nuisance.of(likelihood).nuisance(fit) : List.of());
        return List.copyOf(all);
    }
}
