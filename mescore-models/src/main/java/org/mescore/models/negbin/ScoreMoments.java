package org.mescore.models.negbin;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.mescore.core.kit.Dense;

/** The second and third moments of a row's score in κ, which median bias reduction needs. They depend on its mean alone. */
final class ScoreMoments {
    /** Many rows share moments that are interpolated by cubics over this step in log μ, to about seven digits. */
    private static final double STEP = 0.05;

    /** The sum ends where a count's probability, past the mean, has fallen below this share of the largest. */
    private static final double NEGLIGIBLE = 1e-18;

    /** Gauss–Legendre nodes and weights on [−1, 1]. */
    private static final double[] NODES = {
        -0.8611363115940526, -0.3399810435848563, 0.3399810435848563, 0.8611363115940526
    };

    private static final double[] WEIGHTS = {
        0.3478548451374538, 0.6521451548625461, 0.6521451548625461, 0.3478548451374538
    };

    private final Counts counts;
    private final boolean interpolates;
    private final Map<Integer, double[]> grid = new ConcurrentHashMap<>();

    ScoreMoments(Counts counts, boolean interpolates) {
        this.counts = counts;
        this.interpolates = interpolates;
    }

    /** Returns E[u²] and E[u³] at a linear predictor. */
    double[] at(double eta) {
        if (!interpolates) {
            return exact(eta);
        }
        int cell = (int) Math.floor(eta / STEP);
        double t = eta / STEP - cell;
        double[] shares = {
            -t * (t - 1) * (t - 2) / 6,
            (t + 1) * (t - 1) * (t - 2) / 2,
            -(t + 1) * t * (t - 2) / 2,
            (t + 1) * t * (t - 1) / 6
        };
        double[] moments = new double[2];
        for (int k = 0; k < shares.length; k++) {
            Dense.add(moments, shares[k], grid.computeIfAbsent(cell + k - 1, node -> exact(node * STEP)), 0, 2);
        }
        return moments;
    }

    /** Small counts are summed. Larger ones are integrated over panels as wide as the distribution is smooth there. */
    private double[] exact(double eta) {
        double mean = Math.exp(eta);
        double[] moments = new double[2];
        double largest = 0;
        int summed = 2 * Counts.TABLE;
        double next = 0;
        double u = 0;
        for (int y = 0; y <= summed; y++) {
            // Each count's probability and score follow from the last, once that has not underflowed.
            boolean follows = next > Double.MIN_NORMAL;
            double probability = follows ? next : Math.exp(counts.logProbability(y, eta, mean));
            u = follows ? u + counts.nextScore(y - 1, mean) : counts.score(y, mean);
            next = probability * counts.nextRatio(y, mean);
            moments[0] += probability * u * u;
            moments[1] += probability * u * u * u;
            largest = Math.max(largest, probability);
            if (y > mean + 2 && probability <= NEGLIGIBLE * largest) {
                return moments;
            }
        }
        // The midpoint rule's correction at the seam.
        add(moments, summed + 1, eta, mean, 1.0 / 24);
        add(moments, summed, eta, mean, -1.0 / 24);
        double spread = Math.sqrt(mean * (1 + counts.kappa() * mean));
        double from = Math.max(summed + 0.5, mean - 12 * spread);
        for (int panel = 0; panel < 2000; panel++) {
            double half = Math.min(from / 8, Math.max(spread, counts.kappa() * mean) / 4);
            double last = 0;
            for (int k = 0; k < NODES.length; k++) {
                last = add(moments, from + half * (1 + NODES[k]), eta, mean, half * WEIGHTS[k]);
            }
            largest = Math.max(largest, last * half);
            from += 2 * half;
            if (from > mean && !(last * half > NEGLIGIBLE * largest)) {
                break;
            }
        }
        return moments;
    }

    private double add(double[] moments, double y, double eta, double mean, double width) {
        double probability = Math.exp(counts.logProbability(y, eta, mean));
        double u = counts.score(y, mean);
        moments[0] += width * probability * u * u;
        moments[1] += width * probability * u * u * u;
        return probability;
    }
}
