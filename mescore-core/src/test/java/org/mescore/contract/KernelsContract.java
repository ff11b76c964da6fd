package org.mescore.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Kernels;
import org.mescore.api.Registry;

/** What every back end owes: the textbook loops' numbers, at every awkward shape. */
public abstract class KernelsContract {
    private static final int MAX_ROWS = 512;

    protected abstract Kernels kernels();

    @Test
    void isRegisteredAndRunsHere() {
        assertThat(Registry.installed().kernels(kernels().id()))
                .isInstanceOf(kernels().getClass());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 21, 34, 67})
    void agreesWithTheTextbookLoops(int columns) {
        Random random = new Random(columns);
        Kernels.Workspace workspace = kernels().newWorkspace(MAX_ROWS, columns);
        for (int rows : new int[] {MAX_ROWS, 1, 7, 8, 33, 79, 511}) {
            // Entries past the last row are NaN, so that reading one shows.
            double[][] x =
                    Stream.generate(() -> padded(random, rows)).limit(columns).toArray(double[][]::new);
            checkProducts(workspace, x, rows, random);
            checkGram(
                    workspace,
                    x,
                    rows,
                    Arrays.stream(padded(random, rows)).map(v -> Math.max(0, v)).toArray());
            checkNorms(workspace, x, rows, random);
        }
    }

    private static double[] padded(Random random, int rows) {
        return IntStream.range(0, MAX_ROWS)
                .mapToDouble(i -> i < rows ? random.nextGaussian() : Double.NaN)
                .toArray();
    }

    private static double sum(int count, IntToDoubleFunction term) {
        return IntStream.range(0, count).mapToDouble(term).sum();
    }

    private static double[] filled(int length, double value) {
        return DoubleStream.generate(() -> value).limit(length).toArray();
    }

    private static void checkProducts(Kernels.Workspace workspace, double[][] x, int rows, Random random) {
        double[] beta = random.doubles(x.length).toArray();
        double[] eta = filled(MAX_ROWS, 2);
        workspace.addProduct(x, rows, beta, eta);
        assertThat(eta)
                .containsExactly(
                        IntStream.range(0, MAX_ROWS)
                                .mapToDouble(i -> 2 + (i < rows ? sum(x.length, j -> x[j][i] * beta[j]) : 0))
                                .toArray(),
                        within(1e-12));
        double[] r = padded(random, rows);
        double[] cross = filled(x.length, 3);
        workspace.addCrossProduct(x, rows, r, cross);
        assertThat(cross)
                .containsExactly(
                        Arrays.stream(x)
                                .mapToDouble(column -> 3 + sum(rows, i -> column[i] * r[i]))
                                .toArray(),
                        within(1e-11));
    }

    private static void checkGram(Kernels.Workspace workspace, double[][] x, int rows, double[] weights) {
        double[][] gram =
                IntStream.range(0, x.length).mapToObj(j -> filled(j + 1, 1)).toArray(double[][]::new);
        workspace.addGram(x, rows, weights, gram);
        IntStream.range(0, x.length)
                .forEach(j -> assertThat(gram[j])
                        .containsExactly(
                                IntStream.rangeClosed(0, j)
                                        .mapToDouble(k -> 1 + sum(rows, i -> weights[i] * x[j][i] * x[k][i]))
                                        .toArray(),
                                within(1e-10)));
    }

    private static void checkNorms(Kernels.Workspace workspace, double[][] x, int rows, Random random) {
        double[][] lower = IntStream.range(0, x.length)
                .mapToObj(j -> Arrays.copyOf(random.doubles(j + 1).toArray(), x.length))
                .toArray(double[][]::new);
        double[] norms = filled(MAX_ROWS, 5);

        workspace.squaredNorms(x, rows, lower, norms);

        assertThat(Arrays.copyOf(norms, rows))
                .containsExactly(
                        IntStream.range(0, rows)
                                .mapToDouble(i ->
                                        sum(x.length, j -> Math.pow(sum(j + 1, k -> lower[j][k] * x[k][i]), 2)))
                                .toArray(),
                        within(1e-9));
    }

    @Test
    void exponentialsHoldInBothTails() {
        double[] arguments = DoubleStream.concat(
                        DoubleStream.of(
                                0,
                                -0.0,
                                1e-300,
                                40,
                                -40,
                                709,
                                -708,
                                -740,
                                750,
                                -750,
                                1e300,
                                -1e300,
                                Double.POSITIVE_INFINITY,
                                Double.NEGATIVE_INFINITY,
                                Double.NaN),
                        new Random(1).doubles(400, -700, 700))
                .toArray();
        double[] values = arguments.clone();
        kernels().newWorkspace(MAX_ROWS, 1).exp(values, values.length);
        for (int i = 0; i < values.length; i++) {
            double expected = StrictMath.exp(arguments[i]);
            assertThat(values[i])
                    .as("exp(%s)", arguments[i])
                    .isCloseTo(expected, within(Double.isFinite(expected) ? 2 * Math.ulp(expected) : 0));
        }
    }
}
