package org.mescore.data.internal.read;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.data.Variant;
import org.mescore.data.internal.Text;

/**
 * A PLINK 1 file set. The .bed file holds two bits for each call, a variant after another; the allele that is counted
 * is the first of the .bim file's two. Variants are read as they are needed, so their number costs no memory.
 */
public final class PlinkFiles {
    private static final int MAGIC = 3;

    /** The fewest fields of a .bim line: the third of six, the centimorgans, may be left out. */
    private static final int BIM_FIELDS = 5;

    /** The count of the first allele for each pair of bits; 01 is a missing call. */
    private static final double[] COUNTS = {2, Double.NaN, 1, 0};

    private static final Pattern SPACES = Pattern.compile("\\s+");

    private final Path bed;
    private final Path bim;
    private final List<String> samples = new ArrayList<>();
    private final long variants;
    private final int stride;

    /** Checks that the three files are whole and fit together. */
    public PlinkFiles(String given) {
        List<Path> paths = paths(given);
        bed = paths.get(0);
        bim = paths.get(1);
        Path fam = paths.get(2);
        lines(fam, 6, (number, cells) -> samples.add(Text.normal(cells[1])));
        variants = lines(bim, BIM_FIELDS, this::variant);
        stride = (samples.size() + 3) / 4;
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
                        + samples.size() + " samples take " + (MAGIC + variants * stride)
                        + ": it is truncated, or does not belong with " + bim + " and " + fam + ".");
            }
        } catch (IOException e) {
            throw input.unreadable(e);
        }
        checkPadding(fam);
    }

    /** The .bed, .bim and .fam files of a prefix, or of the name of one of them. */
    public static List<Path> paths(String given) {
        String prefix = Files.exists(Path.of(given + ".bed")) ? given : given.replaceFirst("\\.(bed|bim|fam)$", "");
        return Stream.of(".bed", ".bim", ".fam")
                .map(end -> Path.of(prefix + end))
                .toList();
    }

    /** A .fam file that is up to three samples short passes the size check, but leaves calls in the padding. */
    private void checkPadding(Path fam) {
        int used = samples.size() % 4;
        try (FileChannel channel = FileChannel.open(bed)) {
            for (long k = 0; used > 0 && k < Math.min(variants, 1000); k++) {
                if ((read(channel, k)[stride - 1] & 0xff) >>> (2 * used) != 0) {
                    throw new InputException(bed + " holds calls for more than the " + samples.size() + " samples of "
                            + fam + ", so they do not belong together.");
                }
            }
        } catch (IOException e) {
            throw Input.of(bed).unreadable(e);
        }
    }

    /** Hands each line's number and cells on, and returns how many there were. None is shorter than the first. */
    private static long lines(Path file, int fewest, BiConsumer<Long, String[]> each) {
        int needed = fewest;
        Input input = Input.of(file);
        long count = 0;
        try (BufferedReader reader = new BufferedReader(new Decoder(input.bytes(), null, input.name()))) {
            for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                String[] cells = SPACES.split(line.replace("\uFEFF", "").strip(), -1);
                if (cells.length < needed && !line.isBlank()) {
                    throw new InputException("Entry " + (count + 1) + " of " + file + " has "
                            + Wording.count(cells.length, "field") + ", but needs " + needed + ".");
                }
                if (!line.isBlank()) {
                    needed = Math.min(6, cells.length);
                    each.accept(++count, cells);
                }
            }
        } catch (IOException e) {
            throw input.unreadable(e);
        }
        if (count == 0) {
            throw new InputException(file + " is empty.");
        }
        return count;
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

    /** The within-family ids, in the order of the calls. */
    public List<String> samples() {
        return Collections.unmodifiableList(samples);
    }

    public long variants() {
        return variants;
    }

    /** A text that changes when the files do. */
    public String stamp() {
        try {
            return variants + " " + samples.hashCode() + " " + Files.getLastModifiedTime(bed) + " "
                    + Files.getLastModifiedTime(bim) + " " + Files.size(bim);
        } catch (IOException e) {
            throw Input.of(bed).unreadable(e);
        }
    }

    /** Hands on each variant from number {@code from}, counting from 0, with its packed calls. */
    public void forEach(long from, BiConsumer<Variant, byte[]> each) {
        try (FileChannel channel = FileChannel.open(bed)) {
            lines(bim, BIM_FIELDS, (number, cells) -> {
                if (number > from) {
                    each.accept(variant(number, cells), read(channel, number - 1));
                }
            });
        } catch (IOException e) {
            throw Input.of(bed).unreadable(e);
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

    /** The counts of the chosen samples, with NaN for a missing call or a sample of −1. */
    public static double[] counts(byte[] calls, int[] chosen) {
        double[] counts = new double[chosen.length];
        for (int i = 0; i < counts.length; i++) {
            counts[i] = chosen[i] < 0 ? Double.NaN : COUNTS[(calls[chosen[i] >> 2] >> (2 * (chosen[i] & 3))) & 3];
        }
        return counts;
    }
}
