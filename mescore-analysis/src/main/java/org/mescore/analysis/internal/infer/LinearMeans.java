package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.RowResults;
import org.mescore.api.Fit;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelType;
import org.mescore.core.rows.LinearRows;

/** The means of a model with one linear predictor for each row. With absorbed factors, a changed row is its fitted self plus the change of its columns. */
final class LinearMeans implements Standardisation {
    /** The step in η for the slope of a model that has no link. */
    private static final double STEP = 1e-5;

    private final RowResults fitted;
    private final LinearRows rows;
    private final Coordinates coordinates;
    private final double[] point;
    private final double[] beta;
    private final long[] separated;
    private final DoubleUnaryOperator mean;
    private final DoubleUnaryOperator slope;

    /** Each row's absorbed effects and columns together, without its offset; null if no levels are absorbed. */
    private final double @Nullable [] predictors;

    /** At a limit, {@code separated} numbers the rows that keep their response however the finite terms change. */
    LinearMeans(RowResults fitted, double[] point, long[] separated) {
        this.fitted = fitted;
        ModelType type = fitted.type();
        Likelihood likelihood = fitted.problem().likelihood();
        Fit fit = fitted.attempt().fit();
        rows = LinearStructure.of(likelihood).linearRows().orElseThrow();
        coordinates = likelihood.coordinates();
        this.point = point;
        beta = coordinates.toUser(point);
        this.separated = separated;
        Link link = type.link().orElse(null);
        if (link != null) {
            mean = eta -> link == Link.INVERSE && eta <= 0 ? Double.NaN : link.mean(eta);
            slope = link::slope;
        } else {
            Predictor predictor = type.predictor(fit, type.state(likelihood, fit));
            double[] nothing = new double[fit.coefficients().size()];
            mean = eta -> predictor.predict(nothing, eta).mean();
            slope = eta -> (mean.applyAsDouble(eta + STEP) - mean.applyAsDouble(eta - STEP)) / (2 * STEP);
        }
        predictors = fitted.frame().absorbed().isEmpty() ? null : fittedPredictors();
    }

    private double[] fittedPredictors() {
        double[] all = new double[fitted.frame().rows()];
        // The rows are local, and each has a place of its own.
        rows.collect(point, false, (block, s, none) -> {
            for (int i = 0; i < block.rows(); i++) {
                all[fitted.frame().index(block.number()[i])] = s.eta[i] - block.offset()[i];
            }
        });
        return all;
    }

    @Override
    public List<String> outcomes() {
        return List.of("");
    }

    @Override
    public List<Sum> over(Consumer<Visit> changed) {
        int[] kept = coordinates.kept();
        int width = coordinates.allTerms().size();
        double[] value = new double[1];
        double[] whole = new double[width];

        double[] byRow = new double[predictors == null ? 0 : predictors.length];
        changed.accept((index, x, offset, weight) -> {
            if (Arrays.binarySearch(separated, fitted.frame().rowNumber(index)) >= 0) {
                value[0] +=
                        weight * fitted.frame().response(index) / fitted.frame().trials(index);
                return;
            }
            // Absorbed levels take the intercept's place.
            double[] change = predictors == null
                    ? x
                    : Arrays.copyOfRange(Dense.plus(x, -1, fitted.frame().row(index)), x.length - width, x.length);
            double eta =
                    offset + (predictors == null ? 0 : predictors[index]) + Dense.dot(Dense.select(change, kept), beta);
            boolean known =
                    kept.length == width || (predictors == null ? coordinates.spans(x) : leavesAliased(change, kept));
            double factor = weight * slope.applyAsDouble(eta);
            value[0] += known ? weight * mean.applyAsDouble(eta) : Double.NaN;
            Dense.add(whole, factor, change, 0, width);
            if (predictors != null) {
                byRow[index] += factor;
            }
        });
        double[] gradient = coordinates.workingRow(whole);
        return List.of(new Sum(value[0], predictors == null ? gradient : Dense.plus(gradient, 1, sumOfRows(byRow))));
    }

    private static boolean leavesAliased(double[] change, int[] kept) {
        return IntStream.range(0, change.length).allMatch(j -> change[j] == 0 || Arrays.binarySearch(kept, j) >= 0);
    }

    /** X'v, as the gradient of a model whose rows have the scores v. */
    private double[] sumOfRows(double[] factors) {
        return rows.with((block, s) -> {
                    for (int i = 0; i < block.rows(); i++) {
                        s.score[i] = factors[fitted.frame().index(block.number()[i])];
                        s.weight[i] = 1;
                    }
                    return 0;
                })
                .at(point)
                .gradient();
    }
}
