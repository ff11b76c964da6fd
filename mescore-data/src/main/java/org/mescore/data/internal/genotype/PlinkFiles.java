package org.mescore.data.internal.genotype;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.data.Variant;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.read.Input;

/**
 * A PLINK 1 file set. The .bed file holds two bits for each call, a variant after another; the allele that is counted
 * is the first of the .bim file's two. Variants are read as they are needed, so their number costs no memory.
 */
final class PlinkFiles implements GenotypeFile {
    private static final int MAGIC = 3;

    /** The fewest fields of a .bim line: the third of six, the centimorgans, may be left out. */
    private static final int BIM_FIELDS = 5;

    /** The count of the first allele for each pair of bits; 01 is a missing call. */
    private static final double[] COUNTS = {2, Double.NaN, 1, 0};

    private final Path bed;
    private final Path bim;
    private final Samples samples;
    private final Set<String> chromosomes = new HashSet<>();
    private final String stamp;
    private final long variants;
    private final int stride;

    /** Checks that the three files are whole and fit together. */
    PlinkFiles(String given, Consumer<String> seen) {
        List<Path> paths = paths(given);
        bed = paths.get(0);
        bim = paths.get(1);
        Path fam = paths.get(2);
        String prefix = given.replaceFirst("\\.(pgen|pvar|psam)$", "");
        if (!Files.exists(bed) && Files.exists(Path.of(prefix + ".pgen"))) {
            String word = prefix.matches("[\\w./-]+") ? prefix : "'" + prefix.replace("'", "'\\''") + "'";
            throw new InputException(String.format(
                    "%1$s.pgen is in PLINK 2's format. Convert it to BGEN, which keeps its dosages: plink2 --pfile %2$s%3$s --export bgen-1.2 ref-first --out %2$s. Then scan %1$s.bgen with %1$s.sample.",
                    prefix, word, Files.exists(Path.of(prefix + ".pvar.zst")) ? " vzs" : ""));
        }
        List<String[]> people = new ArrayList<>();
        SpacedFile.lines(fam, 6, (number, cells) -> people.add(cells));
        samples = new Samples(
                fam.toString(),
                people.stream().map(cells -> Text.normal(cells[0])).toList(),
                people.stream().map(cells -> Text.normal(cells[1])).toList(),
                people.stream().mapToInt(cells -> Samples.sex(cells[4])).toArray(),
                false);
        variants = SpacedFile.lines(bim, BIM_FIELDS, (number, cells) -> {
            chromosomes.add(variant(number, cells).chromosome());
            seen.accept(cells[1]);
        });
        stamp = GenotypeFile.stampOf(bed, bim, fam);
        stride = (samples.ids().size() + 3) / 4;
        Input input = Input.of(bed);
        try (InputStream in = Files.newInputStream(bed)) {
            byte[] magic = in.readNBytes(MAGIC);
            if (magic.length < MAGIC || magic[0] != 0x6c || magic[1] != 0x1b || magic[2] != 1) {
                throw new InputException(
                        bed + " is not a variant-major PLINK 1 .bed file; plink2 --make-bed writes one.");
            }
            long size = Files.size(bed);
            if (size != MAGIC + variants * stride) {
                throw new InputException(bed + " has " + size + " bytes, but " + variants + " variants of "
                        + samples.ids().size() + " samples take " + (MAGIC + variants * stride)
                        + ": it is truncated, or does not belong with " + bim + " and " + fam + ".");
            }
        } catch (IOException e) {
            throw input.unreadable(e);
        }
        checkPadding(fam);
    }

    /** The .bed, .bim and .fam files of a prefix, or of the name of one of them. */
    static List<Path> paths(String given) {
        String prefix = Files.exists(Path.of(given + ".bed")) ? given : given.replaceFirst("\\.(bed|bim|fam)$", "");
        return Stream.of(".bed", ".bim", ".fam")
                .map(end -> Path.of(prefix + end))
                .toList();
    }

    /** A .fam file that is up to three samples short passes the size check, but leaves calls in the padding. */
    private void checkPadding(Path fam) {
        int used = samples.ids().size() % 4;
        try (FileChannel channel = FileChannel.open(bed)) {
            for (long k = 0; used > 0 && k < Math.min(variants, 1000); k++) {
                if ((read(channel, k)[stride - 1] & 0xff) >>> (2 * used) != 0) {
                    throw new InputException(bed + " holds calls for more than the "
                            + samples.ids().size() + " samples of " + fam + ", so they do not belong together.");
                }
            }
        } catch (IOException e) {
            throw Input.of(bed).unreadable(e);
        }
    }

    private Variant variant(long number, String[] cells) {
        int at = cells.length == BIM_FIELDS ? 2 : 3;
        try {
            return new Variant(
                    cells[0], cells[1], new BigDecimal(cells[at]).longValueExact(), cells[at + 1], cells[at + 2]);
        } catch (NumberFormatException | ArithmeticException e) {
            throw new InputException(
                    "Entry " + number + " of " + bim + " has " + Wording.quote(cells[at]) + " for its position.", e);
        }
    }

    private byte[] read(FileChannel channel, long index) {
        ByteBuffer calls = ByteBuffer.allocate(stride);
        try {
            while (calls.hasRemaining()) {
                if (channel.read(calls, MAGIC + index * stride + calls.position()) < 0) {
                    throw new InputException(bed + " was cut short while it was being read.");
                }
            }
        } catch (IOException e) {
            Execution.checkInterrupt();
            throw Input.of(bed).unreadable(e);
        }
        return calls.array();
    }

    @Override
    public Contents contents() {
        return new Contents(samples, variants, chromosomes, false, true, stamp);
    }

    @Override
    public void forEach(long from, long to, Visit each) {
        try (FileChannel channel = FileChannel.open(bed)) {
            SpacedFile.lines(bim, BIM_FIELDS, (number, cells) -> {
                if (number > from && number <= to) {
                    byte[] calls = read(channel, number - 1);
                    Variant variant = variant(number, cells);
                    each.variant(variant, variant.otherAllele(), false, (chosen, ploidies) -> counts(calls, chosen));
                }
            });
        } catch (IOException e) {
            throw Input.of(bed).unreadable(e);
        }
    }

    private static double[] counts(byte[] calls, int[] chosen) {
        double[] counts = new double[chosen.length];
        for (int i = 0; i < counts.length; i++) {
            counts[i] = chosen[i] < 0 ? Double.NaN : COUNTS[(calls[chosen[i] >> 2] >> (2 * (chosen[i] & 3))) & 3];
        }
        return counts;
    }
}
