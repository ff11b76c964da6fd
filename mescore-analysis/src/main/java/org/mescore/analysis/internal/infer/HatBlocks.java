package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Span;
import org.mescore.core.model.WorkingRows;

/** Works out each cluster's block of a working linear model's hat matrix. */
final class HatBlocks {
    /** Leverages that add up to less than this in a cluster change its error by under 0.5%. */
    private static final double SLIGHT = 0.01;

    /** Among more clusters than this, one of slight leverage is taken to have none. */
    private static final int MANY = 500;

    /** A column this much shorter than a cluster's longest is rounding. */
    private static final double ROUNDING = 1e-7;

    private final List<WorkingRows> batches;
    private final Clusters clusters;
    private final int width;

    /** Each working row's batch and its place there, cluster by cluster, and where each cluster starts. */
    private final int[] batch;

    private final int[] place;
    private final int[] starts;

    /** For each factor, the weight of each level. */
    private final double[][] levelWeights;

    /** The same within one cluster. It is all zero between uses. */
    private final double[][] ownWeights;

    private HatBlocks(List<WorkingRows> batches, Clusters clusters) {
        this.batches = batches;
        this.clusters = clusters;
        width = batches.get(0).along().length;
        List<int[]> codes =
                batches.stream().map(own -> clusters.codes(own.rows())).toList();
        starts = new int[codes.stream().flatMapToInt(Arrays::stream).max().orElse(-1) + 2];
        codes.forEach(own -> Arrays.stream(own).forEach(code -> starts[code + 1]++));
        Arrays.parallelPrefix(starts, Integer::sum);
        batch = new int[starts[starts.length - 1]];
        place = new int[batch.length];
        int[] next = starts.clone();
        for (int b = 0; b < codes.size(); b++) {
            for (int i = 0; i < codes.get(b).length; i++) {
                int at = next[codes.get(b)[i]]++;
                batch[at] = b;
                place[at] = i;
            }
        }
        levelWeights = IntStream.range(0, batches.get(0).levels().length)
                .mapToObj(this::levelWeights)
                .toArray(double[][]::new);
        ownWeights = Dense.scaled(levelWeights, 0);
    }

    /** The clusters that hold any information; none if all their leverages are slight. */
    static List<ClusterLeverage> of(List<WorkingRows> batches, Clusters clusters) {
        HatBlocks blocks = new HatBlocks(batches, clusters);
        int[] codes = IntStream.range(0, blocks.starts.length - 1)
                .filter(code -> blocks.starts[code] < blocks.starts[code + 1])
                .toArray();
        // A few heavy sampling weights can hold most of the variance, and yet little leverage.
        if (!clusters.sampling() && Arrays.stream(codes).allMatch(code -> blocks.new Cluster(code).isSlight())) {
            return List.of();
        }
        return Arrays.stream(codes)
                .mapToObj(code -> blocks.new Cluster(code))
                .filter(cluster -> cluster.trace > 0)
                .map(cluster -> codes.length > MANY && cluster.isSlight() ? cluster.plain() : cluster.rotated())
                .toList();
    }

    private double[] levelWeights(int factor) {
        double[] sums = new double
                [batches.stream()
                                .flatMapToInt(own -> Arrays.stream(own.levels()[factor]))
                                .max()
                                .orElse(0)
                        + 1];
        for (WorkingRows own : batches) {
            for (int i = 0; i < own.rows().length; i++) {
                sums[own.levels()[factor][i]] += own.weights()[i];
            }
        }
        return sums;
    }

    /** The working rows of one copy of a cluster. */
    private final class Cluster {
        private final int code;
        private final double copies;
        /** As {@code [direction][row]}. */
        private final double[][] columns;

        private final double[] residuals;
        private double trace;
        private double weightedTrace;

        Cluster(int code) {
            this.code = code;
            residuals = new double[starts[code + 1] - starts[code]];
            columns = new double[width][residuals.length];
            copies = clusters.copied() ? Math.max(1, source(0).copies()[place[starts[code]]]) : 1;
            double share = 1 / Math.sqrt(copies);
            for (int i = 0; i < residuals.length; i++) {
                WorkingRows source = source(i);
                int at = place[starts[code] + i];
                double leverage = 0;
                for (int j = 0; j < width; j++) {
                    columns[j][i] = share * source.along()[j][at];
                    leverage += columns[j][i] * columns[j][i];
                }
                residuals[i] = share * source.residuals()[at];
                trace += leverage;
                weightedTrace += leverage * source.copies()[at];
            }
        }

        private WorkingRows source(int row) {
            return batches.get(batch[starts[code] + row]);
        }

        boolean isSlight() {
            double sum = trace;
            for (int factor = 0; factor < levelWeights.length && sum < SLIGHT; factor++) {
                double[] own = ownWeights[factor];
                int[] levels = new int[residuals.length];
                for (int i = 0; i < levels.length; i++) {
                    int at = place[starts[code] + i];
                    levels[i] = source(i).levels()[factor][at];
                    own[levels[i]] += source(i).weights()[at];
                }
                double most = 0;
                for (int level : levels) {
                    double share = own[level] / copies / levelWeights[factor][level];
                    most = share > most && share < 1 - ROUNDING ? share : most;
                    own[level] = 0;
                }
                sum += most;
            }
            return sum < SLIGHT;
        }

        /**
         * For each level that the cluster shares with others, its column's products with some combinations of the rows, and
         * then the cluster's share of its weight. The directions are already orthogonal to a level that lies within the cluster.
         */
        private List<double[]> loadings(int factor, double[][] basis) {
            Map<Integer, double[]> levels = new HashMap<>();
            for (int i = 0; i < residuals.length; i++) {
                int at = place[starts[code] + i];
                int level = source(i).levels()[factor][at];
                double weight = source(i).weights()[at];
                double share = weight > 0 ? weight / copies / levelWeights[factor][level] : 0;
                double[] loading = levels.computeIfAbsent(level, key -> new double[basis.length + 1]);
                for (int k = 0; k < basis.length; k++) {
                    loading[k] += basis[k][i] * Math.sqrt(share);
                }
                loading[basis.length] += share;
            }
            return levels.values().stream()
                    .filter(loading -> loading[basis.length] < 1 - ROUNDING)
                    .toList();
        }

        /** Without leverage only the rows' products matter, so the factor of those stands in for many rows. */
        ClusterLeverage plain() {
            if (residuals.length <= width) {
                return made(Dense.transpose(columns), new double[residuals.length], residuals);
            }
            double[][] products = new double[width][width];
            for (int j = 0; j < width; j++) {
                for (int k = 0; k <= j; k++) {
                    products[j][k] = Dense.dot(columns[j], columns[k]);
                }
            }
            Cholesky factor = Cholesky.of(products);
            double[][] rows = Dense.transpose(
                    factor.isRegular()
                            ? Arrays.stream(Dense.identity(width))
                                    .map(factor::stretch)
                                    .toArray(double[][]::new)
                            : columns);
            return made(rows, new double[rows.length], new double[rows.length]);
        }

        /** Only the combinations of rows that the directions reach matter, so the block is no larger than their number. */
        ClusterLeverage rotated() {
            double[][] rows = Dense.transpose(columns);
            double[][] basis = rows.length == 1
                    ? Dense.identity(1)
                    : Span.pivoted(Dense.scaled(columns, 1 / Math.sqrt(trace)), rows.length, ROUNDING, taken -> {})
                            .vectors();
            double[][] combined = Dense.times(basis, rows);
            SymmetricEigen hat =
                    SymmetricEigen.of(Dense.add(Dense.times(combined, Dense.transpose(combined)), ofLevels(basis)));
            return made(
                    Dense.times(hat.vectors(), combined),
                    hat.values(),
                    Dense.times(hat.vectors(), Dense.times(basis, residuals)));
        }

        /** The factors' part of the block. It is exact for one factor; several combine as 1 − Π(1 − H), as if balanced. */
        private double[][] ofLevels(double[][] basis) {
            double[][] all = new double[basis.length][basis.length];
            for (int factor = 0; factor < levelWeights.length; factor++) {
                double[][] own = new double[basis.length][basis.length];
                for (double[] loading : loadings(factor, basis)) {
                    for (int k = 0; k < own.length; k++) {
                        Dense.add(own[k], loading[k], loading, 0, own.length);
                    }
                }
                double[][] overlap = Dense.scaled(Dense.times(all, own), -0.5);
                Dense.add(Dense.add(Dense.add(all, own), overlap), Dense.transpose(overlap));
            }
            return all;
        }

        private ClusterLeverage made(double[][] own, double[] leverages, double[] ownResiduals) {
            return new ClusterLeverage(
                    code, own, leverages, ownResiduals, copies, clusters.sampling() ? weightedTrace / trace : 1);
        }
    }
}
