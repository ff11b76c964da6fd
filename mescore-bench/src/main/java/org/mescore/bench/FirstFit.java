package org.mescore.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;

/** The first fit in a JVM, which loads and compiles the code as it goes, beside fastglm's Firth fit. */
public final class FirstFit {
    private static final String SHAPE = "200000x20";
    private static final int ROUNDS = 7;

    /** fastglm stops at a change of 1e-8 in the deviance. */
    private static final double AGREEMENT = 1e-5;

    private FirstFit() {}

    /** Prints the seconds from arrays to the table, and then the estimates. */
    public static void main(String[] args) {
        Data data = Data.of(SHAPE);
        long start = System.nanoTime();
        double[] estimates = Registry.installed()
                .solver("firth")
                .fit(data.builder().build(), Settings.defaults().withIntervals(Intervals.WALD))
                .estimates();
        double seconds = (System.nanoTime() - start) / 1e9;
        System.out.println(Arrays.stream(Dense.join(new double[] {seconds}, estimates))
                .mapToObj(Double::toString)
                .collect(Collectors.joining(" ")));
    }

    static void run() throws IOException, InterruptedException {
        Data data = Data.of(SHAPE);
        Path file = Suites.write(
                Stream.concat(Stream.of(data.y()), Arrays.stream(data.x())).toList());
        double[] theirs = Suites.numbers(
                Suites.inR("peers.R", file.toString(), "" + Data.rows(SHAPE), "" + (Data.columns(SHAPE) + 1), "fastglm")
                        .get(0));
        Files.delete(file);
        double ours = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            double[] own = Suites.fresh(FirstFit.class);
            Suites.requireAgreement("fastglm", theirs, own, AGREEMENT);
            ours = Math.min(ours, own[0]);
        }
        System.out.println(SHAPE + ": " + Wording.rounded(ours, 2) + " s, and fastglm " + Wording.rounded(theirs[0], 2)
                + " s; ratio " + Wording.rounded(theirs[0] / ours, 2));
    }
}
