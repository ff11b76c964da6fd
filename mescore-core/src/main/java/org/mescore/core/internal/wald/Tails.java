package org.mescore.core.internal.wald;

import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.statistics.distribution.TDistribution;

/** Tail probabilities as base-10 logarithms, accurate also where the probability underflows. */
public final class Tails {
    /** Below this a probability is taken from a series for its logarithm. */
    private static final double UNDERFLOW = 1e-290;

    private static final double LN10 = Math.log(10);

    private Tails() {}

    /** The two-sided critical value of the normal distribution, or of t with finite degrees of freedom. */
    public static double critical(double level, double degrees) {
        if (Double.isInfinite(degrees)) {
            return Math.sqrt(2) * InverseErfc.value(1 - level);
        }
        return degrees > 0 ? TDistribution.of(degrees).inverseSurvivalProbability((1 - level) / 2) : Double.NaN;
    }

    /** The z whose two-sided normal tail has this logarithm. */
    public static double normalDeviate(double log10P) {
        if (log10P > Math.log10(UNDERFLOW)) {
            return Math.sqrt(2) * InverseErfc.value(Math.pow(10, log10P));
        }
        double z = Math.sqrt(-2 * LN10 * log10P);
        for (int k = 0; k < 4; k++) {
            z += LN10 * (log10P(z * z, 1, Double.POSITIVE_INFINITY) - log10P) / z;
        }
        return z;
    }

    /** The upper tail of chi-squared on k degrees of freedom, or of k times F if {@code degrees} is finite. */
    public static double log10P(double statistic, int k, double degrees) {
        if (!(statistic >= 0 && degrees > 0)) {
            return Double.NaN;
        }
        if (Double.isInfinite(statistic)) {
            return Double.NEGATIVE_INFINITY;
        }
        return Math.min(
                0,
                (Double.isInfinite(degrees)
                                ? logGammaTail(k / 2.0, statistic / 2)
                                : logBetaTail(degrees / 2, k / 2.0, statistic / degrees))
                        / LN10);
    }

    private static double logGammaTail(double a, double x) {
        if (a == 0.5) {
            return Math.log(Erfcx.value(Math.sqrt(x))) - x;
        }
        double p = RegularizedGamma.Q.value(a, x);
        if (p > UNDERFLOW) {
            return Math.log(p);
        }
        // Q(a, x) = x^(a−1) e^−x / Γ(a) × (1 + (a−1)/x + (a−1)(a−2)/x² + ...), and here x is far above a.
        double sum = 1;
        double term = 1;
        for (int n = 1; Math.abs(term) > Math.ulp(sum); n++) {
            term *= (a - n) / x;
            sum += term;
        }
        return (a - 1) * Math.log(x) - x - LogGamma.value(a) + Math.log(sum);
    }

    /** The logarithm of Iₓ(a, b) at x = 1/(1 + ratio). */
    private static double logBetaTail(double a, double b, double ratio) {
        double x = 1 / (1 + ratio);
        double p = ratio < 1 ? RegularizedBeta.complement(ratio * x, b, a) : RegularizedBeta.value(x, a, b);
        if (p > UNDERFLOW) {
            return Math.log(p);
        }
        // The hypergeometric series of DLMF 8.17.8.
        double sum = 1;
        double term = 1;
        for (long n = 0; term > Math.ulp(sum); n++) {
            term *= (a + b + n) / (a + 1 + n) * x;
            sum += term;
        }
        return -a * Math.log1p(ratio) + b * Math.log(ratio * x) - Math.log(a) - LogBeta.value(a, b) + Math.log(sum);
    }
}
