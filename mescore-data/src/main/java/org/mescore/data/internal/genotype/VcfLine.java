package org.mescore.data.internal.genotype;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.Variant;

/** One line of variants in a VCF file. */
final class VcfLine {
    /** A dosage that was rounded may exceed its ploidy by this. */
    private static final double ROUNDED = 0.011;

    /** Rounded probabilities may add up to this much more or less than 1. */
    private static final double LEEWAY = 0.1;

    /** The ploidy of a lone dot on a line that writes other missing calls with two, as plink2 does. */
    static final int LIKELY_HAPLOID = -1;

    /**
     * One allele's copies in each sample, as they are written.
     *
     * @param ploidies those that the line shows, or else 0 or {@link #LIKELY_HAPLOID}
     */
    record Copies(double[] values, int[] ploidies) {}

    private static final int MAX_DIGITS = 15;

    /** What FILTER holds of a good site. Imputation programs note there how a site was found. */
    private static final Set<String> PASSED =
            Set.of("PASS", ".", "", "GENOTYPED", "GENOTYPED_ONLY", "TYPED", "TYPED_ONLY", "IMPUTED");

    private final byte[] line;
    private final String place;
    private final List<String> ids;
    private final List<Variant> variants;
    private final int first;
    /** The places of GT, DS, HDS and GP among a sample's fields, or −1. */
    private final int genotype;

    private final int dosage;
    private final int haplotypes;
    private final int probabilities;
    private final List<String> alleles;
    private final boolean failed;

    VcfLine(byte[] line, String place, List<String> ids) {
        this.line = line;
        this.place = place;
        this.ids = ids;
        String[] cells = new String[9];
        int at = 0;
        for (int k = 0; k < cells.length; k++) {
            int end = find('\t', at, line.length);
            // The line's INFO may be long, and is not needed.
            cells[k] = k == 7 ? "" : new String(line, at, end - at, StandardCharsets.UTF_8);
            at = Math.min(line.length, end + 1);
        }
        first = at;
        failed = !PASSED.containsAll(List.of(cells[6].split(";", -1)));
        List<String> format = List.of(cells[8].split(":", -1));
        genotype = format.indexOf("GT");
        dosage = format.indexOf("DS");
        alleles = List.of((cells[3] + "," + cells[4]).split(",", -1));
        // Writers differ on the order of several alternate alleles' haplotype dosages.
        haplotypes = alleles.size() == 2 ? format.indexOf("HDS") : -1;
        probabilities = format.indexOf("GP");
        if (!cells[1].matches("\\d{1,18}") || (genotype < 0 && !hasDosages())) {
            throw new InputException("In " + place + ", "
                    + (genotype < 0 && !hasDosages()
                            ? "the FORMAT " + Wording.quote(cells[8])
                                    + " has none of DS, GP, GT and, for two alleles, HDS."
                            : "the position is " + Wording.quote(cells[1]) + "."));
        }
        variants = Arrays.stream(cells[4].split(",", -1))
                .map(allele -> new Variant(
                        cells[0],
                        cells[2].equals(".") ? String.join(":", cells[0], cells[1], cells[3], allele) : cells[2],
                        Long.parseLong(cells[1]),
                        allele,
                        cells[3]))
                .toList();
    }

    List<Variant> variants() {
        return variants;
    }

    boolean hasFailed() {
        return failed;
    }

    boolean hasDosages() {
        return dosage >= 0 || haplotypes >= 0 || probabilities >= 0;
    }

    List<String> alleles() {
        return alleles;
    }

    private int find(char sign, int from, int to) {
        int at = from;
        while (at < to && line[at] != sign) {
            at++;
        }
        return at;
    }

    /** Where a part starts among those that a sign separates; past the end if there are fewer. */
    private int part(char sign, int number, int from, int to) {
        int at = from;
        for (int k = 0; k < number && at <= to; k++) {
            at = find(sign, at, to) + 1;
        }
        return at;
    }

    /** Every sample's copies of the alternate allele with this number, counting from 1: by the earliest of DS, HDS, GP and GT that it has. */
    Copies copies(int allele) {
        Copies all = new Copies(new double[ids.size()], new int[ids.size()]);
        int[][] weights = probabilities < 0
                ? new int[0][]
                : new int[][] {Genotypes.copies(alleles.size(), 1, allele), Genotypes.copies(alleles.size(), 2, allele)
                };
        boolean twoDots = false;
        int at = first;
        for (int i = 0; i < ids.size(); i++) {
            int end = find('\t', at, line.length);
            double called =
                    genotype < 0 ? Double.NaN : called(part(':', genotype, at, end), end, allele, i, all.ploidies);
            twoDots |= Double.isNaN(called) && all.ploidies[i] > 1;
            double imputed = Double.NaN;
            if (dosage >= 0) {
                int field = part(':', dosage, at, end);
                int stop = find(':', field, end);
                int own = field > end ? stop + 1 : part(',', allele - 1, field, stop);
                imputed = own > stop
                        ? Double.NaN
                        : number(own, find(',', own, stop), i, (all.ploidies[i] > 0 ? all.ploidies[i] : 2) + ROUNDED);
            }
            if (haplotypes >= 0 && (Double.isNaN(imputed) || all.ploidies[i] <= 0)) {
                double[] own = numbers(part(':', haplotypes, at, end), end, i, 1 + ROUNDED);
                all.ploidies[i] = own.length > 0 ? own.length : all.ploidies[i];
                imputed = Double.isNaN(imputed) && own.length > 0 ? Dense.sum(own, own.length) : imputed;
            }
            if (probabilities >= 0 && Double.isNaN(imputed)) {
                imputed = expected(
                        numbers(part(':', probabilities, at, end), end, i, Double.MAX_VALUE), weights, i, all.ploidies);
            }
            all.values[i] = Double.isNaN(imputed) ? called : imputed;
            all.ploidies[i] = all.ploidies[i] <= 0 && imputed > 1 + ROUNDED ? 2 : all.ploidies[i];
            at = Math.min(line.length, end + 1);
        }
        for (int i = 0; !twoDots && i < ids.size(); i++) {
            all.ploidies[i] = Math.max(0, all.ploidies[i]);
        }
        return all;
    }

    /** The copies in a sample's GT, whose ploidy it notes. */
    private double called(int start, int end, int allele, int sample, int[] ploidies) {
        int ploidy = 0;
        double copies = start > end ? Double.NaN : 0;
        for (int stop = find(':', start, end), from = start, k = start; start <= end && k <= stop; k++) {
            if ((k == stop || line[k] == '/' || line[k] == '|') && (k > from || k == stop)) {
                double index = number(from, k, sample, variants.size());
                copies += Double.isNaN(index) ? index : index == allele ? 1 : 0;
                ploidy++;
            }
            from = k < stop && (line[k] == '/' || line[k] == '|') ? k + 1 : from;
        }
        ploidies[sample] = ploidy == 1 && Double.isNaN(copies) ? LIKELY_HAPLOID : ploidy;
        return copies;
    }

    /** The mean copies under a sample's GP, whose ploidy it notes. Before VCF 4.3 they could be on the Phred scale, and some writers give only zeros for none. */
    private double expected(double[] given, int[][] weights, int sample, int[] ploidies) {
        double sum = Dense.sum(given, given.length);
        if (sum == 0) {
            return Double.NaN;
        }
        double[] chances = Math.abs(sum - 1) <= LEEWAY
                ? given
                : Arrays.stream(given).map(phred -> Math.pow(10, -phred / 10)).toArray();
        sum = Dense.sum(chances, chances.length);
        int ploidy = given.length == weights[0].length ? 1 : 2;
        if (given.length != weights[ploidy - 1].length || Math.abs(sum - 1) > 2 * LEEWAY) {
            throw new InputException("In " + place + ", the GP of sample " + Wording.quote(ids.get(sample))
                    + " is not one probability for each genotype, with a sum of 1.");
        }
        ploidies[sample] = ploidy;
        double copies = 0;
        for (int k = 0; k < chances.length; k++) {
            copies += weights[ploidy - 1][k] * chances[k];
        }
        return copies / sum;
    }

    /** The numbers of a field that starts here; none if it is absent, or any of them is missing. */
    private double[] numbers(int from, int end, int sample, double most) {
        int stop = find(':', from, end);
        int count = from > end ? 0 : 1;
        for (int at = from; at < stop; at++) {
            count += line[at] == ',' ? 1 : 0;
        }
        double[] values = new double[count];
        for (int k = 0, at = from; k < count; k++, at = find(',', at, stop) + 1) {
            values[k] = number(at, find(',', at, stop), sample, most);
        }
        return Dense.isFinite(values) ? values : new double[0];
    }

    /** A number from 0 to a bound, or NaN for a dot, nan or nothing. */
    private double number(int from, int to, int sample, double most) {
        if (to == from || (to == from + 1 && line[from] == '.')) {
            return Double.NaN;
        }
        long digits = 0;
        double scale = 0;
        boolean plain = to - from <= MAX_DIGITS;
        for (int at = from; at < to && plain; at++) {
            boolean digit = line[at] >= '0' && line[at] <= '9';
            plain = digit || (line[at] == '.' && scale == 0);
            digits = digit ? 10 * digits + line[at] - '0' : digits;
            scale = digit ? 10 * scale : 1;
        }
        String text = plain ? "" : new String(line, from, to - from, StandardCharsets.UTF_8);
        double value = plain
                ? digits / Math.max(1, scale)
                : text.matches("-?\\d*\\.?\\d+([eE][-+]?\\d+)?")
                        ? Double.parseDouble(text)
                        : text.matches("(?i)[-+]?nan") ? Double.NaN : -1;
        if (value < 0 || value > most) {
            throw new InputException("In " + place + ", sample " + Wording.quote(ids.get(sample)) + " has "
                    + Wording.quote(new String(line, from, to - from, StandardCharsets.UTF_8))
                    + ", which is no allele or dosage of that variant.");
        }
        return value;
    }
}
