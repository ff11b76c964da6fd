package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Coefficient;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.core.Link;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Rare markers in many samples. {@code -Dnulls=20000} prints the calibration that the manual gives. */
class RareMarkersTest {
    private static final int NULLS = Integer.getInteger("nulls", 2000);

    private static Table samples(int rows, int cases) {
        Random random = new Random(cases);
        double[] age = DoubleStream.generate(random::nextGaussian).limit(rows).toArray();
        double[] sex = random.ints(rows, 0, 2).asDoubleStream().toArray();
        double[] risk = IntStream.range(0, rows)
                .mapToDouble(i -> age[i] / 2 + Link.LOGIT.predictor(random.nextDouble()))
                .toArray();
        double least = Arrays.stream(risk).sorted().toArray()[rows - cases];
        return Table.of(
                Column.of(
                        "y",
                        Arrays.stream(risk).map(value -> value >= least ? 1 : 0).toArray()),
                Column.of("age", age),
                Column.of("sex", sex),
                Column.of("w", random.ints(rows, 1, 3).asDoubleStream().toArray()));
    }

    private static double[] marker(Random random, int rows, int carriers) {
        double[] calls = new double[rows];
        random.ints(0, rows).distinct().limit(carriers).forEach(i -> calls[i] = 1);
        return calls;
    }

    @ParameterizedTest
    @CsvSource({"binomial, firth", "binomial, newton", "poisson, firth", "poisson, newton"})
    void theSeriesGivesTheFullFit(String family, String method) {
        Table table = samples(5000, 900);
        double[] y = table.column("y").numbers();
        UnaryOperator<Analysis> same =
                plain -> plain.withModel(family).withMethod(method).withWeights("w");
        MarkerTest test = same.apply(Analysis.of(table, "y ~ age + sex")).markerTest();
        for (int seed = 0; seed < 24; seed++) {
            Random random = Studies.random(seed);
            double[] calls = marker(random, y.length, 2 << seed % 9);
            boolean linked = seed % 4 == 1;
            boolean flipped = seed % 5 == 2;
            double missing = seed % 3 * 0.01;
            Arrays.setAll(
                    calls,
                    i -> random.nextDouble() < missing
                            ? Double.NaN
                            : linked && y[i] == 0 && random.nextBoolean() ? 0 : calls[i]);
            Arrays.setAll(calls, i -> flipped ? 2 - calls[i] : calls[i]);
            Coefficient wanted = same.apply(Analysis.of(table.with(Column.of("g", calls)), "y ~ age + sex + g"))
                    .fit()
                    .result()
                    .coefficient("g");
            Coefficient found = test.test("g", calls).coefficient();
            assertThat(new double[] {found.estimate(), found.stdError(), found.log10P()})
                    .as("seed " + seed)
                    .containsExactly(
                            new double[] {wanted.estimate(), wanted.stdError(), wanted.log10P()}, within(1e-6));
        }
    }

    /** With 40 cases, one case among three carriers is a 3% event with a p-value below 0.01, so those rows are judged further out. */
    @ParameterizedTest
    @CsvSource({
        "40, 2, 10, 3",
        "40, 11, 400, 3",
        "400, 2, 10, 2",
        "400, 11, 400, 2",
        "2000, 2, 10, 2",
        "2000, 11, 400, 2"
    })
    void nullMarkersAreSeldomSignificant(int cases, int fewest, int most, int digits) {
        Analysis analysis = Analysis.of(samples(4000, cases), "y ~ age + sex");
        double[] logs = nulls(analysis, cases, fewest, most);
        if (System.getProperty("nulls") != null) {
            double[] wald = nulls(
                    analysis.withSettings(Settings.defaults().withIntervals(Intervals.WALD)), cases, fewest, most);
            System.out.printf(
                    Locale.ROOT,
                    "%d cases, %d to %d carriers, below 1e-2, 1e-3 and 1e-4: %d, %d, %d; Wald %d, %d, %d%n",
                    cases,
                    fewest,
                    most,
                    below(logs, 2),
                    below(logs, 3),
                    below(logs, 4),
                    below(wald, 2),
                    below(wald, 3),
                    below(wald, 4));
        }
        double expected = NULLS / Math.pow(10, digits);
        assertThat(logs).doesNotContain(Double.NaN);
        assertThat((double) below(logs, digits)).isLessThan(expected + 3 * Math.sqrt(expected));
    }

    private static long below(double[] logs, int digits) {
        return Arrays.stream(logs).filter(log -> log < -digits).count();
    }

    private static double[] nulls(Analysis analysis, int cases, int fewest, int most) {
        MarkerTest test = analysis.markerTest();
        return IntStream.range(0, NULLS)
                .parallel()
                .mapToDouble(seed -> {
                    Random random = Studies.random(seed, cases);
                    return test.test("g", marker(random, 4000, (int)
                                    Math.round(fewest * Math.pow((double) most / fewest, random.nextDouble()))))
                            .coefficient()
                            .log10P();
                })
                .toArray();
    }

    @Test
    void twoCasesAmongThreeCarriersGetFirthsTestUnlessWaldsIsAskedFor() {
        Table table = samples(4000, 40);
        double[] y = table.column("y").numbers();
        double[] calls = new double[y.length];
        IntStream.concat(
                        IntStream.range(0, y.length).filter(i -> y[i] == 1).limit(2),
                        IntStream.range(0, y.length).filter(i -> y[i] == 0).limit(1))
                .forEach(i -> calls[i] = 1);
        ScanRow row = Analysis.of(table, "y ~ age").markerTest().test("g", calls);
        ScanRow wald = Analysis.of(table, "y ~ age")
                .withSettings(Settings.defaults().withIntervals(Intervals.WALD))
                .markerTest()
                .test("g", calls);
        assertThat(List.of(row.method(), row.test(), wald.method(), wald.test()))
                .containsExactly("firth", Intervals.PROFILE, "newton", Intervals.WALD);
        assertThat(wald.warnings()).anyMatch(warning -> warning.contains("g (2 events)"));
    }
}
