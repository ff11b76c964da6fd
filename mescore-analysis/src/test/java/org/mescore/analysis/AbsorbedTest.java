package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.RowResults;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.analysis.internal.infer.WaldErrors;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Separation;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.TermTest;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.data.Column;
import org.mescore.data.Table;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Limit;

/** Absorbed fits against the same models with columns. {@code -Dsweep=2000} runs more of them. */
class AbsorbedTest {
    private static final int FROM = Integer.getInteger("sweep.from", 0);
    private static final int COUNT = Integer.getInteger("sweep", 60);
    private static final List<String> FAMILIES =
            List.of("binomial", "poisson", "quasipoisson", "gaussian", "gamma", "negbin");

    /** Small levels, rare exposures, nested and unconnected factors, weights, offsets, and a column that a factor absorbs. */
    static Table table(Random random, String family, int levels, int rows) {
        int second = 2 + random.nextInt(8);
        boolean apart = random.nextBoolean();
        double base = random.nextBoolean() ? -1.5 : 0;
        double[][] c = new double[10][rows];
        for (int i = 0; i < rows; i++) {
            int a = i < levels ? i : random.nextInt(levels);
            int b = i < 2
                    ? i
                    : apart && random.nextInt(30) > 0
                            ? a % 2 * second + random.nextInt(second)
                            : random.nextInt(2 * second);
            double rare = random.nextDouble() < 0.06 ? 1 : 0;
            double x = Math.rint(4 * random.nextGaussian()) / 4;
            double eta = base + Math.sin(a) + Math.cos(3 * b) / 2 + x / 2 - 2 * rare;
            double count = Math.floor(-Math.log(random.nextDouble()) * Math.exp(eta + 0.5));
            double y = switch (family) {
                case "binomial" -> random.nextDouble() < Link.LOGIT.mean(eta) ? 1 : 0;
                case "gaussian" -> eta + random.nextGaussian();
                case "gamma" -> 1 + Math.exp(eta / 4 + random.nextGaussian() / 4);
                case "quasipoisson" -> count * 1.37;
                default -> count;
            };
            double[] row = {
                i == 0 && y == 0 ? 1 : y,
                x + 10,
                rare,
                a % 3 + (random.nextInt(40) == 0 && y == 0 ? 1 : 0),
                a,
                b,
                i % 3,
                1 + random.nextInt(2),
                family.equals("gamma") ? 0 : random.nextDouble(),
                i % 35
            };
            for (int j = 0; j < row.length; j++) {
                c[j][i] = row[j];
            }
        }
        List<String> names = List.of("y", "x", "rare", "size", "a", "b", "c", "w", "o", "g");
        return Table.of(IntStream.range(0, c.length)
                .mapToObj(j -> Column.of(names.get(j), c[j]))
                .toList());
    }

    private static void agree(Coefficient found, Coefficient wanted) {
        assertThat(found.state()).as(wanted.term()).isEqualTo(wanted.state());
        if (wanted.state() == State.FINITE && wanted.stdError() > 0) {
            assertThat(Dense.scaled(
                            new double[] {found.estimate() - wanted.estimate(), found.stdError() - wanted.stdError()},
                            1 / wanted.stdError()))
                    .as(wanted.term())
                    .containsOnly(new double[] {0}, within(1e-5));
            assertThat(Dense.scaled(
                            new double[] {found.lower() - wanted.lower(), found.upper() - wanted.upper()},
                            1 / wanted.stdError()))
                    .as(wanted.term())
                    .containsOnly(new double[] {0}, within(1e-4));
        }
    }

    private static boolean isReduced(FittedModel model) {
        return model.result().notes().stream().anyMatch(note -> note.contains("errors have a small-sample correction"));
    }

    static void compare(int seed) {
        Random random = Studies.random(seed);
        String family = FAMILIES.get(random.nextInt(3) > 0 ? random.nextInt(2) : random.nextInt(FAMILIES.size()));
        int levels = 3 + random.nextInt(15);
        Table table = table(random, family, levels, levels + 20 + random.nextInt(12 * levels));
        List<String> factors =
                List.of(List.of("a"), List.of("a", "b"), List.of("b", "a", "c")).get(random.nextInt(3));
        String terms = "x + rare + size + offset(o)";
        boolean clustered = random.nextInt(3) == 0;
        boolean probit = family.equals("binomial") && random.nextInt(4) == 0;
        UnaryOperator<Analysis> same = plain -> {
            Analysis weighted = plain.withModel(family)
                    .withWeights("w")
                    .withSettings(
                            seed % 10 == 0
                                    ? Settings.defaults()
                                    : Settings.defaults().withIntervals(Intervals.WALD));
            Analysis linked = probit ? weighted.withLink(Link.PROBIT) : weighted;
            return clustered ? linked.withClusters("g") : linked;
        };
        Analysis absorbed = same.apply(Analysis.of(table, "y ~ " + terms + " | " + String.join(" + ", factors)));
        Analysis dense = same.apply(Analysis.of(
                table,
                "y ~ " + factors.stream().map(name -> "factor(" + name + ") + ").collect(Collectors.joining())
                        + terms));
        Separation found = absorbed.check().separation();
        Separation wanted = dense.check().separation();
        assertThat(found.kind()).isEqualTo(wanted.kind());
        assertThat(found.rows()).isEqualTo(wanted.rows());
        assertThat(wanted.states()).containsAllEntriesOf(found.states());
        for (String method : Set.of("binomial", "poisson", "negbin").contains(family)
                ? List.of("newton", "firth")
                : List.of("newton")) {
            FittedModel one = absorbed.withMethod(method).fit();
            FittedModel two = dense.withMethod(method).fit();
            // Where there are several maxima, two seeded searches in different coordinates need not end alike.
            if (Stream.of(one, two)
                            .anyMatch(model -> model.result().details().asMap().containsKey("maxima"))
                    || (two.result().status() != Status.CONVERGED && method.equals("firth"))) {
                continue;
            }
            // A level's own coefficient can make all of a fit's errors bias-reduced, so only fits of one kind have the
            // same.
            if (isReduced(one) == isReduced(two)) {
                one.result().coefficients().forEach(c -> agree(c, two.result().coefficient(c.term())));
            }
            if (Double.isFinite(two.result().criteria().aic())) {
                assertThat(one.result().criteria().aic())
                        .isCloseTo(two.result().criteria().aic(), within(1e-5));
            }
            assertThat(one.fittedValues()).containsExactly(two.fittedValues(), within(1e-5));
        }
    }

    @Test
    void absorbedAndDenseFitsAgree() {
        IntStream.range(FROM, FROM + COUNT)
                .parallel()
                .forEach(seed ->
                        assertThatCode(() -> compare(seed)).as("seed " + seed).doesNotThrowAnyException());
    }

    @ParameterizedTest
    @CsvSource({"binomial, firth", "binomial, newton", "quasipoisson, auto", "gaussian, auto"})
    void aFactorOfManyLevelsIsAbsorbedByItselfWithTheSameTable(String family, String method) {
        Table table = table(new Random(5), family, 120, 1800);
        Settings wald = Settings.defaults().withIntervals(Intervals.WALD);
        FittedModel model = Analysis.of(table, "y ~ x + factor(a) + rare + factor(c)")
                .withModel(family)
                .withMethod(method)
                .withSettings(wald)
                .fit();
        ModelFrame frame = new ModelFrame(table, model.formula(), model.type());
        LikelihoodProblem columns = LikelihoodProblem.of(model.type().likelihood(frame.data()));
        Fit plain = Method.parse(method).fit(columns, wald, Registry.installed());
        Fit dense = new WaldErrors(
                        new RowResults(frame, model.type(), columns, new Methods.Attempt(model.solver(), plain)), false)
                .apply(List.of());
        assertThat(model.problem().likelihood().absorbsFactors()).isTrue();
        assertThat(model.result().coefficients().stream().map(Coefficient::term))
                .containsExactlyElementsOf(
                        dense.coefficients().stream().map(Coefficient::term).toList());
        dense.coefficients().forEach(c -> agree(model.result().coefficient(c.term()), c));
        assertThat(model.result().separation().orElseThrow().states())
                .isEqualTo(dense.separation().orElseThrow().states());
        assertThat(model.result().termTests().stream()
                        .mapToDouble(TermTest::statistic)
                        .toArray())
                .containsExactly(
                        dense.termTests().stream()
                                .mapToDouble(TermTest::statistic)
                                .toArray(),
                        within(1e-4));
    }

    /** With 700 levels in the smaller factor, maximum likelihood iterates, and Firth's method factors. */
    @Test
    void iterationAgreesWithFactoringAndThreadsChangeNoDigit() {
        Random random = new Random(2);
        Table plain = table(random, "poisson", 900, 20_000);
        Analysis analysis = Analysis.of(
                        plain.with(Column.of(
                                "wide",
                                random.ints(20_000, 0, 700).asDoubleStream().toArray())),
                        "y ~ x + rare | a + wide")
                .withFamily(Family.POISSON)
                .withMethod("newton");
        FittedModel model = analysis.fit();
        Likelihood limit = Limit.of(model.problem()).model();
        Expansion factored = limit.under(Solver.Adjustment.JEFFREYS)
                .at(model.result().workingPoint().orElseThrow());
        assertThat(Dense.norm(factored.metric().whiten(factored.gradient()))).isLessThan(1e-7);
        assertThat(Math.sqrt(factored.metric().covariance(limit.coordinates().functions())[0][0]))
                .isCloseTo(model.result().coefficient("x").stdError(), within(1e-11));
        assertThat(analysis.withExecution(Execution.automatic().withThreads(1))
                        .fit()
                        .result()
                        .coefficients())
                .isEqualTo(model.result().coefficients());
    }

    @Test
    void firthIsRefusedPastItsLimit() {
        Table table = table(new Random(1), "poisson", 4000, 16_000)
                .with(Column.of(
                        "wide",
                        IntStream.range(0, 16_000).mapToDouble(i -> i % 3500).toArray()));
        assertThatThrownBy(() -> Analysis.of(table, "y ~ x | a + wide")
                        .withFamily(Family.POISSON)
                        .withMethod("firth")
                        .fit())
                .hasMessageContaining("up to 3000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"firth", "newton"})
    void aSavedModelKeepsTheLevels(String method, @TempDir Path folder) {
        Table clinics = Table.read(Path.of("..", "examples", "clinics.csv"));
        FittedModel model = Analysis.of(clinics, "y ~ age + treated + I(2 * clinic) | clinic + year")
                .withMethod(method)
                .fit();
        assertThat(model.diagnosis()).containsPattern("\\d+ of \\d+ levels of clinic have no events");
        assertThat(model.result().coefficient("I(2 * clinic)").state()).isEqualTo(State.ALIASED);
        model.save(folder.resolve("m.json"));
        Model opened = Model.load(folder.resolve("m.json"));
        assertThat(opened.predict(clinics).stream()
                        .mapToDouble(PredictedRow::mean)
                        .toArray())
                .containsExactly(model.fittedValues(), within(1e-10));
        assertThat(opened.absorbedFactors()).containsExactlyInAnyOrder("clinic", "year");
        assertThat(opened.levelEffects("clinic")).isEqualTo(model.levelEffects("clinic"));
        assertThat(opened.predict(Table.of(
                                clinics.column("age"),
                                clinics.column("treated"),
                                clinics.column("clinic"),
                                Column.of("year", Dense.filled(clinics.rows(), 1999))))
                        .get(0)
                        .fault())
                .contains("year has the unseen level '1999'");
    }

    @Test
    void levelsThatNoRowsConnectGiveNoPrediction() {
        Table table = Table.of(
                Column.of("y", 1, 2, 3, 5, 4, 7), Column.of("a", 1, 1, 2, 3, 3, 4), Column.of("b", 1, 2, 1, 3, 4, 3));
        List<PredictedRow> rows = Analysis.of(table, "y ~ 1 | a + b")
                .withFamily(Family.POISSON)
                .fit()
                .predict(Table.of(Column.of("a", 2, 2), Column.of("b", 2, 3)));
        assertThat(rows.get(0).mean()).isCloseTo(6, within(1e-7));
        assertThat(rows.get(1).fault().orElseThrow()).contains("cannot estimate");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
   y ~ (1 | clinic) | clinic; auto  ; absorbed and random
   y ~ treated | age        ; auto  ; holds fractions
   y ~ age | clinic | year  ; auto  ; one bar
   y ~ age | clinic         ; ridge ; firth or newton
   """)
    void badInputNamesItsCause(String formula, String method, String cause) {
        assertThatThrownBy(() -> Analysis.of(Table.read(Path.of("..", "examples", "clinics.csv")), formula)
                        .withMethod(method)
                        .fit())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }
}
