package org.mescore.analysis.internal.scan;

import java.util.Optional;

/**
 * Finds the estimates that faint dosages decide. An estimate is for one whole copy, so dosages that differ by hundredths of one give an
 * estimate of hundreds, which says nothing of the allele.
 */
final class FaintDosages {
    /** A dosage that is closer than this to the usual one makes no carrier. */
    static final double FAINT = 0.3;

    /** On the scale of a log ratio, one real carrier leaves a smaller error than this, and has no weight left at a larger estimate than the next. */
    private static final double ERROR = 5;

    private static final double ESTIMATE = 15;

    private FaintDosages() {}

    /** A warning about a row whose marker has these values in some places. {@code ratio} says whether its estimate is a log ratio. */
    static Optional<String> warning(double[] values, int[] places, ScanFit row, boolean ratio) {
        boolean wild = ratio
                && row.coefficients().stream().anyMatch(c -> c.stdError() > ERROR || Math.abs(c.estimate()) > ESTIMATE);
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        boolean fractional = false;
        for (int k = 0; k < places.length && (wild ? !fractional : !(high - low >= FAINT)); k++) {
            double value = values[places[k]];
            low = value < low ? value : low;
            high = value > high ? value : high;
            fractional |= value > Math.floor(value);
        }
        return fractional && (wild || high - low < FAINT)
                ? Optional.of(
                        "Faint dosages alone decide this estimate, so its size says nothing of a whole allele; consider Scan.withMinInfo or Scan.withMinAlleleCount.")
                : Optional.empty();
    }
}
