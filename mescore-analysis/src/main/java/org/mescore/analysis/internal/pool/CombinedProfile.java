package org.mescore.analysis.internal.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.mescore.api.Coefficient;
import org.mescore.core.Link;
import org.mescore.core.Wald;

/**
 * One coefficient's distribution F(b) = mean of Φ(rₖ(b)), where rₖ is the signed root of set k's likelihood ratio (Heinze, Ploner and
 * Beyea 2013). Each rₖ is interpolated between the points at which it is known, and the limits that this gives are evaluated in turn.
 */
final class CombinedProfile {
    /** A limit is found when a round moves it by less than this many standard errors; interpolation then leaves far less. */
    private static final double TOLERANCE = 1e-4;

    /** The share of a variance that may be left out without a warning. */
    private static final double MOST_OMITTED = 0.05;

    private final List<Coefficient> sets;
    private final double level;
    private final List<NavigableMap<Double, Double>> roots = new ArrayList<>();

    CombinedProfile(List<Coefficient> sets, double level) {
        this.sets = sets;
        this.level = level;
        double critical = Wald.critical(level, Double.POSITIVE_INFINITY);
        for (Coefficient own : sets) {
            NavigableMap<Double, Double> known = new TreeMap<>();
            known.put(own.lower(), -critical);
            known.put(own.upper(), critical);
            known.put(own.estimate(), 0.0);
            roots.add(known);
        }
    }

    /** F spreads as the m estimates do about their own mean, so it lacks 2/(m + 1) of the variance that Rubin's rules add for them. */
    static boolean needsMoreSets(List<Coefficient> sets) {
        double added = Rubin.added(sets, Coefficient::estimate, Coefficient::estimate);
        double total = added + Rubin.mean(sets, own -> own.stdError() * own.stdError());
        return 2 * added / (sets.size() + 1) > MOST_OMITTED * total;
    }

    /** Whether every set has finite limits, without which there are no pooled ones. */
    boolean isBounded() {
        return sets.stream().allMatch(own -> own.lower() < own.upper() && Double.isFinite(own.upper() - own.lower()));
    }

    /** Notes each set's test of one value. */
    void add(double value, List<Coefficient> tests) {
        for (int k = 0; k < sets.size(); k++) {
            double root = Math.copySign(
                    Wald.deviate(tests.get(k).log10P()), value - sets.get(k).estimate());
            if (Double.isFinite(root)) {
                roots.get(k).put(value, root);
            }
        }
    }

    private static double interpolated(NavigableMap<Double, Double> known, double value) {
        Map.Entry<Double, Double> above =
                Objects.requireNonNullElse(known.higherEntry(Math.max(value, known.firstKey())), known.lastEntry());
        Map.Entry<Double, Double> below = known.lowerEntry(above.getKey());
        return below.getValue()
                + (above.getValue() - below.getValue()) * (value - below.getKey()) / (above.getKey() - below.getKey());
    }

    /** The limit on one side, −1 or +1, as far as the roots are known. It lies among the sets' own limits. */
    double limit(int side) {
        DoubleSummaryStatistics range = sets.stream()
                .mapToDouble(own -> side < 0 ? own.lower() : own.upper())
                .summaryStatistics();
        double low = range.getMin();
        double high = range.getMax();
        for (int halving = 0; halving < Double.SIZE; halving++) {
            double middle = (low + high) / 2;
            if (Rubin.mean(roots, known -> Link.PROBIT.mean(interpolated(known, middle))) < (1 + side * level) / 2) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return (low + high) / 2;
    }

    boolean isSettled(double evaluated, int side) {
        return Math.abs(limit(side) - evaluated) <= TOLERANCE * Rubin.mean(sets, Coefficient::stdError);
    }

    /** Twice the smaller tail of F at the value that each set has tested. Logarithms keep its digits far out. */
    double log10P(double tested) {
        double smaller = 0;
        for (int side = -1; side <= 1; side += 2) {
            int sign = side;
            double[] logs = sets.stream()
                    .mapToDouble(
                            own -> sign * (own.estimate() - tested) > 0 ? own.log10P() : Math.log10(2 - own.pValue()))
                    .toArray();
            double largest = Arrays.stream(logs).max().orElseThrow();
            smaller = Math.min(
                    smaller,
                    largest
                            + Math.log10(Arrays.stream(logs)
                                            .map(log -> Math.pow(10, log - largest))
                                            .sum()
                                    / logs.length));
        }
        return smaller;
    }
}
