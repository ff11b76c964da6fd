package org.mescore.bench;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Registry;
import org.mescore.core.Execution;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;

/** The columns of {@link Data} with a response for a further model: times with 30% events, or five levels. */
record ModelRows(String model, double[][] x, double[][] response) {
    static final List<String> MODELS = List.of("cox", "multinomial", "ordinal", "negbin", "matched");

    /** Whether a name is like "cox-100000x20". */
    static boolean names(String data) {
        return MODELS.stream().anyMatch(model -> data.startsWith(model + "-"));
    }

    static ModelRows of(String data) {
        String model = data.substring(0, data.indexOf('-'));
        Data plain = Data.of(data.substring(model.length() + 1));
        double[][] x = plain.x();
        SplittableRandom random = new SplittableRandom(2);
        int n = plain.y().length;
        double[][] eta = Stream.generate(() -> Dense.combine(
                        x,
                        DoubleStream.generate(() -> random.nextGaussian() / Math.sqrt(x.length))
                                .limit(x.length)
                                .toArray(),
                        n))
                .limit(5)
                .toArray(double[][]::new);
        double[] y = new double[n];
        Arrays.setAll(y, i -> switch (model) {
            case "cox" -> random.nextExponential() * Math.exp(-eta[0][i]);
            case "ordinal" ->
                Math.max(0, Math.min(4, Math.floor(2.5 + eta[0][i] + Link.LOGIT.predictor(random.nextDouble()))));
            case "negbin" -> Math.floor(random.nextExponential() * Math.exp(1 + eta[0][i]));
            case "matched" -> plain.y()[i];
            default -> {
                double[] utility = Arrays.stream(eta)
                        .mapToDouble(own -> own[i] - Math.log(random.nextExponential()))
                        .toArray();
                yield IntStream.range(0, utility.length)
                        .reduce((a, b) -> utility[b] > utility[a] ? b : a)
                        .orElseThrow();
            }
        });
        return new ModelRows(
                model,
                x,
                !model.equals("cox")
                        ? new double[][] {y}
                        : new double[][] {
                            y, random.doubles(n).map(u -> u < 0.3 ? 1 : 0).toArray()
                        });
    }

    /** The same, but the last column marks one in 500 of the rows that are censored or have the lowest level. */
    ModelRows quasiSeparated() {
        double[][] changed = x.clone();
        double[] outcome = response[response.length - 1];
        changed[x.length - 1] = IntStream.range(0, outcome.length)
                .mapToDouble(i -> i % 500 == 0 && outcome[i] == 0 ? 1 : 0)
                .toArray();
        return new ModelRows(model, changed, response);
    }

    /** Makes the model anew, so that sorting, scaling and aliasing are timed too. Matched sets have five rows. */
    Supplier<LikelihoodProblem> problem(Execution execution) {
        ModelType type = ModelType.named(model, Registry.installed());
        int n = response[0].length;
        ModelData plain = ModelData.of("y", response[0], Arrays.copyOfRange(response, 1, response.length))
                .withLevels(List.of("0", "1", "2", "3", "4"))
                .withExecution(execution)
                .withColumns(IntStream.range(0, x.length)
                        .mapToObj(j -> new ModelData.Column("x" + (j + 1), "x" + (j + 1), () -> x[j]))
                        .toList());
        ModelData data = !model.equals("matched")
                ? plain
                : plain.withStrata(
                        IntStream.range(0, n).map(i -> i / 5).toArray(),
                        IntStream.rangeClosed(0, n / 5)
                                .mapToObj(Integer::toString)
                                .toList());
        return () -> LikelihoodProblem.of(type.likelihood(data));
    }
}
