package org.mescore.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;

/**
 * A model that is no sum over rows, written on the public API with only its required parts: of each set of three rows,
 * the one with a response of 1 was chosen, with a probability in proportion to exp(x'β).
 *
 * @param gaps for each set, the chosen row less each of the others
 */
record Choices(Coordinates coordinates, long observations, List<List<Inequalities.Inequality>> gaps)
        implements Likelihood {
    /** The model as formulas know it. A prediction is a row's relative weight. */
    static final class Type implements ModelType {
        @Override
        public String id() {
            return "choices";
        }

        @Override
        public Likelihood likelihood(ModelData data) {
            double[][] x = Dense.transpose(
                    data.columns().stream().map(column -> column.values().get()).toArray(double[][]::new));
            double[] y = data.response().get(0);
            List<List<Inequalities.Inequality>> gaps = IntStream.range(0, y.length)
                    .filter(i -> y[i] == 1)
                    .mapToObj(i -> IntStream.range(i / 3 * 3, i / 3 * 3 + 3)
                            .filter(j -> j != i)
                            .mapToObj(j ->
                                    new Inequalities.Inequality(data.rowNumber(i), Dense.plus(x[i], -1, x[j]), false))
                            .toList())
                    .toList();
            return new Choices(
                    Coordinates.of(
                            data.columns().stream().map(ModelData.Column::name).toList()),
                    y.length,
                    gaps);
        }

        @Override
        public Predictor predictor(Fit fit, Details state) {
            return Predictor.linear(fit, Link.LOG);
        }
    }

    @Override
    public Expansion at(double[] beta) {
        double value = 0;
        double[] score = new double[beta.length];
        double[][] information = new double[beta.length][beta.length];
        for (List<Inequalities.Inequality> set : gaps) {
            double[][] a = set.stream().map(Inequalities.Inequality::a).toArray(double[][]::new);
            double[] weights = Arrays.stream(Dense.times(a, beta))
                    .map(gap -> Math.exp(-gap))
                    .toArray();
            double total = 1 + Arrays.stream(weights).sum();
            double[] mean = Dense.scaled(Dense.combine(a, weights, beta.length), 1 / total);
            value -= Math.log(total);
            score = Dense.plus(score, 1, mean);
            for (int j = 0; j < beta.length; j++) {
                information[j] = Dense.plus(information[j], -mean[j], mean);
                for (int k = 0; k < a.length; k++) {
                    information[j] = Dense.plus(information[j], weights[k] / total * a[k][j], a[k]);
                }
            }
        }
        return Expansion.of(beta, value, score, information, true);
    }

    @Override
    public boolean isCanonical() {
        return true;
    }

    @Override
    public Optional<Inequalities> inequalities() {
        return Optional.of(Inequalities.of(gaps.stream().flatMap(List::stream).toList()));
    }

    @Override
    public Likelihood restrict(Inequalities.Face face, int[] kept) {
        return new Choices(
                        coordinates,
                        observations,
                        gaps.stream()
                                .map(set -> set.stream()
                                        .filter(gap -> !face.separates(gap))
                                        .toList())
                                .toList())
                .on(face, kept);
    }
}
