package org.mescore.analysis.internal.scan;

import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Alleles;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

/**
 * Counts a marker's alleles in some of a table's rows.
 *
 * @param cases 1 for each of them that has an event; empty if the response has none
 */
record AlleleCounter(int[] places, double[] cases) {
    /** Null if some value is no number of copies. */
    @Nullable
    Alleles of(double[] values, int ploidy, boolean imputed) {
        double sum = 0;
        double squares = 0;
        double inCases = 0;
        int called = places.length;
        for (int k = 0; k < places.length; k++) {
            double value = values[places[k]];
            if (value >= 0 && value <= ploidy) {
                sum += value;
                squares += value * value;
                inCases += k < cases.length ? cases[k] * value : 0;
            } else if (Double.isNaN(value)) {
                called--;
            } else {
                return null;
            }
        }
        double mean = sum / called;
        return new Alleles(
                sum,
                (double) ploidy * called,
                cases.length == 0 ? Double.NaN : inCases,
                (double) (places.length - called) / places.length,
                imputed ? (squares / called - mean * mean) / (mean * (1 - mean / 2)) : Double.NaN);
    }

    /** The alleles of a marker that is known to be copies. */
    Alleles of(double[] values, Marker marker) {
        Alleles found = of(values, marker.panel().ploidy(), marker.panel().imputed());
        if (found == null) {
            throw new InputException("Filters, codings and sets of alleles need values from 0 to 2, but column "
                    + Wording.quote(marker.name()) + " has others.");
        }
        return found;
    }
}
