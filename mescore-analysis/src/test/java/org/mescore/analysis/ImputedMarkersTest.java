package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Rare dosages among few cases. {@code -Dsweep=N} takes N markers, and prints how often the tests of interactions reject. */
class ImputedMarkersTest {
    private static final int MARKERS = Integer.getInteger("sweep", 150);
    private static final int SAMPLES = 2000;

    private final SplittableRandom random = new SplittableRandom(3);

    private Table samples(double risk) {
        double[] age = IntStream.range(0, SAMPLES)
                .mapToDouble(i -> random.nextGaussian())
                .toArray();
        return Table.of(
                Column.of("age", age),
                Column.of("sex", random.ints(SAMPLES, 0, 2).asDoubleStream().toArray()),
                Column.of(
                        "y",
                        Arrays.stream(age)
                                .map(own ->
                                        random.nextDouble() < Link.LOGIT.mean(Link.LOGIT.predictor(risk) + 0.5 * own)
                                                ? 1
                                                : 0)
                                .toArray()));
    }

    /** The faint dosages of every other marker grow with age, as they do with ancestry. */
    private double[] dosages(Table table, int k) {
        double carriers = 0.01 * Math.pow(20, -random.nextDouble());
        return Arrays.stream(table.column("age").numbers())
                .map(age -> random.nextDouble() < carriers
                        ? 1 - 0.5 * Math.pow(random.nextDouble(), 2)
                        : Math.min(0.2, 0.004 * random.nextExponential() * Math.exp(k % 2 * 0.5 * age)))
                .map(g -> k % 5 == 0 ? 2 - g : g)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"binomial, 0.03", "binomial, 0.3", "poisson, 0.03"})
    void eachRowIsAtTheMaximumThatAFullSearchFinds(String family, double risk) {
        Table table = samples(risk);
        MarkerTest test = Analysis.of(table, "y ~ age + sex")
                .withModel(family)
                .withMethod("firth")
                .withSettings(Settings.defaults().withIntervals(Intervals.WALD))
                .markerTest();
        int several = 0;
        for (int k = 0; k < MARKERS; k++) {
            double[] g = dosages(table, k);
            Fit whole = Analysis.of(table.with(Column.of("g", g)), "y ~ age + sex + g")
                    .withModel(family)
                    .withMethod("firth")
                    .withSettings(Settings.defaults().withIntervals(Intervals.WALD))
                    .fit()
                    .result();
            Coefficient c = whole.coefficient("g");
            ScanRow row = test.test("g", g);
            assertThat(row.coefficient().estimate())
                    .as("marker %d", k)
                    .isCloseTo(c.estimate(), within(1e-5 * c.stdError()));
            assertThat(Math.abs(c.estimate()) < 15 || row.warnings().stream().anyMatch(own -> own.startsWith("Faint")))
                    .isTrue();
            several += whole.details().asMap().containsKey("maxima") ? 1 : 0;
        }
        assertThat(several).isPositive();
    }

    @Test
    void aRealCarrierIsNoFaintDosage() {
        Table table = samples(0.03);
        MarkerTest test = Analysis.of(table, "y ~ age").markerTest();
        double[] g = new double[SAMPLES];
        g[0] = 0.97;
        assertThat(test.test("g", g).warnings()).isEmpty();
        g[0] = 0.02;
        assertThat(test.test("g", g).warnings()).singleElement().asString().startsWith("Faint dosages alone decide");
    }

    @ParameterizedTest
    @CsvSource({"0.03, 0.01, age", "0.03, 0.2, sex", "0.3, 0.01, sex", "0.3, 0.2, age"})
    void theTestsOfAnInteractionKeepTheirLevel(double risk, double frequency, String column) {
        Table table = samples(risk);
        for (int k = 0; k < MARKERS; k++) {
            table = table.with(Column.of(
                    "g" + k,
                    random.doubles(SAMPLES)
                            .map(u -> u < frequency * frequency ? 2 : u < frequency * (2 - frequency) ? 1 : 0)
                            .toArray()));
        }
        double[] rejected = new double[2];
        Analysis.of(table, "y ~ age + sex")
                .scan(Scan.ofMarkers("g*").withInteraction(column))
                .run(row -> {
                    assertThat(row.coefficient().pValue()
                                    + row.interactionTest().orElseThrow().pValue())
                            .as(row.name())
                            .isFinite();
                    rejected[0] += row.coefficient().pValue() < 0.05 ? 1.0 / MARKERS : 0;
                    rejected[1] += row.interactionTest().orElseThrow().pValue() < 0.05 ? 1.0 / MARKERS : 0;
                });
        if (System.getProperty("sweep") != null) {
            Logger.getGlobal().info(risk + " " + frequency + ": " + Arrays.toString(rejected));
        }
        assertThat(Dense.maxAbs(rejected)).isBetween(0.005, 0.06 + 3 * Math.sqrt(0.05 * 0.95 / MARKERS));
    }

    @Test
    void aRareMarkerAndItsProductHaveFirthsJointTest() {
        Table table = samples(0.3)
                .with(Column.of(
                        "g",
                        IntStream.range(0, SAMPLES)
                                .mapToDouble(i -> i < 9 ? 1 : 0)
                                .toArray()));
        table = table.with(Column.of(
                "product",
                Dense.elementwise(
                        table.column("g").numbers(), table.column("age").numbers())));
        Fit whole = Analysis.of(table, "y ~ age + term(\"both\", g, product)")
                .withMethod("firth")
                .fit()
                .result();
        List<ScanRow> rows = new ArrayList<>();
        Analysis.of(table, "y ~ age")
                .scan(Scan.ofMarkers("g").withInteraction("age"))
                .run(rows::add);
        assertThat(rows.get(0).method()).isEqualTo("firth");
        assertThat(rows.get(0).jointTest().orElseThrow().log10P())
                .isCloseTo(whole.termTests().get(0).log10P(), within(1e-7));
        assertThat(rows.get(0).interactionTest().orElseThrow().log10P())
                .isCloseTo(whole.coefficient("product").log10P(), within(1e-7));
    }
}
