package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.core.Link;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Every built-in model predicts the same, to the last digit, after it is saved and opened again. */
class ReopenedModelsTest {
    private static final Table TRAINING = table(1, 60);
    private static final Table FRESH = table(2, 12);

    private static Table table(int seed, int rows) {
        Random random = new Random(seed);
        double[] count =
                random.doubles(rows).map(u -> Math.floor(-3 * Math.log(u))).toArray();
        double[] stop = random.ints(rows, 3, 12).asDoubleStream().toArray();
        return Table.of(
                Column.of("x", random.doubles(rows, 40, 60).toArray()),
                Column.of(
                        "arm",
                        IntStream.range(0, rows).mapToObj(i -> "arm" + i % 3).toList()),
                Column.of(
                        "site",
                        IntStream.range(0, rows).mapToObj(i -> "site" + i % 4).toList()),
                Column.of("count", count),
                Column.of("event", Arrays.stream(count).map(y -> y > 1 ? 1 : 0).toArray()),
                Column.of("grade", Arrays.stream(count).map(y -> Math.min(2, y)).toArray()),
                Column.of("share", Arrays.stream(count).map(y -> y / (y + 2)).toArray()),
                Column.of(
                        "start",
                        Arrays.stream(stop)
                                .map(time -> random.nextInt((int) time))
                                .toArray()),
                Column.of("stop", stop));
    }

    private static double[] numbers(PredictedRow row) {
        return Stream.of(
                        DoubleStream.of(row.mean(), row.lower(), row.upper()),
                        DoubleStream.of(row.survival()),
                        row.probabilities().values().stream().mapToDouble(Double::doubleValue),
                        row.quantities().values().stream()
                                .flatMapToDouble(own -> DoubleStream.of(own.mean(), own.lower(), own.upper())))
                .flatMapToDouble(values -> values)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "binomial; event ~ x + arm;;",
                "binomial; event ~ x + arm; PROBIT;",
                "binomial; event ~ x + arm; CLOGLOG;",
                "poisson; count ~ x + arm + offset(log(stop));;",
                "gaussian; stop ~ x + arm;;",
                "gamma; stop ~ x + arm;;",
                "gamma; stop ~ x + arm; LOG;",
                "quasipoisson; share ~ x + arm;;",
                "quasibinomial; share ~ x + arm;;",
                "binomial; event ~ x | site;;",
                "poisson; count ~ x | site + arm;;",
                "negbin; count ~ x | site;;",
                "cox; Surv(stop, event) ~ x + arm;; efron",
                "cox; Surv(stop, event) ~ x + arm;; breslow",
                "cox; Surv(start, stop, event) ~ x + arm + strata(site);; efron",
                "cox; Surv(start, stop, event) ~ x + arm + strata(site);; breslow",
                "matched; event ~ x + arm + strata(site);;",
                "multinomial; grade ~ x + arm;;",
                "ordinal; grade ~ x + arm; LOGIT;",
                "ordinal; grade ~ x + arm; PROBIT;",
                "ordinal; grade ~ x + arm; CLOGLOG;",
                "negbin; count ~ x + arm;;"
            })
    void predictsAsItDidBeforeItWasSaved(String family, String formula, Link link, String ties, @TempDir Path folder) {
        Analysis analysis = Analysis.of(TRAINING, formula).withModel(family);
        analysis = link == null ? analysis : analysis.withLink(link);
        FittedModel fitted = (ties == null ? analysis : analysis.withTies(ties)).fit();
        fitted.save(folder.resolve("model.json"));
        Model opened = Model.load(folder.resolve("model.json"));

        double[] times = ties == null ? new double[0] : new double[] {5, 8};
        List<PredictedRow> before = fitted.predict(FRESH, times);
        List<PredictedRow> after = opened.predict(FRESH, times);
        assertThat(after).hasSize(FRESH.rows());
        for (int i = 0; i < FRESH.rows(); i++) {
            assertThat(DoubleStream.of(numbers(before.get(i)))
                            .filter(Double::isFinite)
                            .count())
                    .isGreaterThan(times.length);
            assertThat(numbers(after.get(i))).isEqualTo(numbers(before.get(i)));
            assertThat(after.get(i).label()).isEqualTo(before.get(i).label());
        }
        assertThat(opened.description().title()).isEqualTo(fitted.description().title());
    }
}
