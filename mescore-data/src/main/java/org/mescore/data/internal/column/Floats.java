package org.mescore.data.internal.column;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.DoubleStream;

/** Widens 32-bit numbers to the doubles that their writers meant: 5.7, and not 5.69999980926514. */
public final class Floats {
    /** The powers of ten that a double holds exactly. */
    private static final double[] POWERS =
            DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

    /** Every decimal of so few digits survives as a float, and so many tell any two floats apart. */
    private static final int FEWEST = 6;

    private static final int MOST = 9;

    /** Whole numbers up to here are stored exactly. */
    private static final double EXACT = 1 << 24;

    private Floats() {}

    /** The shortest decimal that is stored as this float. {@code Float.toString} is slower, and before Java 19 not always shortest. */
    public static double widen(float value) {
        if (isExact(value) || !Float.isFinite(value)) {
            return value;
        }
        int exponent = (int) Math.floor(Math.log10(Math.abs(value)));
        // A long whole number is likely to be an id, whose digits a shorter decimal would change.
        for (int digits = FEWEST; digits <= (Math.abs(value) > EXACT ? FEWEST + 1 : MOST); digits++) {
            int places = digits - 1 - exponent;
            double decimal = Math.abs(places) >= POWERS.length
                    ? new BigDecimal(value).round(new MathContext(digits)).doubleValue()
                    : places >= 0
                            ? Math.rint(value * POWERS[places]) / POWERS[places]
                            : Math.rint(value / POWERS[-places]) * POWERS[-places];
            if ((float) decimal == value) {
                return decimal;
            }
        }
        return value;
    }

    /** Whether storing a number in 32 bits has surely not rounded it. */
    public static boolean isExact(double value) {
        return Double.isNaN(value) || (value == Math.rint(value) && Math.abs(value) <= EXACT);
    }
}
