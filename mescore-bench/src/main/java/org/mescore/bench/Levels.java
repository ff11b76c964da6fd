package org.mescore.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.Analysis;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Poisson counts on five columns and two factors, with 100 rows for each level of the larger and 1,000 levels in the smaller. */
final class Levels {
    static final String FORMULA = "y ~ x1 + x2 + x3 + x4 + x5 | a + b";

    private Levels() {}

    static Table table(int rows) {
        Data plain = Data.of(rows + "x5");
        SplittableRandom random = new SplittableRandom(3);
        int[] sizes = {rows / 100, 1000};
        double[][] codes = Arrays.stream(sizes)
                .mapToObj(size -> random.ints(rows, 0, size).asDoubleStream().toArray())
                .toArray(double[][]::new);
        double[][] effects = Arrays.stream(sizes)
                .mapToObj(size -> DoubleStream.generate(() -> random.nextGaussian() / 2)
                        .limit(size)
                        .toArray())
                .toArray(double[][]::new);
        double[] y = Dense.combine(plain.x(), new double[] {0.3, -0.2, 0.1, 0.2, -0.3}, rows);
        for (int i = 0; i < rows; i++) {
            y[i] = count(Math.exp(y[i] - 1 + effects[0][(int) codes[0][i]] + effects[1][(int) codes[1][i]]), random);
        }
        return Table.of(Stream.concat(
                        Stream.of(Column.of("y", y), Column.of("a", codes[0]), Column.of("b", codes[1])),
                        IntStream.range(0, 5).mapToObj(j -> Column.of("x" + (j + 1), plain.x()[j])))
                .toList());
    }

    /** A Poisson count. */
    static int count(double mean, SplittableRandom random) {
        int count = 0;
        for (double left = mean - random.nextExponential(); left > 0; left -= random.nextExponential()) {
            count++;
        }
        return count;
    }

    /** Negative binomial counts on two columns, in levels of two rows. */
    static Analysis pairs(int levels) {
        ModelRows rows = ModelRows.of("negbin-" + 2 * levels + "x2");
        return Analysis.of(
                        Table.of(
                                Column.of("y", rows.response()[0]),
                                Column.of("x1", rows.x()[0]),
                                Column.of("x2", rows.x()[1]),
                                Column.of(
                                        "a",
                                        IntStream.range(0, 2 * levels)
                                                .map(i -> i / 2)
                                                .asDoubleStream()
                                                .toArray())),
                        "y ~ x1 + x2 | a")
                .withModel("negbin");
    }

    /** From the table, so that coding the factors, the diagnosis and the clustered errors are all timed. */
    static Fit fit(Table table, Execution execution, String method) {
        return Analysis.of(table, FORMULA)
                .withFamily(Family.POISSON)
                .withClusters("a")
                .withMethod(method)
                .withExecution(execution)
                .fit()
                .result();
    }

    /** Times fixest beside mescore, and a command with a factor of 1,000 levels beside the same without it. */
    static void run() throws IOException, InterruptedException {
        Table table = table(1_000_000);
        Path file = Suites.write(
                table.names().stream().map(name -> table.column(name).numbers()).toList());
        double[] theirs = Suites.numbers(Suites.inR(
                        "peers.R",
                        file.toString(),
                        "" + table.rows(),
                        "" + table.names().size(),
                        "absorbed")
                .get(0));
        Files.delete(file);
        Fit fit = fit(table, Execution.automatic(), "newton");
        double[] errors =
                fit.coefficients().stream().mapToDouble(Coefficient::stdError).toArray();
        Suites.requireAgreement("fixest", theirs, Dense.join(Dense.join(new double[1], fit.estimates()), errors), 1e-6);
        double ours = Suites.milliseconds("newton absorbed-1000000 wald 2") / 1000;
        TextTable out = new TextTable().add(List.of("Work", "Seconds", "Beside", "Its seconds", "Ratio"));
        out.add(List.of(
                "Poisson, 1,000,000 rows",
                Wording.brief(ours),
                "fixest",
                Wording.brief(theirs[0]),
                Wording.rounded(theirs[0] / ours, 2)));
        Path csv = Suites.FOLDER.resolve("levels.csv");
        Data.of("100000x5").write(csv, ',', false);
        SplittableRandom random = new SplittableRandom(4);
        List<String> lines = new ArrayList<>(Files.readAllLines(csv));
        IntStream.range(0, lines.size())
                .forEach(i -> lines.set(i, lines.get(i) + (i == 0 ? ",g" : ",g" + random.nextInt(1000))));
        Files.write(csv, lines);
        double[] seconds = new double[2];
        for (int k = 0; k < seconds.length; k++) {
            seconds[k] = Commands.best(
                    4,
                    "./mescore",
                    "fit",
                    csv.toString(),
                    k == 0 ? "y ~ ." : "y ~ . - g",
                    "--method",
                    "firth",
                    "--ci",
                    "wald");
        }
        out.add(List.of(
                "fit with 1,000 levels",
                Wording.brief(seconds[0]),
                "without them",
                Wording.brief(seconds[1]),
                Wording.rounded(seconds[1] / seconds[0], 2)));
        System.out.print(out);
    }
}
