package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mescore.api.Fit;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Small, hostile data with random effects, to which the default must always answer. {@code -Dsweep=630} runs more sets. */
class MixedSweepTest {
    private static final List<String> TERMS =
            List.of("(1 | g)", "(1 | g)", "(z | g)", "(x || g)", "(1 | g) + (1 | h)", "(0 + z | g)", "(1 | g/h)");
    private static final List<Link> LINKS =
            List.of(Link.LOGIT, Link.LOG, Link.PROBIT, Link.CLOGLOG, Link.CAUCHIT, Link.LOGIT);

    @Test
    void theDefaultHasEveryEstimateLimitAndPrediction() {
        int sets = Integer.getInteger("sweep", 42);
        assertThat(IntStream.range(0, sets)
                        .parallel()
                        .mapToObj(seed -> fault(seed).map(fault -> seed + ": " + fault))
                        .flatMap(Optional::stream))
                // Laplace's approximation can be too rough for the profile of a large variance, which is then said.
                .hasSizeLessThanOrEqualTo(sets / 100)
                .allMatch(fault ->
                        fault.contains(" CONVERGED ") && fault.contains("left empty, for the standard deviation"));
    }

    /** Far values, vast units, an aliased column, weights of 0, many trials, large counts, and groups that decide every outcome. */
    static Analysis analysis(int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Link link = LINKS.get(seed % LINKS.size());
        int groups = 2 + random.nextInt(10);
        int n = groups * (4 + random.nextInt(5));
        double unit = Math.pow(10, 4 * random.nextInt(3) - 4);
        double base = link == Link.LOG ? 8 * random.nextDouble() - 3 : 2 * random.nextGaussian();
        double[] effects = random.doubles(groups, -1, 1)
                .map(u -> u * (link == Link.LOG ? 3 : 8) * (seed % 4) / 3)
                .toArray();
        int trials = link == Link.LOG || random.nextInt(3) > 0 ? 1 : 500;
        double[][] columns = new double[8][n];
        for (int i = 0; i < n; i++) {
            double z = random.nextGaussian();
            double eta = base + effects[i % groups] + z / 2 + (i % 5 == 0 ? 2 : 0);
            double mean = link.mean(eta);
            double y = link == Link.LOG
                    ? SearchSweepTest.count(mean, random)
                    : random.doubles(trials).filter(u -> u < mean).count();
            double far = i == 1 && seed % 5 == 0 ? 50 : 1;
            double[] row = {
                y,
                trials - y,
                i % 5 == 0 ? 1 : 0,
                unit * (z * far + 3),
                i % groups,
                i / groups % 3,
                i == 2 ? 0 : 1 + i % 11 / 10,
                random.nextDouble()
            };
            for (int j = 0; j < row.length; j++) {
                columns[j][i] = row[j];
            }
        }
        List<String> names = List.of("y", "others", "x", "z", "g", "h", "w", "o");
        return Analysis.of(
                        Table.of(IntStream.range(0, names.size())
                                .mapToObj(j -> Column.of(names.get(j), columns[j]))
                                .toList()),
                        (link == Link.LOG ? "y" : "cbind(y, others)") + " ~ x + z + I(1 - x) + offset(o) + "
                                + TERMS.get(seed % TERMS.size()))
                .withWeights("w")
                .withFamily(link == Link.LOG ? Family.POISSON : Family.BINOMIAL)
                .withLink(link);
    }

    private static Optional<String> fault(int seed) {
        FittedModel model = analysis(seed).fit();
        Fit fit = model.result();
        boolean whole = fit.status() == Status.CONVERGED
                && fit.coefficients().stream()
                        .allMatch(c -> c.state() == State.ALIASED
                                || (c.lower() < c.estimate() && c.estimate() < c.upper() && c.log10P() <= 0))
                && fit.random().deviations().stream().allMatch(own -> own.lower() <= own.sd() && own.sd() < own.upper())
                && Dense.isFinite(model.fittedValues());
        return whole
                ? Optional.empty()
                : Optional.of(model.formula() + " " + model.link() + " " + fit.method() + " " + fit.status() + " "
                        + fit.warnings());
    }
}
