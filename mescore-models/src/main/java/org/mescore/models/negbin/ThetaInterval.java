package org.mescore.models.negbin;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.mescore.api.Coefficient;
import org.mescore.api.Solver;
import org.mescore.core.Wald;
import org.mescore.core.rows.LinearRows;

/**
 * The error of θ from its observed information, and its limits from the likelihood l − ½ log det I of Cox and Reid (1987). κ = 1/θ is
 * orthogonal to the coefficients, so the means and the leverages stay as they are at the fit.
 *
 * @param blocks each one's linear predictors, responses, weights and leverages
 */
record ThetaInterval(List<double[][]> blocks, double kappa) {
    /** The ends of the search for limits of κ. */
    private static final double LEAST = 1e-9;

    private static final double GREATEST = 1e6;

    static ThetaInterval at(LinearRows poisson, double kappa, double[] point) {
        return new ThetaInterval(
                poisson.under(Solver.Adjustment.MEAN_BIAS)
                        .with(new Counts(kappa))
                        .collect(
                                point,
                                true,
                                (block, s, out) -> out.add(new double[][] {
                                    Arrays.copyOf(s.eta, block.rows()),
                                    block.y(),
                                    block.weight(),
                                    Arrays.copyOf(s.spare, block.rows())
                                })),
                kappa);
    }

    /** The adjusted log-likelihood at some κ, its derivative, and the derivative of the plain one. */
    private double[] at(double own) {
        Counts counts = new Counts(own);
        double[] sums = new double[3];
        for (double[][] block : blocks) {
            for (int i = 0; i < block[0].length; i++) {
                double mean = Math.exp(block[0][i]);
                double score = block[2][i] * counts.score(block[1][i], mean);
                sums[0] += block[2][i] * counts.logProbability(block[1][i], block[0][i], mean)
                        + block[3][i] * Math.log1p(own * mean) / 2;
                sums[1] += score + block[3][i] * mean / (1 + own * mean) / 2;
                sums[2] += score;
            }
        }
        return sums;
    }

    /** Where a function of κ is zero between two values, or the second if it keeps its sign. */
    private static double root(DoubleUnaryOperator function, double from, double to) {
        return function.applyAsDouble(from) * function.applyAsDouble(to) > 0
                ? to
                : Math.exp(new BrentSolver(0, 1e-7, 0)
                        .findRoot(
                                log -> function.applyAsDouble(Math.exp(log)),
                                Math.log(Math.min(from, to)),
                                Math.log(Math.max(from, to))));
    }

    /** The interval is widened to hold the estimate, which many coefficients can bias out of it. */
    Coefficient addedTo(Coefficient theta, double level) {
        double start = Math.max(kappa, LEAST);
        double top = root(own -> at(own)[1], start, at(start)[1] > 0 ? GREATEST : LEAST);
        double floor = at(top)[0] - Math.pow(Wald.critical(level, Double.POSITIVE_INFINITY), 2) / 2;
        double least = root(own -> at(own)[0] - floor, top, LEAST);
        double greatest = root(own -> at(own)[0] - floor, top, GREATEST);
        double step = 1e-4 * kappa;
        double error = Math.sqrt(2 * step / (at(kappa - step)[2] - at(kappa + step)[2])) / (kappa * kappa);
        return new Coefficient(
                theta.term(),
                theta.state(),
                theta.estimate(),
                error,
                greatest == GREATEST ? 0 : 1 / Math.max(greatest, kappa),
                least == LEAST ? Double.POSITIVE_INFINITY : 1 / Math.min(least, kappa),
                Double.NaN);
    }
}
