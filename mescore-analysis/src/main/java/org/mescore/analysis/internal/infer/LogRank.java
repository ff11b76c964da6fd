package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.Optional;
import org.mescore.api.TermTest;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;

/** The log-rank test (Mantel 1966): each level's events less those expected of it, with their hypergeometric covariance. */
final class LogRank {
    /** A level with less than this share of its variance left, given the earlier levels, adds nothing to the test. */
    private static final double REDUNDANT = 1e-9;

    private final String term;
    private final double[] excess;
    private final double[] expected;
    private final double[][] covariance;

    LogRank(RiskTable table, ModelData.Factor factor) {
        int levels = factor.labels().size();
        term = factor.name();
        excess = new double[levels];
        expected = new double[levels];
        covariance = new double[levels][levels];
        table.walk(i -> factor.codes()[i], levels, true, this::add);
    }

    private void add(RiskTable.Moment moment) {
        double events = Dense.sum(moment.events(), excess.length);
        if (events == 0) {
            return;
        }
        double all = Dense.sum(moment.weights(), excess.length);
        double[] shares =
                Arrays.stream(moment.weights()).map(weight -> weight / all).toArray();
        double spread = all > 1 ? events * (all - events) / (all - 1) : 0;
        for (int j = 0; j < shares.length; j++) {
            excess[j] += moment.events()[j] - events * shares[j];
            expected[j] += events * shares[j];
            for (int k = 0; k < shares.length; k++) {
                covariance[j][k] += spread * shares[j] * ((j == k ? 1 : 0) - shares[k]);
            }
        }
    }

    double leastExpected() {
        return Arrays.stream(expected).filter(count -> count > 0).min().orElse(0);
    }

    /** Empty if no two levels are ever at risk together at an event. */
    Optional<TermTest> test() {
        double[] score = excess.clone();
        double[][] left = Dense.scaled(covariance, 1);
        double statistic = 0;
        int rank = 0;
        for (int j = 0; j < score.length; j++) {
            if (left[j][j] > REDUNDANT * covariance[j][j]) {
                statistic += score[j] * score[j] / left[j][j];
                rank++;
                for (int k = j + 1; k < score.length; k++) {
                    score[k] -= left[k][j] / left[j][j] * score[j];
                    Dense.add(left[k], -left[k][j] / left[j][j], left[j], j + 1, score.length);
                }
            }
        }
        return rank == 0 ? Optional.empty() : Optional.of(Wald.chiSquared(term, statistic, rank));
    }
}
