package org.mescore.exact;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.ArithmeticUtils;
import org.mescore.core.kit.Dense;

/**
 * A column as whole multiples of one step, so that sums can be compared exactly.
 *
 * @param steps each row's value, in steps
 * @param isContinuous whether the values are too fine and too many for sums of different ones to coincide but by accident
 */
record Lattice(long[] steps, double step, boolean isContinuous) {
    /** No value is more steps than this from 0. A column without a common step is rounded to so many. */
    private static final double MOST = 1e9;

    /** A value is a multiple of a step if it misses by less than this share of the column's size. */
    private static final double ROUNDING = 1e-13;

    /** A column is continuous if it spans more steps than this, with more than {@link #FEW} values. */
    private static final long FINE = 10_000;

    private static final int FEW = 24;

    /** The smallest gap between values is tried as up to so many steps. */
    private static final int PARTS = 12;

    /** If {@code shifted}, a constant may be taken off, and the commonest value becomes 0. */
    static Lattice of(double[] values, boolean shifted) {
        Map<Double, Long> counts = Arrays.stream(values)
                .boxed()
                .collect(Collectors.groupingBy(v -> v + 0.0, TreeMap::new, Collectors.counting()));
        double base = shifted
                ? Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                        .getKey()
                : 0;
        double[] distinct = DoubleStream.concat(
                        DoubleStream.of(0), counts.keySet().stream().mapToDouble(v -> v - base))
                .sorted()
                .distinct()
                .toArray();
        double size = Dense.maxAbs(distinct);
        double slack = ROUNDING * Dense.maxAbs(values);
        double gap = IntStream.range(1, distinct.length)
                .mapToDouble(k -> distinct[k] - distinct[k - 1])
                .filter(own -> own > slack)
                .min()
                .orElse(1);
        // A gap is known to fewer digits than the whole range is.
        OptionalDouble common = DoubleStream.concat(
                        IntStream.rangeClosed(1, PARTS)
                                .mapToDouble(parts -> size == 0 ? 1 : size / Math.rint(size * parts / gap)),
                        IntStream.rangeClosed(-9, 15).mapToDouble(digits -> Math.pow(10, -digits)))
                .filter(step -> size / step <= MOST
                        && step > 1000 * slack
                        && Arrays.stream(distinct).allMatch(v -> Math.abs(v - step * Math.rint(v / step)) <= slack))
                .findFirst();
        double step = common.orElse(size / MOST);
        long[] steps = Arrays.stream(values)
                .mapToLong(v -> Math.round((v - base) / step))
                .toArray();
        long divisor = Math.max(1, Arrays.stream(steps).reduce(0, ArithmeticUtils::gcd));
        Arrays.setAll(steps, i -> steps[i] / divisor);
        return new Lattice(
                steps, step * divisor, common.isEmpty() || (size / step > FINE * divisor && counts.size() > FEW));
    }
}
