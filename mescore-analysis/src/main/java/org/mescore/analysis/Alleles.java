package org.mescore.analysis;

/** A marker's alleles among the samples that are fitted, whatever their weights. A male counts twice on X, as in the model.
 *
 * @param count the copies of the counted allele
 * @param total the copies of all alleles
 * @param inCases the counted copies in rows with an event; NaN unless the response is binary or a survival time
 * @param missing the share of the samples that have no call
 * @param quality the variance of the dosages over that of true calls at their frequency, MaCH's r²; NaN for hard calls, and outside the autosomes
 */
public record Alleles(double count, double total, double inCases, double missing, double quality) {
    public double frequency() {
        return count / total;
    }

    public double inControls() {
        return count - inCases;
    }
}
