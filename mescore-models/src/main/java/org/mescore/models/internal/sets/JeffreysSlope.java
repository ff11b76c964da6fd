package org.mescore.models.internal.sets;

import java.util.Arrays;
import java.util.List;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.Block;

/**
 * The slope of ½ log det I in each member's linear predictor: ½ Σ m E[(Q − τ) 1{the member is chosen}], where Q is the
 * squared distance of a choice from its set's mean by I⁻¹, and τ is the mean of Q in that set. One sweep forwards finds each
 * pool's τ. One backwards carries, for each pool, the sums over its sets of the offset of its mean, and of that squared.
 *
 * @param spreads each member's Σ m E[Q 1{it is chosen}]
 */
record JeffreysSlope(double[] slopes, double[] spreads) {
    /** {@code kept} holds the whitened gaps between the two sweeps. */
    static JeffreysSlope of(MergeWeights merges, double[][] lowerInverse, Buffers kept) {
        MergePlan pools = merges.pools;
        double[][][] whitened = new double[(pools.size + Block.ROWS - 1) / Block.ROWS][][];
        Arrays.setAll(whitened, kept::block);
        double[] squares = new double[pools.size];
        new Gaps(merges).fold(() -> squares, (gaps, start, length, buffers, out) -> {
            buffers.kernels.multiplyLower(gaps, length, lowerInverse, whitened[start / Block.ROWS]);
            double[] part = buffers.column;
            Arrays.fill(part, 0, length, 0);
            for (double[] column : whitened[start / Block.ROWS]) {
                for (int k = 0; k < length; k++) {
                    part[k] += column[k] * column[k];
                }
            }
            System.arraycopy(part, 0, out, start, length);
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
        double[] products = products(merges, whitened);
        double[] distances = new double[pools.slots];
        double[] levels = new double[pools.slots];
        for (int v = pools.size - 1; v >= 0; v--) {
            double q = merges.q[v];
            double r = merges.r[v];
            double g = merges.merges[v];
            double along = products[v];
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

    /** Each merge's gap times the offset of its merged pool. Columns do not mix here, so threads take four at a time. */
    private static double[] products(MergeWeights merges, double[][][] whitened) {
        MergePlan pools = merges.pools;
        int p = merges.members.width();
        int each = pools.segments() > 1 ? 4 : Math.max(1, p);
        List<double[]> parts = merges.threads.map((p + each - 1) / each, (group, buffers) -> {
            int width = Math.min(each, p - group * each);
            double[] offsets = new double[pools.slots * width];
            double[] products = new double[pools.size];
            for (int b = whitened.length - 1; b >= 0; b--) {
                double[][] gaps = Arrays.copyOfRange(whitened[b], group * each, group * each + width);
                int base = b * Block.ROWS;
                int end = Math.min(pools.size, base + Block.ROWS);
                for (int v = end - 1; v >= base; v--) {
                    v = passChain(offsets, merges, v, gaps, buffers.column) - 1;
                    if (v >= base) {
                        buffers.column[v - base] = pass(offsets, merges, v, gaps);
                    }
                }
                System.arraycopy(buffers.column, 0, products, base, end - base);
            }
            return products;
        });
        return parts.size() == 1
                ? parts.get(0)
                : Dense.combine(parts.toArray(double[][]::new), Dense.filled(parts.size(), 1), pools.size);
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
        if (first > last) {
            return first;
        }
        Arrays.fill(along, first - base, last + 1 - base, 0);
        int pool = pools.out[last] * gaps.length;
        int j = 0;
        for (; j + 3 < gaps.length; j += 4) {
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
    private static double pass(double[] offsets, MergeWeights merges, int v, double[][] gaps) {
        MergePlan pools = merges.pools;
        int p = gaps.length;
        double q = merges.q[v];
        double r = merges.r[v];
        int k = v % Block.ROWS;
        int out = pools.out[v] * p;
        int left = pools.left[v] * p;
        int right = pools.right[v] * p;
        double step = merges.merges[v] * q * r;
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
