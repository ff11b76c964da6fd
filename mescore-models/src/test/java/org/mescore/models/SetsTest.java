package org.mescore.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Solver;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.models.cox.CoxModel;
import org.mescore.models.matched.MatchedModel;
import org.mescore.separation.Limit;

/** Risk sets, subsets, their merges and their Jeffreys slope, against lists of every choice. */
class SetsTest {
    /** Five columns reach both the loops that take four at a time and their remainders. */
    private static final double[] BETA = {0.4, -0.7, 0.2, 0.9, -0.3};

    private record Row(
            double start, double stop, boolean event, int stratum, double weight, double offset, double[] x) {
        ListedSets.Choice choice(double factor) {
            return new ListedSets.Choice(
                    Math.log(factor)
                            + offset
                            + IntStream.range(0, x.length)
                                    .mapToDouble(j -> x[j] * BETA[j])
                                    .sum(),
                    x);
        }

        Row with(double newWeight, double newOffset) {
            return new Row(start, stop, event, stratum, newWeight, newOffset, x);
        }
    }

    private static List<Row> rows(int count, int strata, int times, boolean late, String weights) {
        Random random = new Random(count);
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    int stop = 1 + random.nextInt(times);
                    double weight = switch (weights) {
                        case "whole" -> random.nextInt(3);
                        case "fractional" -> 0.2 + 2 * random.nextDouble();
                        case "bySet" -> 0.25 + i % strata;
                        default -> 1;
                    };
                    return new Row(
                            late ? random.nextInt(stop) : 0,
                            stop,
                            random.nextInt(5) < 2,
                            i % strata,
                            weight,
                            random.nextGaussian() / 2,
                            random.doubles(BETA.length, -1, 2).toArray());
                })
                .toList();
    }

    private static double[] column(List<Row> rows, ToDoubleFunction<Row> value) {
        return rows.stream().mapToDouble(value).toArray();
    }

    private static ModelData described(ModelData response, List<Row> rows) {
        ModelData data = response;
        for (int j = 0; j < BETA.length; j++) {
            int own = j;
            data = data.withColumn("x" + j, column(rows, row -> row.x[own]));
        }
        int[] strata = rows.stream().mapToInt(Row::stratum).toArray();
        return data.withWeights(column(rows, Row::weight))
                .withOffset(column(rows, Row::offset))
                .withStrata(
                        strata,
                        Arrays.stream(strata).distinct().mapToObj(k -> "s" + k).toList());
    }

    private static Likelihood cox(List<Row> rows, String ties) {
        return new CoxModel()
                .with("ties", ties)
                .likelihood(described(
                        ModelData.of(
                                "s",
                                column(rows, Row::start),
                                column(rows, Row::stop),
                                column(rows, row -> row.event ? 1 : 0)),
                        rows));
    }

    private static Likelihood matched(List<Row> rows) {
        return new MatchedModel()
                .likelihood(described(ModelData.of("case", column(rows, row -> row.event ? 1 : 0)), rows));
    }

    /** Each stratum's rows of positive weight. Whole weights are written out as copies. */
    private static List<List<Row>> strata(List<Row> rows) {
        boolean whole = rows.stream().allMatch(row -> row.weight % 1 == 0);
        List<List<Row>> strata = new ArrayList<>();
        for (Row row : rows) {
            if (row.stratum == strata.size()) {
                strata.add(new ArrayList<>());
            }
            strata.get(row.stratum)
                    .addAll(whole ? Collections.nCopies((int) row.weight, row.with(1, row.offset)) : List.of(row));
        }
        return strata;
    }

    /** At Efron's step k of d, the tied events keep 1 − k/d of their weights, and the set counts as their mean weight. */
    private static ListedSets riskSets(List<Row> rows, String ties) {
        ListedSets listed = new ListedSets(BETA.length);
        for (List<Row> stratum : strata(rows)) {
            for (double time :
                    stratum.stream().mapToDouble(Row::stop).distinct().toArray()) {
                List<Row> tied = stratum.stream()
                        .filter(row -> row.event && row.stop == time)
                        .toList();
                for (int k = 0; k < tied.size(); k++) {
                    double left = ties.equals("efron") ? 1 - (double) k / tied.size() : 1;
                    listed.observe(tied.get(k).weight, tied.get(k).choice(1));
                    listed.addSet(
                            tied.stream().mapToDouble(Row::weight).average().orElseThrow(),
                            stratum.stream()
                                    .filter(row -> row.start < time && time <= row.stop)
                                    .map(row -> row.choice(row.weight * (row.event && row.stop == time ? left : 1)))
                                    .toList());
                }
            }
        }
        return listed;
    }

    private static ListedSets subsets(List<Row> rows) {
        ListedSets listed = new ListedSets(BETA.length);
        for (List<Row> set : strata(rows)) {
            int cases = IntStream.range(0, set.size())
                    .map(i -> set.get(i).event ? 1 << i : 0)
                    .sum();
            listed.observe(set.get(0).weight, subset(set, cases));
            listed.addSet(
                    set.get(0).weight,
                    IntStream.range(0, 1 << set.size())
                            .filter(bits -> Integer.bitCount(bits) == Integer.bitCount(cases))
                            .mapToObj(bits -> subset(set, bits))
                            .toList());
        }
        return listed;
    }

    private static ListedSets.Choice subset(List<Row> set, int bits) {
        double log = 0;
        double[] z = new double[BETA.length];
        for (int i = 0; i < set.size(); i++) {
            if ((bits >> i & 1) == 1) {
                Row row = set.get(i);
                log += row.choice(1).logWeight();
                Arrays.setAll(z, j -> z[j] + row.x[j]);
            }
        }
        return new ListedSets.Choice(log, z);
    }

    /** 600 rows fill more than one block of merges. */
    @ParameterizedTest
    @CsvSource({
        "efron, 40, 1, 1000, false, none",
        "efron, 40, 2, 6, false, whole",
        "efron, 40, 2, 6, false, fractional",
        "efron, 60, 1, 25, true, none",
        "efron, 60, 3, 9, true, whole",
        "efron, 60, 2, 9, true, fractional",
        "breslow, 40, 2, 6, false, whole",
        "breslow, 60, 2, 9, true, fractional",
        "efron, 600, 1, 40, false, none",
        "breslow, 600, 1, 200, true, none"
    })
    void thePartialLikelihoodIsThatOfTheListedRiskSets(
            String ties, int count, int strata, int times, boolean late, String weights) {
        List<Row> rows = rows(count, strata, times, late, weights);
        ListedSets listed = riskSets(rows, ties);
        listed.assertDerivatives(cox(rows, ties), BETA);
        listed.assertJeffreysSlope(cox(rows, ties), BETA);
    }

    /** 2,000 sets are more than one piece of work. */
    @ParameterizedTest
    @CsvSource({"40, 20, none", "48, 4, none", "48, 6, whole", "48, 6, bySet", "10000, 2000, none"})
    void theConditionalLikelihoodIsThatOfTheListedSubsets(int count, int sets, String weights) {
        List<Row> rows = rows(count, sets, 1, false, weights);
        ListedSets listed = subsets(rows);
        listed.assertDerivatives(matched(rows), BETA);
        listed.assertJeffreysSlope(matched(rows), BETA);
    }

    @ParameterizedTest
    @ValueSource(doubles = {40, -40, 95, 750, -750})
    void rowsThatOutweighTheirSetsLoseNoDigits(double offset) {
        List<Row> rows = rows(48, 4, 9, true, "none").stream()
                .map(row -> row.with(1, row.offset + (row.x[0] > 1 ? offset : 0)))
                .toList();
        riskSets(rows, "efron").assertDerivatives(cox(rows, "efron"), BETA);
        subsets(rows).assertDerivatives(matched(rows), BETA);
    }

    @Test
    void theUnitsScoresAddUpToTheScoreWithItsAdjustment() {
        List<Row> rows = rows(48, 6, 9, true, "whole");
        for (Likelihood model : List.of(cox(rows, "efron"), cox(rows, "breslow"), matched(rows))) {
            Fits.assertClose(
                    Arrays.stream(Fits.scores(model, BETA, Solver.Adjustment.NONE))
                            .mapToDouble(row -> Arrays.stream(row).sum())
                            .toArray(),
                    Fits.perCoefficient(model, Fits.at(model, BETA).gradient()),
                    1e-10);
        }
        Likelihood model = matched(rows);
        Expansion here = Fits.at(model, BETA);
        Fits.assertClose(
                Arrays.stream(Fits.scores(model, BETA, Solver.Adjustment.JEFFREYS))
                        .mapToDouble(row -> Arrays.stream(row).sum())
                        .toArray(),
                Fits.perCoefficient(
                        model,
                        Dense.plus(
                                here.gradient(),
                                1,
                                here.jeffreys().orElseThrow().gradient())),
                1e-10);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theInequalitiesFindWhatListingEveryPairFinds(boolean survival) {
        List<Row> rows = rows(60, 3, 12, true, "none");
        Likelihood model = survival ? cox(rows, "efron") : matched(rows);
        Inequalities inequalities = model.inequalities().orElseThrow();
        BiPredicate<Row, Row> competes = (event, rival) -> event.event
                && event.stratum == rival.stratum
                && (survival ? rival.start < event.stop && event.stop <= rival.stop : !rival.event);
        Random random = new Random(5);
        for (int trial = 0; trial < 10; trial++) {
            double[] b = random.doubles(BETA.length, -1, 1).toArray();
            Inequalities.Face face = new Inequalities.Face(
                    Dense.filled(b.length, 1),
                    1e-9,
                    Dense.unit(model.coordinates().toWorking(b)),
                    new double[0][]);
            List<Long> outranked = new ArrayList<>();
            for (int i = 0; i < rows.size(); i++) {
                Row event = rows.get(i);
                if (rows.stream()
                        .anyMatch(rival ->
                                competes.test(event, rival) && Dense.dot(rival.x, b) > Dense.dot(event.x, b))) {
                    outranked.add(i + 1L);
                }
            }
            List<Inequalities.Inequality> found = inequalities.violators(face, rows.size());
            assertThat(found)
                    .extracting(Inequalities.Inequality::row)
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(outranked);
            assertThat(found.stream().mapToDouble(face::margin).toArray()).isSorted();
        }
        assertThat(inequalities.sample(50).members()).isNotEmpty().allSatisfy(inequality -> {
            Row event = rows.get((int) inequality.row() - 1);
            double[] gap = Fits.perCoefficient(model, inequality.a());
            assertThat(rows)
                    .anyMatch(rival -> competes.test(event, rival)
                            && Dense.maxAbs(Dense.plus(Dense.plus(event.x, -1, rival.x), -1, gap)) < 1e-12
                            && inequality.isEquality() == (rival.event && rival.stop == event.stop));
        });
    }

    /** The events at 1 and 2 have x = 1 and outrank the rows with x = 0. The event at 4 has only its equals left. */
    @Test
    void theSeparatedRowsAreTheEventsStrictlyAboveSomeRival() {
        Likelihood model = new CoxModel()
                .likelihood(ModelData.of("s", Fits.of(1, 2, 3, 4, 5), Fits.of(1, 1, 0, 1, 0))
                        .withColumn("x", Fits.of(1, 1, 1, 0, 0)));
        Limit limit = Limit.of(LikelihoodProblem.of(model));
        assertThat(limit.separation().rows()).containsExactlyInAnyOrder(1, 2);
        assertThat(limit.model().at(new double[0]).value()).isCloseTo(-Math.log(3 * 2 * 2), within(1e-12));
    }
}
