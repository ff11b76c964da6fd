package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;

/** Numbers that are whole but for rounding. */
final class Counts {
    /** A count may be this far from a whole number, as it may in R. */
    private static final double NEAR = 1e-3;

    /** Less than this share is the rounding of arithmetic, and needs no mention. Only that may become 0. */
    private static final double ARITHMETIC = 1e-9;

    /** However few decimals a share has, its count must be this close, or chance could make it whole. */
    private static final double NEAR_ENOUGH = 0.05;

    private static final int MAX_DECIMALS = 9;

    private Counts() {}

    /** The whole numbers, if every value is close to one. */
    static Optional<double[]> rounded(double[] values) {
        double largest = Dense.maxAbs(values);
        return rounded(values, i -> Math.rint(values[i]) == 0 ? ARITHMETIC * Math.min(1, largest) : NEAR);
    }

    /** The successes that shares of some trials stand for, if they are whole within the shares' printed decimals. Where they need not be whole, they are left as they are if those decimals cannot place them. */
    static Optional<double[]> successes(double[] shares, double[] trials, boolean whole) {
        double unit = IntStream.rangeClosed(1, MAX_DECIMALS)
                .mapToDouble(decimals -> Math.pow(10, -decimals))
                .filter(step -> Arrays.stream(shares)
                        .allMatch(share -> Math.abs(share - step * Math.rint(share / step)) < 1e-15))
                .findFirst()
                .orElse(0);
        double[] products = Dense.elementwise(shares, trials);
        return rounded(
                        products,
                        i -> Math.rint(products[i]) == 0
                                ? ARITHMETIC
                                : Math.max(NEAR, Math.min(NEAR_ENOUGH, trials[i] * unit / 2)))
                .or(() -> whole
                        ? Optional.empty()
                        : rounded(products, i -> trials[i] * unit / 2 + ARITHMETIC)
                                .map(counts -> products));
    }

    private static Optional<double[]> rounded(double[] values, IntToDoubleFunction allowed) {
        boolean whole = true;
        for (int i = 0; i < values.length; i++) {
            double gap = Math.abs(values[i] - Math.rint(values[i]));
            if (gap != 0 && !(gap <= allowed.applyAsDouble(i))) {
                return Optional.empty();
            }
            whole &= gap == 0;
        }
        return Optional.of(
                whole
                        ? values
                        : Arrays.stream(values)
                                .map(value -> Math.rint(value) + 0.0)
                                .toArray());
    }

    /** A sentence on how far some values were moved, if that is more than arithmetic explains. */
    static Optional<String> change(String what, double[] before, double[] after) {
        double most = Dense.maxAbs(Dense.plus(before, -1, after));
        return Optional.of(what + " was rounded to whole counts, by at most " + Wording.rounded(most, 2) + ".")
                .filter(sentence -> most > ARITHMETIC * Dense.maxAbs(after));
    }
}
