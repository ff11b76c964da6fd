package org.mescore.firth;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Metric;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.Workload;

/**
 * The rows on which the choice among maxima turns, at one point. The determinant is a sum over sets of p rows, each
 * term of which gives a concave objective, and a row's leverage is the share of the terms that hold it. So another
 * maximum either gives up a row of high leverage, or takes in a row whose weight has vanished.
 *
 *  @param lost rows without leverage that could gain it, the most promising first
 * @param candidates rows of some leverage, and far rows of any, the largest first
 */
record InfluentialRows(List<Row> lost, List<Row> candidates, Information information) {
    /** A row or a group with more leverage than this is worth an exchange. */
    static final double HIGH = Expansion.Units.HIGH_LEVERAGE;

    /** A row with less than this has not taken over another's leverage. */
    static final double SOME = 0.1;

    /** Far rows act as one if their linear predictors are correlated so highly. */
    private static final double ALIKE = 0.9;

    /** Rows whose leverages cannot add up to this much are not listed. */
    private static final double NEGLIGIBLE = 0.01;

    /** The penalty's curvature along a row is at most half its predictor's variance times the information, so below this variance the row's part is concave. */
    static final double DETERMINED = 0.7;

    /** A row whose leverage grows by less than this share has taken over nothing. */
    private static final double GROWTH = 0.05;

    /** A row this far from its full weight is lost, even if it has leverage from competing with other such rows, as in a risk set. */
    private static final double GONE = 15;

    /** A set of far rows that has taken over leverage is looked for behind so many of the rows that gained most. */
    private static final int HEIRS = 3;

    /** So many lost rows are listed. */
    private static final int RECALLS = 8;

    /** A thorough list has two more for each coordinate, up to so many coordinates. */
    private static final int MAX_THOROUGH = 400;

    /** One row at the point.
     *
     * @param held whether it lies so far out that the penalty, not the likelihood, can decide its fit
     * @param shift the change of its linear predictor that would give it weight
     */
    record Row(long number, double[] x, double leverage, double variance, boolean held, double shift)
            implements Serializable {
        /** The variance of its predictor under a metric that may hold some functions fixed, with what rounding may hide of it. */
        double variance(Metric metric) {
            double left = Math.abs(Dense.dot(x, metric.solve(x))) + Math.ulp(1e4 * variance);
            return Double.isNaN(left) ? Double.POSITIVE_INFINITY : left;
        }

        /** What taking the row back in would gain, if the other rows' objective were quadratic. */
        double expectedGain() {
            return InfluentialRows.expectedGain(variance, shift);
        }
    }

    /** Rows that are left out together. They are loose unless their predictors are too well determined to hold a maximum. */
    record Group(Set<Long> numbers, double leverage, boolean isLoose) {}

    private record Listed(List<Row> candidates, List<Row> lost) implements Serializable {}

    /** Those of an expansion of all or some of a model's rows; {@code thorough} lists unlikely ones too. */
    static InfluentialRows of(Likelihood likelihood, Expansion at, boolean thorough) {
        return of(likelihood, at, RECALLS + (thorough ? 2 * Math.min(likelihood.size(), MAX_THOROUGH) : 0), Map.of());
    }

    /** Only the rows that have more leverage than they had. */
    static InfluentialRows gainers(Likelihood likelihood, Expansion at, Map<Long, Double> before) {
        return of(likelihood, at, 0, before);
    }

    private static InfluentialRows of(Likelihood likelihood, Expansion at, int tries, Map<Long, Double> before) {
        double least = NEGLIGIBLE / likelihood.units();
        long most = Workload.of(likelihood).mostListed();
        boolean thorough = tries > RECALLS;
        Listed listed = at.fold(
                () -> new Listed(new ArrayList<>(), new ArrayList<>()),
                (units, out) -> {
                    List<Integer> lost = new ArrayList<>();
                    for (int i = 0; i < units.size(); i++) {
                        double h = units.leverage(i);
                        if ((h > SOME || (units.isHeld(i) && h > least))
                                && h > (1 + GROWTH) * before.getOrDefault(units.number(i), 0.0)) {
                            out.candidates.add(row(units, i));
                        }
                        if (tries > 0
                                && (thorough || (units.isHeld(i) && units.mayReturn(i)))
                                && (h <= HIGH || Math.abs(units.shift(i)) > GONE)) {
                            lost.add(i);
                        }
                    }
                    // A row's direction may be long, so only the most promising get theirs.
                    lost.stream()
                            .sorted(Comparator.<Integer>comparingDouble(
                                            i -> -expectedGain(units.variance(i), units.shift(i)))
                                    .thenComparingLong(units::number))
                            .limit(tries)
                            .forEach(i -> out.lost.add(row(units, i)));
                    keepLargest(out.lost, Row::expectedGain, tries);
                },
                (earlier, later) -> {
                    earlier.candidates.addAll(later.candidates);
                    earlier.lost.addAll(later.lost);
                    keepLargest(earlier.lost, Row::expectedGain, tries);
                    if (earlier.candidates.size() > most) {
                        keepLargest(earlier.candidates, Row::leverage, most);
                    }
                    return earlier;
                });
        keepLargest(listed.candidates, Row::leverage, most);
        return new InfluentialRows(listed.lost, listed.candidates, at.metric());
    }

    /** Rows of some leverage, singly, and sets of far rows that share one leverage; the largest first. */
    List<Group> kept() {
        return kept(candidates, 2 * information.size() + RECALLS);
    }

    /** Each set is led by the earliest of these rows that is in none yet. */
    private List<Group> kept(List<Row> rows, int sets) {
        List<Group> kept = new ArrayList<>();
        for (Row row : rows) {
            if (row.leverage > SOME) {
                kept.add(new Group(Set.of(row.number), row.leverage, row.held || row.variance > DETERMINED));
            }
        }
        kept.addAll(groups(rows, sets));
        kept.sort(Comparator.comparingDouble(group -> -group.leverage));
        return kept;
    }

    /** The largest variance of these rows' predictors, under a metric that may hold some functions fixed. */
    double largestVariance(Metric metric) {
        double largest = 0;
        for (List<Row> rows : List.of(candidates, lost)) {
            for (Row row : rows) {

                largest = Math.max(largest, row.variance(metric));
            }
        }
        return largest;
    }

    Map<Long, Double> leverages() {
        Map<Long, Double> leverages = new HashMap<>();
        candidates.forEach(row -> leverages.put(row.number, row.leverage));
        return leverages;
    }

    private static void keepLargest(List<Row> rows, ToDoubleFunction<Row> size, long most) {
        rows.sort((a, b) -> {
            int order = Double.compare(size.applyAsDouble(b), size.applyAsDouble(a));
            return order != 0 ? order : Long.compare(a.number, b.number);
        });
        rows.subList((int) Math.min(most, rows.size()), rows.size()).clear();
    }

    /** A code such as 999 in k rows holds a maximum as one row would, though each has a leverage of only 1/k. */
    private List<Group> groups(List<Row> rows, int most) {
        List<Row> left = rows.stream().filter(Row::held).toList();
        List<Group> groups = new ArrayList<>();
        for (int k = 0; leverage(left) > HIGH && k < most; k++) {
            Row leader = left.get(0);
            double[] towards = information.solve(leader.x);
            List<Row> alike = new ArrayList<>(List.of(leader));
            List<Row> others = new ArrayList<>();
            for (Row row : left.subList(1, left.size())) {
                double correlation = Dense.dot(towards, row.x) / Math.sqrt(leader.variance * row.variance);
                (Math.abs(correlation) > ALIKE ? alike : others).add(row);
            }
            if (alike.size() > 1 && leverage(alike) > HIGH) {
                groups.add(new Group(
                        alike.stream().map(Row::number).collect(Collectors.toUnmodifiableSet()),
                        leverage(alike),
                        true));
            }
            left = others;
        }
        return groups;
    }

    private static double leverage(List<Row> rows) {
        double sum = 0;
        for (Row row : rows) {
            sum += row.leverage;
        }
        return sum;
    }

    /** The rows that have gained most leverage since an earlier point, if any have gained some. */
    Optional<Group> successor(Map<Long, Double> before) {
        ToDoubleFunction<Group> gain = group -> {
            double left = group.leverage;
            for (Long number : group.numbers) {
                left -= before.getOrDefault(number, 0.0);
            }
            return left;
        };
        List<Row> byGain = new ArrayList<>(candidates);
        keepLargest(byGain, row -> row.leverage - before.getOrDefault(row.number, 0.0), byGain.size());
        return kept(byGain, HEIRS).stream()
                .filter(group -> gain.applyAsDouble(group) > SOME / 2)
                .max(Comparator.comparingDouble(gain));
    }

    private static double expectedGain(double variance, double shift) {
        return (Math.log(variance) - shift * shift / variance) / 2;
    }

    private static Row row(Expansion.Units units, int i) {
        return new Row(
                units.number(i),
                units.direction(i),
                units.leverage(i),
                units.variance(i),
                units.isHeld(i),
                units.shift(i));
    }
}
