package org.mescore.data.internal.genotype;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.data.Variant;

/** A file of genotypes. Opening it checks that it is whole, and variants are then read as they are needed. */
public interface GenotypeFile {
    /** Opening a file hands each variant's name to {@code seen}, in order. */
    static GenotypeFile plink(String prefix, Consumer<String> seen) {
        return new PlinkFiles(prefix, seen);
    }

    /** The files of a PLINK prefix. */
    static List<Path> plinkPaths(String prefix) {
        return PlinkFiles.paths(prefix);
    }

    static GenotypeFile vcf(Path file, int autosomes, Consumer<String> seen) {
        return new VcfFile(file, autosomes, seen);
    }

    static GenotypeFile bgen(Path file, @Nullable Path samples, Consumer<String> seen) {
        return new BgenFile(file, samples, seen);
    }

    /** Receives a variant, whose calls are decoded only if they are asked for, on any thread. */
    interface Visit {
        /** {@code rest} names all the alleles of the site but the counted one, and {@code failed} says whether the file marks the site as failing a filter. */
        void variant(Variant variant, String rest, boolean failed, Calls calls);
    }

    /** One variant's calls. */
    interface Calls {
        /** The copies of the counted allele in the chosen samples, from 0 to 2, with a haploid call doubled. NaN is missing, as a sample of −1 is.
         *
         * @param ploidies of each, by its sex and the chromosome, or 0 if that is unknown; they hold where the file states none
         */
        double[] of(int[] samples, int[] ploidies);
    }

    /**
     * What opening a file has found.
     *
     * @param samples in the order of the calls
     * @param variants with one for each alternate allele
     * @param hasDosages whether the calls may be imputed
     * @param countsFirst whether the counted allele is the first that the file names
     * @param stamp a text that changes when the files do
     */
    record Contents(
            Samples samples,
            long variants,
            Set<String> chromosomes,
            boolean hasDosages,
            boolean countsFirst,
            String stamp) {}

    Contents contents();

    /** Hands on the variants with the numbers from one up to another, counting from 0. */
    void forEach(long from, long to, Visit each);

    /** Some of all samples' calls. */
    static double[] chosen(double[] all, int[] samples) {
        double[] own = new double[samples.length];
        for (int i = 0; i < own.length; i++) {
            own[i] = samples[i] < 0 ? Double.NaN : all[samples[i]];
        }
        return own;
    }

    /** All of a site's alleles but the one at an index. */
    static String rest(List<String> alleles, int counted) {
        return IntStream.range(0, alleles.size())
                .filter(k -> k != counted)
                .mapToObj(alleles::get)
                .collect(Collectors.joining(","));
    }

    static String stampOf(Path... files) {
        return Arrays.stream(files)
                .map(file -> file.toFile().length() + "@" + file.toFile().lastModified())
                .collect(Collectors.joining(" "));
    }
}
