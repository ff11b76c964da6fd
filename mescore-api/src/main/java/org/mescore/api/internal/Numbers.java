package org.mescore.api.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    /** Whole numbers below this are exact in a double and short enough to print in full. */
    private static final double WHOLE = 1e15;

    private Numbers() {}

    /** Text that reads back as the same double; a whole number has no point. */
    public static String exact(double value) {
        return value == Math.rint(value) && Math.abs(value) < WHOLE
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    /** Four significant digits; empty for NaN. */
    public static String brief(double value) {
        return rounded(value, 4);
    }

    /** So many significant digits; empty for NaN. */
    public static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "" : value > 0 ? "+inf" : "-inf";
        }
        if (value == 0) {
            return "0";
        }
        BigDecimal decimal = new BigDecimal(value).round(new MathContext(digits));
        int exponent = decimal.precision() - decimal.scale() - 1;
        if (exponent < -4 || exponent > digits + 1) {
            return decimal.movePointLeft(exponent)
                            .setScale(digits - 1, RoundingMode.HALF_EVEN)
                            .toPlainString() + "e" + exponent;
        }
        return new BigDecimal(value)
                .setScale(Math.max(0, digits - 1 - exponent), RoundingMode.HALF_UP)
                .toPlainString();
    }

    /** A p-value from its logarithm, also past the range of a double. */
    public static String pValue(double log10P) {
        if (!(log10P < -300) || Double.isInfinite(log10P)) {
            return rounded(Math.pow(10, log10P), 3);
        }
        double exponent = Math.floor(log10P);
        return rounded(Math.pow(10, log10P - exponent), 3) + "e" + exact(exponent);
    }

    /** A share as a percentage, such as "95%". */
    public static String percent(double share) {
        return BigDecimal.valueOf(share).movePointRight(2).stripTrailingZeros().toPlainString() + "%";
    }
}
