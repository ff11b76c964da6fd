package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.LogLikelihood;
import org.mescore.api.Status;
import org.mescore.api.TermTest;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Figures are from R 4: survival 3.5, ordinal and MASS, or Newton's method on the enumerated likelihood for Firth's. */
class FurtherModelsTest {
    private static final Table FOLLOW_UP = example("follow-up");
    private static final Table MATCHED = example("matched");
    private static final Table GRADES = example("grades");
    private static final Table COUNTS = example("overdispersed");
    private static final Table NEW = Table.of(
            Column.of("age", 60, 60, 60),
            Column.of("centre", List.of("east", "north", "east")),
            Column.of("o", 0, 0, 0));

    private static Table example(String name) {
        return Table.read(Path.of("..", "examples", name + ".csv"));
    }

    private static Table with(Table table, String name, IntToDoubleFunction value) {
        return table.with(Column.of(
                name, IntStream.rangeClosed(1, table.rows()).mapToDouble(value).toArray()));
    }

    private static double[] errors(Fit fit) {
        return fit.coefficients().stream().mapToDouble(Coefficient::stdError).toArray();
    }

    private static void close(double[] found, double... wanted) {
        assertThat(found).containsExactly(wanted, within(1e-7));
    }

    static Stream<Analysis> separated() {
        return Stream.of(
                Analysis.of(FOLLOW_UP, "Surv(entry, months, died) ~ age + carrier + strata(centre)"),
                Analysis.of(MATCHED, "case ~ dose + exposed + strata(set)"),
                Analysis.of(GRADES, "grade ~ age + arm").withModel("multinomial"),
                Analysis.of(GRADES, "grade ~ age + arm").withModel("ordinal"),
                Analysis.of(COUNTS, "y ~ x + site").withModel("negbin"));
    }

    @Test
    void coxAgreesWithSurvival() {
        FittedModel model = Analysis.of(
                        with(FOLLOW_UP, "o", i -> i % 4 / 5.0),
                        "Surv(entry, months, died) ~ age + strata(centre) + offset(o)")
                .fit();
        close(model.result().estimates(), 0.045328181569);
        close(errors(model.result()), 0.016893084174);
        close(
                new double[] {
                    model.result().details().rows("proportionalHazards").get(0).number("statistic")
                },
                1.7760580636);
        List<PredictedRow> rows = model.predict(NEW, new double[] {12, 24, 999});
        close(Arrays.copyOf(rows.get(0).survival(), 2), 0.5607157408, 0.24229888944);
        assertThat(rows.get(0).warning().orElseThrow()).contains("end of follow-up");
        assertThat(rows.get(1).warning().orElseThrow()).contains("unseen stratum 'north'");
        Analysis plain = Analysis.of(with(FOLLOW_UP, "g", i -> i % 20), "Surv(months, died) ~ age + centre");
        // One row has most of the information on age, so the error lies between coxph's and the jackknife's.
        assertThat(errors(plain.withClusters("g").fit().result())[0]).isBetween(1.2 * 0.0206685, 0.0384483 / 1.2);
        Analysis many = Analysis.of(RobustErrorsTest.with("w", i -> 1 + i % 3 / 2.0), "Surv(year, y) ~ age + treated");
        close(errors(many.withClusters("clinic").fit().result()), 0.12120890792, 0.27074646784);
        close(
                errors(many.withWeights("w")
                        .withWeightType(WeightType.SAMPLING)
                        .fit()
                        .result()),
                0.11519257195,
                0.28832939774);
        close(
                new double[] {
                    plain.compare(Comparison.defaults()).entries().get(0).score(Measure.AUC)
                },
                0.71130104463);
    }

    @Test
    void separatedDataGetFirthsEstimatesAndTheCauseInWords() {
        List<FittedModel> models = separated().map(Analysis::fit).toList();
        assertThat(models.stream().map(Model::diagnosis))
                .satisfiesExactly(
                        text -> assertThat(text).startsWith("None of those with carrier = 1 had an event."),
                        text -> assertThat(text).startsWith("No control has exposed = 1."),
                        text -> assertThat(text).startsWith("Every row with arm = c has the level '4'."),
                        text -> assertThat(text).contains("armc is +infinity"),
                        text -> assertThat(text).matches("None of the \\d+ with site = c had an event.*"));
        assertThat(models.stream()
                        .mapToDouble(model -> model.result().estimates()[0])
                        .toArray())
                .containsExactly(
                        new double[] {0.041751914412, -0.032432455212, -3.9861329467, 1.4150984777, 0.89234390926},
                        within(1e-6));
        assertThat(models.get(0).result().coefficient("age").lower()).isCloseTo(0.0093146144117, within(1e-7));
        assertThat(models.get(4).result().details().number("theta")).isCloseTo(1.1675638991, within(1e-5));
    }

    @ParameterizedTest
    @MethodSource("separated")
    void eachHasAWitnessEveryRemedyAndASavedForm(Analysis analysis, @TempDir Path folder) {
        FittedModel model = analysis.fit();
        LogLikelihood likelihood = model.problem().logLikelihood().orElseThrow();
        double[] direction = analysis.check().direction().values().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        Fit limit = analysis.withMethod("newton").fit().result();
        assertThat(limit.status()).isEqualTo(Status.NO_FINITE_ESTIMATE);
        assertThat(likelihood.at(Dense.plus(model.result().estimates(), 20, direction)))
                .isBetween(model.result().logLikelihood() + 0.1, limit.logLikelihood());
        assertThat(analysis.withMethod("ridge(lambda=1)")
                        .withRobustErrors()
                        .fit()
                        .result()
                        .status())
                .isEqualTo(Status.CONVERGED);
        Coefficient last =
                model.result().coefficients().get(model.result().coefficients().size() - 1);
        String bound = last.term() + (last.estimate() > 0 ? " <= 1" : " >= -1");
        assertThat(Math.abs(analysis.withMethod("maxent")
                        .withConstraint(bound)
                        .fit()
                        .result()
                        .coefficient(last.term())
                        .estimate()))
                .isCloseTo(1, within(1e-6));
        assertThatThrownBy(() -> analysis.withMethod("glmdr").fit())
                .hasMessageContaining("firth, maxent, newton or ridge");
        Table rows = Stream.of(FOLLOW_UP, MATCHED, GRADES, COUNTS)
                .filter(table -> table.names().containsAll(model.formula().columns()))
                .findFirst()
                .orElseThrow();
        model.save(folder.resolve("m.json"));
        assertThat(Model.load(folder.resolve("m.json")).predict(rows))
                .allMatch(row -> row.fault().isEmpty())
                .hasToString(model.predict(rows).toString());
        assertThat(analysis.compare(Comparison.defaults().withFolds(3)).entries())
                .hasSize(4)
                .allMatch(entry -> entry.notConverged() == 0
                        && (entry.score(Measure.LOG_LOSS) > entry.inSample(Measure.LOG_LOSS)
                                || entry.score(Measure.BRIER) > entry.inSample(Measure.BRIER)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "firth"})
    void twoLevelsEqualTheBinomialFit(String method) {
        Analysis binomial = Analysis.of(
                        example("endometrial"), method.equals("firth") ? "HG ~ NV + EH" : "HG ~ PI + EH")
                .withMethod(method)
                .withRobustErrors();
        Fit plain = binomial.fit().result();
        Fit levels = binomial.withModel("multinomial").fit().result();
        close(levels.estimates(), plain.estimates());
        close(errors(levels), errors(plain));
        for (Link link : List.of(Link.LOGIT, Link.PROBIT)) {
            Fit ordinal = binomial.withModel("ordinal").withLink(link).fit().result();
            close(
                    Dense.elementwise(ordinal.estimates(), new double[] {-1, 1, 1}),
                    binomial.withLink(link).fit().result().estimates());
            close(errors(ordinal), errors(binomial.withLink(link).fit().result()));
        }
    }

    @Test
    void pairsEqualLogisticRegressionOnTheirDifferences() {
        double[] x = new Random(3).doubles(40).toArray();
        Table pairs = with(with(Table.of(Column.of("x", x)), "y", i -> i % 2), "set", i -> Math.floorDiv(i - 1, 2));
        Table gaps = with(Table.of(Column.of("y", Dense.filled(20, 1))), "x", i -> x[2 * i - 2] - x[2 * i - 1]);
        Coefficient matched = Analysis.of(pairs, "y ~ x + strata(set)")
                .withMethod("firth")
                .fit()
                .result()
                .coefficient("x");
        Coefficient plain = Analysis.of(gaps, "y ~ 0 + x")
                .withMethod("firth")
                .fit()
                .result()
                .coefficient("x");
        close(
                new double[] {matched.estimate(), matched.stdError(), matched.lower(), matched.log10P()},
                plain.estimate(),
                plain.stdError(),
                plain.lower(),
                plain.log10P());
    }

    @ParameterizedTest
    @ValueSource(strings = {"efron", "breslow"})
    void neitherSplittingFollowUpNorWeightsForCopiesChangeACoxFit(String ties) {
        double[] stop = FOLLOW_UP.column("months").numbers();
        Table twice = Table.of(Stream.of("age", "carrier", "months", "died")
                .map(name -> Column.of(
                        name,
                        Dense.join(
                                FOLLOW_UP.column(name).numbers(),
                                FOLLOW_UP.column(name).numbers())))
                .toList());
        Table split = with(
                with(twice, "from", i -> i <= 60 ? 0 : Math.floor(stop[i - 61] / 2) + 0.5 * (i % 2)),
                "half",
                i -> i <= 60 ? 0 : 1);
        double[] from = split.column("from").numbers();
        split = with(
                with(split, "start", i -> i <= 60 ? -1 : from[i - 1] - 0.5),
                "stop",
                i -> i <= 60 ? from[i + 59] - 0.5 : stop[i - 61]);
        Fit whole = Analysis.of(FOLLOW_UP, "Surv(months, died) ~ age + carrier")
                .withTies(ties)
                .fit()
                .result();
        Fit parts = Analysis.of(split, "Surv(start, stop, died * half) ~ age + carrier")
                .withTies(ties)
                .fit()
                .result();
        close(parts.estimates(), whole.estimates());
        close(errors(parts), errors(whole));
        close(
                Analysis.of(with(FOLLOW_UP, "w", i -> 2), "Surv(months, died) ~ age + carrier")
                        .withWeights("w")
                        .withTies(ties)
                        .fit()
                        .result()
                        .estimates(),
                Analysis.of(twice, "Surv(months, died) ~ age + carrier")
                        .withTies(ties)
                        .fit()
                        .result()
                        .estimates());
    }

    /** One set with a binary column is Fisher's noncentral hypergeometric law, whose mean must be the observed count. */
    @Test
    void aSetOfTwoHundredWithFiftyCases() {
        Table table = with(
                with(Table.of(Column.of("set", new double[200])), "y", i -> i <= 50 ? 1 : 0),
                "x",
                i -> i <= 30 || i > 160 ? 1 : 0);
        double beta = Analysis.of(table, "y ~ x + strata(set)").fit().result().estimates()[0];
        double weight = 1;
        double total = 0;
        double sum = 0;
        for (int k = 0; k <= 50; k++) {
            total += weight;
            sum += k * weight;
            weight *= Math.exp(beta) * (70 - k) * (50 - k) / (k + 1) / (81 + k);
        }
        assertThat(sum / total).isCloseTo(30, within(1e-7));
    }

    @Test
    void aScanEqualsTheFitWithItsMarker() {
        List<ScanRow> rows = new ArrayList<>();
        Analysis.of(GRADES, "grade ~ arm")
                .withModel("multinomial")
                .scan(Scan.ofMarkers("age"))
                .run(rows::add);
        Analysis.of(GRADES, "grade ~ arm + age")
                .withModel("multinomial")
                .scan(Scan.ofOutcomes("grade", "age"))
                .run(rows::add);
        Analysis.of(FOLLOW_UP, "Surv(months, died) ~ age")
                .scan(Scan.ofMarkers("carrier"))
                .run(rows::add);
        TermTest joint = Analysis.of(GRADES, "grade ~ age + arm")
                .withModel("multinomial")
                .fit()
                .result()
                .termTests()
                .get(0);
        assertThat(rows.get(0).jointTest().orElseThrow().degreesOfFreedom()).isEqualTo(3);
        close(
                rows.stream().mapToDouble(row -> row.coefficient().log10P()).toArray(),
                joint.log10P(),
                joint.log10P(),
                Analysis.of(FOLLOW_UP, "Surv(months, died) ~ age + carrier")
                        .fit()
                        .result()
                        .coefficient("carrier")
                        .log10P());
        assertThat(rows.get(2).events()).isEqualTo(35);
    }

    @Test
    void listedLevelsSetTheOrder() {
        Analysis ordinal = Analysis.of(GRADES, "arm ~ age").withModel("ordinal");
        assertThat(ordinal.withLevels(List.of("c", "b", "a"))
                        .fit()
                        .result()
                        .coefficient("age")
                        .estimate())
                .isCloseTo(
                        -ordinal.withLevels(List.of("a", "b", "c"))
                                .fit()
                                .result()
                                .coefficient("age")
                                .estimate(),
                        within(1e-9));
        assertThat(ordinal.withLevels(List.of("b", "z", "a", "c"))
                        .fit()
                        .result()
                        .warnings())
                .anyMatch(warning -> warning.contains("'z'"));
        assertThatThrownBy(() -> ordinal.withLevels(List.of("a", "b")).fit()).hasMessageContaining("'c' in row 3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
   Surv(months, entry, died) ~ age | cox         | row 1 starts at 16 and stops at 0
   Surv(months, 0 * died) ~ age    | cox         | has no events
   I(0 * died) ~ age               | multinomial | only the level '0'
   age ~ died                      | ordinal     | looks continuous
   centre ~ age                    | ordinal     | Analysis.withLevels
   entry ~ age                     | binomial    | multinomial or ordinal
   died ~ age + strata(centre)     | poisson     | takes no strata()
   died ~ age:strata(centre)       | matched     | cannot be part of an interaction
   died ~ offset(age)              | multinomial | offset has no meaning
   """)
    void badInputNamesItsCause(String formula, String model, String cause) {
        assertThatThrownBy(
                        () -> Analysis.of(FOLLOW_UP, formula).withModel(model).fit())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }
}
