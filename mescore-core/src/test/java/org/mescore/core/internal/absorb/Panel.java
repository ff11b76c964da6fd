package org.mescore.core.internal.absorb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mescore.contract.internal.Textbook;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.LinearRows;

/** Data with absorbed factors, and the dense design with indicator columns that it stands for. */
final class Panel {
    private Panel() {}

    static ModelData.Factor factor(String name, int levels, int... codes) {
        return new ModelData.Factor(
                name,
                codes,
                IntStream.range(0, levels).mapToObj(Integer::toString).toList());
    }

    static ModelData of(double[] y, ModelData.Factor... factors) {
        return ModelData.of("y", y).withAbsorbed(List.of(factors));
    }

    /** Binary responses, two columns, frequencies and offsets, under factors of these sizes whose levels all occur. */
    static ModelData random(int rows, String sizes) {
        Random random = new Random(rows);
        List<ModelData.Factor> factors = new ArrayList<>();
        for (String size : sizes.split(" ")) {
            int levels = Integer.parseInt(size);
            List<Integer> codes = new ArrayList<>(IntStream.range(0, rows)
                    .mapToObj(i -> i < levels ? i : random.nextInt(levels))
                    .toList());
            Collections.shuffle(codes, random);
            factors.add(factor(
                    "f" + factors.size(),
                    levels,
                    codes.stream().mapToInt(Integer::intValue).toArray()));
        }
        return ModelData.of("y", Textbook.vector(rows, i -> random.nextInt(2)))
                .withAbsorbed(factors)
                .withColumn("a", Textbook.vector(rows, i -> 5 + 3 * random.nextGaussian()))
                .withColumn("b", Textbook.vector(rows, i -> random.nextInt(3)))
                .withWeights(Textbook.vector(rows, i -> 1 + random.nextInt(3)))
                .withOffset(Textbook.vector(rows, i -> random.nextDouble() - 0.5));
    }

    static LinearRows logistic(ModelData data) {
        return LinearRows.of(Family.BINOMIAL, Link.LOGIT, data);
    }

    /** Each row's sum of its levels' effects and its columns times the slopes. */
    static double[] predictors(ModelData data, LinearRows.Effects effects) {
        double[] eta = new double[data.rows()];
        for (int f = 0; f < data.absorbed().size(); f++) {
            int[] codes = data.absorbed().get(f).codes();
            double[] levels = effects.levels().get(f);
            Arrays.setAll(eta, i -> eta[i] + levels[codes[i]]);
        }
        for (int j = 0; j < data.columns().size(); j++) {
            double[] column = data.columns().get(j).values().get();
            double slope = effects.slopes()[j];
            Arrays.setAll(eta, i -> eta[i] + slope * column[i]);
        }
        return eta;
    }

    /** The dense design of the working coordinates, in the data's order of rows. */
    static double[][] design(ModelData data, LinearRows model) {
        return Textbook.transpose(IntStream.range(0, model.size())
                .mapToObj(k -> predictors(data, model.effects(Textbook.axis(model.size(), k))))
                .toArray(double[][]::new));
    }

    /** A linear function of the effects, as one of the working coordinates. */
    static double[] function(LinearRows model, ToDoubleFunction<LinearRows.Effects> of) {
        return Textbook.vector(model.size(), k -> of.applyAsDouble(model.effects(Textbook.axis(model.size(), k))));
    }
}
