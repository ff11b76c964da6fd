package org.mescore.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.core.kit.Dense;
import org.mescore.data.Table;

/** Times whole commands, JVM start included, and scans beside plink2 once their estimates are seen to agree. */
final class Commands {
    private static final int MARKERS = 5000;

    /** plink2 works in single precision, and stops at a step of 1e-5. */
    private static final double AGREEMENT = 2e-3;

    private static final Path OUT = Suites.FOLDER.resolve("command.txt");

    private Commands() {}

    static double best(int runs, String... command) throws IOException, InterruptedException {
        double best = Double.POSITIVE_INFINITY;
        for (int run = 0; run < runs; run++) {
            best = Math.min(best, Suites.seconds(OUT, Map.of(), command));
        }
        return best;
    }

    static void run() throws IOException, InterruptedException {
        TextTable table = new TextTable()
                .add(List.of("Command", "Seconds", "plink2 seconds", "Largest difference, in standard errors"));
        table.add(List.of(
                "fit endometrial",
                Wording.rounded(best(6, "./mescore", "fit", "examples/endometrial.csv", "HG ~ NV + PI + EH"), 2)));
        Path big = Suites.FOLDER.resolve("big.csv");
        Data.of("1000000x20").write(big, ',', false);
        table.add(List.of(
                "fit firth 1000000x20",
                Wording.rounded(
                        best(3, "./mescore", "fit", big.toString(), "y ~ .", "--method", "firth", "--ci", "wald"), 2)));
        Files.delete(big);
        String prefix = Suites.FOLDER.resolve("genes").toString();
        Data samples = Data.of("10000x10");
        samples.write(Path.of(prefix + ".tsv"), '\t', true);
        writeGenotypes(prefix, samples.y().length);
        for (String method : List.of("firth", "auto")) {
            double theirs = best(
                    1,
                    "plink2",
                    "--bfile",
                    prefix,
                    "--pheno",
                    prefix + ".tsv",
                    "--pheno-name",
                    "y",
                    "--1",
                    "--covar",
                    prefix + ".tsv",
                    "--covar-name",
                    "x1-x10",
                    "--glm",
                    method.equals("firth") ? "firth" : "firth-fallback",
                    "hide-covar",
                    "omit-ref",
                    "cols=+beta",
                    "--threads",
                    "2",
                    "--out",
                    prefix);
            double ours = best(
                    2,
                    "./mescore",
                    "scan",
                    prefix + ".tsv",
                    "y ~ .",
                    "--bfile",
                    prefix,
                    "--method",
                    method,
                    "--ci",
                    "wald",
                    "--threads",
                    "2",
                    "--format",
                    "csv");
            double difference = difference(
                    Table.read(OUT),
                    Table.read(Path.of(prefix + ".y.glm." + (method.equals("firth") ? "firth" : "logistic.hybrid"))),
                    method);
            table.add(List.of(
                    "scan " + method,
                    Wording.rounded(ours, 2),
                    Wording.rounded(theirs, 2),
                    Wording.rounded(difference, 1)));
        }
        System.out.print(table);
    }

    /** Allele frequencies are log-uniform from 0.0005 to 0.5, and one marker in ten has missing calls. */
    private static void writeGenotypes(String prefix, int n) throws IOException {
        Files.write(
                Path.of(prefix + ".fam"),
                IntStream.range(0, n).mapToObj(i -> "0 s" + i + " 0 0 0 -9").toList());
        Files.write(
                Path.of(prefix + ".bim"),
                IntStream.range(0, MARKERS)
                        .mapToObj(k -> (1 + 22 * k / MARKERS) + " rs" + k + " 0 " + (1000 + k) + " A G")
                        .toList());
        SplittableRandom random = new SplittableRandom(2);
        try (OutputStream bed = Files.newOutputStream(Path.of(prefix + ".bed"))) {
            bed.write(new byte[] {0x6c, 0x1b, 1});
            for (int k = 0; k < MARKERS; k++) {
                double frequency = 0.5 * Math.pow(1000, -random.nextDouble());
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

    /** Compares the markers that both programs fitted by the same method. */
    private static double difference(Table ours, Table theirs, String method) {
        double[] estimates = ours.column("estimate").numbers();
        double[] errors = ours.column("stdError").numbers();
        double[] betas = theirs.column("BETA").numbers();
        double[] gaps = IntStream.range(0, MARKERS)
                .filter(k -> method.equals("firth")
                        || ours.column("method").text(k).equals(Optional.of("firth"))
                                == theirs.column("FIRTH?").text(k).equals(Optional.of("Y")))
                .mapToDouble(k -> Math.abs(estimates[k] - betas[k]) / errors[k])
                .filter(gap -> !Double.isNaN(gap))
                .toArray();
        if (gaps.length < 0.95 * MARKERS || Dense.maxAbs(gaps) > AGREEMENT) {
            throw new IllegalStateException("plink2 and scan differ by " + Dense.maxAbs(gaps) + " standard errors over "
                    + gaps.length + " markers");
        }
        return Dense.maxAbs(gaps);
    }
}
