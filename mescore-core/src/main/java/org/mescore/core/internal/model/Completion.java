package org.mescore.core.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.LogLikelihood;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.MixedLikelihood;
import org.mescore.core.model.Nuisance;
import org.mescore.core.rows.RowLikelihood;

/** What a model adds to any solver's result: its rows, its warnings and its aliased coefficients. */
public record Completion(Likelihood likelihood, Coordinates coordinates) {
    public Completion(Likelihood likelihood) {
        this(likelihood, likelihood.coordinates());
    }

    /** The whole result; {@code value} gives the log-likelihood at some coefficients, if the solver has left it out. */
    Fit of(Fit fit, LogLikelihood value) {
        int count = coordinates.terms().size();
        if (fit.coefficients().size() != count) {
            throw new IllegalStateException("Solver " + fit.method() + " gave "
                    + fit.coefficients().size() + " coefficients for " + count + " parameters.");
        }
        Fit.Builder result = fit.toBuilder().observations(likelihood.observations());
        if (fit.status() == Status.CONVERGED
                && Double.isNaN(fit.logLikelihood())
                && fit.intervals() != Intervals.EXACT
                && Dense.isFinite(fit.estimates())
                && !LinearStructure.of(likelihood).absorbsFactors()) {
            likelihood.describe(result, value.at(fit.estimates()));
        }
        if (fit.status() == Status.CONVERGED && Dense.isFinite(fit.estimates())) {
            Nuisance.of(likelihood)
                    .addNuisance(
                            result, () -> fit.workingPoint().orElseGet(() -> coordinates.toWorking(fit.estimates())));
        }
        likelihood.warnings().forEach(result::warning);
        designWarnings().forEach(result::warning);
        if (count < coordinates.allTerms().size()) {
            insertAliased(fit, result);
        }
        return result.build();
    }

    /** What every fit of this design is warned of, whatever its response. */
    public List<String> designWarnings() {
        List<String> warnings = new ArrayList<>();
        long weightless = likelihood.observations() - likelihood.units();
        if (weightless > 0) {
            warnings.add(Wording.count(weightless, "row") + " with a weight of 0 or no trials had no part in the fit.");
        }
        if (coordinates.terms().size() < coordinates.allTerms().size()) {
            Set<String> kept = Set.copyOf(coordinates.terms());
            warnings.add("Aliased, and left out: "
                    + Wording.all(coordinates.allTerms().stream()
                            .filter(name -> !kept.contains(name))
                            .toList()) + ". Each is a combination of earlier columns"
                    + (LinearStructure.of(likelihood).absorbsFactors()
                            ? " and the absorbed factors, as a column is that does not vary within their levels."
                            : likelihood instanceof RowLikelihood || likelihood instanceof MixedLikelihood
                                    ? "."
                                    : " or, if the model has strata, does not vary within any of them."));
        }
        return warnings;
    }

    private void insertAliased(Fit fit, Fit.Builder result) {
        List<String> names = coordinates.allTerms();
        int[] kept = coordinates.kept();
        List<Coefficient> table = new ArrayList<>(names.stream()
                .map(name -> Coefficient.without(name, State.ALIASED))
                .toList());
        for (int j = 0; j < kept.length; j++) {
            table.set(kept[j], fit.coefficients().get(j));
        }
        result.coefficients(table);
        fit.lastIterate().ifPresent(point -> result.lastIterate(widen(point)));
        fit.covariance().ifPresent(covariance -> {
            double[][] wide = new double[names.size()][];
            Arrays.setAll(wide, j -> widen(new double[0]));
            for (int j = 0; j < kept.length; j++) {
                wide[kept[j]] = widen(covariance[j]);
            }
            result.covariance(wide);
        });
    }

    private double[] widen(double[] values) {
        double[] wide = new double[coordinates.allTerms().size()];
        Arrays.fill(wide, Double.NaN);
        int[] kept = coordinates.kept();
        for (int j = 0; j < values.length; j++) {
            wide[kept[j]] = values[j];
        }
        return wide;
    }
}
