package org.mescore.data.internal.genotype;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Variant;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.read.Input;

/** A VCF file, plain or gzipped. Each alternate allele is a variant, counted by its dosages where a line has them, and else by GT. */
final class VcfFile implements GenotypeFile {
    /** The fields before the samples'. */
    private static final int LEADING = 9;

    private final Path file;
    private final Samples samples;
    private final Set<String> chromosomes = new HashSet<>();
    private final Ploidies ploidies;
    private long variants;
    private boolean dosages;

    VcfFile(Path file, int autosomes, Consumer<String> seen) {
        this.file = file;
        try (ByteLines lines = new ByteLines(file)) {
            List<String> ids = header(lines);
            samples = new Samples(file.toString(), List.of(), ids, new int[ids.size()], false);
            ploidies = new Ploidies(ids.size());
            for (byte[] line = lines.next(); line != null; line = lines.next()) {
                int fields = 1;
                for (byte sign : line) {
                    fields += sign == '\t' ? 1 : 0;
                }
                if (line.length > 0 && fields != LEADING + ids.size()) {
                    throw new InputException("Line " + lines.number() + " of " + file + " has "
                            + Wording.count(fields, "field") + ", but its header has " + (LEADING + ids.size()) + ".");
                }
                if (line.length > 0) {
                    VcfLine own = new VcfLine(line, "line " + lines.number() + " of " + file, ids);
                    variants += own.variants().size();
                    own.variants().forEach(variant -> seen.accept(variant.name()));
                    dosages |= own.hasDosages();
                    String chromosome = own.variants().get(0).chromosome();
                    chromosomes.add(chromosome);
                    if (own.hasDosages() && Chromosome.of(chromosome, autosomes) == Chromosome.X) {
                        ploidies.note(chromosome, own.copies(1));
                    }
                }
            }
        } catch (IOException e) {
            throw Input.of(file).unreadable(e);
        }
        if (variants == 0) {
            throw new InputException(file + " has no variants.");
        }
    }

    private List<String> header(ByteLines lines) {
        for (byte[] line = lines.next(); line != null; line = lines.next()) {
            String text = new String(line, StandardCharsets.UTF_8).replace("\uFEFF", "");
            if (text.startsWith("#CHROM")) {
                List<String> ids = Arrays.stream(text.split("\t", -1))
                        .skip(LEADING)
                        .map(Text::normal)
                        .toList();
                if (ids.isEmpty()) {
                    throw new InputException(file + " has no samples: line " + lines.number()
                            + " must name them, after nine fields and with tabs between.");
                }
                return ids;
            }
            if (!text.startsWith("##") && !text.isEmpty()) {
                break;
            }
        }
        throw new InputException(file + " is no VCF file: it has no #CHROM line by line " + lines.number()
                + ". A BCF or pgen file must be converted; plink2 exports VCF.");
    }

    @Override
    public Contents contents() {
        return new Contents(samples, variants, chromosomes, dosages, false, GenotypeFile.stampOf(file));
    }

    @Override
    public void forEach(long from, long to, Visit each) {
        try (ByteLines lines = new ByteLines(file)) {
            header(lines);
            long index = 0;
            for (byte[] line = lines.next(); line != null && index < to; line = lines.next()) {
                VcfLine own = line.length == 0
                        ? null
                        : new VcfLine(line, "line " + lines.number() + " of " + file, samples.ids());
                for (int k = 0; own != null && k < own.variants().size(); k++, index++) {
                    int allele = k + 1;
                    if (index >= from && index < to) {
                        Variant variant = own.variants().get(k);
                        each.variant(
                                variant,
                                GenotypeFile.rest(own.alleles(), allele),
                                own.hasFailed(),
                                (chosen, expected) ->
                                        ploidies.calls(variant.chromosome(), own.copies(allele), chosen, expected));
                    }
                }
            }
        } catch (IOException e) {
            throw Input.of(file).unreadable(e);
        }
    }
}
