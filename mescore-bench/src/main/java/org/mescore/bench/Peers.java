package org.mescore.bench;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.core.kit.Dense;

/** Times R's brglm2 and glm beside mescore on the same data, once their answers are seen to agree. */
final class Peers {
    /** R stops at a change of 1e-6 in brglm2, and of 1e-8 in the deviance in glm. */
    private static final double AGREEMENT = 1e-5;

    private Peers() {}

    static void run(List<String> shapes) throws IOException, InterruptedException {
        Path script = Suites.FOLDER.resolve("peers.R");
        try (InputStream source = Objects.requireNonNull(Peers.class.getResourceAsStream("/peers.R"))) {
            Files.copy(source, script, StandardCopyOption.REPLACE_EXISTING);
        }
        TextTable table = new TextTable()
                .add(List.of("Shape", "Peer", "Its ms", "Method", "Our ms", "Ratio", "Largest difference"));
        for (String shape : shapes) {
            Data data = Data.of(shape);
            Path file = Suites.FOLDER.resolve("data.bin");
            try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
                for (double[] column : Stream.concat(Stream.of(data.y()), Arrays.stream(data.x()))
                        .toList()) {
                    for (double value : column) {
                        out.writeDouble(value);
                    }
                }
            }
            Path answer = Suites.FOLDER.resolve("peers.txt");
            Suites.seconds(
                    answer,
                    Map.of("OPENBLAS_NUM_THREADS", "1"),
                    "Rscript",
                    script.toString(),
                    file.toString(),
                    "" + Data.rows(shape),
                    "" + Data.columns(shape));
            Files.delete(file);
            Files.readAllLines(answer)
                    .forEach(line ->
                            table.add(row(shape, data, List.of(line.strip().split(" ", -1)))));
        }
        System.out.print(table);
    }

    private static List<String> row(String shape, Data data, List<String> words) {
        String method = words.get(0).equals("glm") ? "newton" : "firth";
        double[] ours = Registry.installed()
                .solver(method)
                .fit(data.builder().build(), Settings.defaults().withIntervals(Intervals.NONE))
                .estimates();
        double difference = Dense.maxAbs(Dense.plus(
                ours,
                -1,
                words.stream().skip(2).mapToDouble(Double::parseDouble).toArray()));
        if (!(difference < AGREEMENT)) {
            throw new IllegalStateException(
                    words.get(0) + " and " + method + " differ by " + difference + " on " + shape);
        }
        double theirs = 1000 * Double.parseDouble(words.get(1));
        double time = Suites.milliseconds(method + " " + shape + " wald 2");
        return List.of(
                shape,
                words.get(0),
                Wording.rounded(theirs, 3),
                method,
                Wording.rounded(time, 3),
                Wording.rounded(theirs / time, 2),
                Wording.rounded(difference, 1));
    }
}
