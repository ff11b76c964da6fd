package org.mescore.bench;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.RegressionBuilder;
import org.mescore.core.kit.Dense;

/**
 * Standard normal columns, slopes of variance 1/p, and an intercept of −1.5.
 *
 * @param x as {@code [column][row]}
 */
record Data(double[][] x, double[] y) {
    /** Seeded data of a shape such as "1000x20". */
    static Data of(String shape) {
        int n = rows(shape);
        int p = columns(shape);
        SplittableRandom random = new SplittableRandom(1);
        double[][] x = new double[p][n];
        double[] eta = Dense.filled(n, -1.5);
        for (double[] column : x) {
            Arrays.setAll(column, i -> random.nextGaussian());
            Dense.add(eta, random.nextGaussian() / Math.sqrt(p), column, 0, n);
        }
        return new Data(
                x,
                Arrays.stream(eta)
                        .map(value -> random.nextDouble() < Link.LOGIT.mean(value) ? 1 : 0)
                        .toArray());
    }

    static int rows(String shape) {
        return Integer.parseInt(shape.substring(0, shape.indexOf('x')));
    }

    static int columns(String shape) {
        return Integer.parseInt(shape.substring(shape.indexOf('x') + 1));
    }

    /** The same, but the last column marks one event in a thousand and nothing else. */
    Data quasiSeparated() {
        double[][] changed = x.clone();
        changed[x.length - 1] = IntStream.range(0, y.length)
                .mapToDouble(i -> i % 1000 == 0 ? y[i] : 0)
                .toArray();
        return new Data(changed, y);
    }

    /** The same, with a tenth of the events: about 2% of the rows. */
    Data withRareEvents() {
        return new Data(
                x,
                IntStream.range(0, y.length)
                        .mapToDouble(i -> i % 10 == 0 ? y[i] : 0)
                        .toArray());
    }

    RegressionBuilder builder() {
        RegressionBuilder builder = Regression.builder(Family.BINOMIAL).response("y", y);
        IntStream.range(0, x.length).forEach(j -> builder.column("x" + (j + 1), x[j]));
        return builder;
    }

    /** Writes the columns IID, y, x1, x2, ... with five decimals. */
    void write(Path file, char separator, boolean withIds) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write((withIds ? "IID" + separator : "") + "y"
                    + IntStream.rangeClosed(1, x.length)
                            .mapToObj(j -> separator + "x" + j)
                            .collect(Collectors.joining())
                    + "\n");
            for (int i = 0; i < y.length; i++) {
                StringBuilder line = new StringBuilder(withIds ? "s" + i + separator : "").append((int) y[i]);
                for (double[] column : x) {
                    line.append(separator)
                            .append(BigDecimal.valueOf(Math.round(column[i] * 1e5), 5)
                                    .toPlainString());
                }
                out.append(line).append('\n');
            }
        }
    }
}
