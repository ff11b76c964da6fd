package org.mescore.analysis;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.contract.Sample;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;

/** Seeded data sets of the kinds that break logistic regression. */
final class Hostile {
    private Hostile() {}

    static Sample sample(long seed) {
        Random random = Studies.random(seed);
        int n = random.nextBoolean() ? 5 + random.nextInt(30) : 5 + random.nextInt(196);
        int p = 1 + random.nextInt(random.nextBoolean() ? 5 : 24);
        double[][] x = new double[n][p];
        for (int j = 0; j < p; ) {
            j += fill(x, j, random);
        }
        double strength = new double[] {0.3, 1, 3, 30}[random.nextInt(4)];
        double intercept = random.nextInt(3) == 0 ? -4 : random.nextGaussian();
        double[] beta = DoubleStream.generate(() -> strength * random.nextGaussian())
                .limit(p)
                .toArray();
        double[] y = Arrays.stream(x)
                .mapToDouble(row -> random.nextDouble() < Link.LOGIT.mean(intercept + Dense.dot(row, beta)) ? 1 : 0)
                .toArray();
        for (int outliers = random.nextInt(3) == 0 ? 1 + random.nextInt(3) : 0; outliers > 0; outliers--) {
            x[random.nextInt(n)][random.nextInt(p)] =
                    Math.pow(10, 1 + 3 * random.nextDouble()) * (random.nextBoolean() ? 1 : -1);
        }
        boolean rescaled = random.nextBoolean();
        double[] scales = DoubleStream.generate(() -> rescaled ? Math.pow(10, 16 * random.nextDouble() - 8) : 1)
                .limit(p)
                .toArray();
        return Sample.of(x, y).mapRows(row -> Dense.elementwise(row, scales));
    }

    /** Fills one column, or several for a sparse factor, and returns how many. */
    private static int fill(double[][] x, int j, Random random) {
        int kind = random.nextInt(7);
        int width = kind == 0 ? Math.min(x[0].length - j, 1 + random.nextInt(6)) : 1;
        for (double[] row : x) {
            if (kind == 0) {
                int level = (int) (Math.pow(random.nextDouble(), 3) * (width + 1));
                row[j + Math.max(0, level - 1)] = level > 0 ? 1 : 0;
            } else {
                row[j] = switch (kind) {
                    case 1 -> random.nextDouble() < 0.08 ? 1 : 0;
                    case 2 -> random.nextInt(4) * 0.1;
                    case 3 -> Math.exp(1.5 * random.nextGaussian());
                    case 4 -> (j > 0 ? row[j - 1] : 0) + 0.02 * random.nextGaussian();
                    default -> random.nextGaussian();
                };
            }
        }
        return width;
    }
}
