package org.mescore.data.internal.genotype;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Variant;

/** One line of variants in a VCF file. */
final class VcfLine {
    /** A dosage that was rounded may exceed its ploidy by this. */
    private static final double ROUNDED = 0.011;

    private static final int MAX_DIGITS = 15;

    private final byte[] line;
    private final String place;
    private final List<String> ids;
    private final List<Variant> variants;
    private final int first;
    /** The places of GT and DS among a sample's fields, or −1. */
    private final int genotype;

    private final int dosage;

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
        List<String> format = List.of(cells[8].split(":", -1));
        genotype = format.indexOf("GT");
        dosage = format.indexOf("DS");
        if (!cells[1].matches("\\d{1,18}") || (genotype < 0 && dosage < 0)) {
            throw new InputException("In " + place + ", "
                    + (genotype < 0 && dosage < 0
                            ? "the FORMAT " + Wording.quote(cells[8]) + " has neither DS nor GT."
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

    boolean hasDosages() {
        return dosage >= 0;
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

    /** Every sample's copies of the alternate allele with this number, counting from 1. */
    double[] calls(int allele) {
        double[] calls = new double[ids.size()];
        // Without GT only the chromosome tells the ploidy.
        int usual = Chromosome.of(variants.get(0).chromosome(), false).isHaploid() ? 1 : 2;
        int at = first;
        for (int i = 0; i < calls.length; i++) {
            int end = find('\t', at, line.length);
            int start = genotype < 0 ? end + 1 : part(':', genotype, at, end);
            int ploidy = 0;
            double copies = start > end ? Double.NaN : 0;
            for (int stop = find(':', start, end), from = start, k = start; start <= end && k <= stop; k++) {
                if ((k == stop || line[k] == '/' || line[k] == '|') && (k > from || k == stop)) {
                    double index = number(from, k, i, variants.size());
                    copies += Double.isNaN(index) ? index : index == allele ? 1 : 0;
                    ploidy++;
                }
                from = k < stop && (line[k] == '/' || line[k] == '|') ? k + 1 : from;
            }
            // A lone dot says nothing of the ploidy.
            ploidy = ploidy == 0 || (ploidy == 1 && Double.isNaN(copies)) ? usual : ploidy;
            int field = dosage < 0 ? end + 1 : part(':', dosage, at, end);
            int stop = find(':', field, end);
            int own = field > end ? stop + 1 : part(',', allele - 1, field, stop);
            double imputed = own > stop ? Double.NaN : number(own, find(',', own, stop), i, ploidy + ROUNDED);
            calls[i] = 2 * (Double.isNaN(imputed) ? copies : Math.min(ploidy, imputed)) / ploidy;
            at = Math.min(line.length, end + 1);
        }
        return calls;
    }

    /** A number from 0 to a bound, or NaN for a dot or nothing. */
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
                : text.matches("-?\\d*\\.?\\d+([eE][-+]?\\d+)?") ? Double.parseDouble(text) : -1;
        if (value < 0 || value > most) {
            throw new InputException("In " + place + ", sample " + Wording.quote(ids.get(sample)) + " has "
                    + Wording.quote(new String(line, from, to - from, StandardCharsets.UTF_8))
                    + ", which is no allele or dosage of that variant.");
        }
        return value;
    }
}
