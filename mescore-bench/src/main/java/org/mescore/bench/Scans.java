package org.mescore.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.core.kit.Dense;
import org.mescore.data.Table;

/** Times scans beside plink2, once their estimates are seen to agree. */
final class Scans {
    /** plink2 works in single precision, and stops at a step of 1e-5. */
    private static final double AGREEMENT = 2e-3;

    private static final String PREFIX = Suites.FOLDER.resolve("genes").toString();

    private Scans() {}

    /** Each work is a method, samples and markers, as in "firth 10000x5000". The method "dosages" is the default scan of rare imputed variants. */
    static void run(List<String> works) throws IOException, InterruptedException {
        TextTable table = new TextTable()
                .add(List.of("Scan", "Seconds", "plink2 seconds", "Ratio", "Largest difference, in standard errors"));
        for (String work : works.isEmpty()
                ? List.of("firth 10000x5000", "auto 10000x20000", "auto 400000x1000", "dosages 4000x20000")
                : works) {
            boolean firth = work.startsWith("firth ");
            String shape = work.substring(work.indexOf(' ') + 1);
            boolean dosages = work.startsWith("dosages ");
            Data data = Data.of(Data.rows(shape) + "x10");
            (dosages ? data.withRareEvents() : data).write(Path.of(PREFIX + ".tsv"), '\t', true);
            if (dosages) {
                writeDosages(Data.rows(shape), Data.columns(shape));
            } else {
                writeGenotypes(Data.rows(shape), Data.columns(shape));
            }
            double theirs = Commands.best(
                    2,
                    words("plink2 " + (dosages ? "--pfile" : "--bfile")
                            + " @ --pheno @.tsv --pheno-name y --1 --covar @.tsv --covar-name x1-x10 --glm "
                            + (firth || dosages ? "firth" : "firth-fallback")
                            + " hide-covar omit-ref cols=+beta --threads 2 --out @"));
            double ours = Commands.best(
                    3,
                    words("./mescore scan @.tsv y~. " + (dosages ? "--bgen @.bgen" : "--bfile @")
                            + " --threads 2 --format csv" + (firth ? " --method firth --ci wald" : "")));
            double difference = difference(
                    Table.read(Commands.OUT),
                    Table.read(Path.of(PREFIX + ".y.glm." + (firth || dosages ? "firth" : "logistic.hybrid"))),
                    firth || dosages);
            table.add(List.of(
                    work,
                    Wording.rounded(ours, 2),
                    Wording.rounded(theirs, 2),
                    Wording.rounded(theirs / ours, 2),
                    Wording.rounded(difference, 1)));
        }
        System.out.print(table);
    }

    private static String[] words(String command) {
        return command.replace("@", PREFIX).split(" ", -1);
    }

    /** Allele frequencies are log-uniform from 0.001 to 0.4, and one marker in ten lacks 1% of its calls. */
    private static void writeGenotypes(int n, int markers) throws IOException {
        Files.write(
                Path.of(PREFIX + ".fam"),
                IntStream.range(0, n).mapToObj(i -> "0 s" + i + " 0 0 0 -9").toList());
        Files.write(
                Path.of(PREFIX + ".bim"),
                IntStream.range(0, markers)
                        .mapToObj(k -> (1 + 22 * k / markers) + " rs" + k + " 0 " + (1000 + k) + " A G")
                        .toList());
        SplittableRandom random = new SplittableRandom(2);
        try (OutputStream bed = Files.newOutputStream(Path.of(PREFIX + ".bed"))) {
            bed.write(new byte[] {0x6c, 0x1b, 1});
            for (int k = 0; k < markers; k++) {
                double frequency = 0.4 * Math.pow(400, -random.nextDouble());
                byte[] calls = new byte[(n + 3) / 4];
                for (int i = 0; i < n; i++) {
                    int count = (random.nextDouble() < frequency ? 1 : 0) + (random.nextDouble() < frequency ? 1 : 0);
                    int bits = k % 10 == 0 && random.nextDouble() < 0.01 ? 1 : count == 2 ? 0 : 3 - count;
                    calls[i / 4] = (byte) (calls[i / 4] | (bits << (2 * (i % 4))));
                }
                bed.write(calls);
            }
        }
    }

    /** Frequencies are log-uniform from 0.0002 to 0.01, and a sample without the allele has a dosage of about 0.004. plink2 converts them for both programs. */
    private static void writeDosages(int n, int markers) throws IOException, InterruptedException {
        SplittableRandom random = new SplittableRandom(3);
        try (Writer out = Files.newBufferedWriter(Path.of(PREFIX + ".vcf"))) {
            out.write(
                    "##fileformat=VCFv4.2\n##FORMAT=<ID=DS,Number=A,Type=Float,Description=\"Dosage\">\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT"
                            + IntStream.range(0, n).mapToObj(i -> "\ts" + i).collect(Collectors.joining()) + "\n");
            for (int k = 0; k < markers; k++) {
                double frequency = 0.01 * Math.pow(50, -random.nextDouble());
                out.write((1 + 22 * k / markers) + "\t" + (1000 + k) + "\trs" + k + "\tA\tG\t.\tPASS\t.\tDS");
                for (int i = 0; i < n; i++) {
                    double dosage = random.nextDouble() < 2 * frequency
                            ? 1 - 0.4 * Math.pow(random.nextDouble(), 2)
                            : 0.004 * random.nextExponential();
                    out.write("\t"
                            + BigDecimal.valueOf(Math.round(1000 * dosage), 3).toPlainString());
                }
                out.write("\n");
            }
        }
        Suites.seconds(
                Commands.OUT,
                Map.of(),
                words("plink2 --vcf @.vcf dosage=DS --make-pgen --export bgen-1.2 ref-first --out @"));
    }

    /** Compares the markers that both programs fitted by the same method. plink2 stops at the nearest maximum, so rows that warn of another are left out, as are those that it marks as unfinished. */
    private static double difference(Table ours, Table theirs, boolean firth) {
        double[] estimates = ours.column("estimate").numbers();
        double[] errors = ours.column("stdError").numbers();
        double[] betas = theirs.column("BETA").numbers();
        double[] gaps = IntStream.range(0, ours.rows())
                .filter(k -> ours.column("method").text(k).equals(Optional.of("firth"))
                        == (firth || theirs.column("FIRTH?").text(k).equals(Optional.of("Y"))))
                .filter(k -> theirs.column("ERRCODE").text(k).orElse(".").equals("."))
                .filter(k -> !ours.column("warning").text(k).orElse("").matches(".*(several maxima|Faint).*"))
                .mapToDouble(k -> Math.abs(estimates[k] - betas[k]) / errors[k])
                .filter(gap -> !Double.isNaN(gap))
                .toArray();
        if (gaps.length < 0.8 * ours.rows() || Dense.maxAbs(gaps) > AGREEMENT) {
            throw new IllegalStateException("plink2 and scan differ by " + Dense.maxAbs(gaps) + " standard errors over "
                    + gaps.length + " markers");
        }
        return Dense.maxAbs(gaps);
    }
}
