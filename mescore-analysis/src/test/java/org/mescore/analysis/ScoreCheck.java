package org.mescore.analysis;

import java.util.Arrays;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.mescore.api.Fit;
import org.mescore.api.State;
import org.mescore.contract.Sample;
import org.mescore.core.ColumnSummary;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Span;

/** Each method's own equations at its estimates, written out plainly and without the product's kernels. */
final class ScoreCheck {
    private final Regression regression;
    private final Fit fit;
    private final double[] y;
    /** The columns that are not aliased, as {@code [column][row]}, the intercept's first. */
    private final double[][] columns;

    private final double[] beta;
    private final double[] eta;

    ScoreCheck(Sample sample, Regression regression, Fit fit) {
        this.regression = regression;
        this.fit = fit;
        y = sample.y();
        int[] kept = IntStream.range(0, fit.coefficients().size())
                .filter(j -> fit.coefficients().get(j).state() != State.ALIASED)
                .toArray();
        columns = Arrays.stream(kept)
                .mapToObj(j -> Arrays.stream(sample.x())
                        .mapToDouble(row -> j == 0 ? 1 : row[j - 1])
                        .toArray())
                .toArray(double[][]::new);
        beta = Dense.select(fit.estimates(), kept);
        eta = Dense.combine(columns, beta, y.length);
    }

    private double[] each(IntToDoubleFunction value) {
        return IntStream.range(0, y.length).mapToDouble(value).toArray();
    }

    private double mean(int i) {
        return 1 / (1 + Math.exp(-eta[i]));
    }

    private double complement(int i) {
        return 1 / (1 + Math.exp(eta[i]));
    }

    /** The largest score, each over the root of its own information. */
    double error() {
        double[] weights = each(i -> mean(i) * complement(i));
        double[] plain = each(i -> y[i] == 1 ? complement(i) : -mean(i));
        double[] pull = new double[beta.length];
        double[] residuals = switch (fit.method()) {
            case "firth" -> {
                double[] h = leverages(weights);
                yield each(i -> plain[i] + h[i] * (0.5 - mean(i)));
            }
            case "linear" -> each(i -> y[i] - eta[i]);
            case "floor", "ceiling" ->
                bounded(fit.details().number("c"), fit.method().equals("floor"));
            default -> plain;
        };
        Arrays.setAll(pull, this::priorPull);
        // FLIC and FLAC keep only the intercept's equation of the real rows.
        int equations = Set.of("flic", "flac").contains(fit.method()) ? 1 : beta.length;
        return IntStream.range(0, equations)
                .mapToDouble(j -> {
                    double information = Arrays.stream(each(i -> (weights[i] + 1e-6) * columns[j][i] * columns[j][i]))
                            .sum();
                    return Math.abs(Dense.dot(columns[j], residuals) - pull[j]) / Math.sqrt(information);
                })
                .max()
                .orElseThrow();
    }

    private double[] leverages(double[] weights) {
        Span span = new Span(y.length);
        Arrays.stream(columns).forEach(column -> span.add(span.residual(each(i -> Math.sqrt(weights[i]) * column[i]))));
        return each(
                i -> Arrays.stream(span.vectors()).mapToDouble(q -> q[i] * q[i]).sum());
    }

    private double[] bounded(double c, boolean floor) {
        return each(i -> {
            double mu = (floor ? c : 0) + (1 - c) * mean(i);
            double rest = (floor ? 0 : c) + (1 - c) * complement(i);
            double slope = (1 - c) * mean(i) * complement(i);
            return slope == 0 ? 0 : y[i] == 1 ? slope / mu : -slope / rest;
        });
    }

    private double priorPull(int j) {
        return switch (fit.method()) {
            case "ridge" ->
                j == 0
                        ? 0
                        : 2
                                * fit.details().number("lambda")
                                * Math.pow(regression.columns().get(j).sd(), 2)
                                * beta[j];
            case "maxent" ->
                fit.details().text("solution").equals("exact")
                        ? 0
                        : fit.details().rows("supports").get(j).number("multiplier");
            case "cauchy" -> {
                double[] means = regression.columns().stream()
                        .mapToDouble(ColumnSummary::mean)
                        .toArray();
                yield means[j] * Dense.dot(means, beta) / cauchyVariance(0)
                        + (j == 0 ? 0 : beta[j] / cauchyVariance(j));
            }
            default -> 0;
        };
    }

    private double cauchyVariance(int j) {
        ColumnSummary column = regression.columns().get(j);
        double scale = j == 0 ? 10 : 2.5 / (column.twoValued() ? column.range() : 2 * column.sd());
        return (beta[j] * beta[j]
                        + Math.pow(fit.coefficient(regression.terms().get(j)).stdError(), 2)
                        + scale * scale)
                / 2;
    }
}
