package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Fit;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** How often the limits of survival and of the AUC hold the truth, and the tests of survival data reject. {@code -Dsweep=N} prints the manual's figures. */
class PredictionCalibrationTest {
    private static final int SETS = Integer.getInteger("sweep", 200);
    private static final double CHANCE = 3 * Math.sqrt(0.05 * 0.95 / SETS);

    /** The share of seeded data sets in which something happens, among those that give an answer. */
    private static double share(String study, Function<SplittableRandom, Boolean> happens) {
        double share = IntStream.range(0, SETS)
                .parallel()
                .mapToObj(set -> happens.apply(new SplittableRandom(1000003L * study.hashCode() + set)))
                .filter(Objects::nonNull)
                .mapToInt(own -> own ? 1 : 0)
                .average()
                .orElseThrow();
        if (System.getProperty("sweep") != null) {
            Logger.getGlobal().info(study + ": " + share);
        }
        return share;
    }

    private static Boolean holds(Prediction limits, double truth) {
        return Double.isNaN(limits.lower()) ? null : limits.lower() <= truth && truth <= limits.upper();
    }

    /** Exponential times whose rate is 0.5 exp(effect × (x + z)), censored uniformly up to 3. With competing risks the rate ends at time 1. */
    private static Table times(SplittableRandom random, int rows, double exposed, double effect, boolean competing) {
        double[][] columns = new double[4][rows];
        for (int i = 0; i < rows; i++) {
            columns[0][i] = i < exposed * rows ? 1 : 0;
            columns[1][i] = random.nextGaussian();
            double wait = random.nextExponential() / (0.5 * Math.exp(effect * (columns[0][i] + columns[1][i])));
            boolean other = competing && wait > 1;
            double time = other ? random.nextExponential() : wait;
            columns[2][i] = Math.min(time, 3 * random.nextDouble());
            columns[3][i] = columns[2][i] < time ? 0 : other ? 2 : 1;
        }
        return Table.of(
                Column.of("x", columns[0]),
                Column.of("z", columns[1]),
                Column.of("t", columns[2]),
                Column.of("y", columns[3]));
    }

    @ParameterizedTest
    @CsvSource({"40, auto", "40, firth", "200, auto"})
    void limitsOfPredictedSurvivalHoldIt(int rows, String method) {
        Table row = Table.of(Column.of("x", new double[] {1}), Column.of("z", new double[] {0.5}));
        double truth = Math.exp(-0.5 * 0.6 * Math.exp(0.5 * 1.5));
        assertThat(share(
                        "survival " + rows + " " + method,
                        random -> holds(
                                Analysis.of(times(random, rows, 0.3, 0.5, false), "Surv(t, y) ~ x + z")
                                        .withMethod(method)
                                        .fit()
                                        .predict(row, new double[] {0.6})
                                        .get(0)
                                        .curve()
                                        .get(0),
                                truth)))
                .isBetween(0.93 - CHANCE, 0.99);
    }

    @ParameterizedTest
    @CsvSource({"60, 0.5", "100, 0.15", "100, 0.05"})
    void theLogRankTestKeepsItsLevel(int rows, double exposed) {
        double rejected = share("log-rank " + rows + " " + exposed, random -> {
            ObservedCurves curves = Analysis.of(times(random, rows, exposed, 0, false), "Surv(t, y) ~ x")
                    .fit()
                    .observedCurves()
                    .get(0);
            return curves.logRank().orElseThrow().pValue() < 0.05;
        });
        assertThat(rejected).isLessThan(0.06 + CHANCE);
    }

    @Test
    void limitsOfTheMedianHoldIt() {
        double truth = Math.log(2) / 0.5;
        assertThat(share("median", random -> {
                    Prediction median = Analysis.of(times(random, 60, 0, 0, false), "Surv(t, y) ~ z")
                            .fit()
                            .observedCurves()
                            .get(0)
                            .curves()
                            .get(0)
                            .median();
                    return median.lower() <= truth && !(median.upper() < truth);
                }))
                .isGreaterThan(0.93 - CHANCE);
    }

    @ParameterizedTest
    @ValueSource(ints = {80, 300})
    void theTestOfProportionalSubhazardsKeepsItsLevel(int rows) {
        assertThat(share(
                        "proportional subhazards " + rows,
                        random -> Analysis.of(times(random, rows, 0.4, 0.5, true), "Surv(t, y) ~ x + z")
                                .withEvent("1")
                                .withCensored("0")
                                .withHazard("subdistribution")
                                .fit()
                                .result()
                                .warnings()
                                .stream()
                                .anyMatch(warning -> warning.contains("may not be proportional"))))
                .isLessThan(0.06 + CHANCE);
    }

    /** Four normal columns, of which a is shifted among the events. A fit's true AUC follows from its coefficients. */
    private static Table marked(SplittableRandom random, int events, int others, double shift) {
        int n = events + others;
        List<Column> columns = new ArrayList<>(List.of(Column.of(
                "y", IntStream.range(0, n).mapToDouble(i -> i < events ? 1 : 0).toArray())));
        for (String name : List.of("a", "b", "c", "d")) {
            columns.add(Column.of(
                    name,
                    IntStream.range(0, n)
                            .mapToDouble(i -> random.nextGaussian() + (name.equals("a") && i < events ? shift : 0))
                            .toArray()));
        }
        return Table.of(columns);
    }

    private static double trueAuc(Fit fit, double shift) {
        double[] slopes = Arrays.copyOfRange(fit.estimates(), 1, 5);
        return Link.PROBIT.mean(shift * slopes[0] / Dense.norm(slopes) / Math.sqrt(2));
    }

    @ParameterizedTest
    @CsvSource({"5, 45, 1", "10, 90, 2.5", "30, 170, 1", "30, 30, 2.5"})
    void limitsOfTheAucOnNewRowsHoldIt(int events, int others, double shift) {
        FittedModel model =
                Analysis.of(marked(new SplittableRandom(1), 50, 50, 1), "y ~ .").fit();
        assertThat(share(
                        "new AUC " + events + " " + others + " " + shift,
                        random -> holds(
                                Validation.of(model, marked(random, events, others, shift))
                                        .auc(),
                                trueAuc(model.result(), shift))))
                .isGreaterThan(0.93 - CHANCE);
    }

    @ParameterizedTest
    @CsvSource({
        "15, 85, 1, 5",
        "15, 85, 1, 0",
        "15, 85, 0, 5",
        "15, 85, 0, 0",
        "60, 140, 0, 5",
        "60, 140, 0, 0",
        "60, 140, 1, 5",
        "60, 140, 1, 0"
    })
    void limitsOfAValidatedAucHoldThatOfTheFit(int events, int others, double shift, int folds) {
        // No folds stand for the bootstrap.
        Comparison plain = Comparison.defaults().withMethods(Method.parseAll("firth(search=none)"));
        Comparison plan =
                folds > 0 ? plain.withFolds(folds) : plain.withBootstrap().withRepeats(SETS / 25);
        assertThat(share("validated AUC " + events + " " + shift + " " + folds, random -> {
                    ComparisonResult.Entry entry = Analysis.of(marked(random, events, others, shift), "y ~ .")
                            .compare(plan)
                            .entries()
                            .get(0);
                    return holds(entry.auc(), trueAuc(entry.fit().orElseThrow(), shift));
                }))
                .isGreaterThan(0.93 - CHANCE);
    }
}
