package org.mescore.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.core.kit.Dense;
import org.mescore.data.Table;

/** Times whole commands, JVM start included, and the same work in R once the answers are seen to agree. */
final class Commands {
    static final Path OUT = Suites.FOLDER.resolve("command.txt");

    /** brglm2 stops at a change of 1e-6, and on a million rows the penalty that coxph lacks moves an estimate by about as much. */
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
        TextTable table = new TextTable().add(List.of("Command", "Seconds", "With fread in R", "Ratio"));
        table.add(List.of(
                "fit endometrial",
                Wording.rounded(best(6, "./mescore", "fit", "examples/endometrial.csv", "HG ~ NV + PI + EH"), 2)));
        Path big = Suites.FOLDER.resolve("big.csv");
        Data.of("1000000x20").write(big, ',', false);
        table.add(beside("brglm2", big, "y ~ ."));
        double[][] survival = ModelRows.of("cox-1000000x20").response();
        List<String> lines = new ArrayList<>();
        new Data(Data.of("1000000x20").x(), survival[1]).write(big, ',', false);
        for (String line : Files.readAllLines(big)) {
            lines.add((lines.isEmpty() ? "time" : Long.toString(1 + Math.round(1e6 * survival[0][lines.size() - 1])))
                    + "," + line);
        }
        Files.write(big, lines);
        table.add(beside("coxph", big, "Surv(time, y) ~ ."));
        Files.delete(big);
        System.out.print(table);
    }

    private static List<String> beside(String peer, Path file, String formula)
            throws IOException, InterruptedException {
        double ours = best(
                4,
                "./mescore",
                "fit",
                file.toString(),
                formula,
                "--method",
                "firth",
                "--ci",
                "wald",
                "--format",
                "csv");
        double[] estimates =
                Dense.join(new double[1], Table.read(OUT).column("estimate").numbers());
        double theirs = best(2, "Rscript", Suites.script("command.R").toString(), file.toString());
        Suites.requireAgreement(
                peer, Suites.numbers("0 " + String.join(" ", Files.readAllLines(OUT))), estimates, AGREEMENT);
        return List.of(
                "fit " + formula + " beside " + peer,
                Wording.rounded(ours, 3),
                Wording.rounded(theirs, 3),
                Wording.rounded(theirs / ours, 2));
    }
}
