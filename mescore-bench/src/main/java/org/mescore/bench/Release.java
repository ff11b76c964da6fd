package org.mescore.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.core.kit.Dense;

/** Times warm Firth fits beside those of an earlier commit, in turns, and gives each as a multiple of its floor. */
final class Release {
    private static final List<String> WORK = List.of(
            "1000x20 wald", "1000x50 wald", "1000x50 profile", "100000x20 wald", "100000x100 wald", "1000000x20 wald");
    private static final int ROUNDS = 3;

    private Release() {}

    /** One Gram matrix and one set of leverages of a shape and its intercept, in milliseconds at a rate in GFLOP/s. */
    static double floor(String shape, double rate) {
        return 2e-6 * Data.rows(shape) * (Data.columns(shape) + 1.0) * (Data.columns(shape) + 2) / rate;
    }

    static void run(String commit) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("mescore-release");
        Suites.seconds(
                Commands.OUT,
                Map.of(),
                "sh",
                "-c",
                "git archive \"$1\" | tar -x -C \"$2\"",
                "sh",
                commit,
                folder.toString());
        List<String> works = WORK.stream().map(work -> "firth " + work + " 2").toList();
        double[] theirs = Dense.filled(works.size(), Double.POSITIVE_INFINITY);
        double[] ours = theirs.clone();
        for (int round = 0; round < ROUNDS; round++) {
            Suites.seconds(
                    Commands.OUT,
                    Map.of(),
                    Stream.concat(Stream.of(folder + "/mescore-bench/run", "fits"), works.stream())
                            .toArray(String[]::new));
            List<String> lines = Files.readAllLines(Commands.OUT);
            Arrays.setAll(
                    theirs,
                    k -> Math.min(theirs[k], Double.parseDouble(lines.get(k).replaceAll(".*: | ms", ""))));
            Arrays.setAll(ours, k -> Math.min(ours[k], Suites.milliseconds(works.get(k))));
        }
        Suites.seconds(Commands.OUT, Map.of(), "rm", "-r", folder.toString());
        double rate = PeakBench.rate(Suites.milliseconds("PeakBench", ""));
        TextTable table = new TextTable().add(List.of("Firth", "ms", commit, "Ratio", "Floors"));
        IntStream.range(0, ours.length)
                .forEach(k -> table.add(List.of(
                        WORK.get(k),
                        Wording.rounded(ours[k], 3),
                        Wording.rounded(theirs[k], 3),
                        Wording.rounded(theirs[k] / ours[k], 3),
                        Wording.rounded(ours[k] / floor(WORK.get(k).split(" ", -1)[0], 2 * rate), 2))));
        System.out.println(
                table + "dgemm reaches " + Wording.rounded(rate, 3) + " GFLOP/s on one core, and a floor takes two.");
    }
}
