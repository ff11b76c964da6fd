package org.mescore.bench;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mescore.analysis.Analysis;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.data.Table;

/** Seeded data with random effects of the factors g and h, in a file, with the model that fits it. */
record GroupedData(Path file, Family family, Link link, String formula) {
    /** The random terms of the small sets, in turn. */
    static final List<String> TERMS =
            List.of("(1 | g)", "(1 | g)", "(1 | g)", "(1 + z | g)", "(z || g)", "(1 | g) + (1 | h)", "(1 | g/h)");

    /** Logistic rows on ten columns, with 20 rows for each level of g, perhaps crossed with 200 levels of h. */
    static GroupedData large(int rows, boolean crossed) throws IOException {
        SplittableRandom random = new SplittableRandom(5);
        double[][] x = Data.of(rows + "x10").x();
        double[] eta = Dense.combine(x, new double[] {0.3, -0.2, 0.1, 0.2, -0.3, 0, 0.5, -0.4, 0.1, 0}, rows);
        double[] ofG = normal(random, rows / 20, 0.8);
        double[] ofH = normal(random, 200, crossed ? 0.5 : 0);
        List<String> columns =
                IntStream.rangeClosed(1, x.length).mapToObj(j -> "x" + j).toList();
        Path file = Suites.FOLDER.resolve("grouped.csv");
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("y,g,h," + String.join(",", columns) + "\n");
            for (int i = 0; i < rows; i++) {
                int g = random.nextInt(ofG.length);
                int h = random.nextInt(ofH.length);
                out.write(outcome(Link.LOGIT, eta[i] - 1.5 + ofG[g] + ofH[h], random) + "," + g + "," + h);
                for (double[] column : x) {
                    out.write(","
                            + BigDecimal.valueOf(Math.round(column[i] * 1e5), 5).toPlainString());
                }
                out.write('\n');
            }
        }
        return new GroupedData(
                file,
                Family.BINOMIAL,
                Link.LOGIT,
                "y ~ " + String.join(" + ", columns) + " + (1 | g)" + (crossed ? " + (1 | h)" : ""));
    }

    /** From 4 to 30 groups of 2 to 12 rows, with rare events, a rare exposure x, a number z and a property b of the groups. */
    static GroupedData sparse(int seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        String terms = TERMS.get(seed % TERMS.size());
        Link link = List.of(Link.LOGIT, Link.LOGIT, Link.LOG, Link.PROBIT, Link.CLOGLOG)
                .get(seed % 5);
        int groups = random.nextInt(4, 31);
        int size = random.nextInt(terms.contains("/") ? 4 : 2, 13);
        double base = random.nextDouble(-3.5, 0) * (link == Link.PROBIT ? 0.6 : 1);
        double spread = random.nextDouble(link == Link.LOG ? 1.5 : 2.5);
        double effect = 1.5 * random.nextGaussian();
        double[] intercepts = normal(random, groups, spread);
        double[] slopes = normal(random, groups, terms.contains("z") ? random.nextDouble() : 0);
        double[] others = normal(random, 4 * groups, terms.contains("h") ? random.nextDouble() : 0);
        List<String> lines = new ArrayList<>(List.of("y,x,z,b,g,h"));
        for (int i = 0; i < groups * size; i++) {
            int g = i / size;
            int h = terms.contains("/") ? 2 * g + i % 2 : random.nextInt(8);
            int x = i % 7 == 3 ? 1 : 0;
            double z = Math.rint(1000 * random.nextGaussian()) / 1000;
            double eta = base + effect * x + (0.4 + slopes[g]) * z + intercepts[g] + others[h];
            lines.add(outcome(link, eta, random) + "," + x + "," + z + "," + g % 2 + "," + g + "," + h);
        }
        Path file = Files.write(
                Files.createDirectories(Suites.FOLDER.resolve("sparse")).resolve(seed + ".csv"), lines);
        return new GroupedData(
                file, link == Link.LOG ? Family.POISSON : Family.BINOMIAL, link, "y ~ x + z + b + " + terms);
    }

    private static double[] normal(SplittableRandom random, int count, double sd) {
        return DoubleStream.generate(() -> sd * random.nextGaussian())
                .limit(count)
                .toArray();
    }

    private static int outcome(Link link, double eta, SplittableRandom random) {
        return link == Link.LOG ? Levels.count(Math.exp(eta), random) : random.nextDouble() < link.mean(eta) ? 1 : 0;
    }

    Analysis analysis() {
        return Analysis.of(Table.read(file), formula).withFamily(family).withLink(link);
    }

    /** For each of some models, a peer's seconds, log-likelihood and coefficients. */
    static List<double[]> fittedBy(String peer, List<GroupedData> all) throws IOException, InterruptedException {
        Path work = Files.write(
                Suites.FOLDER.resolve("work.tsv"),
                all.stream()
                        .map(own -> String.join(
                                "\t", own.file.toString(), own.family.label(), own.link.label(), own.formula))
                        .toList());
        return Suites.inR("mixed.R", peer, work.toString()).stream()
                .map(Suites::numbers)
                .toList();
    }
}
