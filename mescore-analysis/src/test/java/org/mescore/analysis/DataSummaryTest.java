package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.data.Column;
import org.mescore.data.DataSummary;
import org.mescore.data.Table;

class DataSummaryTest {
    private static final Table CLINICS = Table.read(Path.of("..", "examples", "clinics.csv"));
    private static final double NONE = Double.NaN;

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "factor(year); year",
                "I(age/10); Age (per 10 years)",
                "I((age - 60)/5); Age (years, centred at 60, per 5)",
                "scale(age); Age (per SD)",
                "log2(year); year (per doubling)",
                "ns(age, 2); Age (years, spline)",
                "I(age^2); Age (years, squared)",
                "I(arm != \"a\"); arm ≠ a",
                "I(age >= 0 & treated == 1); Age (years) ≥ 0 and treated = 1",
                "treated:age; treated × Age (years)",
                "term(\"I(age/10)\", year); Age (per 10 years)",
                "relevel(arm, ref = \"b\"); arm",
                "I(year/(age + 9)); year / (Age (years) + 9)"
            })
    void aTermIsPutIntoWords(String term, String words) {
        FittedModel model = Analysis.of(CLINICS, "y ~ " + term)
                .withLabel("age", "Age (years)")
                .fit();
        assertThat(model.dataSummary().label(model.terms().get(0).term())).isEqualTo(words);
    }

    @Test
    void aTermsOwnLabelWinsAndAnUnknownNameIsRefused() {
        Analysis analysis = Analysis.of(CLINICS, "y ~ I(age / 10) + cut(year, c(-Inf, 2019, 2021, Inf))");
        FittedModel model = analysis.withLabel("I(age/10)", "Decades").fit();
        assertThat(model.dataSummary().label("I(age/10)")).isEqualTo("Decades");
        assertThat(IntStream.range(0, 3)
                        .mapToObj(k -> model.dataSummary().level(model.terms().get(1), k)))
                .containsExactly("≤2019", ">2019 to 2021", ">2021");
        assertThatThrownBy(() -> analysis.withLabel("agee", "Age")).hasMessageContaining("'age'");
    }

    private static Table periods(String id) {
        return Table.of(
                Column.of(id, 1, 1, 2, 2, 3, 4, 4, 5, 6, 7),
                Column.of("start", 0, 2, 0, 1, 0, 0, 3, 0, 0, 2),
                Column.of("months", 2, 5, 1, 4, 6, 3, 7, 2.5, 3, 2),
                Column.of("died", 0, 1, 0, 1, 0, 0, 0, 1, 1, 0),
                Column.of("treated", 0, 1, 0, 1, 0, 0, 1, 0, NONE, 1));
    }

    @Test
    void periodsAreCountedAsSubjectsAndPersonTime() {
        Analysis analysis = Analysis.of(periods("key"), "Surv(start, months, died) ~ treated");
        for (Analysis told : List.of(analysis.withSubjects("key"), analysis.withClusters("key"))) {
            FittedModel model = told.fit();
            DataSummary data = model.dataSummary();
            assertThat(data.total()).isEqualTo(new DataSummary.Counts(5, 8, 3, 24.5));
            assertThat(data.counts(model.terms().get(0), 1)).isEqualTo(new DataSummary.Counts(3, 3, 2, 10));
            assertThat(data.timeName()).contains("Person-months");
            assertThat(data.exclusions())
                    .containsExactly(
                            new DataSummary.Exclusion(1, "lacked a value of treated"),
                            new DataSummary.Exclusion(1, "had no time at risk"));
        }
        assertThat(analysis.fit().dataSummary().total().subjects()).isNaN();
        assertThat(Analysis.of(CLINICS, "y ~ age")
                        .withClusters("clinic")
                        .fit()
                        .dataSummary()
                        .subjectColumn())
                .isEmpty();
        assertThat(Analysis.of(periods("id"), "died ~ treated + offset(log(months))")
                        .withModel("poisson")
                        .withClusters("id")
                        .fit()
                        .dataSummary()
                        .total())
                .usingRecursiveComparison()
                .withComparatorForType(Comparator.comparingLong(value -> Math.round(1e6 * value)), Double.class)
                .isEqualTo(new DataSummary.Counts(6, 9, 3, 32.5));
    }

    @Test
    void matchedSetsWithoutACaseAreExcluded() {
        DataSummary data = Analysis.of(
                        Table.of(
                                Column.of("set", 1, 1, 2, 2, 3, 3, 3),
                                Column.of("case", 1, 0, 0, 1, 0, 0, 0),
                                Column.of("x", 1, 2, 1, 3, 1, 2, 3)),
                        "case ~ x + strata(set)")
                .fit()
                .dataSummary();
        assertThat(data.rows()).isEqualTo(4);
        assertThat(data.exclusions())
                .containsExactly(new DataSummary.Exclusion(3, "lay in a set without a case or without a control"));
    }

    @Test
    void theDiagnosisLeadsWithTheGroupsThatHadNoEvents() {
        Table trial = Table.of(
                Column.of(
                        "centre",
                        IntStream.range(0, 130).mapToDouble(i -> i % 13).toArray()),
                Column.of(
                        "y",
                        IntStream.range(0, 130)
                                .mapToDouble(i -> i < 39 && i % 13 >= 6 ? 1 : 0)
                                .toArray()));
        assertThat(Analysis.of(trial, "y ~ factor(centre)").check().toString())
                .startsWith("6 of 13 centres had no events (0, 1, 2, 3, 4, 5).")
                .endsWith("So 13 coefficients have no finite maximum-likelihood estimate.")
                .doesNotContain("factor(", "rows 1");
        assertThat(Analysis.of(CLINICS, "y ~ treated * I(arm == \"c\" & age > 0)")
                        .check()
                        .toString())
                .matches("None of the \\d+ with arm = c and age > 0 had an event.*");
    }
}
