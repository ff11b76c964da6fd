package org.mescore.contract;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.RegressionBuilder;

/**
 * Seeded data for tests, and the changes that a fit should not notice.
 *
 * @param x the predictors, as {@code [row][column]}
 */
public record Sample(double[][] x, double[] y, double[] weights) {
    public static Sample of(double[][] x, double... y) {
        return new Sample(x, y, DoubleStream.generate(() -> 1).limit(y.length).toArray());
    }

    /** One predictor. */
    public static Sample of(double[] x, double... y) {
        return of(Arrays.stream(x).mapToObj(v -> new double[] {v}).toArray(double[][]::new), y);
    }

    /** Normal columns, the last of them binary, with logistic responses of moderate signal. */
    public static Sample random(long seed, int rows, int columns) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        double[][] x = new double[rows][columns];
        double[] y = new double[rows];
        for (int i = 0; i < rows; i++) {
            double eta = -0.3;
            for (int j = 0; j < columns; j++) {
                x[i][j] = j == columns - 1 ? random.nextInt(2) : j % 3 + random.nextGaussian();
                eta += (j % 2 == 0 ? 1.5 : -1) * (x[i][j] - (j == columns - 1 ? 0 : j % 3)) / Math.sqrt(columns);
            }
            y[i] = random.nextDouble() < 1 / (1 + Math.exp(-eta)) ? 1 : 0;
        }
        return of(x, y);
    }

    /** The same, but every row whose last column is 1 is an event. */
    public static Sample separated(long seed, int rows, int columns) {
        Sample sample = random(seed, rows, columns);
        Arrays.setAll(sample.y, i -> Math.max(sample.y[i], sample.x[i][columns - 1]));
        return sample;
    }

    /** The endometrial data of Heinze and Schemper (2002), collected by E. Asseryanis: HG on NV, PI and EH. */
    public static Sample endometrial() {
        return example("endometrial.csv", 3, 0, 1, 2);
    }

    /** Finney's (1947) data: Y on log(Volume) and log(Rate). */
    public static Sample finney() {
        return example("finney.csv", 2, 0, 1).mapRows(row -> new double[] {Math.log(row[0]), Math.log(row[1])});
    }

    /** Reads one of the project's examples; a module's tests run one folder below them. */
    private static Sample example(String name, int response, int... predictors) {
        try (Stream<String> lines = Files.lines(Path.of("..", "examples", name))) {
            double[][] rows = lines.skip(1)
                    .map(line -> Arrays.stream(line.split(","))
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                    .toArray(double[][]::new);
            return of(
                    Arrays.stream(rows)
                            .map(row -> Arrays.stream(predictors)
                                    .mapToDouble(j -> row[j])
                                    .toArray())
                            .toArray(double[][]::new),
                    Arrays.stream(rows).mapToDouble(row -> row[response]).toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public RegressionBuilder builder(Family family) {
        return Regression.builder(family).response("y", y).rows(x).weights(weights);
    }

    public Regression logistic() {
        return builder(Family.BINOMIAL).build();
    }

    /** The rows with these indices, in this order. */
    public Sample rows(int... indices) {
        return new Sample(
                Arrays.stream(indices).mapToObj(i -> x[i]).toArray(double[][]::new),
                Arrays.stream(indices).mapToDouble(i -> y[i]).toArray(),
                Arrays.stream(indices).mapToDouble(i -> weights[i]).toArray());
    }

    public Sample mapRows(UnaryOperator<double[]> change) {
        return new Sample(Arrays.stream(x).map(row -> change.apply(row.clone())).toArray(double[][]::new), y, weights);
    }

    public Sample flipped() {
        return new Sample(x, Arrays.stream(y).map(v -> 1 - v).toArray(), weights);
    }
}
