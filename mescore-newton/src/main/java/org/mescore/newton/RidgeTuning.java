package org.mescore.newton;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mescore.api.InputException;
import org.mescore.api.Solver;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/**
 * Chooses λ by approximate leave-one-out deviance. Leaving out a row moves its linear predictor by one Newton step, to
 * η − uq/(1 − wq), with u and w its score and weight and q = x'(I + P)⁻¹x (Rad and Maleki 2020).
 */
final class RidgeTuning {
    /** The grid has this many points in each factor of ten; a first sweep takes every {@link #COARSE}th. */
    private static final int PER_DECADE = 16;

    private static final int COARSE = 8;

    /** The least λ on standardised columns: a normal prior whose standard deviation is about 70. */
    private static final double LEAST = 1e-4;

    record Choice(double lambda, boolean atLowEnd) {}

    private final Likelihood likelihood;
    private final boolean standardize;
    private final TreeMap<Integer, Double> deviances = new TreeMap<>();
    private final TreeMap<Integer, double[]> points = new TreeMap<>();

    RidgeTuning(Likelihood likelihood, boolean standardize) {
        this.likelihood = likelihood;
        this.standardize = standardize;
    }

    Choice choose() {
        double narrowest = 1;
        double widest = 1;
        for (int j = 0; j < likelihood.coordinates().terms().size() && !standardize; j++) {
            double spread = likelihood.coordinates().isIntercept(j)
                    ? 1
                    : RidgePenalty.spread(likelihood.coordinates().columns().get(j));
            narrowest = Math.min(narrowest, spread);
            widest = Math.max(widest, spread);
        }
        // At the top, the penalty outweighs all the information in the data ten times.
        double information = likelihood instanceof RowLikelihood rows
                ? rows.weight() * Math.max(1, rows.meanResponse())
                : Math.max(likelihood.sampleSize(), (double) likelihood.units()) * 10;
        int top = COARSE * (int) Math.ceil(Math.log10(10 * information * widest * widest) * PER_DECADE / COARSE);
        int bottom = Math.min(
                top, COARSE * (int) Math.round(Math.log10(LEAST * narrowest * narrowest) * PER_DECADE / COARSE));
        for (int k = top; k >= bottom; k -= COARSE) {
            visit(k);
        }
        for (int stride = COARSE / 2; stride > 0; stride /= 2) {
            int best = best();
            visit(Math.max(bottom, best - stride));
            visit(Math.min(top, best + stride));
        }
        return new Choice(lambda(best()), best() == bottom);
    }

    private static double lambda(int k) {
        return Math.pow(10, (double) k / PER_DECADE);
    }

    /** The largest λ that is as good as any, but for the rounding of the fits. */
    private int best() {
        double least = Collections.min(deviances.values());
        return deviances.descendingMap().entrySet().stream()
                .filter(e -> e.getValue() <= least + 1e-9 * Math.abs(least))
                .findFirst()
                .orElseThrow()
                .getKey();
    }

    private void visit(int k) {
        Map.Entry<Integer, double[]> neighbour = points.ceilingEntry(k);
        Objective<Expansion> objective = RidgePenalty.of(likelihood.coordinates(), lambda(k), standardize)
                .on(likelihood);
        Optimum<Expansion> top = Newton.maximize(
                objective, neighbour == null ? likelihood.origin() : neighbour.getValue(), Monitor.none());
        double value = top.converged() ? leftOut(top.local()) : Double.NaN;
        deviances.put(k, Double.isFinite(value) ? -2 * value : Double.MAX_VALUE / 2);
        points.put(k, top.point());
    }

    /** In any other model each unit loses s'(I + P)⁻¹s, the leading term of the same step. */
    private double leftOut(Expansion top) {
        if (likelihood instanceof RowLikelihood rows) {
            return leftOut(rows.rows(), rows.model(), top.point(), top.metric().lowerInverse());
        }
        List<Expansion.Scores> batches = top.likelihood().scores(top.metric().lowerInverse(), Solver.Adjustment.NONE);
        if (batches.isEmpty()) {
            throw new InputException("This model gives no scores for its rows, so lambda cannot be chosen; set it.");
        }
        double value = top.likelihood().value();
        for (Expansion.Scores batch : batches) {
            for (double[] along : batch.along()) {
                for (int i = 0; i < along.length; i++) {
                    value -= along[i] * along[i] / Math.max(1, batch.copies()[i]);
                }
            }
        }
        return value;
    }

    private static double leftOut(Rows rows, RowModel response, double[] gamma, double[][] lowerInverse) {
        return rows.sum(1, 1, (block, s, out) -> {
            s.leverages(block, response, gamma, lowerInverse);
            for (int i = 0; i < block.rows(); i++) {
                // One copy of a repeated row is left out, not all.
                double q = s.variance[i] / Math.max(1, block.frequency()[i]);
                s.eta[i] -= s.score[i] * q / Math.max(1 - s.weight[i] * q, Math.ulp(1.0));
            }
            out[0][0] += response.evaluate(block, s);
        })[0][0];
    }
}
