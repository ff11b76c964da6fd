package org.mescore.separation.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.Likelihood;
import org.mescore.core.internal.inference.Report;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.solve.Optimum;

/**
 * The limiting conditional model (Geyer 2009): maximum likelihood on the rows that are not separated. Coefficients that
 * stay finite tend to its estimates, and its log-likelihood is the supremum.
 *
 * @param model those rows, on the working columns {@code columns}; the whole regression where nothing is separated
 */
public record LimitingModel(Glm glm, Diagnosis diagnosis, Glm model, int[] columns, Optimum<Likelihood.Point> optimum) {
    public static LimitingModel of(Glm glm) {
        return glm.memoised(LimitingModel.class, whole -> {
            Diagnosis diagnosis = Diagnosis.of(whole);
            int[] columns = diagnosis.limitingColumns();
            Glm model = whole;
            if (diagnosis.separation().isSeparated()) {
                Design design =
                        Design.derived(diagnosis.rows(false, columns), whole.hasIntercept() && columns.length > 0, 0);
                model = Glm.of(whole.family(), whole.link(), design);
            }
            return new LimitingModel(whole, diagnosis, model, columns, new Likelihood(model).maximize());
        });
    }

    public boolean converged() {
        return optimum.converged() && optimum.local().metric().isRegular();
    }

    /** A linear function of the whole regression's working coefficients, in this model's. */
    public double[] restrict(double[] function) {
        return diagnosis.separation().isSeparated()
                ? model.basis().workingRow(Dense.select(function, columns))
                : function;
    }

    /** Working coefficients of the whole regression that give this model's fit. */
    public double[] point() {
        return lift(optimum.point());
    }

    /** This model's working coefficients as the whole regression's. */
    public double[] lift(double[] gamma) {
        if (!diagnosis.separation().isSeparated()) {
            return gamma;
        }
        double[] own = model.basis().toUser(gamma);
        double[] point = new double[glm.rank()];
        for (int j = 0; j < own.length; j++) {
            point[columns[model.basis().kept()[j]]] = own[j];
        }
        return point;
    }

    /** The whole regression's table: Wald inference for the finite coefficients, and the others' states. */
    public Fit.Builder table(Intervals intervals, double level) {
        Map<String, State> states = diagnosis.separation().states();
        double[][] functions =
                Arrays.stream(glm.basis().t()).map(this::restrict).toArray(double[][]::new);
        double[] beta = Dense.times(functions, optimum.point());
        double[][] covariance =
                Dense.sandwich(functions, optimum.local().metric().inverse());
        for (int j = 0; j < beta.length; j++) {
            if (states.get(glm.terms().get(j)) != State.FINITE) {
                beta[j] = Double.NaN;
                for (int k = 0; k < beta.length; k++) {
                    covariance[j][k] = Double.NaN;
                    covariance[k][j] = Double.NaN;
                }
            }
        }
        Fit.Builder fit = Report.wald(glm, beta, covariance, intervals, level);
        Fit wald = fit.build();
        fit.coefficients(wald.coefficients().stream()
                .map(c -> c.state() == State.FINITE
                        ? c
                        : Coefficient.without(c.term(), Objects.requireNonNull(states.get(c.term()))))
                .toList());
        fit.termTests(wald.termTests().stream()
                .filter(test -> !Double.isNaN(test.statistic()))
                .toList());
        return glm.describe(fit, optimum.local().value())
                .separation(diagnosis.separation())
                .iterations(optimum.iterations());
    }
}
