package org.mescore.firth;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.model.Expansion;

/** The rows whose leverages differ most between two maxima, by (h₁ − h₂) log(h₁/h₂). */
final class DecidingRows {
    private static final int MAX_ROWS = 20;
    /** A row decides between two maxima if its leverage changes by this share of the largest change. */
    private static final double DECIDING = 0.3;
    /** A leverage that falls by more than this logarithm has vanished, and counts no more for falling further. */
    private static final double VANISHED = 30;

    /** A deciding row has a high leverage at one of the maxima, so only so many of the highest at each are compared. */
    private static final int CANDIDATES = 10_000;

    private record Share(long number, double size) implements Serializable {}

    private DecidingRows() {}

    static long[] between(Expansion one, Expansion two) {
        long[] candidates = Stream.of(one, two)
                .flatMap(at -> leverages(at, null).stream())
                .mapToLong(Share::number)
                .distinct()
                .sorted()
                .toArray();
        Map<Long, Double> other =
                leverages(two, candidates).stream().collect(Collectors.toMap(Share::number, Share::size, Double::sum));
        List<Share> changes = new ArrayList<>();
        for (Share own : leverages(one, candidates)) {
            double there = other.getOrDefault(own.number, 0.0);
            double size = Math.abs(own.size - there) * Math.min(VANISHED, Math.abs(Math.log(own.size / there)));
            if (size > 0) {
                changes.add(new Share(own.number, size));
            }
        }
        trim(changes, MAX_ROWS);
        return changes.stream()
                .filter(change -> change.size >= DECIDING * changes.get(0).size)
                .mapToLong(Share::number)
                .sorted()
                .toArray();
    }

    /** The leverages of some rows, or the highest if none are named. */
    private static List<Share> leverages(Expansion at, long @Nullable [] rows) {
        int most = rows == null ? CANDIDATES : rows.length;
        return trim(
                at.<List<Share>>fold(
                        ArrayList::new,
                        (units, out) -> {
                            for (int i = 0; i < units.size(); i++) {
                                if (rows == null || Arrays.binarySearch(rows, units.number(i)) >= 0) {
                                    out.add(new Share(units.number(i), units.leverage(i)));
                                }
                            }
                            if (out.size() > 2 * most) {
                                trim(out, most);
                            }
                        },
                        (earlier, later) -> {
                            earlier.addAll(later);
                            return trim(earlier, most);
                        }),
                most);
    }

    private static List<Share> trim(List<Share> shares, int most) {
        shares.sort(Comparator.<Share>comparingDouble(share -> -share.size).thenComparingLong(Share::number));
        shares.subList(Math.min(most, shares.size()), shares.size()).clear();
        return shares;
    }
}
