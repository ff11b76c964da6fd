package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.core.Family;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Sets the default search of each model against 60 scattered starts. {@code -Dsweep=100} runs more sets of each kind. */
class SearchSweepTest {
    private static final int COUNT = Integer.getInteger("sweep", 2);

    /** Limits are found to a share of the interval that is below this. */
    private static final double SLACK = 2e-4;

    @ParameterizedTest
    @ValueSource(strings = {"poisson", "cox", "multinomial", "matched", "absorbed"})
    void scatteredStartsChangeNoEstimateAndWidenNoLimit(String model) {
        assertThat(Stream.of("plain", "skew", "far", "code", "tiny")
                        .flatMap(kind -> IntStream.range(0, COUNT).boxed().flatMap(seed -> faults(model, kind, seed))))
                .isEmpty();
    }

    /** In these, exchanges from the first maximum miss the highest, or a ridge that a limit lies on. */
    @ParameterizedTest
    @CsvSource({
        "cox, tiny, 15",
        "cox, far, 44",
        "cox, far, 68",
        "cox, code, 8",
        "cox, code, 9",
        "cox, code, 34",
        "multinomial, code, 5",
        "multinomial, code, 66",
        "multinomial, code, 84"
    })
    void aMaximumThatOnlyAJumpOrACrossReachesIsFound(String model, String kind, int seed) {

        assertThat(faults(model, kind, seed)).isEmpty();
    }

    private static Stream<String> faults(String model, String kind, int seed) {
        Analysis analysis = analysis(model, kind, seed);
        Fit wide;
        try {
            wide = analysis.withMethod("firth(starts=60)").fit().result();
        } catch (InputException noEvents) {
            return Stream.of();
        }
        Fit fit = analysis.withMethod("firth").fit().result();
        return wide.coefficients().stream()
                .filter(c -> Double.isFinite(c.estimate()) && !covers(fit.coefficient(c.term()), c))
                .map(c -> "%s %s %d: %s".formatted(model, kind, seed, c.term()));
    }

    private static boolean covers(Coefficient own, Coefficient wide) {
        double slack = SLACK * (wide.upper() - wide.lower());
        return Math.abs(own.estimate() - wide.estimate()) < SLACK * wide.stdError()
                && !(own.lower() > wide.lower() + slack)
                && !(own.upper() < wide.upper() - slack);
    }

    private static Analysis analysis(String model, String kind, int seed) {
        Random random =
                new Random(new SplittableRandom(seed * 7919L + kind.hashCode() * 31L + model.hashCode()).nextLong());
        boolean tiny = kind.equals("tiny");
        boolean wide = model.equals("multinomial") || model.equals("matched");
        int n = (tiny ? 12 + random.nextInt(14) : 25 + random.nextInt(100)) + (wide ? 10 : 0);
        int p = Math.min(wide ? 3 : 5, 1 + random.nextInt(tiny || kind.equals("plain") ? 5 : 3));
        double spread = tiny ? 2 : kind.equals("plain") ? 0.5 + 2 * random.nextDouble() : 0.8;
        double[][] x = new double[p][n];
        double[] slopes = new double[p];
        double[] eta = new double[n];
        double[] second = new double[n];
        Arrays.fill(eta, 0.8 * random.nextGaussian() - (model.equals("poisson") ? 1 : 0));
        for (int j = 0; j < p; j++) {
            slopes[j] = spread * random.nextGaussian();
            double other = spread * random.nextGaussian();
            boolean skewed = kind.equals("skew") && j != 1;
            for (int i = 0; i < n; i++) {
                x[j][i] = skewed ? Math.exp(2 * random.nextGaussian()) : random.nextGaussian();
                eta[i] += slopes[j] * x[j][i] * (skewed ? 0.3 : 1);
                second[i] += other * x[j][i] * (skewed ? 0.3 : 1);
            }
        }
        int far = kind.equals("far") ? 1 : kind.equals("code") ? 2 + random.nextInt(9) : 0;
        for (int i = 0; i < far; i++) {
            x[0][i] = kind.equals("code")
                    ? 999
                    : Math.pow(10, 0.7 + 2.3 * random.nextDouble()) * (random.nextBoolean() ? 1 : -1);
            eta[i] = kind.equals("code") || random.nextInt(4) > 0 ? slopes[0] * x[0][i] : eta[i];
        }
        List<Column> columns = new ArrayList<>(response(model, eta, second, random));
        IntStream.range(0, p).forEach(j -> columns.add(Column.of("x" + j, x[j])));
        String terms = IntStream.range(0, p).mapToObj(j -> "x" + j).collect(Collectors.joining(" + "));
        Table table = Table.of(columns);
        return switch (model) {
            case "cox" -> Analysis.of(table, "Surv(t, y) ~ " + terms);
            case "matched" -> Analysis.of(table, "y ~ " + terms + " + strata(s)");
            case "absorbed" -> Analysis.of(table, "y ~ " + terms + " | s").withFamily(Family.POISSON);
            default -> Analysis.of(table, "y ~ " + terms).withModel(model);
        };
    }

    private static List<Column> response(String model, double[] eta, double[] second, Random random) {
        int n = eta.length;
        double[] y = new double[n];
        double[] time = new double[n];
        double[] set = new double[n];
        int size = 2 + random.nextInt(4);
        double censoring = 2 * random.nextDouble() - 0.5;
        for (int i = 0; i < n; i++) {
            set[i] = i % (model.equals("absorbed") ? Math.max(2, n / (size + 2)) : n / size);
            switch (model) {
                case "cox" -> {
                    double event = -gumbel(random) - Math.max(-30, Math.min(30, eta[i]));
                    double end = -gumbel(random) - censoring;
                    time[i] = Math.exp(Math.min(event, end));
                    y[i] = event < end ? 1 : 0;
                }
                case "multinomial" -> {
                    double[] utility = {gumbel(random), eta[i] + gumbel(random), second[i] - 1 + gumbel(random)};
                    y[i] = utility[0] > Math.max(utility[1], utility[2]) ? 0 : utility[1] > utility[2] ? 1 : 2;
                }
                case "matched" -> y[i] = random.nextDouble() < 1 / (1 + Math.exp(-eta[i])) ? 1 : 0;
                default -> y[i] = count(Math.exp(Math.min(eta[i], 2)), random);
            }
        }
        return List.of(Column.of("y", y), Column.of("t", time), Column.of("s", set));
    }

    private static double gumbel(Random random) {
        return -Math.log(-Math.log(random.nextDouble()));
    }

    static int count(double mean, Random random) {
        int count = 0;
        for (double left = mean + Math.log(random.nextDouble()); left > 0; left += Math.log(random.nextDouble())) {
            count++;
        }
        return count;
    }
}
