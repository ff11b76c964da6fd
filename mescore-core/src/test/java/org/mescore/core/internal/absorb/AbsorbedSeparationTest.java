package org.mescore.core.internal.absorb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.contract.internal.Textbook;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.Recession;
import org.mescore.core.rows.LinearRows;

class AbsorbedSeparationTest {
    /** Rows closer than this count as tied, as docs/levels.md says. */
    private static final double TIE = 1e-9;

    private static final int LEVELS = 5;
    private static final int OTHERS = 3;

    /** The diagnosis, once its direction is seen to raise the separated rows and to leave the others alone. */
    private static Recession diagnosed(ModelData data, LinearRows model) {
        Recession recession = model.recession().orElseThrow();
        double[] moves = Panel.predictors(data, model.effects(recession.direction()));
        for (int i = 0; i < moves.length; i++) {
            long number = i + 1;
            if (Arrays.stream(recession.rows()).anyMatch(row -> row == number)) {
                assertThat(data.response().get(0)[i] > 0 ? moves[i] : -moves[i]).isGreaterThan(TIE);
            } else {
                assertThat(moves[i]).isCloseTo(0, within(TIE));
            }
        }
        assertThat(recession.limit().units()).isEqualTo(data.rows() - recession.rows().length);
        return recession;
    }

    private static Recession diagnosed(ModelData data) {
        return diagnosed(data, Panel.logistic(data));
    }

    @Test
    void levelsWithOneOutcomeAreSeparatedAndCounted() {
        Recession recession = diagnosed(
                Panel.of(new double[] {0, 0, 0, 1, 1, 1, 0, 0}, Panel.factor("clinic", 4, 0, 0, 1, 1, 2, 2, 3, 3)));
        assertThat(recession.kind()).isEqualTo(Separation.Kind.QUASI_COMPLETE);
        assertThat(recession.rows()).containsExactlyInAnyOrder(1, 2, 5, 6, 7, 8);
        assertThat(recession.summary()).containsExactly("2 of 4 levels of clinic have no events, and 1 only events.");
        assertThat(IntStream.range(0, 4).mapToObj(k -> recession.state().apply(Textbook.axis(4, k))))
                .containsExactly(State.MINUS_INFINITY, State.FINITE, State.PLUS_INFINITY, State.MINUS_INFINITY);
    }

    /** In a path of levels whose rows alternate, only the two ends have one outcome, and each removal exposes the next. */
    @ParameterizedTest
    @ValueSource(ints = {3, 30})
    void takingOutOneSidedLevelsExposesMore(int levels) {
        int rows = 2 * levels - 1;
        Recession recession = diagnosed(Panel.of(
                Textbook.vector(rows, i -> i % 2),
                Panel.factor(
                        "a", levels, IntStream.range(0, rows).map(i -> i / 2).toArray()),
                Panel.factor(
                        "b",
                        levels,
                        IntStream.range(0, rows).map(i -> (i + 1) / 2).toArray())));
        assertThat(recession.kind()).isEqualTo(Separation.Kind.COMPLETE);
        assertThat(recession.summary())
                .containsExactly(
                        "1 of " + levels + " levels of a has no events.",
                        "1 of " + levels + " levels of b has no events.");
    }

    @Test
    void twoFactorsSeparateTogetherThoughEveryLevelHasBothOutcomes() {
        Recession recession = diagnosed(Panel.of(
                new double[] {0, 1, 0, 1, 1},
                Panel.factor("a", 2, 0, 0, 1, 1, 0),
                Panel.factor("b", 2, 0, 0, 1, 1, 1)));
        assertThat(recession.rows()).containsExactly(5);
        assertThat(recession.summary()).isEmpty();
    }

    /** Three tied cells fix every effect but for the direction (a, b, c) = (1, 1, −1), which the last two rows follow. */
    @Test
    void threeFactorsSeparateCellsThatNoTwoOfThemDo() {
        double[] y = {0, 1, 0, 1, 0, 1, 1, 0};
        ModelData.Factor a = Panel.factor("a", 2, 0, 0, 1, 1, 0, 0, 1, 0);
        ModelData.Factor b = Panel.factor("b", 2, 0, 0, 0, 0, 1, 1, 1, 0);
        ModelData.Factor c = Panel.factor("c", 2, 0, 0, 1, 1, 1, 1, 1, 1);
        assertThat(diagnosed(Panel.of(y, a, b, c)).rows()).containsExactlyInAnyOrder(7, 8);
        assertThat(diagnosed(Panel.of(y, a, c)).kind()).isEqualTo(Separation.Kind.NONE);
        assertThat(diagnosed(Panel.of(y, b, c)).kind()).isEqualTo(Separation.Kind.NONE);
        assertThat(diagnosed(Panel.of(y, a, b)).kind()).isEqualTo(Separation.Kind.NONE);
    }

    @ParameterizedTest
    @CsvSource({"1e-5, COMPLETE, PLUS_INFINITY", "0, QUASI_COMPLETE, PLUS_INFINITY", "-1e-5, NONE, FINITE"})
    void aColumnThatSeparatesAtEachLevelsOwnThresholdIsToldFromAThinOverlap(
            double gap, Separation.Kind kind, State slope) {
        ModelData data = Panel.of(new double[] {0, 0, 1, 1, 0, 0, 1, 1}, Panel.factor("a", 2, 0, 0, 0, 0, 1, 1, 1, 1))
                .withColumn("x", new double[] {0, 1, 1 + gap, 2, 5, 6, 7, 8});
        LinearRows model = Panel.logistic(data);
        Recession recession = diagnosed(data, model);
        assertThat(recession.kind()).isEqualTo(kind);
        assertThat(recession.state().apply(model.coordinates().functions()[0])).isEqualTo(slope);
    }

    /**
     * With two factors and a slope of −1, 0 or 1, the inequalities bound differences of the first factor's effects and minus
     * the second's. Shortest paths then solve them exactly (Cormen et al., Introduction to Algorithms, "Difference constraints").
     *
     * @param bounds the most that node v can exceed node u, at {@code [u][v]}
     */
    private record Paths(int slope, double[][] bounds) {
        static Paths of(int slope, int[] from, int[] to, double[] x, int[] signs) {
            double[][] d = new double[LEVELS + OTHERS][];
            Arrays.setAll(d, u -> Textbook.vector(d.length, v -> u == v ? 0 : Double.POSITIVE_INFINITY));
            for (int i = 0; i < x.length; i++) {
                int u = from[i];
                int v = LEVELS + to[i];
                d[u][v] = signs[i] >= 0 ? Math.min(d[u][v], slope * x[i]) : d[u][v];
                d[v][u] = signs[i] <= 0 ? Math.min(d[v][u], -slope * x[i]) : d[v][u];
            }
            for (int k = 0; k < d.length; k++) {
                for (double[] row : d) {
                    for (int v = 0; v < d.length; v++) {
                        row[v] = Math.min(row[v], row[k] + d[k][v]);
                    }
                }
            }
            return new Paths(slope, d);
        }

        boolean isFeasible() {
            return IntStream.range(0, bounds.length).allMatch(u -> bounds[u][u] >= 0);
        }

        boolean separates(int from, int to, double x, int sign) {
            return sign != 0
                    && sign * slope * x + (sign > 0 ? bounds[LEVELS + to][from] : bounds[from][LEVELS + to]) > 0;
        }
    }

    private static State state(boolean rises, boolean falls) {
        return rises && falls
                ? State.UNDETERMINED
                : rises ? State.PLUS_INFINITY : falls ? State.MINUS_INFINITY : State.FINITE;
    }

    @ParameterizedTest
    @CsvSource({"BINOMIAL, LOGIT, 0.5", "BINOMIAL, PROBIT, 0.5", "POISSON, LOG, 0.3"})
    void separatedRowsAndSignsOnTheConeAreThoseOfShortestPaths(Family family, Link link, double share) {
        Set<State> slopes = EnumSet.noneOf(State.class);
        Set<State> contrasts = EnumSet.noneOf(State.class);
        Random random = new Random(link.name().hashCode());
        for (int trial = 0; trial < 70; trial++) {
            int n = 12 + trial % 12;
            int[] a = IntStream.range(0, n).map(i -> i % LEVELS).toArray();
            int[] b = IntStream.range(0, n)
                    .map(i -> i < OTHERS ? i : random.nextInt(OTHERS))
                    .toArray();
            double[] x = Textbook.vector(n, i -> random.nextInt(5));
            double[] y = Textbook.vector(n, i -> random.nextDouble() < share ? 1 : 0);
            int[] signs = Arrays.stream(y)
                    .mapToInt(v -> v == 0 ? -1 : family == Family.POISSON ? 0 : 1)
                    .toArray();
            List<Paths> cone = IntStream.of(-1, 0, 1)
                    .mapToObj(slope -> Paths.of(slope, a, b, x, signs))
                    .filter(Paths::isFeasible)
                    .toList();
            ModelData data = Panel.of(y, Panel.factor("a", LEVELS, a), Panel.factor("b", OTHERS, b))
                    .withColumn("x", x);
            LinearRows model = LinearRows.of(family, link, data);
            Recession recession = diagnosed(data, model);

            assertThat(recession.rows())
                    .as("rows of trial %d", trial)
                    .containsExactlyInAnyOrder(IntStream.range(0, n)
                            .filter(i -> cone.stream().anyMatch(paths -> paths.separates(a[i], b[i], x[i], signs[i])))
                            .mapToLong(i -> i + 1)
                            .toArray());
            State slope = state(
                    cone.stream().anyMatch(paths -> paths.slope > 0),
                    cone.stream().anyMatch(paths -> paths.slope < 0));
            double[] function = model.coordinates().functions()[0];
            assertThat(recession.state().apply(function))
                    .as("slope of trial %d", trial)
                    .isEqualTo(slope);
            assertThat(recession.estimable().test(function)).isEqualTo(slope == State.FINITE);
            slopes.add(slope);
            if (Paths.of(0, a, b, x, new int[n]).bounds[LEVELS][LEVELS + 1] <= 0) {
                // The nodes of the smaller factor are minus its effects.
                assertThat(recession
                                .state()
                                .apply(Panel.function(
                                        model,
                                        e -> e.levels().get(1)[0] - e.levels().get(1)[1])))
                        .as("the smaller factor's contrast of trial %d", trial)
                        .isEqualTo(state(
                                cone.stream().anyMatch(paths -> paths.bounds[LEVELS][LEVELS + 1] > 0),
                                cone.stream().anyMatch(paths -> paths.bounds[LEVELS + 1][LEVELS] > 0)));
            }
            if (Paths.of(0, a, b, x, new int[n]).bounds[0][1] > 0) {
                // No chain of rows connects the two levels, so their contrast is not defined.
                continue;
            }
            State contrast = state(
                    cone.stream().anyMatch(paths -> paths.bounds[0][1] > 0),
                    cone.stream().anyMatch(paths -> paths.bounds[1][0] > 0));
            assertThat(recession
                            .state()
                            .apply(Panel.function(
                                    model,
                                    e -> e.levels().get(0)[1] - e.levels().get(0)[0])))
                    .as("contrast of trial %d", trial)
                    .isEqualTo(contrast);
            contrasts.add(contrast);
        }
        assertThat(slopes).hasSize(4);
        assertThat(contrasts).hasSize(4);
    }
}
