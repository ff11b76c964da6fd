package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Locale;
import java.util.Random;
import java.util.function.Predicate;
import java.util.logging.Logger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.core.Link;
import org.mescore.data.Column;
import org.mescore.data.Table;

/**
 * How often 95% intervals cover the truth in clustered data. Outcomes are joined within a cluster by a normal copula, so
 * that the logistic model holds exactly for each row. {@code -Dsweep=N} sets the number of data sets.
 */
class CoverageTest {
    private static final int SETS = Integer.getInteger("sweep", 400);
    private static final double CORRELATION = 0.3;

    private static Table draw(
            Random random, int clusters, int size, int exposedClusters, int exposedEach, double rate, double effect) {
        double[][] columns = new double[3][clusters * size];
        for (int g = 0; g < clusters; g++) {
            double shared = Math.sqrt(CORRELATION) * random.nextGaussian();
            for (int i = g * size; i < (g + 1) * size; i++) {
                columns[0][i] = g;
                columns[1][i] = g < exposedClusters && i - g * size < exposedEach ? 1 : 0;
                double risk = Link.LOGIT.mean(Link.LOGIT.predictor(rate) + effect * columns[1][i]);
                columns[2][i] =
                        shared + Math.sqrt(1 - CORRELATION) * random.nextGaussian() < Link.PROBIT.predictor(risk)
                                ? 1
                                : 0;
            }
        }
        return Table.of(Column.of("g", columns[0]), Column.of("x", columns[1]), Column.of("y", columns[2]));
    }

    @ParameterizedTest
    @CsvSource({"40, 10, 20, 10, 0.3, 0.5", "15, 10, 7, 10, 0.3, 0.5", "40, 5, 15, 1, 0.08, 0", "40, 5, 3, 5, 0.08, 0"})
    void clusteredIntervalsCover(
            int clusters, int size, int exposedClusters, int exposedEach, double rate, double effect) {
        Random random = new Random(17);
        double[] counts = new double[4];
        for (int set = 0; set < SETS; set++) {
            Analysis analysis = Analysis.of(
                            draw(random, clusters, size, exposedClusters, exposedEach, rate, effect), "y ~ x")
                    .withSettings(Settings.defaults().withIntervals(Intervals.WALD));
            Fit robust = analysis.withClusters("g").fit().result();
            Predicate<Fit> covers = fit -> fit.coefficient("x").lower() < effect
                    && effect < fit.coefficient("x").upper();
            boolean separated = robust.separation().orElseThrow().isSeparated();
            counts[0] += separated ? 1 : 0;
            counts[1] += covers.test(analysis.fit().result()) ? 1 : 0;
            counts[2] += covers.test(robust) ? 1 : 0;
            counts[3] += separated && covers.test(robust) ? 1 : 0;
        }
        Logger.getGlobal()
                .info(String.format(
                        Locale.ROOT,
                        "%d of %d, exposed %d x %d: separated %.3f, model %.3f, clustered %.3f, where separated %.3f",
                        clusters,
                        size,
                        exposedClusters,
                        exposedEach,
                        counts[0] / SETS,
                        counts[1] / SETS,
                        counts[2] / SETS,
                        counts[3] / counts[0]));
        // The sandwich is a large-sample rule: it may be three points off, besides the chance of these draws.
        assertThat(counts[2] / SETS).isCloseTo(0.95, within(0.03 + 2 * Math.sqrt(0.95 * 0.05 / SETS)));
    }
}
