package org.mescore.core.internal.absorb;

import java.util.Arrays;
import java.util.BitSet;
import org.mescore.core.Execution;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.Block;

/**
 * A close start for Poisson counts. In turn, the slopes take one Newton step, and each level's means are scaled to add up to its counts.
 * A round costs a fifth of a full step, and where the factors and columns are not much alike it gains more.
 */
final class ProportionalFitting {
    private static final int MAX_ROUNDS = 8;

    /** The rounds end when one gains less than this, or more than this share of what the one before it did. */
    private static final double CLOSE = 1e-3;

    private static final double SLOW = 0.3;

    private final GroupedRows grouped;

    private final double[] observed;
    private final double[] point;
    private final double[] means;

    private ProportionalFitting(GroupedRows grouped, double[] start) {
        this.grouped = grouped;
        observed = grouped.cross(Dense.elementwise(grouped.flat(Block::y), grouped.flat(Block::weight)));
        point = start.clone();
        means = new double[grouped.rows];
    }

    /** A point that fits at least as well as the start. */
    static double[] improve(RowSubset rows, double[] start) {
        ProportionalFitting fit = new ProportionalFitting(rows.grouped(), start);
        BitSet redundant = rows.redundancy().redundant();
        double[] best = start;
        double highest = Double.NEGATIVE_INFINITY;
        double gain = Double.POSITIVE_INFINITY;
        for (int round = 0; round <= MAX_ROUNDS; round++) {
            Execution.checkInterrupt();
            fit.predict();
            double value = fit.scale();
            double before = gain;
            gain = value - highest;
            if (!(gain > 0)) {
                break;
            }
            best = fit.point.clone();
            highest = value;
            if (gain < CLOSE || gain > SLOW * before || round == MAX_ROUNDS) {
                break;
            }
            fit.stepSlopes(redundant);
        }
        return best;
    }

    private void predict() {
        grouped.fold(
                () -> means,
                (block, from, s, out) -> {
                    grouped.predict(block, from, point, s);
                    s.kernels.exp(s.eta, block.rows());
                    double[] weights = block.weight();
                    for (int i = 0; i < weights.length; i++) {
                        out[from + i] = weights[i] * s.eta[i];
                    }
                },
                (earlier, later) -> earlier);
    }

    /** Fits the smaller factors and then the largest, and returns the log-likelihood but for a constant. */
    private double scale() {
        for (int[] codes : grouped.codes) {
            scale(codes, grouped.levels, grouped.others);
        }
        scale(grouped.level, 0, grouped.levels);
        return Dense.dot(observed, point) - Dense.sum(means, means.length);
    }

    private void scale(int[] codes, int first, int levels) {
        double[] factors = new double[levels];
        for (int i = 0; i < codes.length; i++) {
            factors[codes[i]] += means[i];
        }
        for (int k = 0; k < levels; k++) {
            factors[k] = factors[k] > 0 && observed[first + k] > 0 ? observed[first + k] / factors[k] : 1;
            point[first + k] += Math.log(factors[k]);
        }
        for (int i = 0; i < codes.length; i++) {
            means[i] *= factors[codes[i]];
        }
    }

    /** The columns are centred, since the levels will take up any change in the total. */
    private void stepSlopes(BitSet redundant) {
        int p = grouped.columns.length;
        double[][] sums = grouped.fold(
                () -> new double[p + 1][p],
                (block, from, s, out) -> {
                    double[][] columns = new double[p][];
                    Arrays.setAll(columns, j -> Arrays.copyOfRange(grouped.columns[j], from, from + block.rows()));
                    System.arraycopy(means, from, s.weight, 0, block.rows());
                    s.kernels.addGram(columns, block.rows(), s.weight, out);
                    s.kernels.addCrossProduct(columns, block.rows(), s.weight, out[p]);
                },
                Dense::add);
        double total = Dense.sum(means, means.length);
        for (int j = 0; j < p; j++) {
            Dense.add(sums[j], -sums[p][j] / total, sums[p], 0, p);
        }
        double[] score = Dense.plus(Arrays.copyOfRange(observed, grouped.effects(), point.length), -1, sums[p]);
        double[] step = Cholesky.of(Redundancy.apply(Arrays.copyOf(sums, p), redundant, grouped.effects()))
                .solve(Redundancy.clear(score, redundant, grouped.effects()));
        for (int j = 0; j < p; j++) {
            point[grouped.effects() + j] += step[j];
        }
    }
}
