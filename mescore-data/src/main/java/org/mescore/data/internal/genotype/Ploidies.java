package org.mescore.data.internal.genotype;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Settles the ploidy of a dosage that comes without one. A male's runs from 0 to 1 on X, unless the line or the file shows that
 * males are written as diploid.
 */
final class Ploidies {
    /** More males than this share are not diploid by a mistake in their sex. */
    private static final double MISTAKEN = 0.1;

    /** Where so many males are expected to pass 1, chance does not leave none. */
    private static final double SURELY_SOME = 5;

    /** On how many lines of X each sample has been shown to be diploid, and whether on any to be haploid. */
    private final int[] diploid;

    private final BitSet haploid = new BitSet();
    private final Set<String> noted = new HashSet<>();
    private int lines;

    Ploidies(int samples) {
        diploid = new int[samples];
    }

    /** Notes a line of X. All are noted before any calls are asked for. */
    void note(String chromosome, VcfLine.Copies line) {
        noted.add(chromosome);
        lines++;
        for (int i = 0; i < diploid.length; i++) {
            diploid[i] += line.ploidies()[i] > 1 ? 1 : 0;
            haploid.set(i, haploid.get(i) || line.ploidies()[i] == 1);
        }
    }

    /** See {@link GenotypeFile.Calls#of}. */
    double[] calls(String chromosome, VcfLine.Copies line, int[] samples, int[] expected) {
        double[] calls = new double[samples.length];
        int male = 0;
        for (int k = 0; k < calls.length; k++) {
            int i = samples[k];
            int ploidy = i < 0 ? 2 : line.ploidies()[i];
            if (ploidy <= 0 && expected[k] == 1) {
                male = male > 0 ? male : ofMales(noted.contains(chromosome), line, samples, expected);
                ploidy = male;
            } else if (ploidy <= 0) {
                ploidy = expected[k] == 0 && (ploidy == VcfLine.LIKELY_HAPLOID || haploid.get(i)) ? 1 : 2;
            }
            calls[k] = i < 0 ? Double.NaN : 2 * Math.min(ploidy, line.values()[i]) / ploidy;
        }
        return calls;
    }

    private int ofMales(boolean onX, VcfLine.Copies line, int[] samples, int[] expected) {
        int[] males = withPloidy(1, samples, expected);
        long single = Arrays.stream(males).filter(i -> line.ploidies()[i] == 1).count();
        long paired = Arrays.stream(males).filter(i -> line.ploidies()[i] > 1).count();
        if (paired > Math.max((double) single, MISTAKEN * males.length)) {
            return 2;
        }
        // Males who are written as diploid pass a dosage of 1 at least as often as females, on each line and over all.
        int[] others = withPloidy(2, samples, expected);
        double passing = Arrays.stream(others).filter(i -> line.values()[i] > 1).count() / Math.max(1.0, others.length);
        if (paired == 0 && passing * males.length >= SURELY_SOME) {
            return 1;
        }
        double own = Arrays.stream(males).map(i -> diploid[i]).average().orElse(0);
        double females = Arrays.stream(others).map(i -> diploid[i]).average().orElse(MISTAKEN * lines);
        return onX && single == 0 && own > females / 2 ? 2 : 1;
    }

    private static int[] withPloidy(int ploidy, int[] samples, int[] expected) {
        return IntStream.range(0, samples.length)
                .filter(k -> samples[k] >= 0 && expected[k] == ploidy)
                .map(k -> samples[k])
                .toArray();
    }
}
