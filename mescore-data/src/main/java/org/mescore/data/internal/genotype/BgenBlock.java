package org.mescore.data.internal.genotype;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.mescore.api.InputException;
import org.mescore.data.Compression;

/** The probabilities of one site.
 *
 * @param compression 0 for none, 1 for zlib and 2 for zstd
 */
record BgenBlock(byte[] stored, int compression, int samples, int alleles, String place) {
    /** The bytes of counts and flags around the samples' ploidies. */
    private static final int FIXED = 10;

    private static final int MAX_PLOIDY = 63;
    static final int ZSTD = 2;

    /** @throws InputException if nothing here unpacks zstd */
    static Compression zstd() {
        return Zstd.READER.orElseThrow(
                () -> new InputException("BGEN 1.3 is packed by zstd, which needs mescore-formats."));
    }

    private InputException damaged(String why) {
        return new InputException("The data of " + place + " is damaged: " + why + ".");
    }

    private byte[] unpacked() {
        if (compression == 0) {
            return stored;
        }
        int length = stored.length < 4
                ? -1
                : ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN).getInt();
        if (length < 0 || length > FIXED + samples * (1 + 4.0 * MAX_PLOIDY * alleles * alleles)) {
            throw damaged("its length is impossible");
        }
        InputStream packed = new ByteArrayInputStream(stored, 4, stored.length - 4);
        try (InputStream in = compression == 1 ? new InflaterInputStream(packed) : zstd().unpack(packed)) {
            byte[] data = in.readNBytes(length);
            // Reading on to the end makes the decoder check its sum.
            if (data.length < length || in.read() >= 0) {
                throw damaged("it does not have its stated length");
            }
            return data;
        } catch (IOException e) {
            throw damaged("it cannot be unpacked");
        }
    }

    private static final class Zstd {
        static final Optional<Compression> READER =
                ServiceLoader.load(Compression.class, Compression.class.getClassLoader()).stream()
                        .map(ServiceLoader.Provider::get)
                        .filter(own -> own.recognises(HexFormat.of().parseHex("28b52ffd")))
                        .findFirst();

        private Zstd() {}
    }

    /** Every sample's expected copies of the allele with this index. Phased, each haplotype has probabilities of its own. The last of a set is not stored, but is the rest. */
    double[] calls(int allele) {
        byte[] data = unpacked();
        ByteBuffer fields = ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN);
        if (data.length < FIXED + samples || fields.getInt(0) != samples || fields.getChar(4) != alleles) {
            throw damaged("its counts of samples and alleles are not the file's");
        }
        int phased = data[8 + samples];
        int bits = data[9 + samples];
        double[] stored = IntStream.rangeClosed(0, MAX_PLOIDY)
                .mapToDouble(ploidy -> phased == 1 ? ploidy * (alleles - 1.0) : Genotypes.count(alleles, ploidy) - 1)
                .toArray();
        double numbers = 0;
        for (int i = 0; i < samples; i++) {
            numbers += stored[data[8 + i] & MAX_PLOIDY];
        }
        if (phased >> 1 != 0
                || bits < 1
                || bits > 32
                || data.length != FIXED + samples + Math.ceil(numbers * bits / 8)) {
            throw damaged("its length does not suit its ploidies and precision");
        }
        long one = (1L << bits) - 1;
        double[] calls = new double[samples];
        int[][] known = new int[MAX_PLOIDY + 1][];
        long held = 0;
        int filled = 0;
        int at = FIXED + samples;
        for (int i = 0; i < samples; i++) {
            int ploidy = data[8 + i] & MAX_PLOIDY;
            known[ploidy] =
                    known[ploidy] != null ? known[ploidy] : Genotypes.copies(alleles, phased == 1 ? 1 : ploidy, allele);
            int[] weights = known[ploidy];
            long copies = 0;
            for (int set = 0; set < (phased == 1 ? ploidy : 1); set++) {
                long rest = one;
                for (int k = 0; k < weights.length - 1; k++) {
                    for (; filled < bits; filled += 8) {
                        held |= (data[at++] & 0xffL) << filled;
                    }
                    copies += (held & one) * weights[k];
                    rest -= held & one;
                    held >>>= bits;
                    filled -= bits;
                }
                if (rest < -1) {
                    throw damaged("the probabilities of sample " + (i + 1) + " add up to more than 1");
                }
                copies += rest * weights[weights.length - 1];
            }
            calls[i] = data[8 + i] < 0 || ploidy == 0
                    ? Double.NaN
                    : Math.min(2, 2.0 * Math.max(0, copies) / (double) (ploidy * one));
        }
        return calls;
    }
}
