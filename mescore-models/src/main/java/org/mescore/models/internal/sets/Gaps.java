package org.mescore.models.internal.sets;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.Block;

/**
 * The gap between the means of each merge's two sides. A pool's mean is linear in the means at the start of a segment, so one
 * quick pass finds those, and threads then sweep the segments apart.
 */
final class Gaps {
    /** Receives a block of gaps, as {@code [column][merge]}, which start at a merge. */
    interface Visitor<T> {
        void visit(double[][] gaps, int start, int length, Buffers buffers, T result);
    }

    private final MergeWeights weights;
    private final Members members;
    private final MergePlan pools;
    private final double[] q;

    Gaps(MergeWeights weights) {
        this.weights = weights;
        members = weights.members;
        pools = weights.pools;
        q = weights.q;
    }

    /** The lower triangle of the information. */
    double[][] information() {
        int p = members.width();
        return fold(() -> new double[p][p], (gaps, start, length, buffers, sums) -> {
                    for (int k = 0; k < length; k++) {
                        buffers.column[k] = weights.merges[start + k] * q[start + k] * weights.r[start + k];
                    }
                    buffers.kernels.addGram(gaps, length, buffers.column, sums);
                })
                .stream()
                .reduce(Dense::add)
                .orElseThrow();
    }

    /** Each segment's result. */
    <T> List<T> fold(Supplier<T> zero, Visitor<T> visitor) {
        double[][] means = startingMeans();
        return weights.threads.map(means.length, (segment, buffers) -> {
            T result = zero.get();
            double[][] gaps = buffers.block(0);
            int end = pools.start(segment + 1);
            for (int start = pools.start(segment); start < end; start += Block.ROWS) {
                int length = Math.min(Block.ROWS, end - start);
                fill(gaps, means[segment], start, length);
                visitor.visit(gaps, start, length, buffers, result);
            }
            return result;
        });
    }

    /** A pool's mean at the end of a segment: the members' part, and the share of each slot's mean at the start. */
    private record Carried(int slot, double[] own, double[] shares) {}

    /** The slots' means where each segment starts, slot after slot. */
    private double[][] startingMeans() {
        int p = members.width();
        double[][] means = new double[pools.segments()][pools.slots * p];
        List<List<Carried>> ends = weights.threads.map(
                means.length - 1,
                (segment, buffers) -> IntStream.range(MergePlan.UNIT + 1, pools.slots)
                        .filter(slot -> pools.isLive(slot, pools.start(segment + 1)))
                        .mapToObj(slot -> carried(slot, segment))
                        .toList());
        for (int segment = 0; segment < ends.size(); segment++) {
            for (Carried end : ends.get(segment)) {
                for (int j = 0; j < p; j++) {
                    double mean = end.own[j];
                    for (int slot = 0; slot < pools.slots; slot++) {
                        mean += end.shares[slot] * means[segment][slot * p + j];
                    }
                    means[segment + 1][end.slot * p + j] = mean;
                }
            }
        }
        return means;
    }

    private Carried carried(int slot, int segment) {
        int start = pools.start(segment);
        int end = pools.start(segment + 1);
        IntSummaryStatistics joining =
                Arrays.stream(pools.member, start, end).filter(i -> i >= 0).summaryStatistics();
        int first = joining.getCount() == 0 ? 0 : joining.getMin();
        double[] factors = new double[joining.getCount() == 0 ? 0 : joining.getMax() + 1 - first];
        double[] shares = new double[pools.slots];
        shares[slot] = 1;
        for (int v = end - 1; v >= start; v--) {
            double share = shares[pools.out[v]];
            shares[pools.out[v]] = 0;
            shares[pools.left[v]] += weights.r[v] * share;
            shares[pools.right[v]] += q[v] * share;
            if (pools.member[v] >= 0) {
                factors[pools.member[v] - first] += q[v] * share;
            }
        }
        return new Carried(slot, members.combine(factors, pools.from + first), shares);
    }

    private void fill(double[][] gaps, double[] means, int start, int length) {
        int p = members.width();
        double[] x = members.x();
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
}
