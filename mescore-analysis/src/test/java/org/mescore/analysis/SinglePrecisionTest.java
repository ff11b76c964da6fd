package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.State;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Columns of 32-bit numbers are aliased at their own precision, and no sooner. */
class SinglePrecisionTest {
    private static final int ROWS = 120;
    private final Random random = new Random(4);
    private final float[] a = floats(i -> 50 + 9 * random.nextGaussian());
    private final float[] born = floats(i -> 1950.1 + 0.37 * (i / 4));
    private final float[] year = floats(i -> 2001.3 + 3 * random.nextDouble());
    private final Table table = Table.of(
            Column.of(
                    "y",
                    IntStream.range(0, ROWS)
                            .mapToDouble(i -> i % 4 < 2 ? i % 2 : random.nextInt(2))
                            .toArray()),
            Column.of(
                    "k",
                    IntStream.range(0, ROWS).mapToDouble(i -> random.nextInt(3)).toArray()),
            Column.of("t", random.doubles(ROWS).toArray()),
            Column.of(
                    "id",
                    IntStream.range(0, ROWS)
                            .mapToDouble(i -> Math.floor(i / 4.0))
                            .toArray()),
            Column.ofFloats("a", a),
            Column.ofFloats("year", year),
            Column.ofFloats("total", floats(i -> a[i] + year[i])),
            Column.ofFloats("near", floats(i -> a[i] + year[i] + 0.02 * random.nextGaussian())),
            Column.ofFloats("age", floats(i -> (double) year[i] - born[i])));

    private static float[] floats(IntToDoubleFunction value) {
        float[] values = new float[ROWS];
        IntStream.range(0, ROWS).forEach(i -> values[i] = (float) value.applyAsDouble(i));
        return values;
    }

    private List<String> aliased(String formula, String family) {
        return Analysis.of(table, formula).withModel(family).fit().result().coefficients().stream()
                .filter(c -> c.state() == State.ALIASED)
                .map(Coefficient::term)
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "y ~ a + year + total; binomial; total",
                "y ~ a * t + I(a^2) + year + total; binomial; total",
                "t ~ total + year + a; gaussian; a",
                "k ~ a + year + total; ordinal; total",
                "Surv(t, y) ~ a + year + total; cox; total",
                "Surv(t, y) ~ year + age + strata(id); cox; age",
                "y ~ year + age + strata(id); binomial; age",
                "k ~ year + age | id; poisson; age",
                "k ~ age + year | id; poisson; year"
            })
    void aSumThatWasRoundedIsAliased(String formula, String family, String term) {
        assertThat(aliased(formula, family)).containsExactly(term);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y ~ a + year + near",
                "y ~ year + I(year^2) + I(year^3)",
                "y ~ year * total",
                "y ~ poly(year, 2, raw = TRUE)"
            })
    void aSmallTrueDifferenceIsKept(String formula) {
        assertThat(aliased(formula, "binomial")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "glmdr"})
    void aSavedModelPredictsRowsThatObeyTheSumAndNoOthers(String method, @TempDir Path folder) {
        FittedModel fitted =
                Analysis.of(table, "y ~ a + year + total").withMethod(method).fit();
        fitted.save(folder.resolve("model"));
        Model saved = Model.load(folder.resolve("model"));
        assertThat(saved.predict(table).stream().mapToDouble(PredictedRow::mean).toArray())
                .containsExactly(fitted.fittedValues(), within(1e-9));
        assertThat(saved.predict(Table.of(Column.of("a", 50), Column.of("year", 2002), Column.of("total", 2052.1)))
                        .get(0)
                        .fault())
                .isPresent();
    }
}
