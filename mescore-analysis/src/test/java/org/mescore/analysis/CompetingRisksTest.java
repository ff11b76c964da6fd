package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Registry;
import org.mescore.api.StandardErrors;
import org.mescore.api.State;
import org.mescore.core.Execution;
import org.mescore.core.Prediction;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Figures are from survival 3.8 and cmprsk 2.2. Rounding the years up makes ties among all three outcomes. */
class CompetingRisksTest {
    static final Table ROWS = rows();
    static final Table NEW = Table.of(
            Column.of("age", new double[] {1, -0.5}),
            Column.of("treated", new double[] {0, 1}),
            Column.of("g", new double[] {0, 1}));
    static final double[] TIMES = {2, 5};

    private static Table rows() {
        Table file = Table.read(Path.of("../examples/relapses.csv"));
        double[] years = file.column("years").numbers();
        double[] age = file.column("age").numbers();
        Map<String, IntToDoubleFunction> more = Map.of(
                "t",
                i -> Math.ceil(years[i]),
                "w",
                i -> 1 + i % 3,
                "g",
                i -> i % 2,
                "id",
                i -> i + 1,
                "start",
                i -> age[i] > 0.5 ? years[i] / 2 : 0);
        return Table.of(Stream.concat(
                        file.names().stream().map(file::column),
                        more.entrySet().stream()
                                .map(own -> Column.of(
                                        own.getKey(),
                                        IntStream.range(0, years.length)
                                                .mapToDouble(own.getValue())
                                                .toArray())))
                .toList());
    }

    static Analysis of(String formula, String hazard) {
        return Analysis.of(ROWS, formula)
                .withEvent("relapse")
                .withCensored("censored")
                .withHazard(hazard);
    }

    static double[] curves(Model model, ToDoubleFunction<Prediction> part) {
        return model.predict(NEW, TIMES).stream()
                .flatMap(row -> row.curve().stream())
                .mapToDouble(part)
                .toArray();
    }

    @Test
    void fineAndGraysModelIsCmprsks() {
        FittedModel model =
                of("Surv(years, outcome) ~ age + treated", "subdistribution").fit();
        assertThat(model.result().estimates())
                .containsExactly(new double[] {0.36756840623, -1.02144455429}, within(1e-8));
        assertThat(curves(model, Prediction::mean))
                .containsExactly(
                        new double[] {0.28053430845, 0.54205267148, 0.066026115777, 0.149584018593}, within(1e-8));
        assertThat(model.ratioName()).contains("Subhazard ratio");
        assertThat(model.result().details().number("competingEvents")).isEqualTo(52);
    }

    @Test
    void withTiesItsEstimatesAndSandwichAreThoseOfFinegraysRows() {
        FittedModel model =
                of("Surv(t, outcome) ~ age + treated", "subdistribution").fit();
        assertThat(model.result().estimates())
                .containsExactly(new double[] {0.37482610032, -1.02427847292}, within(1e-8));
        assertThat(model.result().standardErrors()).isEqualTo(StandardErrors.ROBUST);
        assertThat(model.result().coefficient("treated").stdError()).isCloseTo(0.31038148599, within(1e-8));
        assertThat(curves(model, Prediction::mean))
                .containsExactly(
                        new double[] {0.27594184413, 0.53566363874, 0.063938334213, 0.145284374753}, within(1e-8));
        assertThat(of("Surv(t, outcome) ~ age + treated + strata(g)", "subdistribution")
                        .withTies("breslow")
                        .fit()
                        .result()
                        .estimates())
                .containsExactly(new double[] {0.37107073750, -0.96584104574}, within(1e-8));
    }

    @Test
    void aSeparatingTermGetsFirthsMethodAndItsProfile() {
        Fit fit = of("Surv(years, outcome) ~ age + carrier", "subdistribution")
                .fit()
                .result();
        Coefficient c = fit.coefficient("carrier");
        assertThat(fit.separation().orElseThrow().states()).containsEntry("carrier", State.MINUS_INFINITY);
        // The penalised weighted likelihood, written out in R.
        assertThat(new double[] {c.estimate(), c.stdError(), c.lower(), c.upper()})
                .containsExactly(new double[] {-3.0869948885, 1.440405276, -7.9271432386, -1.138914233}, within(1e-5));
    }

    @Test
    void aRowThatStaysAtRiskCanUndoASeparation() {
        Table table = Table.of(
                Column.of("t", new double[] {1, 2, 3, 4}),
                Column.of("y", new double[] {2, 1, 1, 0}),
                Column.of("x", new double[] {3, 2, 1, 0}));
        Analysis analysis = Analysis.of(table, "Surv(t, y) ~ x").withEvent("1").withCensored("0");
        assertThat(analysis.check().separation().isSeparated()).isTrue();
        assertThat(analysis.withHazard("subdistribution").check().separation().isSeparated())
                .isFalse();
    }

    @Test
    void wholeWeightsAreCopies() {
        int[] copies = IntStream.range(0, ROWS.rows())
                .flatMap(i -> IntStream.generate(() -> i).limit(1 + i % 3))
                .toArray();
        Table repeated = Table.of(Stream.of("t", "age", "outcome")
                .map(name -> name.equals("outcome")
                        ? Column.of(
                                name,
                                Arrays.stream(copies)
                                        .mapToObj(i -> ROWS.column(name).text(i).orElseThrow())
                                        .toList())
                        : Column.of(name, Dense.select(ROWS.column(name).numbers(), copies)))
                .toList());
        Coefficient weighted = of("Surv(t, outcome) ~ age", "subdistribution")
                .withWeights("w")
                .fit()
                .result()
                .coefficient("age");
        Coefficient plain = Analysis.of(repeated, "Surv(t, outcome) ~ age")
                .withEvent("relapse")
                .withCensored("censored")
                .withHazard("subdistribution")
                .fit()
                .result()
                .coefficient("age");
        assertThat(weighted.estimate()).isCloseTo(plain.estimate(), within(1e-9));
        assertThat(weighted.stdError()).isCloseTo(plain.stdError(), within(1e-9));
    }

    @Test
    void causeSpecificIncidenceIsSurvfitsAndIsSaved() {
        FittedModel model = of("Surv(t, outcome) ~ age + treated", "cause")
                .withTies("breslow")
                .fit();
        Model opened = Model.fromJson(model.toJson(), Registry.installed(), Execution.automatic());
        assertThat(curves(opened, Prediction::mean))
                .containsExactly(
                        new double[] {0.23081371888, 0.48036674373, 0.075218280848, 0.155254236081}, within(1e-8));
        assertThat(model.toJson()).startsWith("{\"mescoreModel\":3");
        assertThat(opened.curveCaveat()).isEmpty();
        assertThat(opened.predict(NEW, TIMES).get(0).survival()).isEmpty();
        assertThat(opened.predict(NEW, new double[] {99}).get(0).warning())
                .contains("incidence is unknown past the end of follow-up");
    }

    @Test
    void aCompetingOutcomeThatNeedsAnotherMethodIsNamed() {
        Analysis deaths = of("Surv(years, outcome) ~ carrier", "cause").withEvent("death");
        Table row = Table.of(Column.of("carrier", new double[] {1}));
        assertThat(deaths.fit().curveCaveat().orElseThrow()).contains("'relapse', fitted by firth");
        assertThatThrownBy(() -> deaths.withMethod("newton").fit().predict(row, TIMES))
                .hasMessageContaining("'relapse'")
                .hasMessageContaining("no-finite-estimate");
    }

    @Test
    void outcomesThatCountAsCensoredAreWarnedOf() {
        assertThat(Analysis.of(ROWS, "Surv(years, outcome == 'relapse') ~ age")
                        .fit()
                        .result()
                        .warnings())
                .anyMatch(own -> own.contains("'censored' or 'death' all count as censored"));
        assertThat(Analysis.of(ROWS, "Surv(years, outcome != 'censored') ~ age")
                        .fit()
                        .result()
                        .warnings())
                .noneMatch(own -> own.contains("compet"));
    }

    @Test
    void whatIsMissingOrMisspeltIsRefused() {
        Analysis bare = Analysis.of(ROWS, "Surv(years, outcome) ~ age");
        assertThatThrownBy(bare::fit).hasMessageContaining("Analysis.withCensored");
        assertThatThrownBy(bare.withHazard("cause")::fit).hasMessageContaining("Analysis.withCensored");
        assertThatThrownBy(bare.withCensored("censored")::fit).hasMessageContaining("'death' or 'relapse'");
        assertThatThrownBy(bare.withCensored("censord").withEvent("death")::fit).hasMessageContaining("'censord'");
        assertThatThrownBy(bare.withCensored("death").withEvent("death")::fit).hasMessageContaining("both");
        assertThatThrownBy(of("Surv(start, t, outcome) ~ age", "subdistribution")::fit)
                .hasMessageContaining("no start times");
        assertThatThrownBy(of("treated ~ age", "cause")::fit).hasMessageContaining("Surv(time, outcome)");
        assertThat(bare.withCensored("censored")
                        .withEvent("death")
                        .where("outcome != 'censored'")
                        .fit()
                        .result()
                        .observations())
                .isEqualTo(99);
    }
}
