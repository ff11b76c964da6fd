package org.mescore.data.internal.genotype;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.data.Variant;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.read.Input;

/** A BGEN file of version 1.2 or 1.3, which is its layout 2. Each allele but the first is a variant. */
final class BgenFile implements GenotypeFile {
    private static final int HEADER = 20;
    private static final int LAYOUT = 2;

    private final Path file;
    private final Samples samples;
    private final Set<String> chromosomes = new HashSet<>();
    private final long start;
    private final long sites;
    private final long variants;
    private final int count;
    private final int compression;
    private final String stamp;

    BgenFile(Path file, @Nullable Path sampleFile, Consumer<String> seen) {
        this.file = file;
        try (Cursor in = new Cursor()) {
            start = in.number(4) + 4;
            long header = in.number(4);
            sites = in.number(4);
            long people = in.number(4);
            String magic = new String(in.bytes(4), StandardCharsets.ISO_8859_1);
            if ((!magic.equals("bgen") && !magic.equals("\0\0\0\0"))
                    || header < HEADER
                    || header + 4 > start
                    || people == 0
                    || people > Integer.MAX_VALUE / 8) {
                throw new InputException(file + " is no BGEN file: its first 20 bytes are not that format's header.");
            }
            count = (int) people;
            in.skip(header - HEADER);
            long flags = in.number(4);
            compression = (int) flags & 3;
            if ((flags >> 2 & 15) != LAYOUT || compression == 3) {
                throw new InputException(file + " has layout " + (flags >> 2 & 15) + " and compression " + compression
                        + "; only BGEN 1.2 and 1.3 are read, which plink2 --export bgen-1.2 writes.");
            }
            samples = sampleFile != null ? listed(sampleFile) : embedded(in, flags >> 31 == 1);
        } catch (IOException e) {
            throw Input.of(file).unreadable(e);
        }
        stamp = sampleFile == null ? GenotypeFile.stampOf(file) : GenotypeFile.stampOf(file, sampleFile);
        variants = walk(Long.MAX_VALUE, Long.MAX_VALUE, (variant, rest, failed, calls) -> {}, variant -> {
            chromosomes.add(variant.chromosome());
            seen.accept(variant.name());
        });
        if (compression == BgenBlock.ZSTD) {
            BgenBlock.zstd();
        }
    }

    private Samples embedded(Cursor in, boolean present) throws IOException {
        if (!present) {
            throw new InputException(file + " holds no sample ids; name its .sample file with Scan.withSamples.");
        }
        in.number(4);
        if (in.number(4) != count) {
            throw in.damaged("its two counts of samples differ");
        }
        List<String> ids = new ArrayList<>();
        while (ids.size() < count) {
            ids.add(Text.normal(in.text(2)));
        }
        return new Samples(file.toString(), List.of(), ids, new int[count], false);
    }

    /** Oxford's list has a line of names and a line of types, and then ID_1 and ID_2, or one ID. */
    private Samples listed(Path list) {
        List<String[]> lines = new ArrayList<>();
        SpacedFile.lines(list, 1, (number, cells) -> lines.add(cells));
        if (lines.size() - 2 != count) {
            throw new InputException(
                    list + " lists " + Math.max(0, lines.size() - 2) + " samples under its two header lines, but "
                            + file + " has " + count + "; they do not belong together.");
        }
        List<String> names = Arrays.stream(lines.get(0)).map(Text::fold).toList();
        boolean two = names.size() > 1 && names.get(1).equals("id_2");
        int sex = names.indexOf("sex");
        List<String[]> rows = lines.subList(2, lines.size());
        return new Samples(
                list.toString(),
                two ? rows.stream().map(cells -> Text.normal(cells[0])).toList() : List.of(),
                rows.stream().map(cells -> Text.normal(cells[two ? 1 : 0])).toList(),
                rows.stream()
                        .mapToInt(cells -> sex < 0 || sex >= cells.length ? 0 : Samples.sex(cells[sex]))
                        .toArray(),
                false);
    }

    @Override
    public Contents contents() {
        return new Contents(samples, variants, chromosomes, true, false, stamp);
    }

    @Override
    public void forEach(long from, long to, Visit each) {
        walk(from, to, each, variant -> {});
    }

    /** Returns how many variants it has passed. */
    private long walk(long from, long to, Visit each, Consumer<Variant> seen) {
        try (Cursor in = new Cursor()) {
            in.skip(start);
            long index = 0;
            for (long site = 0; site < sites && index < to; site++) {
                Execution.checkInterrupt();
                String place = "variant " + (site + 1) + " of " + file + ", at byte " + in.position;
                String id = in.text(2);
                String rsid = in.text(2);
                String chromosome = in.text(2);
                long position = in.number(4);
                List<String> alleles = new ArrayList<>();
                for (long left = in.number(2); left > 0; left--) {
                    alleles.add(in.text(4));
                }
                if (alleles.isEmpty()) {
                    throw in.damaged("variant " + (site + 1) + " has no alleles");
                }
                int stored = alleles.size();
                // A site of one allele gets a row too, as one that does not vary.
                alleles.addAll(stored == 1 ? List.of(".") : List.of());
                List<Variant> named =
                        variants(rsid.isEmpty() || rsid.equals(".") ? id : rsid, chromosome, position, alleles);
                named.forEach(seen);
                long length = in.number(4);
                int own = alleles.size() - 1;
                if (index + own <= from) {
                    in.skip(length);
                } else {
                    BgenBlock block = new BgenBlock(in.bytes(length), compression, count, stored, place);
                    for (long k = Math.max(0, from - index); k < Math.min(own, to - index); k++) {
                        int allele = (int) k + 1;

                        each.variant(
                                named.get((int) k),
                                GenotypeFile.rest(alleles, allele),
                                false,
                                (chosen, ploidies) -> GenotypeFile.chosen(block.calls(allele), chosen));
                    }
                }
                index += own;
            }
            if (to == Long.MAX_VALUE && (in.position != in.size || index == 0)) {
                throw in.damaged("its header counts " + Wording.count(sites, "variant") + ", which end there");
            }
            return index;
        } catch (IOException e) {
            throw Input.of(file).unreadable(e);
        }
    }

    private static List<Variant> variants(String name, String chromosome, long position, List<String> alleles) {
        return alleles.stream()
                .skip(1)
                .map(allele -> new Variant(
                        chromosome,
                        name.isEmpty() || name.equals(".")
                                ? String.join(":", chromosome, "" + position, alleles.get(0), allele)
                                : name,
                        position,
                        allele,
                        alleles.get(0)))
                .toList();
    }

    /** Reads little-endian fields, and never past the file's end. */
    private final class Cursor implements AutoCloseable {
        private final long size = Files.size(file);
        private final InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 10);
        private long position;

        Cursor() throws IOException {}

        InputException damaged(String why) {
            return new InputException(file + " is damaged at byte " + position + ": " + why + ".");
        }

        private void advance(long length) {
            if (length > size - position || length >= Integer.MAX_VALUE - 8) {
                throw new InputException(file + " is cut short or damaged: " + length + " bytes should follow byte "
                        + position + ", but it has " + size + ".");
            }
            position += length;
        }

        void skip(long length) throws IOException {
            advance(length);
            in.skipNBytes(length);
        }

        byte[] bytes(long length) throws IOException {
            advance(length);
            return in.readNBytes((int) length);
        }

        long number(int length) throws IOException {
            return ByteBuffer.wrap(Arrays.copyOf(bytes(length), Long.BYTES))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .getLong();
        }

        String text(int lengthBytes) throws IOException {
            return new String(bytes(number(lengthBytes)), StandardCharsets.UTF_8);
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
