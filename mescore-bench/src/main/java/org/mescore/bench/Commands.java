package org.mescore.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.core.kit.Dense;
import org.mescore.data.Table;

/** Times whole commands, JVM start included, and the same work in R once the answers are seen to agree. */
final class Commands {
    static final Path OUT = Suites.FOLDER.resolve("command.txt");

    /** brglm2 stops at a change of 1e-6. */
    private static final double AGREEMENT = 1e-5;

    private Commands() {}

    static double best(int runs, String... command) throws IOException, InterruptedException {
        double best = Double.POSITIVE_INFINITY;
        for (int run = 0; run < runs; run++) {
            best = Math.min(best, Suites.seconds(OUT, Map.of(), command));
        }
        return best;
    }

    static void run() throws IOException, InterruptedException {
        TextTable table = new TextTable().add(List.of("Command", "Seconds", "fread and brglm2", "Ratio"));
        table.add(List.of(
                "fit endometrial",
                Wording.rounded(best(6, "./mescore", "fit", "examples/endometrial.csv", "HG ~ NV + PI + EH"), 2)));
        Path big = Suites.FOLDER.resolve("big.csv");
        Data.of("1000000x20").write(big, ',', false);
        double ours = best(
                4, "./mescore", "fit", big.toString(), "y ~ .", "--method", "firth", "--ci", "wald", "--format", "csv");
        double[] estimates = Table.read(OUT).column("estimate").numbers();
        double theirs = best(2, "Rscript", Suites.script("command.R").toString(), big.toString());
        double difference = Dense.maxAbs(Dense.plus(
                estimates,
                -1,
                Files.readAllLines(OUT).stream()
                        .mapToDouble(Double::parseDouble)
                        .toArray()));
        if (!(difference < AGREEMENT)) {
            throw new IllegalStateException("brglm2 and fit differ by " + difference);
        }
        table.add(List.of(
                "fit firth 1000000x20",
                Wording.rounded(ours, 3),
                Wording.rounded(theirs, 3),
                Wording.rounded(theirs / ours, 2)));
        Files.delete(big);
        System.out.print(table);
    }
}
