package org.mescore.bench;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.Analysis;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Times competing risks and exact inference through the library's front door, with its defaults. */
final class SparseStudies {
    private static final int RUNS = 6;

    private SparseStudies() {}

    static void run() {
        TextTable table = new TextTable().add(List.of("Fit", "Best ms"));
        Analysis competing = Analysis.of(competing(), "Surv(time, outcome) ~ .")
                .withEvent("1")
                .withCensored("0");
        for (String hazard : List.of("cause", "subdistribution")) {
            table.add(List.of(hazard + ", 100000x10", time(competing.withHazard(hazard))));
        }
        table.add(List.of(
                "the same by Firth, Wald",
                time(competing
                        .withHazard("subdistribution")
                        .withMethod("firth")
                        .withSettings(Settings.defaults().withIntervals(Intervals.WALD)))));
        for (String columns : List.of("15% ones", "50% ones", "0 to 3")) {
            for (int events : new int[] {6, 10, 20, 30, 100}) {
                table.add(List.of(
                        "exact, 200x6, " + columns + ", " + events + " events",
                        time(Analysis.of(discrete(columns, events), "y ~ .").withMethod("exact"))));
            }
        }
        for (int arm : new int[] {5, 20}) {
            table.add(List.of(
                    "exact, 1000 strata, " + arm + " to an arm",
                    time(Analysis.of(strata(arm), "cbind(y, " + arm + " - y) ~ x + strata(g)")
                            .withMethod("exact"))));
        }
        System.out.print(table);
    }

    private static String time(Analysis analysis) {
        double best = Double.POSITIVE_INFINITY;
        for (int run = 0; run < RUNS; run++) {
            long start = System.nanoTime();
            try {
                analysis.fit();
            } catch (InputException tooLarge) {
                return "refused after " + Wording.rounded((System.nanoTime() - start) / 1e6, 2);
            }
            best = Math.min(best, (System.nanoTime() - start) / 1e6);
        }
        return Wording.rounded(best, 2);
    }

    /** About a third of the rows have each outcome. */
    private static Table competing() {
        double[][] x = Data.of("100000x10").x();
        SplittableRandom random = new SplittableRandom(2);
        double[] times = new double[x[0].length];
        double[] outcomes = new double[times.length];
        for (int i = 0; i < times.length; i++) {
            double[] waits = {
                random.nextExponential(), random.nextExponential() * Math.exp(x[0][i] / 2), random.nextExponential()
            };
            times[i] = Math.min(waits[0], Math.min(waits[1], waits[2]));
            outcomes[i] = times[i] == waits[0] ? 0 : times[i] == waits[1] ? 1 : 2;
        }
        return table(x, Column.of("time", times), Column.of("outcome", outcomes));
    }

    private static Table discrete(String columns, int events) {
        SplittableRandom random = new SplittableRandom(3);
        double ones = columns.startsWith("15") ? 0.15 : 0.5;
        double[][] x = new double[6][];
        Arrays.setAll(
                x,
                j -> random.doubles(200)
                        .map(u -> columns.endsWith("ones") ? (u < ones ? 1 : 0) : Math.floor(4 * u))
                        .toArray());
        return table(
                x,
                Column.of(
                        "y",
                        IntStream.range(0, 200)
                                .mapToDouble(i -> i < events ? 1 : 0)
                                .toArray()));
    }

    private static Table table(double[][] x, Column... more) {
        return Table.of(Stream.concat(
                        Stream.of(more), IntStream.range(0, x.length).mapToObj(j -> Column.of("x" + j, x[j])))
                .toList());
    }

    private static Table strata(int arm) {
        SplittableRandom random = new SplittableRandom(4);
        return Table.of(
                Column.of(
                        "y",
                        IntStream.range(0, 2000)
                                .mapToDouble(i -> (double) random.doubles(arm)
                                        .filter(u -> u < 0.35)
                                        .count())
                                .toArray()),
                Column.of("x", IntStream.range(0, 2000).mapToDouble(i -> i % 2).toArray()),
                Column.of(
                        "g", IntStream.range(0, 2000).mapToObj(i -> "g" + i / 2).toList()));
    }
}
