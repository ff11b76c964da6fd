package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Problem;
import org.mescore.api.Registry;
import org.mescore.api.Request;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.contract.Sample;
import org.mescore.core.Family;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Results that would look right, and are not. */
class CautionsTest {
    @TempDir
    Path folder;

    private static Column column(String name, int rows, IntToDoubleFunction value) {
        return Column.of(name, IntStream.range(0, rows).mapToDouble(value).toArray());
    }

    private static Column factor(String name, int rows, IntFunction<String> level) {
        return Column.of(name, IntStream.range(0, rows).mapToObj(level).toList());
    }

    private static List<ScanRow> rows(Analysis analysis, Scan scan) {
        List<ScanRow> rows = new ArrayList<>();
        analysis.scan(scan).run(rows::add);
        return rows;
    }

    @ParameterizedTest
    @CsvSource({"BINOMIAL, 0, has no events", "BINOMIAL, 1, has no non-events", "POISSON, 0, has no events"})
    void aConstantResponseIsNamedAndGetsNoTestInAScan(Family family, double value, String words) {
        Table table = Table.of(column("y", 30, i -> value), column("x", 30, i -> i * i), column("m", 30, i -> i % 3));
        Analysis analysis = Analysis.of(table, "y ~ x").withFamily(family);
        assertThat(analysis.fit().result().warnings()).anyMatch(warning -> warning.contains(words));
        for (Scan scan : List.of(Scan.ofOutcomes("y", "x"), Scan.ofMarkers("m"))) {
            ScanRow row = rows(analysis, scan).get(0);
            assertThat(row.status()).isEqualTo(Status.NO_FINITE_ESTIMATE);
            assertThat(row.coefficient().pValue()).isNaN();
            assertThat(row.events()).isEqualTo(30 * value);
            assertThat(row.fault().orElseThrow()).contains(words);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "y ~ rare, rare (1 event)",
        "y ~ dose, dose (1 event)",
        "y ~ site, site (1 event)",
        "y ~ odd * early, odd:early (1 event)",
        "I(1 - y) ~ rare, rare (1 non-event)"
    })
    void aWaldTestOfOneEventIsWarnedOf(String formula, String words) {
        // Of the first six rows only row 1 is an event, and so is no other odd one of the first forty.
        Table table = Table.of(
                column("y", 200, i -> i == 1 || (i > 5 && i % (i < 40 ? 4 : 3) == 0) ? 1 : 0),
                column("rare", 200, i -> i < 6 ? 1 : 0),
                column("dose", 200, i -> i < 6 ? 1 + i / 4 : 0),
                factor("site", 200, i -> i < 6 ? "a" : i % 2 == 0 ? "b" : "c"),
                column("odd", 200, i -> 1 - i % 2),
                column("early", 200, i -> i < 40 ? 0 : 1));
        Analysis analysis = Analysis.of(table, formula);
        assertThat(analysis.fit().result().warnings())
                .singleElement()
                .asString()
                .contains(words, "firth");
        assertThat(analysis.withMethod("firth").fit().result().warnings()).isEmpty();
        assertThat(rows(
                        Analysis.of(table, "y ~ 1")
                                .withSettings(Settings.defaults().withIntervals(Intervals.WALD)),
                        Scan.ofMarkers("rare,odd")))
                .extracting(row -> row.warnings().size())
                .containsExactly(1, 0);
    }

    @Test
    void aScanFindsTheHighestMaximumAndSaysSo() {
        Sample sample = Sample.random(2, 70, 2);
        Table table = Table.of(
                column("y", 70, i -> i == 0 ? 1 : sample.y()[i]),
                column("m", 70, i -> i == 0 ? 100 : sample.x()[i][0]));
        Coefficient fitted =
                Analysis.of(table, "y ~ m").withMethod("firth").fit().result().coefficient("m");
        ScanRow row = rows(Analysis.of(table, "y ~ 1").withMethod("firth"), Scan.ofMarkers("m"))
                .get(0);
        assertThat(row.coefficient().estimate()).isGreaterThan(0.5).isCloseTo(fitted.estimate(), within(1e-6));
        assertThat(row.coefficient().log10P()).isCloseTo(fitted.log10P(), within(1e-6));
        assertThat(row.warnings()).singleElement().asString().contains("several maxima", "There m would be", "row 1;");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, 3000})
    void anExposureWithoutItsLogIsNamed(double unit) {
        Table table = Table.of(
                column("y", 40, i -> 1 + i), column("x", 40, i -> i % 2), column("hours", 40, i -> unit * (1 + i)));
        Fit fit = Analysis.of(table, "y ~ x + offset(hours)")
                .withFamily(Family.POISSON)
                .fit()
                .result();
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("offset(log(hours))"));
        assertThat(fit.toString()).doesNotContain("separate");
        assertThat(Analysis.of(table, "y ~ x + offset(log(hours))")
                        .withFamily(Family.POISSON)
                        .fit()
                        .result()
                        .warnings())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "firth", "ridge", "glmdr"})
    void anEmptyCellGetsNoPredictionAndAFarRowAWarning(String method) {
        Table training = Table.of(
                column("y", 60, i -> i % 7 < 3 ? 1 : 0),
                factor("a", 60, i -> i % 3 == 0 ? "a1" : "a2"),
                factor("b", 60, i -> i % 3 == 2 ? "b2" : "b1"),
                column("age", 60, i -> 20 + i));
        Table fresh = Table.of(
                Column.of("a", List.of("a2", "a1", "a1")),
                Column.of("b", List.of("b2", "b2", "b1")),
                Column.of("age", 90, 50, 999));
        FittedModel model =
                Analysis.of(training, "y ~ a * b + age").withMethod(method).fit();
        model.save(folder.resolve("m.json"));
        for (Model each : List.of(model, Model.load(folder.resolve("m.json")))) {
            List<PredictedRow> rows = each.predict(fresh);
            assertThat(rows).extracting(row -> Double.isNaN(row.mean())).containsExactly(false, true, false);
            assertThat(rows.get(0).warning()).isEmpty();
            assertThat(rows.get(1).fault().orElseThrow()).contains("cannot estimate");
            assertThat(rows.get(2).warning().orElseThrow()).contains("age is 999", "20.00 to 79.00");
        }
    }

    /** A plug-in with a defect. */
    public static final class Broken implements Solver {
        @Override
        public String id() {
            return "broken";
        }

        @Override
        public String summary() {
            return "Throws.";
        }

        @Override
        public Fit solve(Problem problem, Request request) {
            if (problem.terms().size() > 1) {
                throw new ArithmeticException("/ by zero");
            }
            return Fit.withoutAnswer(Status.NOT_CONVERGED, problem.terms()).build();
        }
    }

    @Test
    void anExceptionInASolverEndsAStudyAsADefect() throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("META-INF/services")).resolve(Solver.class.getName()),
                Broken.class.getName());
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            Registry registry = Registry.of(loader);
            Table table = Table.of(column("y", 20, i -> i % 2), column("x", 20, i -> i % 5));
            List<Method> broken = Method.parseAll("broken");
            List<Runnable> studies = List.of(
                    () -> Analysis.of(table, "y ~ x")
                            .withRegistry(registry)
                            .compare(Comparison.defaults().withMethods(broken)),
                    () -> Simulation.defaults()
                            .withReplicates(2)
                            .withRegistry(registry)
                            .withMethods(broken)
                            .run(),
                    () -> rows(
                            Analysis.of(table, "y ~ 1").withRegistry(registry).withMethod("broken"),
                            Scan.ofMarkers("x")));
            studies.forEach(study -> assertThatThrownBy(study::run)
                    .hasMessageContaining("broken has a defect")
                    .hasCauseInstanceOf(ArithmeticException.class));
        }
    }

    @Test
    void overdispersedPoissonCountsAreWarnedOfUnlessTheErrorsAllowForIt() {
        Analysis counts = Analysis.of(
                        Table.of(column("y", 60, i -> i % 5 == 0 ? 30 : i % 3), column("x", 60, i -> i % 2)), "y ~ x")
                .withFamily(Family.POISSON);
        assertThat(counts.fit().result().warnings())
                .singleElement()
                .asString()
                .contains("times its degrees of freedom");
        assertThat(counts.withModel("quasipoisson").fit().result().warnings()).isEmpty();
        assertThat(counts.withRobustErrors().fit().result().warnings()).isEmpty();
    }
}
