package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.mescore.api.Coefficient;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Status;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelType;

/** The mean probability of each level of a response, from the model's own predictor. Gradients are central differences. */
final class LevelShares implements Standardisation {
    /** In working coordinates this step leaves errors near 1e-8, and little rounding even in a derivative's gradient. */
    private static final double STEP = 1e-4;

    /** The predictor at the point, and then a step above and below it in each coordinate. */
    private final List<Predictor> predictors = new ArrayList<>();

    private final Coordinates coordinates;

    LevelShares(ModelType type, Likelihood likelihood, Fit fit, double[] point) {
        coordinates = likelihood.coordinates();
        Details state = type.state(likelihood, fit);
        Consumer<double[]> add = gamma -> predictors.add(type.predictor(at(fit, gamma), state));
        add.accept(point);
        for (double[] axis : Dense.identity(point.length)) {
            add.accept(Dense.plus(point, STEP, axis));
            add.accept(Dense.plus(point, -STEP, axis));
        }
    }

    private Fit at(Fit fit, double[] point) {
        List<Coefficient> table = new ArrayList<>(fit.coefficients());
        double[] beta = coordinates.toUser(point);
        int[] kept = coordinates.kept();
        IntStream.range(0, kept.length)
                .forEach(j ->
                        table.set(kept[j], Coefficient.of(table.get(kept[j]).term(), beta[j], Double.NaN)));
        return Fit.builder(Status.CONVERGED, table).build();
    }

    @Override
    public List<String> outcomes() {
        return predictors.get(0).levels();
    }

    @Override
    public List<Sum> over(Consumer<Visit> rows) {
        int levels = outcomes().size();
        double[][] sums = new double[predictors.size()][levels];
        rows.accept((index, x, offset, weight) -> {
            double own = coordinates.spans(x) ? weight : Double.NaN;
            for (int k = 0; k < sums.length; k++) {
                Dense.add(sums[k], own, predictors.get(k).probabilities(x, offset), 0, levels);
            }
        });
        return IntStream.range(0, levels)
                .mapToObj(level -> {
                    double[] gradient = new double[coordinates.size()];
                    Arrays.setAll(gradient, j -> (sums[2 * j + 1][level] - sums[2 * j + 2][level]) / (2 * STEP));
                    return new Sum(sums[0][level], gradient);
                })
                .toList();
    }
}
