package org.mescore.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.Analysis;
import org.mescore.analysis.FittedModel;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.data.Table;

/** Small tables with the default limits and tests: beside logistf, and beside the same command without the search for maxima. */
public final class Everyday {
    /** So many fits warm a JVM or R up, and as many more are timed. */
    private static final int FITS = 300;

    private static final int ROUNDS = 5;

    /** logistf finds its limits to about this. */
    private static final double AGREEMENT = 2e-3;

    private Everyday() {}

    /** Prints the mean milliseconds of a fit from a file's table and a formula, and then the estimates and limits. A third argument says how many fits to make in all. */
    public static void main(String[] args) {
        Table table = Table.read(Path.of(args[0]));
        Supplier<FittedModel> fit =
                () -> Analysis.of(table, args[1]).withMethod("firth").fit();
        int all = args.length > 2 ? Integer.parseInt(args[2]) : 2 * FITS;
        long start = 0;
        FittedModel last = fit.get();
        for (int k = 1; k < all; k++) {
            start = k == all - FITS ? System.nanoTime() : start;
            last = fit.get();
        }
        double milliseconds = (System.nanoTime() - start) / 1e6 / FITS;
        System.out.println(DoubleStream.concat(
                        DoubleStream.of(milliseconds),
                        last.result().coefficients().stream()
                                .flatMapToDouble(c -> DoubleStream.of(c.estimate(), c.lower(), c.upper())))
                .mapToObj(Double::toString)
                .collect(Collectors.joining(" ")));
    }

    /** The given files, each followed by its formula; or else the endometrial data and two seeded tables. */
    static void run(List<String> given) throws IOException, InterruptedException {
        List<String> work = new ArrayList<>(given);
        if (given.isEmpty()) {
            work.addAll(List.of("examples/endometrial.csv", "HG ~ NV + PI + EH"));
            for (String shape : List.of("100x3", "300x8")) {
                Path file = Suites.FOLDER.resolve(shape + ".csv");
                Data.of(shape).write(file, ',', false);
                work.addAll(List.of(file.toString(), "y ~ ."));
            }
        }
        TextTable table = new TextTable().add(List.of("Data", "logistf ms", "Our ms", "Ratio"));
        for (int k = 0; k + 1 < work.size(); k += 2) {
            double theirs = Double.POSITIVE_INFINITY;
            double ours = Double.POSITIVE_INFINITY;
            for (int round = 0; round < ROUNDS; round++) {
                double[] peer = Suites.numbers(Suites.inR("logistf.R", work.get(k), work.get(k + 1), "" + FITS)
                        .get(0));
                double[] own = Suites.fresh(Everyday.class, work.get(k), work.get(k + 1));
                Suites.requireAgreement("logistf", peer, own, AGREEMENT);
                theirs = Math.min(theirs, peer[0]);
                ours = Math.min(ours, own[0]);
            }
            table.add(List.of(
                    work.get(k),
                    Wording.rounded(theirs, 3),
                    Wording.rounded(ours, 3),
                    Wording.rounded(theirs / ours, 2)));
        }
        System.out.print(table);
    }

    /** The given files, each followed by its formula and its family; or else the endometrial data. */
    static void search(List<String> given) throws IOException, InterruptedException {
        List<String> work =
                given.isEmpty() ? List.of("examples/endometrial.csv", "HG ~ NV + PI + EH", "binomial") : given;
        TextTable table = new TextTable().add(List.of("Data", "Seconds", "With search=none", "Ratio"));
        for (int k = 0; k + 2 < work.size(); k += 3) {
            double with = seconds(work.subList(k, k + 3), "firth");
            double without = seconds(work.subList(k, k + 3), "firth(search=none)");
            table.add(List.of(
                    work.get(k),
                    Wording.rounded(with, 2),
                    Wording.rounded(without, 2),
                    Wording.rounded(with / without, 2)));
        }
        System.out.print(table);
    }

    /** The endometrial fit and a large one from the installed R and Python packages, beside the same in Java and logistf's. */
    static void hosts() throws IOException, InterruptedException {
        String file = "examples/endometrial.csv";
        String formula = "HG ~ NV + PI + EH";
        double[][] best = new double[4][];
        for (int round = 0; round < 3; round++) {
            Suites.seconds(
                    Commands.OUT,
                    Map.of(),
                    System.getenv().getOrDefault("PYTHON", "python3"),
                    Suites.script("host.py").toString());
            double[][] times = {
                Suites.numbers(Files.readString(Commands.OUT)),
                Suites.numbers(Suites.inR("host.R").get(0)),
                {
                    Double.NaN,
                    Suites.fresh(Everyday.class, file, formula)[0],
                    Suites.fresh(Everyday.class, file, formula, "5000")[0]
                },
                {
                    Double.NaN,
                    Suites.numbers(
                            Suites.inR("logistf.R", file, formula, "" + FITS).get(0))[0]
                }
            };
            Arrays.setAll(
                    best,
                    k -> best[k] == null
                            ? times[k]
                            : IntStream.range(0, times[k].length)
                                    .mapToDouble(j -> Math.min(best[k][j], times[k][j]))
                                    .toArray());
        }
        TextTable table = new TextTable()
                .add(List.of("From", "First s", "301-600 ms", "4,701-5,000 ms", "Hand-over s", "Large fit s"));
        List<String> names = List.of("Python", "R", "Java", "logistf");
        for (int k = 0; k < best.length; k++) {
            table.add(Stream.concat(
                            Stream.of(names.get(k)),
                            Arrays.stream(best[k]).mapToObj(time -> Double.isNaN(time) ? "" : Wording.rounded(time, 3)))
                    .toList());
        }
        System.out.print(table);
    }

    private static double seconds(List<String> work, String method) throws IOException, InterruptedException {
        return Commands.best(
                ROUNDS, "./mescore", "fit", work.get(0), work.get(1), "--family", work.get(2), "--method", method);
    }
}
