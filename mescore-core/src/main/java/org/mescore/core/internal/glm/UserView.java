package org.mescore.core.internal.glm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.internal.Names;
import org.mescore.core.internal.linalg.Dense;

/** A regression in users' coefficients: the functions that generic solvers call, and the full table of results. */
final class UserView {
    record Visit(double[] beta, Evaluation evaluation, double[][] userColumns) {}

    private final Glm glm;
    /** The score, Hessian and likelihood at one point share one pass. */
    private volatile @Nullable Visit last;

    UserView(Glm glm) {
        this.glm = glm;
    }

    private Visit visit(double[] beta) {
        if (beta.length != glm.rank()) {
            throw new InputException(
                    "Expected " + glm.rank() + " coefficients, for " + glm.terms() + "; got " + beta.length + ".");
        }
        Visit visit = last;
        return visit != null && Arrays.equals(visit.beta, beta)
                ? visit
                : remember(beta, glm.evaluate(glm.basis().toWorking(beta)));
    }

    Visit remember(double[] beta, Evaluation evaluation) {
        Visit previous = last;
        Visit visit = new Visit(
                beta.clone(), evaluation, previous == null ? glm.basis().userColumns() : previous.userColumns);
        last = visit;
        return visit;
    }

    double logLikelihood(double[] beta) {
        return visit(beta).evaluation.value();
    }

    double[] score(double[] beta) {
        Visit visit = visit(beta);
        return Dense.times(visit.userColumns, visit.evaluation.score());
    }

    double[][] hessian(double[] beta) {
        Visit visit = visit(beta);
        return Dense.scaled(Dense.sandwich(visit.userColumns, visit.evaluation.symmetricInformation()), -1);
    }

    Fit complete(Fit fit) {
        if (fit.coefficients().size() != glm.rank()) {
            throw new IllegalStateException("Solver " + fit.method() + " gave "
                    + fit.coefficients().size() + " coefficients for " + glm.rank() + " parameters.");
        }
        Fit.Builder result = fit.toBuilder().observations(glm.observations());
        if (fit.status() == Status.CONVERGED && Double.isNaN(fit.logLikelihood()) && Dense.isFinite(fit.estimates())) {
            glm.describe(result, logLikelihood(fit.estimates()));
        }
        glm.oneSidedness()
                .ifPresent(fault -> result.warning(
                        fault + " Any estimate or test here comes from the method alone, and not from the data."));
        warnings().forEach(result::warning);
        if (glm.rank() < glm.allTerms().size()) {
            insertAliased(fit, result);
        }
        return result.build();
    }

    /** What every fit of this design is warned of. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        long weightless = glm.observations() - glm.totals().rows();
        if (weightless > 0) {
            warnings.add(Names.count(weightless, "row") + " with a weight of 0 or no trials had no part in the fit.");
        }
        if (glm.rank() < glm.allTerms().size()) {
            Set<String> kept = Set.copyOf(glm.terms());
            warnings.add("Aliased, and left out: "
                    + Names.all(glm.allTerms().stream()
                            .filter(name -> !kept.contains(name))
                            .toList()) + ". Each is a combination of earlier columns.");
        }
        return warnings;
    }

    private void insertAliased(Fit fit, Fit.Builder result) {
        List<String> names = glm.allTerms();
        int[] kept = glm.basis().kept();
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
        double[] wide = new double[glm.allTerms().size()];
        Arrays.fill(wide, Double.NaN);
        for (int j = 0; j < values.length; j++) {
            wide[glm.basis().kept()[j]] = values[j];
        }
        return wide;
    }
}
