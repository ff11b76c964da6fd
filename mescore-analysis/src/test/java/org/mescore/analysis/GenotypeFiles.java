package org.mescore.analysis;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;

/** Seeded genotypes, written in each format from its specification.
 *
 * @param copies for each variant and sample, from 0 to 2, with −1 for a missing call
 */
record GenotypeFiles(Path folder, List<String> chromosomes, int[][] copies) {
    static final int SAMPLES = 240;

    /** Samples have the family i mod 7, the id i with leading zeros, and the sex 1 + i mod 2, but 0 for every fortieth. */
    static GenotypeFiles of(Path folder, String... chromosomes) {
        Random random = new Random(1);
        int[][] copies = new int[chromosomes.length][SAMPLES];
        for (int k = 0; k < copies.length; k++) {
            String chromosome = chromosomes[k];
            Arrays.setAll(
                    copies[k],
                    i -> random.nextInt(30) == 0
                            ? -1
                            : isHaploid(chromosome, i)
                                    ? 2 * (random.nextInt(3) / 2)
                                    : random.nextInt(3) / 2 + random.nextInt(3) / 2);
        }
        return new GenotypeFiles(folder, List.of(chromosomes), copies);
    }

    static int sex(int i) {
        return i % 40 == 0 ? 0 : 1 + i % 2;
    }

    private static boolean isHaploid(String chromosome, int i) {
        return Set.of("Y", "MT").contains(chromosome) || (chromosome.equals("X") && sex(i) == 1);
    }

    static String id(int i) {
        return String.format(Locale.ROOT, "%03d", i);
    }

    double[] values(int variant) {
        return Arrays.stream(copies[variant])
                .mapToDouble(count -> count < 0 ? Double.NaN : count)
                .toArray();
    }

    String plink() throws IOException {
        Files.write(
                folder.resolve("g.fam"),
                IntStream.range(0, SAMPLES)
                        .mapToObj(i -> "f" + i % 7 + " " + id(i) + " 0 0 " + sex(i) + " -9")
                        .toList());
        Files.write(
                folder.resolve("g.bim"),
                Stream.concat(
                                Stream.of("# a comment"),
                                IntStream.range(0, copies.length)
                                        .mapToObj(k -> chromosomes.get(k) + " v" + k + " 0 " + (100 + k) + " A G"))
                        .toList());
        byte[] bed = Arrays.copyOf(new byte[] {0x6c, 0x1b, 1}, 3 + copies.length * SAMPLES / 4);
        for (int at = 0; at < copies.length * SAMPLES; at++) {
            bed[3 + at / 4] |=
                    (byte) (new int[] {1, 3, 2, 0}[copies[at / SAMPLES][at % SAMPLES] + 1] << (2 * (at % 4)));
        }
        Files.write(folder.resolve("g.bed"), bed);
        return folder.resolve("g").toString();
    }

    Path vcf(boolean dosages) throws IOException {
        List<String> lines = new ArrayList<>(List.of(
                "##fileformat=VCFv4.3",
                IntStream.range(0, SAMPLES)
                        .mapToObj(i -> "\tf" + i % 7 + "_" + id(i))
                        .collect(Collectors.joining("", "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT", ""))));
        for (int k = 0; k < copies.length; k++) {
            StringBuilder line = new StringBuilder(
                    chromosomes.get(k) + "\t" + (100 + k) + "\tv" + k + "\tG\tA\t.\t.\t.\tGT" + (dosages ? ":DS" : ""));
            for (int i = 0; i < SAMPLES; i++) {
                int count = copies[k][i];
                boolean haploid = isHaploid(chromosomes.get(k), i);
                line.append('\t')
                        .append(
                                count < 0
                                        ? "./."
                                        : dosages
                                                ? (haploid ? "0:" + count / 2 : "0|0:" + count + ".0")
                                                : haploid ? "" + count / 2 : count / 2 + "/" + (count + 1) / 2);
            }
            lines.add(line.toString());
        }
        return Files.write(folder.resolve("g.vcf"), lines);
    }

    private static void text(ByteBuffer out, String text) {
        out.putShort((short) text.length()).put(text.getBytes(StandardCharsets.UTF_8));
    }

    Path bgen(int bits, boolean phased, boolean packed) throws IOException {
        ByteBuffer out = ByteBuffer.allocate(1 << 18).order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(0)
                .putInt(20)
                .putInt(copies.length)
                .putInt(SAMPLES)
                .put("bgen".getBytes(StandardCharsets.UTF_8))
                .putInt((packed ? 1 : 0) | 2 << 2 | 1 << 31)
                .putInt(8 + 8 * SAMPLES)
                .putInt(SAMPLES);
        IntStream.range(0, SAMPLES).forEach(i -> text(out, "f" + i % 7 + "_" + id(i)));
        out.putInt(0, out.position() - 4);
        for (int k = 0; k < copies.length; k++) {
            Stream.of("", "v" + k, chromosomes.get(k)).forEach(field -> text(out, field));
            out.putInt(100 + k)
                    .putShort((short) 2)
                    .putInt(1)
                    .put((byte) 'G')
                    .putInt(1)
                    .put((byte) 'A');
            byte[] data = block(k, bits, phased);
            ByteArrayOutputStream zlib = new ByteArrayOutputStream();
            try (OutputStream deflating = new DeflaterOutputStream(zlib)) {
                deflating.write(data);
            }
            (packed ? out.putInt(zlib.size() + 4) : out).putInt(data.length).put(packed ? zlib.toByteArray() : data);
        }
        return Files.write(folder.resolve("g.bgen"), Arrays.copyOf(out.array(), out.position()));
    }

    private byte[] block(int k, int bits, boolean phased) {
        ByteBuffer data = ByteBuffer.allocate(1 << 14)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(SAMPLES)
                .putShort((short) 2)
                .put((byte) 1)
                .put((byte) 2);
        BitSet numbers = new BitSet();
        int at = 0;
        for (int i = 0; i < SAMPLES; i++) {
            int ploidy = isHaploid(chromosomes.get(k), i) ? 1 : 2;
            int second = copies[k][i] * ploidy / 2;
            data.put((byte) (ploidy + (copies[k][i] < 0 ? 128 : 0)));
            for (int m = 0; m < ploidy; m++, at += bits) {
                numbers.set(at, at + bits, copies[k][i] >= 0 && (phased ? m >= second : m == second));
            }
        }
        data.put((byte) (phased ? 1 : 0)).put((byte) bits).put(Arrays.copyOf(numbers.toByteArray(), (at + 7) / 8));
        return Arrays.copyOf(data.array(), data.position());
    }
}
