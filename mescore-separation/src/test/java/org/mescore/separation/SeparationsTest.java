package org.mescore.separation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.contract.Sample;
import org.mescore.core.Family;
import org.mescore.core.kit.Dense;

class SeparationsTest {
    private static Separation of(Sample sample) {
        return Separations.of(sample.logistic());
    }

    @Test
    void endometrialHasThirteenSeparatedRows() {
        Separation separation = of(Sample.endometrial());
        assertThat(separation.kind()).isEqualTo(Separation.Kind.QUASI_COMPLETE);
        assertThat(separation.rows()).containsExactly(22, 23, 24, 25, 26, 48, 49, 50, 51, 71, 75, 76, 78);
        assertThat(separation.states().values())
                .containsExactly(State.FINITE, State.PLUS_INFINITY, State.FINITE, State.FINITE);
    }

    @Test
    void aCoefficientThatCanGoEitherWayIsUndetermined() {
        Separation separation = of(Sample.of(new double[] {-2, -1, 1, 2}, 0, 0, 1, 1));
        assertThat(separation.kind()).isEqualTo(Separation.Kind.COMPLETE);
        assertThat(separation.states().values()).containsExactly(State.UNDETERMINED, State.PLUS_INFINITY);
    }

    @ParameterizedTest
    @CsvSource({"1e-3, NONE", "1e-6, NONE", "1e-9, NONE", "0, QUASI_COMPLETE", "-1e-9, COMPLETE", "-1e-6, COMPLETE"})
    void theThinnestOverlapIsToldFromATieAndFromAGap(double overlap, Separation.Kind kind) {
        assertThat(of(Sample.of(new double[] {1, 2, 3 + overlap, 3, 4, 5}, 0, 0, 0, 1, 1, 1))
                        .kind())
                .isEqualTo(kind);
    }

    @Test
    void decimalsThatTieOnPaperTie() {
        double[][] x = {{0.1, 0.2}, {0.3, 0}, {0.2, 0.1}, {0.15, 0.15}, {0.5, 0.4}, {0, 0.1}};
        assertThat(of(Sample.of(x, 1, 0, 1, 0, 1, 0)).rows()).containsExactly(5, 6);
    }

    @Test
    void aProbabilityOfOneProvesNothing() {
        assertThat(of(Sample.of(new double[] {1, 2, 3, 4, 1e12}, 0, 1, 0, 1, 1)).kind())
                .isEqualTo(Separation.Kind.NONE);
    }

    @Test
    void aLevelWithOnlyZeroCountsSeparates() {
        Separation separation = Separations.of(Sample.of(new double[] {0, 0, 0, 1, 1}, 3, 0, 1, 0, 0)
                .builder(Family.POISSON)
                .build());
        assertThat(separation.rows()).containsExactly(4, 5);
        assertThat(separation.states().values()).containsExactly(State.FINITE, State.MINUS_INFINITY);
    }

    @Test
    void aRowWithoutWeightDoesNotEndASeparation() {
        assertThat(of(new Sample(new double[][] {{1}, {2}, {3}}, new double[] {0, 1, 0}, new double[] {1, 1, 0}))
                        .kind())
                .isEqualTo(Separation.Kind.COMPLETE);
    }

    @Test
    void oneRowAmongManyDecidesWhateverTheSampleHolds() {
        Sample sample = Sample.separated(1, 30_000, 3);
        long[] marked = IntStream.range(0, 30_000)
                .filter(i -> sample.x()[i][2] == 1)
                .mapToLong(i -> i + 1)
                .toArray();
        assertThat(of(sample).rows()).isEqualTo(marked);
        sample.y()[(int) marked[777] - 1] = 0;
        assertThat(of(sample).kind()).isEqualTo(Separation.Kind.NONE);
        Arrays.setAll(sample.y(), i -> sample.x()[i][0] - sample.x()[i][1] > -0.5 ? 1 : 0);
        assertThat(of(sample).kind()).isEqualTo(Separation.Kind.COMPLETE);
        assertThat(of(sample).states().get("x3")).isEqualTo(State.UNDETERMINED);
    }

    /** With three coefficients and small whole numbers, every edge of the cone is a cross product of two rows. */
    @Test
    void agreesWithExactEnumerationOfTheConesEdges() {
        Random random = new Random(5);
        int separated = 0;
        for (int trial = 0; trial < 1500; trial++) {
            double[][] x = Stream.generate(() -> new double[] {random.nextInt(4) - 1, random.nextInt(4)})
                    .limit(4 + random.nextInt(6))
                    .toArray(double[][]::new);
            Sample sample = Sample.of(
                    x,
                    Arrays.stream(x)
                            .mapToDouble(row -> row[0] + random.nextGaussian() > 0.5 ? 1 : 0)
                            .toArray());
            if (sample.logistic().terms().size() == 3) {
                double[][] a = IntStream.range(0, x.length)
                        .mapToObj(i -> Dense.scaled(Dense.join(new double[] {1}, x[i]), 2 * sample.y()[i] - 1))
                        .toArray(double[][]::new);
                List<double[]> edges = Arrays.stream(a)
                        .flatMap(u -> Arrays.stream(a).map(v -> new double[] {
                            u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]
                        }))
                        .filter(b -> Arrays.stream(Dense.times(a, b)).allMatch(margin -> margin >= 0))
                        .toList();
                Separation found = of(sample.mapRows(row -> new double[] {row[0] * 0.1, row[1] * 1e6 / 3}));
                assertThat(found.rows())
                        .isEqualTo(IntStream.range(0, a.length)
                                .filter(i -> edges.stream().anyMatch(b -> Dense.dot(a[i], b) > 0))
                                .mapToLong(i -> i + 1)
                                .toArray());
                assertThat(found.states().values())
                        .containsExactlyElementsOf(IntStream.range(0, 3)
                                .mapToObj(j -> state(edges, j))
                                .toList());
                separated += found.isSeparated() ? 1 : 0;
            }
        }
        assertThat(separated).isBetween(500, 1400);
    }

    private static State state(List<double[]> edges, int j) {
        boolean up = edges.stream().anyMatch(b -> b[j] > 0);
        boolean down = edges.stream().anyMatch(b -> b[j] < 0);
        return up ? (down ? State.UNDETERMINED : State.PLUS_INFINITY) : down ? State.MINUS_INFINITY : State.FINITE;
    }
}
