package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Fit;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Execution;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** The further models on hostile columns. {@code -Dsweep=1000} runs the whole, and {@code -Dsweep.from} moves it. */
class ModelSweepTest {
    private static final int FROM = Integer.getInteger("sweep.from", 0);
    private static final int COUNT = Integer.getInteger("sweep", 20);

    static Analysis analysis(String model, int seed) {
        double[][] x = Dense.transpose(Hostile.sample(seed).x());
        Random random = Studies.random(seed, model.length());
        int n = x[0].length;
        // A multinomial model has a set of coefficients for each level.
        int p = Math.min(x.length, model.equals("multinomial") ? 6 : 12);
        double strength = new double[] {0.3, 1, 3, 30}[random.nextInt(4)];
        double[] eta = new double[n];
        List<Column> columns = new ArrayList<>();
        for (int j = 0; j < p; j++) {
            Dense.add(eta, strength * random.nextGaussian() / (Dense.norm(x[j]) / Math.sqrt(n) + 1e-100), x[j], 0, n);
            columns.add(Column.of("x" + j, x[j]));
        }
        double[] latent = Arrays.stream(eta)
                .map(value -> value + Link.LOGIT.predictor(random.nextDouble()))
                .toArray();
        double[] ranks = Arrays.stream(latent)
                .map(value -> (double) Arrays.stream(latent)
                                .filter(other -> other < value)
                                .count()
                        / n)
                .toArray();
        int size = 2 + random.nextInt(4);
        double share = 0.1 + 0.8 * random.nextDouble();
        double[] y = new double[n];
        Arrays.setAll(y, i -> switch (model) {
            case "cox" -> i == 0 || random.nextDouble() < share ? 1 : 0;
            case "matched" -> i < 2 ? i : ranks[i] > share ? 1 : 0;
            case "negbin" ->
                Math.max(
                        i == 0 ? 1 : 0,
                        Math.floor(-Math.log(random.nextDouble()) * Math.exp(Math.max(-30, Math.min(6, eta[i])))));
            default -> i < 2 ? i : Math.floor(size * Math.pow(ranks[i], 3 * share));
        });
        int times = random.nextBoolean() ? 6 : n;
        double[] stop =
                Arrays.stream(ranks).map(rank -> Math.ceil(times * (1 - rank))).toArray();
        boolean late = random.nextBoolean();
        columns.addAll(List.of(
                Column.of("y", y),
                Column.of("stop", stop),
                Column.of(
                        "start",
                        Arrays.stream(stop)
                                .map(time -> late ? Math.floor(time * random.nextDouble()) : 0)
                                .toArray()),
                Column.of(
                        "set",
                        IntStream.range(0, n)
                                .mapToDouble(i -> model.equals("cox")
                                        ? i % (size - 1)
                                        : Math.floorDiv(i, size * (times == 6 ? 1 : 4)))
                                .toArray())));
        String terms = IntStream.range(0, p).mapToObj(j -> "x" + j).collect(Collectors.joining(" + "));
        return Analysis.of(
                        Table.of(columns),
                        (model.equals("cox") ? "Surv(start, stop, y) ~ " : "y ~ ")
                                + terms
                                + (Set.of("cox", "matched").contains(model) ? " + strata(set)" : ""))
                .withModel(model)
                .withExecution(Execution.automatic().withThreads(1));
    }

    static Optional<String> fault(String model, int seed) {
        Fit fit = analysis(model, seed).fit().result();
        if (fit.status() != Status.CONVERGED || fit.separation().orElseThrow().kind() == Separation.Kind.UNDECIDED) {
            return Optional.of(fit.method() + " " + fit.status().label() + ", "
                    + fit.separation().orElseThrow().kind().label());
        }
        return fit.coefficients().stream()
                .filter(c -> c.state() != State.ALIASED
                        && !(c.lower() < c.estimate()
                                && c.estimate() < c.upper()
                                && Double.isFinite(c.upper() - c.lower() + c.stdError() + c.log10P())))
                .findFirst()
                .map(c -> fit.method() + " has a bad row: " + c);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cox", "matched", "multinomial", "ordinal", "negbin"})
    void theDefaultAlwaysAnswers(String model) {
        assertThat(IntStream.range(FROM, FROM + COUNT)
                        .parallel()
                        .boxed()
                        .flatMap(seed -> fault(model, seed).map(fault -> "seed " + seed + ": " + fault).stream())
                        .toList())
                .isEmpty();
    }
}
