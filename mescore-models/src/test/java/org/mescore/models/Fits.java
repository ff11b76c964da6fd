package org.mescore.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.Nuisance;

/** Fits without a solver module, and what tests read from an expansion. */
public final class Fits {
    private Fits() {}

    public static double[] of(double... values) {
        return values;
    }

    /** The maximum-likelihood fit with its covariance and any nuisance parameter. */
    public static Fit maximum(Likelihood model) {
        double[] point = Newton.maximize(model, model.origin(), Monitor.none()).point();
        Expansion top = model.at(point);
        double[] beta = model.coordinates().toUser(point);
        double[][] covariance = top.metric().covariance(model.coordinates().functions());
        List<String> terms = model.coordinates().terms();
        Fit.Builder fit = Fit.builder(
                        Status.CONVERGED,
                        IntStream.range(0, beta.length)
                                .mapToObj(j -> Coefficient.of(terms.get(j), beta[j], Math.sqrt(covariance[j][j])))
                                .toList())
                .covariance(covariance)
                .intervals(Intervals.WALD)
                .level(0.95)
                .logLikelihood(top.value());
        Nuisance.of(model).addNuisance(fit, () -> point);
        return fit.build();
    }

    public static Expansion at(Likelihood model, double[] beta) {
        return model.at(model.coordinates().toWorking(beta));
    }

    /** The working direction in which each coefficient rises by 1. */
    public static double[][] axes(Likelihood model) {
        return Arrays.stream(Dense.identity(model.size()))
                .map(model.coordinates()::toWorking)
                .toArray(double[][]::new);
    }

    /** A gradient in the coefficients, from one in working coordinates. */
    public static double[] perCoefficient(Likelihood model, double[] gradient) {
        return Dense.times(axes(model), gradient);
    }

    /** The units' scores as {@code [coefficient][row]}, for rows that are numbered from 1. */
    public static double[][] scores(Likelihood model, double[] beta, Solver.Adjustment adjustment) {
        double[][] all = new double[beta.length][(int) model.observations()];
        for (Expansion.Scores batch : at(model, beta).scores(axes(model), adjustment)) {
            for (int j = 0; j < beta.length; j++) {
                for (int i = 0; i < batch.rows().length; i++) {
                    all[j][(int) batch.rows()[i] - 1] += batch.along()[j][i];
                }
            }
        }
        return all;
    }

    /** The inverse of a positive definite matrix by Gauss and Jordan, for references that must not lean on the kit. */
    static double[][] inverse(double[][] matrix) {
        double[][] a = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
        for (int k = 0; k < a.length; k++) {
            double pivot = a[k][k];
            a[k][k] = 1;
            for (int j = 0; j < a.length; j++) {
                a[k][j] /= pivot;
            }
            for (int i = 0; i < a.length; i++) {
                double factor = i == k ? 0 : a[i][k];
                a[i][k] -= factor;
                for (int j = 0; j < a.length; j++) {
                    a[i][j] -= factor * a[k][j];
                }
            }
        }
        return a;
    }

    /** Compares to a share of the largest wanted value, or of 1. */
    public static void assertClose(double[] found, double[] wanted, double share) {
        assertThat(Dense.isFinite(wanted)).isTrue();
        assertThat(found).containsExactly(wanted, within(share * Math.max(1, Dense.maxAbs(wanted))));
    }
}
