package org.mescore.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;

/** Seeded rows in six groups g, crossed with four groups h, and their likelihoods in plain loops. */
record Sample(Link link, double[] y, double[] trials, double[] weight, double[] x, double[] offset) {
    static final int ROWS = 42;
    static final IntUnaryOperator G = i -> (5 * i + i / 9) % 6;
    static final IntUnaryOperator H = i -> (i * i + i / 5) % 4;
    static final IntUnaryOperator WITHIN_G = i -> 2 * G.applyAsInt(i) + i / 21;

    static Sample of(Link link) {
        Random random = new Random(link.ordinal());
        double[] trials = IntStream.range(0, ROWS)
                .mapToDouble(i -> link != Link.LOG && i % 5 == 0 ? 4 : 1)
                .toArray();
        return new Sample(
                link,
                IntStream.range(0, ROWS)
                        .mapToDouble(i ->
                                G.applyAsInt(i) == 0 ? 0 : random.nextInt(link == Link.LOG ? 5 : 1 + (int) trials[i]))
                        .toArray(),
                trials,
                IntStream.range(0, ROWS)
                        .mapToDouble(i -> i % 7 == 0 ? 2 : i == 3 ? 0 : 1)
                        .toArray(),
                random.doubles(ROWS, 0, 2).toArray(),
                random.doubles(ROWS, -0.2, 0.2).toArray());
    }

    static ModelData.Factor factor(String name, int rows, IntUnaryOperator level) {
        int[] codes = IntStream.range(0, rows).map(level).toArray();
        return new ModelData.Factor(
                name,
                codes,
                IntStream.rangeClosed(0, Arrays.stream(codes).max().orElseThrow())
                        .mapToObj(k -> name + k)
                        .toList());
    }

    ModelData.RandomTerm term(String name, IntUnaryOperator level, boolean intercept, boolean slope) {
        return new ModelData.RandomTerm(
                factor(name, ROWS, level),
                intercept,
                slope ? List.of(new ModelData.Column("x", "x", () -> x)) : List.of());
    }

    Mixed model(int nodes, ModelData.RandomTerm... terms) {
        ModelData data = (link == Link.LOG ? ModelData.of("y", y) : ModelData.of("y", y, trials))
                .withColumn("x", x)
                .withWeights(weight)
                .withOffset(offset)
                .withRandom(List.of(terms));
        return new Mixed(link == Link.LOG ? Family.POISSON : Family.BINOMIAL, link, data, nodes);
    }

    /** A row's log-probability with its constant, at some coefficients and an effect. */
    double row(int i, double[] beta, double effect) {
        double mean = link.mean(offset[i] + beta[0] + beta[1] * x[i] + effect);
        return weight[i] == 0
                ? 0
                : weight[i]
                        * (link == Link.LOG
                                ? y[i] * Math.log(mean) - mean - LogGamma.value(y[i] + 1)
                                : BinomialDistribution.of((int) trials[i], mean).logProbability((int) y[i]));
    }

    /** The log-likelihood of a random intercept for g, on a fine grid. */
    double onGrid(double[] beta, double sd) {
        double step = 0.002;
        return IntStream.range(0, 6)
                .mapToDouble(g -> Math.log(IntStream.rangeClosed(-4500, 4500)
                        .mapToDouble(k -> step
                                * Link.PROBIT.slope(k * step)
                                * Math.exp(IntStream.range(0, ROWS)
                                        .filter(i -> G.applyAsInt(i) == g)
                                        .mapToDouble(i -> row(i, beta, sd * k * step))
                                        .sum()))
                        .sum()))
                .sum();
    }

    /** Laplace's approximation with standard normal effects, whose columns are the rows of {@code a}, by dense algebra and differences. */
    double denseLaplace(double[] beta, double[][] a) {
        double[] u = new double[a[0].length];
        double value = 0;
        for (int iteration = 0; iteration < 200; iteration++) {
            double[] gradient = Dense.scaled(u, -1);
            double[][] curvature = Dense.identity(u.length);
            value = -Dense.dot(u, u) / 2;
            for (int i = 0; i < ROWS; i++) {
                double effect = Dense.dot(a[i], u);
                double h = 2e-4;
                double above = row(i, beta, effect + h);
                double below = row(i, beta, effect - h);
                double bend = (2 * row(i, beta, effect) - above - below) / (h * h);
                double eta = offset[i] + beta[0] + beta[1] * x[i] + effect;
                double expected =
                        weight[i] * trials[i] * Math.pow(link.slope(eta), 2) / (link.mean(eta) * link.mean(-eta));
                bend = link == Link.CAUCHIT ? expected : bend;
                value += row(i, beta, effect);
                Dense.add(gradient, (above - below) / (2 * h), a[i], 0, u.length);
                for (int j = 0; j < u.length; j++) {
                    Dense.add(curvature[j], a[i][j] * bend, a[i], 0, u.length);
                }
            }
            value -= Cholesky.of(curvature).logDeterminant() / 2;
            u = Dense.plus(u, 0.5, Cholesky.of(curvature).solve(gradient));
        }
        return value;
    }
}
