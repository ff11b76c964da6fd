package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.data.Column;
import org.mescore.data.Table;

class MixedInputTest {
    private static final Table CENTRES = Table.read(Path.of("../examples/centres.csv"));
    private static final String TRIAL = "died ~ arm + age + (1 | centre)";

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "died ~ arm + (1 | age); holds fractions",
                "died ~ age + (1 | centre) | centre; both absorbed and random",
                "died ~ age + (1 | centre) | arm; absorbs no factors",
                "died ~ age + (1 | I(age > 99)); at least 2 groups",
                "died ~ (1 | centre) + (age | centre); no variance of its own",
                "died ~ (1 | centre) + (1 | factor(centre)); in the same way",
                "died ~ age:(1 | centre); cannot be part of an interaction",
                "died ~ (0 | centre); A random term has",
                "Surv(exp(age), died) ~ (1 | centre); takes no random effects"
            })
    void aBadFormulaGetsItsReason(String formula, String reason) {
        assertThatThrownBy(() -> Analysis.of(CENTRES, formula).fit())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void whatDoesNotSuitRandomEffectsIsRefused() {
        Analysis trial = Analysis.of(CENTRES, TRIAL);
        Map.of(
                        "takes no random effects", trial.withModel("negbin"),
                        "Use firth or newton", trial.withMethod("maxent"),
                        "no robust or clustered errors", trial.withClusters("centre"),
                        "median", trial.withMethod("firth(type=median)"),
                        "from 1 to 100", trial.withQuadrature(0),
                        "single random intercept",
                                Analysis.of(CENTRES, "died ~ (age | centre)").withQuadrature(5),
                        "with a random intercept",
                                Analysis.of(CENTRES, "died ~ age").withQuadrature(5),
                        "type=soft", Analysis.of(CENTRES, "died ~ age").withMethod("firth(type=soft)"))
                .forEach((reason, analysis) -> assertThatThrownBy(analysis::fit).hasMessageContaining(reason));
        Random random = new Random(1);
        Table wide = Table.of(
                Column.of("y", random.ints(30_000, 0, 2).asDoubleStream().toArray()),
                Column.of("a", random.ints(30_000, 0, 4000).asDoubleStream().toArray()),
                Column.of("b", random.ints(30_000, 0, 3000).asDoubleStream().toArray()));
        assertThatThrownBy(() -> Analysis.of(wide, "y ~ (1 | a) + (1 | b)").fit())
                .hasMessageContaining("more than 2000");
    }

    @Test
    void aRowWithoutAGroupIsDroppedAndCounted() {
        double[] codes = IntStream.range(0, CENTRES.rows())
                .mapToDouble(i -> i == 7 ? Double.NaN : i / 15)
                .toArray();
        Fit fit = Analysis.of(Table.of(CENTRES.column("died"), Column.of("g", codes)), "died ~ (1 | g)")
                .fit()
                .result();
        assertThat(fit.observations()).isEqualTo(239);
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("1 ") && warning.contains("ropped"));
    }

    @Test
    void idsThatDifferOnlyInTheirSixteenthDigitAreNotMergedInSilence(@TempDir Path folder) throws IOException {
        Table table = Table.of(
                CENTRES.column("died"),
                Column.of(
                        "g",
                        IntStream.range(0, 240)
                                .mapToDouble(i -> 1234567890123400L + i / 6)
                                .toArray()));
        Path file = Files.write(
                folder.resolve("ids.csv"),
                IntStream.range(-1, 240)
                        .mapToObj(i -> i < 0 ? "died,g" : i % 7 / 5 + "," + (1234567890123400L + i / 6))
                        .toList());
        for (String formula : List.of("died ~ (1 | g)", "died ~ factor(g)", "died ~ 1")) {
            assertThatThrownBy(() -> clustered(table, formula).fit())
                    .hasMessageContainingAll("1234567890123401", "as text");
            assertThat(clustered(Table.read(file), formula).fit().result().warnings())
                    .anyMatch(warning -> warning.contains("one level"));
        }
    }

    private static Analysis clustered(Table table, String formula) {
        return formula.contains("g")
                ? Analysis.of(table, formula)
                : Analysis.of(table, formula).withClusters("g");
    }
}
