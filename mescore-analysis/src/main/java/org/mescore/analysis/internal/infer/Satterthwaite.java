package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;

/**
 * How well the clusters determine the variance of some functions, if the working model holds (Pustejovsky and Tipton 2018).
 * With Pᵍʰ the covariance of two clusters' corrected scores, scaled so that the Pᵍᵍ add up to the identity of k rows, the
 * degrees of freedom are k(k + 1) / Σ (tr (Pᵍʰ)² + (tr Pᵍʰ)²).
 *
 * @param retained the share of the rest of the variance that the plain sandwich is expected to find, before G/(G − 1)
 * @param lost the largest share of a function's variance that lies in rows whose residuals are lost in the fit
 * @param lostInOne the same within any one cluster; for several functions, all that is lost
 */
record Satterthwaite(double degrees, double retained, double lost, double lostInOne) {
    /** The sum is exact among so many of the clusters that weigh most. The others' part is bounded, exactly so if they are alike. */
    private static final int EXACT = 64;

    /** From so many degrees of freedom for each function on, the bound is close enough. */
    private static final double AMPLE = 100;

    /** Fewer are taken where that sum would need more operations than this. */
    private static final double BUDGET = 2e8;

    /** {@code functions} are along the directions of the clusters' rows. */
    static Satterthwaite of(List<ClusterLeverage> clusters, double[][] functions) {
        int k = functions.length;
        double[][] found = new double[k][k];
        double[] lost = new double[k];
        double retained = 0;
        double mostLost = 0;
        List<double[][]> shares = new ArrayList<>(clusters.size());
        for (ClusterLeverage cluster : clusters) {
            double weight = cluster.copies() * cluster.scale();
            double before = lost[0];
            double[][] own = new double[cluster.rows().length][];
            for (int i = 0; i < own.length; i++) {
                own[i] = Dense.times(functions, cluster.rows()[i]);
                if (cluster.isFitted(i)) {
                    Dense.add(lost, weight, Dense.elementwise(own[i], own[i]), 0, k);
                    continue;
                }
                for (int j = 0; j < k; j++) {
                    Dense.add(found[j], weight * own[i][j], own[i], 0, j + 1);
                }
                retained += weight * Dense.dot(own[i], own[i]) * (1 - cluster.leverages()[i]);
            }
            mostLost = Math.max(mostLost, (lost[0] - before) / cluster.copies());
            shares.add(own);
        }
        double[][] whitening = Cholesky.of(found).lowerInverse();
        List<Part> parts = IntStream.range(0, clusters.size())
                .mapToObj(g -> Part.of(clusters.get(g), shares.get(g), whitening))
                .filter(part -> part.share > 0)
                .toList();
        double total = IntStream.range(0, k).mapToDouble(j -> found[j][j]).sum();
        double share = IntStream.range(0, k)
                .mapToDouble(j -> lost[j] / (found[j][j] + lost[j]))
                .reduce(0, Math::max);
        // What is lost is taken from the model, and so does not vary.
        return new Satterthwaite(
                Math.max(1, k * (k + 1) / variation(parts, k, functions[0].length))
                        / (k == 1 ? (1 - share) * (1 - share) : 1),
                retained / total,
                share,
                k == 1 ? mostLost / (total + lost[0]) : share);
    }

    /**
     * One cluster's rows times the scaled functions.
     *
     * @param share tr Pᵍᵍ
     * @param own its term with itself
     * @param bound on its terms with all clusters: each row's part counts by 1/(1 − h)
     */
    private record Part(ClusterLeverage cluster, double[][] rows, double share, double own, double bound) {
        static Part of(ClusterLeverage cluster, double[][] rows, double[][] whitening) {
            double share = 0;
            double inflated = 0;

            for (int i = 0; i < rows.length; i++) {
                rows[i] = Dense.scaled(
                        Dense.times(whitening, rows[i]), cluster.isFitted(i) ? 0 : Math.sqrt(cluster.scale()));
                double length = Dense.dot(rows[i], rows[i]);
                share += length;
                inflated += length * cluster.inflation(i);
            }
            // R'R and RR' have the same sum of squares, so the smaller one is formed.
            double[][] fewer = rows.length <= whitening.length ? rows : Dense.transpose(rows);
            double squares = 0;
            for (int i = 0; i < fewer.length; i++) {
                for (int m = 0; m <= i; m++) {
                    double product = Dense.dot(fewer[i], fewer[m]);
                    squares += (m == i ? 1 : 2) * product * product;
                }
            }
            double own = squares + share * share;
            return new Part(cluster, rows, share, own, own * inflated / share);
        }

        /** M, such that Pᵍʰ = −MᵍMʰ' for two different clusters. */
        double[][] pull() {
            double[][] scaled = new double[rows.length][];
            Arrays.setAll(scaled, i -> Dense.scaled(rows[i], Math.sqrt(cluster.inflation(i))));
            return Dense.times(Dense.transpose(scaled), cluster.rows());
        }
    }

    private static double variation(List<Part> parts, int k, int width) {
        double sum = 0;
        int most = (int) Math.min(EXACT, Math.sqrt(BUDGET / width) / k);
        PriorityQueue<Part> largest = new PriorityQueue<>(Comparator.comparingDouble(Part::bound));
        for (Part part : parts) {
            sum += part.cluster.copies() * part.bound;
            if (largest.size() < most || (most > 0 && part.bound > largest.element().bound)) {
                largest.add(part);
            }
            if (largest.size() > most) {
                largest.remove();
            }
        }
        if (parts.size() > EXACT && k * (k + 1) / sum > AMPLE * k) {
            return sum;
        }
        List<Part> exact = List.copyOf(largest);
        List<double[][]> pulls = exact.stream().map(Part::pull).toList();
        for (int g = 0; g < exact.size(); g++) {
            Part part = exact.get(g);
            double copies = part.cluster.copies();
            // What is left of the bound is due to absorbed levels.
            double pulled = Arrays.stream(pulls.get(g))
                    .mapToDouble(row -> Dense.dot(row, row))
                    .sum();
            sum -= copies * part.own * pulled / part.share;
            for (int h = 0; h <= g; h++) {
                sum += copies
                        * (h == g ? copies - 1 : 2 * exact.get(h).cluster.copies())
                        * term(pulls.get(g), pulls.get(h));
            }
        }
        return sum;
    }

    private static double term(double[][] one, double[][] other) {
        double trace = 0;
        double squares = 0;
        for (int j = 0; j < one.length; j++) {
            double diagonal = Dense.dot(one[j], other[j]);
            trace += diagonal;
            squares += diagonal * diagonal;
            for (int m = 0; m < j; m++) {
                squares += 2 * Dense.dot(one[j], other[m]) * Dense.dot(one[m], other[j]);
            }
        }
        return squares + trace * trace;
    }
}
