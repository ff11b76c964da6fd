package org.mescore.models.internal.sets;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Kernels;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.Block;

/** One program at one point: each merge's shares, and how much of the sets' counts flows through it. */
public final class MergeWeights {
    /** A weight is kept as a number times an exponential, which takes over outside this range. */
    private static final double RANGE = 1e100;

    private static final double LOG_RANGE = 100;

    final Members members;
    final MergePlan pools;
    final double[] eta;

    /** The shares of a merge's right side and of its left. */
    final double[] q;

    final double[] r;

    /** The sum over the sets of their counts times the share that a merged pool has of them. */
    final double[] merges;

    /** Each member's expected number of events. */
    final double[] expected;

    /** The logarithm of each set's weight. */
    private final double[] logWeight;

    private final double[] counts;

    /** The program with the sets' own counts, or with others. */
    MergeWeights(Members members, MergePlan pools, double[] point, Kernels.Workspace kernels, double[] counts) {
        this.members = members;
        this.pools = pools;
        this.counts = counts;
        eta = members.times(point, pools.from, pools.to);
        double[] weights = new double[eta.length];
        for (int i = 0; i < eta.length; i++) {
            eta[i] += members.offset()[pools.from + i];
        }
        double[] part = new double[Block.ROWS];
        for (int start = 0; start < eta.length; start += part.length) {
            int length = Math.min(part.length, eta.length - start);
            System.arraycopy(eta, start, part, 0, length);
            kernels.exp(part, length);
            System.arraycopy(part, 0, weights, start, length);
        }
        q = new double[pools.size];
        r = new double[pools.size];
        logWeight = new double[pools.size];
        merges = new double[pools.size];
        expected = new double[eta.length];
        forwards(weights);
        backwards();
    }

    private void forwards(double[] weights) {
        double[] total = new double[pools.slots];
        double[] exponent = new double[pools.slots];
        total[MergePlan.UNIT] = 1;
        for (int v = 0; v < pools.size; v++) {
            double a = total[pools.left[v]];
            double scale = exponent[pools.left[v]];
            double b = total[pools.right[v]] * pools.factor[v];
            double other = exponent[pools.right[v]];
            int i = pools.member[v];
            if (i >= 0 && Math.abs(eta[i]) < LOG_RANGE) {
                b *= weights[i];
            } else if (i >= 0) {
                other += eta[i];
            }
            if (scale != other && b > 0) {
                if (a == 0 || other > scale) {
                    a = a == 0 ? 0 : a * Math.exp(scale - other);
                    scale = other;
                } else {
                    b *= Math.exp(other - scale);
                }
            }
            double sum = a + b;
            double inverse = sum == 0 ? 0 : 1 / sum;
            q[v] = b * inverse;
            r[v] = a * inverse;
            if (sum > RANGE || (sum < 1 / RANGE && sum > 0)) {
                scale += Math.log(sum);
                sum = 1;
            }
            total[pools.out[v]] = sum;
            exponent[pools.out[v]] = scale;
            if (counts[v] != 0) {
                logWeight[v] = scale + Math.log(sum);
            }
        }
    }

    private void backwards() {
        double[] through = new double[pools.slots];
        for (int v = pools.size - 1; v >= 0; v--) {
            double g = through[pools.out[v]] + counts[v];
            through[pools.out[v]] = 0;
            merges[v] = g;
            through[pools.left[v]] += r[v] * g;
            through[pools.right[v]] += q[v] * g;
            if (pools.member[v] >= 0) {
                expected[pools.member[v]] += q[v] * g;
            }
        }
    }

    double value() {
        double value = 0;
        for (int i = 0; i < eta.length; i++) {
            value += members.events()[pools.from + i] * eta[i];
        }
        return value - Dense.dot(counts, logWeight, 0, pools.size);
    }

    public MergePlan pools() {
        return pools;
    }

    /** The logarithm of the sum of count over weight, over the sets of one event: a step of the cumulative hazard. */
    public double logHazard(int event) {
        double least = logWeight[pools.lastSet(event)];
        double sum = 0;
        for (int v = pools.firstSet(event); v <= pools.lastSet(event); v++) {
            sum += counts[v] * Math.exp(least - logWeight[v]);
        }
        return Math.log(sum) - least;
    }

    /** Receives a block of merges' gaps, as {@code [column][merge]}, which start at a merge. */
    interface Gaps {
        void visit(double[][] gaps, int start, int length);
    }

    /** Works out the gap between the means of each merge's two sides. */
    void gaps(Gaps visitor) {
        int p = members.width();
        double[] x = members.x();
        double[] means = new double[pools.slots * p];
        double[][] gaps = new double[p][Math.min(Block.ROWS, pools.size)];
        for (int start = 0; start < pools.size; start += Block.ROWS) {
            int length = Math.min(Block.ROWS, pools.size - start);
            for (int k = 0; k < length; k++) {
                int v = start + k;
                int run = pools.chain(v, start + length);
                if (run > 1) {
                    chain(gaps, means, k, v, run);
                    k += run - 1;
                    continue;
                }
                int a = pools.left[v] * p;
                int b = pools.right[v] * p;
                int out = pools.out[v] * p;
                double share = q[v];
                if (pools.member[v] >= 0 && pools.right[v] != MergePlan.UNIT) {
                    int row = members.at()[pools.from + pools.member[v]];
                    for (int j = 0; j < p; j++) {
                        double gap = means[b + j] + x[row + j] - means[a + j];
                        gaps[j][k] = gap;
                        means[out + j] = means[a + j] + share * gap;
                    }
                    continue;
                }
                double[] source = pools.member[v] >= 0 ? x : means;
                int row = pools.member[v] >= 0 ? members.at()[pools.from + pools.member[v]] : b;
                for (int j = 0; j < p; j++) {
                    double mean = means[a + j];
                    double gap = source[row + j] - mean;
                    gaps[j][k] = gap;
                    means[out + j] = mean + share * gap;
                }
            }
            visitor.visit(gaps, start, length);
        }
    }

    /** The gaps of a run of merges that each add one member to the same pool. Four columns' means stay in registers. */
    private void chain(double[][] gaps, double[] means, int place, int from, int run) {
        int p = members.width();
        double[] x = members.x();
        int pool = pools.out[from] * p;
        int[] at = members.at();
        int first = pools.from + pools.member[from];
        int j = 0;
        for (; j + 3 < p; j += 4) {
            double[] g0 = gaps[j];
            double[] g1 = gaps[j + 1];
            double[] g2 = gaps[j + 2];
            double[] g3 = gaps[j + 3];
            double m0 = means[pool + j];
            double m1 = means[pool + j + 1];
            double m2 = means[pool + j + 2];
            double m3 = means[pool + j + 3];
            for (int k = 0; k < run; k++) {
                int row = at[first + k] + j;
                double share = q[from + k];
                double d0 = x[row] - m0;
                double d1 = x[row + 1] - m1;
                double d2 = x[row + 2] - m2;
                double d3 = x[row + 3] - m3;
                g0[place + k] = d0;
                g1[place + k] = d1;
                g2[place + k] = d2;
                g3[place + k] = d3;
                m0 += share * d0;
                m1 += share * d1;
                m2 += share * d2;
                m3 += share * d3;
            }
            means[pool + j] = m0;
            means[pool + j + 1] = m1;
            means[pool + j + 2] = m2;
            means[pool + j + 3] = m3;
        }
        for (; j < p; j++) {
            for (int k = 0; k < run; k++) {
                gaps[j][place + k] = x[at[first + k] + j] - means[pool + j];
                means[pool + j] += q[from + k] * gaps[j][place + k];
            }
        }
    }

    /** The lower triangle of the information. */
    double[][] information(Kernels.Workspace kernels) {
        double[][] information = new double[members.width()][members.width()];
        double[] weights = new double[Block.ROWS];
        gaps((gaps, start, length) -> {
            for (int k = 0; k < length; k++) {
                weights[k] = merges[start + k] * q[start + k] * r[start + k];
            }
            kernels.addGram(gaps, length, weights, information);
        });
        return information;
    }

    /** For each member, Σ m p(1 − p) over its sets: how fast its expected events change with its own predictor. */
    double[] curvatures(boolean choosesOne) {
        double[] curvatures = new double[eta.length];
        if (!choosesOne) {
            Arrays.setAll(
                    curvatures, i -> Math.max(0, expected[i] * (1 - expected[i] / members.copies()[pools.from + i])));
            return curvatures;
        }
        double[] squares = new double[pools.slots];
        for (int v = pools.size - 1; v >= 0; v--) {
            double g = squares[pools.out[v]] + counts[v];
            squares[pools.out[v]] = 0;
            squares[pools.left[v]] += r[v] * r[v] * g;
            squares[pools.right[v]] += q[v] * q[v] * g;
            if (pools.member[v] >= 0) {
                curvatures[pools.member[v]] += Math.max(0, q[v] * merges[v] - q[v] * q[v] * g);
            }
        }
        return curvatures;
    }

    /** Each merged pool's mean of a value. */
    private double[] means(double[] values) {
        double[] held = new double[pools.slots];
        double[] means = new double[pools.size];
        for (int v = 0; v < pools.size; v++) {
            means[v] = r[v] * held[pools.left[v]]
                    + q[v] * (held[pools.right[v]] + (pools.member[v] >= 0 ? values[pools.member[v]] : 0));
            held[pools.out[v]] = means[v];
        }
        return means;
    }

    /** Each member's Σ m p (the set's mean of v − v). */
    private double[] shortfalls(double[] values, double[] means) {
        double[] held = new double[pools.slots];
        double[] parts = new double[values.length];
        for (int v = pools.size - 1; v >= 0; v--) {
            double g = held[pools.out[v]] + counts[v] * means[v];
            held[pools.out[v]] = 0;
            held[pools.left[v]] += r[v] * g;
            held[pools.right[v]] += q[v] * g;
            if (pools.member[v] >= 0) {
                parts[pools.member[v]] += q[v] * (g - merges[v] * values[pools.member[v]]);
            }
        }
        return parts;
    }

    /** Each member's value less the mean of that over its sets, which count by its expected events in them. */
    double[] centred(double[] values) {
        double[] parts = shortfalls(values, means(values));
        Arrays.setAll(parts, i -> expected[i] > 0 ? -parts[i] / expected[i] : 0);
        return parts;
    }

    /**
     * Each member's part in the score of a value v: Σ (event − m p)(v − the set's mean of v). Where {@code shares} is given,
     * each member adds that times its v less the mean over its sets.
     */
    double[] residuals(double[] values, double @Nullable [] shares) {
        double[] means = means(values);
        double[] parts = shortfalls(values, means);
        // Tied events share their sets, so the mean over those is taken once.
        int known = -1;
        double mean = 0;
        for (int i = 0; i < parts.length; i++) {
            parts[i] *= shares != null && expected[i] > 0 ? 1 - shares[i] / expected[i] : 1;
            int event = pools.from + i;
            if (members.events()[event] > 0) {
                if (pools.firstSet(event) != known) {
                    known = pools.firstSet(event);
                    mean = Arrays.stream(means, known, pools.lastSet(event) + 1)
                            .average()
                            .orElseThrow();
                }
                parts[i] += members.events()[event] * (values[i] - mean);
            }
        }
        return parts;
    }
}
