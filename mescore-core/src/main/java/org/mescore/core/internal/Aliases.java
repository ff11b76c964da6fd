package org.mescore.core.internal;

import org.mescore.core.kit.Dense;

/** Checks new rows against the combinations of columns that were zero in every fitted row. */
public final class Aliases {
    /** A new row obeys an alias if the combination cancels to this share of its terms. */
    private static final double ALIAS_OBEYED = 1e-7;

    /** The same where columns were stored in 32 bits, whose rounding is in the row and in the alias. */
    private static final double ROUNDED_ALIAS_OBEYED = 2e-6;

    private Aliases() {}

    /** Whether a combination of columns is zero in a row, but for rounding. */
    public static boolean obeys(double[] alias, double[] x, boolean rounded) {
        double size = 0;
        for (int j = 0; j < alias.length; j++) {
            size += Math.abs(alias[j] * x[j]);
        }
        return !(Math.abs(Dense.dot(alias, x)) > (rounded ? ROUNDED_ALIAS_OBEYED : ALIAS_OBEYED) * size);
    }
}
