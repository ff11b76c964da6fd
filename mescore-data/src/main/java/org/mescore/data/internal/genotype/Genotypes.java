package org.mescore.data.internal.genotype;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The genotypes of a site in the order of VCF and BGEN: by the copies of the last allele, then of the one before it, and so on. */
final class Genotypes {
    private Genotypes() {}

    static double count(int alleles, int ploidy) {
        double count = 1;
        for (int k = 1; k <= ploidy; k++) {
            count = count * (alleles - 1 + k) / k;
        }
        return count;
    }

    /** The copies of one allele in each. */
    static int[] copies(int alleles, int ploidy, int allele) {
        int[] genotype = new int[ploidy];
        IntStream.Builder all = IntStream.builder();
        while (true) {
            all.add((int) Arrays.stream(genotype).filter(own -> own == allele).count());
            // A genotype's alleles ascend. The next one raises the earliest that can rise, and resets those before it.
            int k = 0;
            while (k < ploidy && genotype[k] == (k + 1 < ploidy ? genotype[k + 1] : alleles - 1)) {
                genotype[k++] = 0;
            }
            if (k == ploidy) {
                return all.build().toArray();
            }
            genotype[k]++;
        }
    }
}
