package org.mescore.models.ordinal;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.Erfcx;
import org.mescore.core.Link;

/**
 * One row's levels under a cumulative link. Level c lies between the cuts z = θ − η numbered c − 1 and c, and its
 * probability is taken from the nearer tail. One thread reuses this from row to row.
 */
final class LevelProbabilities {
    /** Below this, a probability and its ratios come from logarithms. */
    private static final double TINY = 1e-200;

    /** Within this size, exp(η) and exp(−θ) can be multiplied. */
    private static final double SAFE = 300;

    final double[] probability;

    /** The derivatives of a level's log probability in its upper cut, and minus that in its lower cut. */
    final double[] up;

    final double[] down;

    /** f′/f at each cut. */
    final double[] bend;

    final double[] z;

    private final Link link;
    private final double[] thresholds;
    private final double[] factors;
    private final double[] below;
    private final double[] above;
    private final double[] density;
    private final double[] logs;

    LevelProbabilities(Link link, double[] thresholds) {
        this.link = link;
        this.thresholds = thresholds;
        int cuts = thresholds.length;
        factors = Arrays.stream(thresholds)
                .map(theta -> Math.abs(theta) < SAFE ? Math.exp(-theta) : Double.NaN)
                .toArray();
        z = new double[cuts];
        bend = new double[cuts];
        below = new double[cuts];
        above = new double[cuts];
        density = new double[cuts];
        probability = new double[cuts + 1];
        up = new double[cuts + 1];
        down = new double[cuts + 1];
        logs = new double[cuts + 1];
    }

    /** Moves to a row that can have the levels from {@code low} to {@code high}. Thresholds out of order give NaN. */
    void at(double eta, double expEta, int low, int high) {
        for (int k = low; k < high; k++) {
            z[k] = thresholds[k] - eta;
            if (link == Link.LOGIT) {
                double odds =
                        Math.abs(eta) < SAFE && factors[k] > 0 ? expEta * factors[k] : Math.exp(Math.min(700, -z[k]));
                below[k] = 1 / (1 + odds);
                above[k] = odds * below[k];
                density[k] = below[k] * above[k];
                bend[k] = above[k] - below[k];
            } else {
                other(k);
            }
        }
        for (int c = low; c <= high; c++) {
            boolean upperTail = c > low && z[c - 1] > 0;
            double p = upperTail
                    ? above[c - 1] - (c < high ? above[c] : 0)
                    : (c < high ? below[c] : 1) - (c > low ? below[c - 1] : 0);
            probability[c] = p;
            if (p > TINY) {
                double inverse = 1 / p;
                up[c] = c < high ? density[c] * inverse : 0;
                down[c] = c > low ? density[c - 1] * inverse : 0;
            } else {
                farOut(c, upperTail, c > low && c < high);
            }
        }
    }

    private void other(int k) {
        if (link == Link.PROBIT) {
            double tail = Link.PROBIT.mean(-Math.abs(z[k]));
            below[k] = z[k] < 0 ? tail : 1 - tail;
            above[k] = z[k] < 0 ? 1 - tail : tail;
            density[k] = Link.PROBIT.slope(z[k]);
            bend[k] = -z[k];
        } else {
            double e = Math.exp(Math.min(SAFE, z[k]));
            below[k] = -Math.expm1(-e);
            above[k] = Math.exp(-e);
            density[k] = e * above[k];
            bend[k] = 1 - e;
        }
    }

    /** A level far in one tail is the tail beyond its inner cut, less the share of it that lies beyond its outer one. */
    private void farOut(int c, boolean upperTail, boolean bounded) {
        int inner = upperTail ? c - 1 : c;
        int outer = upperTail ? c : c - 1;
        double gap = bounded ? logTail(outer, upperTail) - logTail(inner, upperTail) : Double.NEGATIVE_INFINITY;
        // Past the cap on the cloglog link both tails are the same number, and the outer one is as good as none.
        gap = gap == 0 && z[c] > z[c - 1] ? Double.NEGATIVE_INFINITY : gap;
        double left = gap < 0 && (!bounded || z[c] > z[c - 1]) ? -Math.expm1(gap) : Double.NaN;
        double atInner = hazard(inner, upperTail) / left;
        double atOuter = bounded ? hazard(outer, upperTail) * Math.exp(gap) / left : 0;
        up[c] = upperTail ? atOuter : atInner;
        down[c] = upperTail ? atInner : atOuter;
        logs[c] = logTail(inner, upperTail) + Math.log(left);
        probability[c] = Math.exp(logs[c]);
    }

    private double logTail(int k, boolean upperTail) {
        double distance = Math.abs(z[k]);
        if (link == Link.PROBIT) {
            return Math.log(Erfcx.value(distance / Math.sqrt(2)) / 2) - distance * distance / 2;
        }
        return link == Link.CLOGLOG && upperTail
                ? -Math.exp(Math.min(SAFE, z[k]))
                : distance > SAFE ? -distance : Math.log(upperTail ? above[k] : below[k]);
    }

    private double hazard(int k, boolean upperTail) {
        if (link == Link.PROBIT) {
            return Math.sqrt(2 / Math.PI) / Erfcx.value(Math.abs(z[k]) / Math.sqrt(2));
        }
        return link == Link.CLOGLOG && upperTail ? Math.exp(Math.min(SAFE, z[k])) : 1;
    }

    double logProbability(int level) {
        return probability[level] > TINY ? Math.log(probability[level]) : logs[level];
    }
}
