package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Fit;
import org.mescore.api.Solver;
import org.mescore.api.TermTest;
import org.mescore.core.Wald;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.Nuisance;
import org.mescore.separation.Limit;

/**
 * A fit near its estimate, with the model's own errors.
 *
 * @param at the expansion there, of the limiting model if the fit is one
 * @param restriction turns a function of the whole model's coordinates into one of that expansion's
 * @param ownRoot directions dⱼ with a covariance of Σ dⱼdⱼ', where a prior makes that differ from the inverse information
 */
record Bread(
        Coordinates coordinates,
        Expansion at,
        Solver.Adjustment adjustment,
        UnaryOperator<double[]> restriction,
        double @Nullable [][] ownRoot,
        double dispersion,
        double degrees)
        implements Errors {
    /** Variances that agree this closely come from the same matrix. */
    private static final double SAME = 1e-5;

    /** Up to so many coordinates, absorbed levels are directions too, which makes their leverages exact. */
    private static final int NARROW = 60;

    static Bread of(Methods.Attempt attempt, Likelihood likelihood, boolean sampling) {
        Fit fit = attempt.fit();
        Coordinates coordinates = likelihood.coordinates();
        Solver.Adjustment adjustment = attempt.solver().adjustment(fit);
        // Under sampling weights an adjustment leaves nuisance parameters where Jeffreys' penalty holds them.
        Expansion at = Nuisance.of(likelihood)
                .under(sampling && adjustment != Solver.Adjustment.NONE ? Solver.Adjustment.JEFFREYS : adjustment)
                .at(coordinates.pointOf(fit));
        double[][] root = null;
        // A covariance of the reported coefficients alone does not say how the other coordinates follow them.
        if (!LinearStructure.of(likelihood).absorbsFactors()
                && coordinates.size() == coordinates.terms().size()) {
            double[][] own = Dense.scaled(
                    Dense.submatrix(fit.covariance().orElseThrow(), coordinates.kept()), 1 / fit.dispersion());
            double[][] plain = at.metric().covariance(coordinates.functions());
            if (!IntStream.range(0, own.length).allMatch(j -> Math.abs(own[j][j] / plain[j][j] - 1) < SAME)) {
                double[][] rows = Arrays.stream(Dense.identity(own.length))
                        .map(Cholesky.of(own)::stretch)
                        .toArray(double[][]::new);
                root = Arrays.stream(Dense.transpose(rows))
                        .map(coordinates::toWorking)
                        .toArray(double[][]::new);
            }
        }
        return new Bread(coordinates, at, adjustment, own -> own, root, fit.dispersion(), fit.degreesOfFreedom());
    }

    static Bread of(Limit limit) {
        Expansion at = limit.optimum().local();
        return new Bread(
                limit.whole().coordinates(),
                at,
                Solver.Adjustment.NONE,
                limit::restrict,
                null,
                at.dispersion(),
                limit.model().degreesOfFreedom());
    }

    /** The same point with the observed information, and with plain scores. */
    Bread observed() {
        return new Bread(coordinates, at.observed(), Solver.Adjustment.NONE, restriction, ownRoot, dispersion, degrees);
    }

    /** The coordinates that the reported coefficients depend on: all but absorbed levels. */
    int[] reported() {
        double[][] functions = coordinates.functions();
        return IntStream.range(0, coordinates.size())
                .filter(j -> Arrays.stream(functions).anyMatch(function -> function[j] != 0))
                .toArray();
    }

    /** Directions dⱼ such that Σ (c'dⱼ)² is the variance, at a dispersion of 1, of any function c of the coefficients. */
    double[][] directions() {
        if (ownRoot != null) {
            return ownRoot;
        }
        Information metric = at.metric();
        if (coordinates.size() <= Math.max(NARROW, coordinates.terms().size())) {
            return Arrays.stream(metric.lowerInverse())
                    .filter(direction -> Dense.maxAbs(direction) > 0)
                    .toArray(double[][]::new);
        }
        List<double[]> axes = new ArrayList<>();
        List<double[]> solved = new ArrayList<>();
        for (int j : reported()) {
            double[] axis = new double[coordinates.size()];
            axis[j] = 1;
            double[] own = restriction.apply(axis);
            double[] direction = metric.solve(own);
            if (Dense.dot(own, direction) > 0) {
                axes.add(own);
                solved.add(direction);
            }
        }
        double[][] directions = solved.toArray(double[][]::new);
        double[][] covariance =
                axes.stream().map(axis -> Dense.times(directions, axis)).toArray(double[][]::new);
        return Dense.times(Cholesky.of(covariance).lowerInverse(), directions);
    }

    @Override
    public double[][] covariance(double[][] functions) {
        double[][] own = Arrays.stream(functions).map(restriction).toArray(double[][]::new);
        if (ownRoot == null) {
            return Dense.scaled(at.metric().covariance(own), dispersion);
        }
        double[][] along = Dense.times(own, Dense.transpose(ownRoot));
        return Dense.scaled(Dense.times(along, Dense.transpose(along)), dispersion);
    }

    @Override
    public Uncertainty of(double[] function) {
        double error = Math.sqrt(covariance(new double[][] {function})[0][0]);
        return new Uncertainty(error, error, degrees);
    }

    @Override
    public TermTest test(String term, double[] estimates, double[][] functions) {
        return Wald.test(term, estimates, covariance(functions), degrees);
    }
}
