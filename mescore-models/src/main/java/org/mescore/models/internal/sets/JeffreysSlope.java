package org.mescore.models.internal.sets;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.mescore.api.Kernels;
import org.mescore.core.rows.Block;

/**
 * The slope of ½ log det I in each member's linear predictor: ½ Σ m E[(Q − τ) 1{the member is chosen}], where Q is the
 * squared distance of a choice from its set's mean by I⁻¹, and τ is the mean of Q in that set. One sweep forwards finds each
 * pool's τ. One backwards carries, for each pool, the sums over its sets of the offset of its mean, and of that squared.
 *
 * @param spreads each member's Σ m E[Q 1{it is chosen}]
 */
record JeffreysSlope(double[] slopes, double[] spreads) {
    /** {@code buffers} gives a block to keep gaps in, which may be one that an earlier sweep used. */
    static JeffreysSlope of(
            MergeWeights merges, double[][] lowerInverse, Kernels.Workspace kernels, IntFunction<double[][]> buffers) {
        MergePlan pools = merges.pools;
        int p = merges.members.width();
        double[] squares = new double[pools.size];
        double[] part = new double[Block.ROWS];
        merges.gaps((gaps, start, length) -> {
            double[][] whitened = buffers.apply(start / Block.ROWS);
            kernels.multiplyLower(gaps, length, lowerInverse, whitened);
            Arrays.fill(part, 0, length, 0);
            for (double[] column : whitened) {
                for (int k = 0; k < length; k++) {
                    part[k] += column[k] * column[k];
                }
            }
            System.arraycopy(part, 0, squares, start, length);
        });
        double[] own = new double[pools.size];
        double[] added = new double[pools.size];
        double[] held = new double[pools.slots];
        for (int v = 0; v < pools.size; v++) {
            added[v] = held[pools.right[v]];
            own[v] = merges.r[v] * held[pools.left[v]] + merges.q[v] * (added[v] + merges.r[v] * squares[v]);
            held[pools.out[v]] = own[v];
        }

        JeffreysSlope skew = new JeffreysSlope(new double[merges.eta.length], new double[merges.eta.length]);
        double[] offsets = new double[pools.slots * p];
        double[] distances = new double[pools.slots];
        double[] levels = new double[pools.slots];
        int chained = pools.size;
        for (int v = pools.size - 1; v >= 0; v--) {
            if (v < chained) {
                chained = passChain(offsets, merges, v, buffers.apply(v / Block.ROWS), part);
            }
            double q = merges.q[v];
            double r = merges.r[v];
            double g = merges.merges[v];
            double along = v >= chained
                    ? part[v % Block.ROWS]
                    : pass(offsets, pools, v, p, buffers.apply(v / Block.ROWS), q, r, g);
            double distance = distances[pools.out[v]];
            double level = levels[pools.out[v]] + pools.count[v] * own[v];
            distances[pools.out[v]] = 0;
            levels[pools.out[v]] = 0;
            double right = q * (distance + 2 * r * along + g * r * r * squares[v]);
            distances[pools.left[v]] += r * (distance - 2 * q * along + g * q * q * squares[v]);
            distances[pools.right[v]] += right;
            levels[pools.left[v]] += r * level;
            levels[pools.right[v]] += q * level;
            if (pools.member[v] >= 0) {
                skew.spreads[pools.member[v]] += right + q * g * added[v];
                skew.slopes[pools.member[v]] += (right + q * g * added[v] - q * level) / 2;
            }
        }
        return skew;
    }

    /** Does for a run of merges in place that ends at one, within its block, what {@link #pass} does for each. Returns where the run starts. */
    private static int passChain(double[] offsets, MergeWeights merges, int last, double[][] gaps, double[] along) {
        MergePlan pools = merges.pools;
        int base = last - last % Block.ROWS;
        int first = last + 1;
        while (first > base
                && pools.right[first - 1] == MergePlan.UNIT
                && pools.left[first - 1] == pools.out[last]
                && pools.out[first - 1] == pools.out[last]) {
            first--;
        }
        Arrays.fill(along, first - base, last + 1 - base, 0);
        int pool = pools.out[last] * gaps.length;
        int j = 0;
        for (; j + 3 < gaps.length && first <= last; j += 4) {
            double[] g0 = gaps[j];
            double[] g1 = gaps[j + 1];
            double[] g2 = gaps[j + 2];
            double[] g3 = gaps[j + 3];
            double o0 = offsets[pool + j];
            double o1 = offsets[pool + j + 1];
            double o2 = offsets[pool + j + 2];
            double o3 = offsets[pool + j + 3];
            for (int v = last; v >= first; v--) {
                int k = v - base;
                double r = merges.r[v];
                double step = merges.merges[v] * merges.q[v] * r;
                along[k] += (o0 * g0[k] + o1 * g1[k]) + (o2 * g2[k] + o3 * g3[k]);
                o0 = r * o0 - step * g0[k];
                o1 = r * o1 - step * g1[k];
                o2 = r * o2 - step * g2[k];
                o3 = r * o3 - step * g3[k];
            }
            offsets[pool + j] = o0;
            offsets[pool + j + 1] = o1;
            offsets[pool + j + 2] = o2;
            offsets[pool + j + 3] = o3;
        }
        for (; j < gaps.length; j++) {
            for (int v = last; v >= first; v--) {
                along[v - base] += offsets[pool + j] * gaps[j][v - base];
                offsets[pool + j] =
                        merges.r[v] * (offsets[pool + j] - merges.merges[v] * merges.q[v] * gaps[j][v - base]);
            }
        }
        return first;
    }

    /** Hands a merged pool's offset down to its two sides, and returns its product with the merge's gap. */
    private static double pass(
            double[] offsets, MergePlan pools, int v, int p, double[][] gaps, double q, double r, double g) {
        int k = v % Block.ROWS;
        int out = pools.out[v] * p;
        int left = pools.left[v] * p;
        int right = pools.right[v] * p;
        double step = g * q * r;
        double along = 0;
        for (int j = 0; j < p; j++) {
            double offset = offsets[out + j];
            along += offset * gaps[j][k];
            offsets[out + j] = 0;
            offsets[left + j] += r * offset - step * gaps[j][k];
            offsets[right + j] += q * offset + step * gaps[j][k];
        }
        return along;
    }
}
