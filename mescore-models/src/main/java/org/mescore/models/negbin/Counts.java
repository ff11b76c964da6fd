package org.mescore.models.negbin;

import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Scratch;

/** Negative binomial rows at one κ = 1/θ. Everything is written so that it keeps its digits as κ goes to 0. */
final class Counts implements RowModel {
    private static final long serialVersionUID = 1L;

    /** Sums over j below a count are tabulated this far, and go on by the Euler–Maclaurin formula. */
    static final int TABLE = 64;

    private final double kappa;
    private final double logGammaTheta;

    /** Σ log((1 + jκ)/(1 + j)), and Σ j/(1 + jκ), over j below the index. */
    private final double[] logs = new double[TABLE + 1];

    private final double[] sums = new double[TABLE + 1];

    Counts(double kappa) {
        this.kappa = kappa;
        logGammaTheta = LogGamma.value(1 / kappa);
        for (int j = 0; j < TABLE; j++) {
            logs[j + 1] = logs[j] + Math.log((1 + j * kappa) / (1 + j));
            sums[j + 1] = sums[j] + j / (1 + j * kappa);
        }
    }

    double kappa() {
        return kappa;
    }

    /** Returns (x − log(1 + x))/x². */
    private static double excess(double x) {
        if (x > 0.02) {
            return (x - Math.log1p(x)) / x / x;
        }
        double sum = 0;
        for (int k = 10; k >= 2; k--) {
            sum = 1.0 / k - x * sum;
        }
        return sum;
    }

    /** The log probability of a count; past the table, of any number. */
    double logProbability(double y, double eta, double mean) {
        if (y > TABLE && kappa > 0) {
            double x = kappa * mean;
            return logChoices(y) - y * Math.log1p(1 / x) - Math.log1p(x) / kappa;
        }
        double lead = y > TABLE ? -LogGamma.value(y + 1) : logs[(int) y];
        return lead + (y > 0 ? y * eta : 0) - (kappa == 0 ? mean : (y + 1 / kappa) * Math.log1p(kappa * mean));
    }

    /** Returns log Γ(y + θ) − log Γ(θ) − log y!, for a count past the table. Stirling's series is quicker, but cancels where θ is large. */
    private double logChoices(double y) {
        double theta = 1 / kappa;
        if (theta > TABLE) {
            return -Math.log(y) - LogBeta.value(y, theta);
        }
        return (y + 0.5) * Math.log1p((theta - 1) / (y + 1))
                + (theta - 1) * (Math.log(y + theta) - 1)
                + stirling(y + theta)
                - stirling(y + 1)
                - logGammaTheta;
    }

    /** What log Γ exceeds Stirling's formula by, to 1e-16 past the table. */
    private static double stirling(double x) {
        double square = 1 / (x * x);
        return (1.0 / 12 - square * (1.0 / 360 - square / 1260)) / x;
    }

    /** The derivative of the log probability in κ. */
    double score(double y, double mean) {
        double sum = y > TABLE ? sums[TABLE] + integral(y) - integral(TABLE) : sums[(int) y];
        return sum - mean * mean * excess(kappa * mean) + mean * (mean - y) / (1 + kappa * mean);
    }

    /** The probability of one count more, over that of this one. */
    double nextRatio(double y, double mean) {
        return mean * (1 + y * kappa) / ((1 + y) * (1 + kappa * mean));
    }

    /** How much the score of one count more exceeds that of this one. */
    double nextScore(double y, double mean) {
        return y / (1 + y * kappa) - mean / (1 + kappa * mean);
    }

    /** A function whose differences are sums of j/(1 + jκ). */
    private double integral(double j) {
        double r = 1 / (1 + j * kappa);
        return j * j * excess(j * kappa) - j * r / 2 + r * r / 12 - kappa * kappa * r * r * r * r / 120;
    }

    @Override
    public double evaluate(Block block, Scratch s) {
        double sum = 0;
        for (int i = 0; i < block.rows(); i++) {
            double mean = Math.exp(s.eta[i]);
            double share = 1 / (1 + kappa * mean);
            double w = block.weight()[i];
            s.score[i] = w * (block.y()[i] - mean) * share;
            s.weight[i] = w * mean * share;
            s.bend[i] = 1;
            s.weightSlope[i] = share;
            sum += w * logProbability(block.y()[i], s.eta[i], mean);
        }
        return sum;
    }

    @Override
    public double shape(Block block, Scratch scratch) {
        return evaluate(block, scratch);
    }

    @Override
    public boolean hasBend() {
        return true;
    }

    @Override
    public int recession(double y) {
        return y == 0 ? -1 : 0;
    }

    @Override
    public double centre(Block block, int row) {
        return Math.log(block.y()[row] + 0.5);
    }
}
