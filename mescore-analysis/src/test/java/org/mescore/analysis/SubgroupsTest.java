package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.logging.Logger;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.InputException;
import org.mescore.api.State;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** The figures are those of R 4.5's glm and survival's coxph, with the effect nested in the subgroups. {@code -Dsweep=N} takes N null studies. */
class SubgroupsTest {
    private static final Table CLINICS = Table.read(Path.of("..", "examples", "clinics.csv"));

    private static double[] figures(Subgroups found) {
        return found.effects().stream()
                .map(Subgroups.Effect::coefficient)
                .flatMapToDouble(c -> DoubleStream.of(c.estimate(), c.stdError()))
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "y ~ treated + age,''",
        "y ~ age + factor(treated),treated",
        "y ~ age + I(year >= 2021) * treated,treated",
        "y ~ 0 + factor(treated) + age,''"
    })
    void effectsAreThoseOfTheNestedModelHoweverTheFormulaIsWritten(String formula, String term) {
        Subgroups found = Analysis.of(CLINICS, formula).subgroups("year >= 2021", term);
        assertThat(figures(found))
                .containsExactly(new double[] {0.9510418684, 0.4637677444, 1.3085684181, 0.4054230500}, within(1e-7));
        assertThat(found.interaction().pValue()).isCloseTo(0.5614094876, within(1e-7));
        assertThat(found.effects())
                .extracting(own -> own.subgroup() + " " + own.counts().events() + "/"
                        + own.counts().observations() + " "
                        + own.referenceCounts().events())
                .containsExactly("No 13.0/74.0 9.0", "Yes 18.0/69.0 13.0");
    }

    @Test
    void subgroupsMayBeACoxModelsStrata() {
        Subgroups found = Analysis.of(
                        Table.read(Path.of("..", "examples", "follow-up.csv")),
                        "Surv(entry, months, died) ~ age + strata(centre)")
                .subgroups("centre", "");
        assertThat(figures(found))
                .containsExactly(
                        new double[] {0.07825699831, 0.03728205402, 0.04136390095, 0.01951492210}, within(1e-7));
        assertThat(found.interaction().pValue()).isCloseTo(0.3806371597, within(1e-7));
    }

    @Test
    void aSubgroupWithoutEventsOrWithoutTheReferenceHasNoEffect() {
        assertThat(Analysis.of(CLINICS, "y ~ treated").subgroups("arm", "").effects())
                .extracting(own -> own.coefficient().state())
                .containsExactly(State.FINITE, State.FINITE, State.UNDETERMINED);
        // The leading subgroup has no untreated rows, so the coefficient of treated belongs to another.
        Subgroups lacking = Analysis.of(CLINICS, "y ~ treated")
                .where("year >= 2021 | treated == 1")
                .subgroups("year >= 2021", "");
        assertThat(lacking.effects().get(0).coefficient().state()).isEqualTo(State.UNDETERMINED);
        assertThat(lacking.effects().get(1).coefficient().estimate())
                .isCloseTo(Math.log(18.0 / 51 / (13.0 / 126)), within(1e-8));
        assertThat(lacking.interaction().pValue()).isNaN();
    }

    @ParameterizedTest
    @CsvSource({
        "'y ~ ns(age, 2)',arm,no one effect",
        "y ~ treated * age,arm,no one effect",
        "y ~ age + I(age^2),arm,no one effect",
        "y ~ treated,age,different numbers",
        "y ~ arm,arm,need a term",
        "y ~ treated,aarm,'arm'"
    })
    void whatHasNoAnswerIsRefused(String formula, String by, String message) {
        assertThatThrownBy(() -> Analysis.of(CLINICS, formula).subgroups(by, ""))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({"2, 120, 0.1", "4, 120, 0.1", "3, 400, 0.3", "8, 160, 0.15"})
    void theTestsKeepTheirLevel(int groups, int rows, double risk) {
        int studies = Integer.getInteger("sweep", 150);
        SplittableRandom random = new SplittableRandom(groups);
        double[] rejected = new double[2];
        for (int study = 0; study < studies; study++) {
            Table table = Table.of(
                    Column.of(
                            "arm",
                            IntStream.range(0, rows)
                                    .mapToDouble(i -> i / groups % 2)
                                    .toArray()),
                    Column.of(
                            "site",
                            IntStream.range(0, rows)
                                    .mapToObj(i -> "s" + i % groups)
                                    .toList()),
                    Column.of(
                            "y",
                            IntStream.range(0, rows)
                                    .mapToDouble(i -> random.nextDouble() < risk * (i % groups == 0 ? 1.5 : 1) ? 1 : 0)
                                    .toArray()));
            Subgroups found = Analysis.of(table, "y ~ arm").subgroups("site", "");
            rejected[0] += found.interaction().pValue() < 0.05 ? 1.0 / studies : 0;
            rejected[1] += found.effects().get(0).coefficient().pValue() < 0.05 ? 1.0 / studies : 0;
        }
        if (System.getProperty("sweep") != null) {
            Logger.getGlobal().info(groups + " subgroups: " + Arrays.toString(rejected));
        }
        assertThat(Dense.maxAbs(rejected)).isBetween(0.001, 0.05 + 3 * Math.sqrt(0.05 * 0.95 / studies));
    }
}
