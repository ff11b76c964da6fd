package org.mescore.models.internal.sets;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.Block;

/** One program at one point: each merge's shares, and how much of the sets' counts flows through it. */
public final class MergeWeights {
    /** A weight is kept as a number times an exponential, which takes over outside this range. */
    private static final double RANGE = 1e100;

    private static final double LOG_RANGE = 100;

    final Members members;
    final MergePlan pools;
    final Threads threads;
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
    MergeWeights(Members members, MergePlan pools, double[] point, Threads threads, double[] counts) {
        this.threads = threads;
        this.members = members;
        this.pools = pools;
        this.counts = counts;
        eta = new double[pools.to - pools.from];
        double[] weights = new double[eta.length];
        overMembers((from, to, buffers) -> {
            for (int start = from; start < to; start += Block.ROWS) {
                int length = Math.min(Block.ROWS, to - start);
                double[] part = members.times(point, pools.from + start, pools.from + start + length);
                for (int k = 0; k < length; k++) {
                    eta[start + k] = part[k] + members.offset()[pools.from + start + k];
                }
                System.arraycopy(eta, start, buffers.column, 0, length);
                buffers.kernels.exp(buffers.column, length);
                System.arraycopy(buffers.column, 0, weights, start, length);
            }
            return to;
        });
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

    /** The variance of that step, over its square. */
    public double relativeVariance(int event) {
        double step = logHazard(event);
        double sum = 0;
        for (int v = pools.firstSet(event); v <= pools.lastSet(event); v++) {
            sum += counts[v] * Math.exp(-2 * (logWeight[v] + step));
        }
        return sum;
    }

    /** Each member's product with a direction. */
    public double[] along(double[] direction) {
        return members.times(direction, pools.from, pools.to);
    }

    /** The mean of some pools' {@link #means} over the sets of one event, which count as they do in the step of the hazard, or else alike. */
    public double overSets(double[] means, int event, boolean byHazard) {
        double sum = 0;
        double total = 0;
        for (int v = pools.firstSet(event); v <= pools.lastSet(event); v++) {
            double weight = byHazard ? Math.exp(logWeight[pools.lastSet(event)] - logWeight[v]) : 1;
            sum += weight * means[v];
            total += weight;
        }
        return sum / total;
    }

    /** The sum of the members' columns, each times its factor. */
    double[] combine(double[] factors) {
        return Dense.combine(
                overMembers((start, end, buffers) ->
                                members.combine(Arrays.copyOfRange(factors, start, end), pools.from + start))
                        .toArray(double[][]::new),
                Dense.filled(ranges(), 1),
                members.width());
    }

    private interface Range<T> {
        T apply(int start, int end, Buffers buffers);
    }

    private int ranges() {
        return Math.max(1, eta.length / MergePlan.SEGMENT);
    }

    private <T> List<T> overMembers(Range<T> work) {
        return threads.map(
                ranges(),
                (k, buffers) -> work.apply(
                        k * MergePlan.SEGMENT, k == ranges() - 1 ? eta.length : (k + 1) * MergePlan.SEGMENT, buffers));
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
    public double[] means(double[] values) {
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
                    mean = overSets(means, event, false);
                }
                parts[i] += members.events()[event] * (values[i] - mean);
            }
        }
        return parts;
    }
}
