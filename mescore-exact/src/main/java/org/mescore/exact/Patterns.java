package org.mescore.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * The rows that are alike in every column, in the order in which the recursion takes them, for one coefficient.
 *
 * @param observed the value of each statistic that is given
 * @param total of the counts, if that is given too; else −1
 * @param step of the coefficient's own column
 */
record Patterns(
        List<Pattern> list,
        long[] observed,
        long total,
        long observedTarget,
        double step,
        boolean poisson,
        boolean hasContinuousTarget) {
    private static final long UNBOUNDED = Long.MAX_VALUE;

    /** Rows that are alike. */
    static final class Pattern {
        /** The given statistics in which they have a value, ascending, and those values. */
        final int[] statistics;

        final long[] values;

        /** Their value in the coefficient's own column. */
        final long target;

        long trials;

        /** The offset; of Poisson rows, the logarithm of their summed exposure. */
        double offset = Double.NEGATIVE_INFINITY;

        /** The largest count that they can have. */
        long most;

        Pattern(List<Long> entries, long target) {
            statistics = IntStream.range(0, entries.size() / 2)
                    .map(k -> entries.get(2 * k).intValue())
                    .toArray();
            values = IntStream.range(0, statistics.length)
                    .mapToLong(k -> entries.get(2 * k + 1))
                    .toArray();
            this.target = target;
        }
    }

    /** @param entries pairs of a statistic and its value */
    private record Key(List<Long> entries, long target, double offset) {}

    static Patterns of(CountTable table, String term) {
        List<CountTable.Statistic> all = table.statistics(term);
        int n = table.counts.length;
        List<List<Long>> entries =
                Stream.<List<Long>>generate(ArrayList::new).limit(n).toList();
        long[] target = new long[n];
        long[] sums = new long[all.size()];
        for (int j = 0; j < all.size(); j++) {
            CountTable.Statistic own = all.get(j);
            for (int k = 0; k < own.rows().length; k++) {
                int row = own.rows()[k];
                sums[j] += own.values()[k] * table.counts[row];
                if (j == 0) {
                    target[row] = own.values()[k];
                } else {
                    entries.get(row).addAll(List.of(j - 1L, own.values()[k]));
                }
            }
        }
        Map<Key, Pattern> found = new LinkedHashMap<>();
        for (int i = 0; i < n; i++) {
            double offset = table.offsets[i];
            Pattern own = found.computeIfAbsent(
                    new Key(entries.get(i), target[i], table.poisson ? 0 : offset),
                    key -> new Pattern(key.entries, key.target));
            own.trials += table.trials[i];
            own.offset = table.poisson ? ConditionalDistribution.logSum(own.offset, offset) : offset;
        }
        long[] observed = Arrays.copyOfRange(sums, 1, sums.length);
        long total = table.fixesTotal(term) ? Arrays.stream(table.counts).sum() : -1;
        boolean[] positive = new boolean[observed.length];
        IntStream.range(0, observed.length)
                .forEach(j ->
                        positive[j] = Arrays.stream(all.get(j + 1).values()).allMatch(v -> v > 0));
        for (Pattern own : found.values()) {
            own.most = Math.min(table.poisson ? UNBOUNDED : own.trials, total < 0 ? UNBOUNDED : total);
            for (int k = 0; k < own.statistics.length; k++) {
                int j = own.statistics[k];
                own.most = positive[j] ? Math.min(own.most, observed[j] / own.values[k]) : own.most;
            }
        }
        return new Patterns(
                found.values().stream()
                        .filter(own -> own.most > 0)
                        .sorted(Patterns::compare)
                        .toList(),
                observed,
                total,
                sums[0],
                all.get(0).step(),
                table.poisson,
                table.continuous().contains(term));
    }

    /** The order of a reflected Gray code, which keeps the rows that have a value in a leading statistic close together. */
    private static int compare(Pattern a, Pattern b) {
        for (int k = 0; k < a.statistics.length || k < b.statistics.length; k++) {
            int one = k < a.statistics.length ? a.statistics[k] : Integer.MAX_VALUE;
            int other = k < b.statistics.length ? b.statistics[k] : Integer.MAX_VALUE;
            int order = one != other ? Integer.compare(one, other) : Long.compare(b.values[k], a.values[k]);
            if (order != 0) {
                return k % 2 == 0 ? order : -order;
            }
        }
        return 0;
    }

    boolean isBounded() {
        return list.stream().allMatch(own -> own.most != UNBOUNDED);
    }

    /** The logarithm of the weight of a pattern's count y: C(m, y) exp(y × offset), or for Poisson rows exposure^y / y!. */
    double logWeight(Pattern own, long y) {
        double others = poisson ? 0 : LogGamma.value(own.trials + 1.0) - LogGamma.value(own.trials - y + 1.0);
        return y * own.offset - LogGamma.value(y + 1.0) + others;
    }
}
