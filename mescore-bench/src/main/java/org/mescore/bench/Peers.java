package org.mescore.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;

/** Times R's packages beside mescore on the same data, once their answers are seen to agree. */
final class Peers {
    static final List<String> WORK = List.of(
            "1000x20",
            "1000x50",
            "100000x20",
            "100000x100",
            "1000000x20",
            "cox-100000x20",
            "multinomial-10000x10",
            "ordinal-10000x10");

    /** R stops at a change of 1e-6 in brglm2, and of 1e-8 in the deviance in glm; nnet's quasi-Newton steps stop sooner. */
    private static final double AGREEMENT = 1e-5;

    private static final double AGREEMENT_WITH_NNET = 1e-3;

    private Peers() {}

    static void run(List<String> names) throws IOException, InterruptedException {

        TextTable table = new TextTable()
                .add(List.of("Data", "Peer", "Its ms", "Method", "Our ms", "Ratio", "Largest difference"));
        for (String name : names) {
            ModelRows rows = ModelRows.names(name) ? ModelRows.of(name) : null;
            Data plain = rows == null ? Data.of(name) : null;
            List<double[]> columns = plain != null
                    ? Stream.concat(Stream.of(plain.y()), Arrays.stream(plain.x()))
                            .toList()
                    : Stream.concat(Arrays.stream(Objects.requireNonNull(rows).response()), Arrays.stream(rows.x()))
                            .toList();
            Supplier<LikelihoodProblem> problem = plain != null
                    ? plain.builder()::build
                    : Objects.requireNonNull(rows).problem(Execution.automatic());
            Path file = Suites.write(columns);
            Suites.inR(
                            "peers.R",
                            file.toString(),
                            "" + columns.get(0).length,
                            "" + columns.size(),
                            rows == null ? "glm" : rows.model())
                    .forEach(line ->
                            table.add(row(name, problem, List.of(line.strip().split(" ", -1)))));
            Files.delete(file);
        }
        System.out.print(table);
    }

    /** The further models' peers have no penalty, so they are checked against maximum likelihood, and timed against Firth's method. */
    private static List<String> row(String data, Supplier<LikelihoodProblem> problem, List<String> words) {
        String peer = words.get(0);
        double[] ours = Registry.installed()
                .solver(peer.equals("brglm2") ? "firth" : "newton")
                .fit(problem.get(), Settings.defaults().withIntervals(Intervals.NONE))
                .estimates();
        double difference = Dense.maxAbs(Dense.plus(
                ours,
                -1,
                words.stream().skip(2).mapToDouble(Double::parseDouble).toArray()));
        if (!(difference < (peer.equals("nnet") ? AGREEMENT_WITH_NNET : AGREEMENT))) {
            throw new IllegalStateException(peer + " and mescore differ by " + difference + " on " + data);
        }
        String method = peer.equals("glm") ? "newton" : "firth";
        double theirs = 1000 * Double.parseDouble(words.get(1));
        double time = Suites.milliseconds(method + " " + data + " wald 2");
        return List.of(
                data,
                peer,
                Wording.rounded(theirs, 3),
                method,
                Wording.rounded(time, 3),
                Wording.rounded(theirs / time, 2),
                Wording.rounded(difference, 1));
    }
}
