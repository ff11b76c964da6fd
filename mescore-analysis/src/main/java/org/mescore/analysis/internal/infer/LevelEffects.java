package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.LinearRows;
import org.mescore.separation.Limit;

/** What predicts from absorbed factors: the slopes and each level's effect. A prediction has no limits, which would need the levels' covariance.
 *
 * @param labels of each factor's levels
 * @param estimates with an infinite effect for a level whose rows a limiting model all fits exactly
 * @param nullDirections directions that change no fitted row; a new row that they change cannot be estimated
 */
public record LevelEffects(
        List<String> factors,
        List<List<String>> labels,
        LinearRows.Effects estimates,
        List<LinearRows.Effects> nullDirections) {
    /** On seeded directions of a size near 1, less than this is rounding. */
    private static final double CANCELLED = 1e-7;

    public static LevelEffects of(
            List<ModelData.Factor> factors,
            LikelihoodProblem problem,
            Methods.Attempt attempt,
            IntToDoubleFunction side) {
        boolean limit = attempt.isLimit(problem);
        LinearRows rows = LinearStructure.of(limit ? Limit.of(problem).model() : problem.likelihood())
                .linearRows()
                .orElseThrow();
        LinearRows.Effects estimates = rows.effects(rows.coordinates().pointOf(attempt.fit()));
        for (int f = 0; f < factors.size() && limit; f++) {
            int[] codes = factors.get(f).codes();
            double[] sides = Dense.filled(factors.get(f).labels().size(), Double.NaN);
            for (int i = 0; i < codes.length; i++) {
                double own = side.applyAsDouble(i);
                sides[codes[i]] = Double.isNaN(sides[codes[i]])
                        ? own
                        : Double.isNaN(own) || own == sides[codes[i]] ? sides[codes[i]] : 0;
            }
            double[] effects = estimates.levels().get(f);
            Arrays.setAll(effects, k -> Math.abs(sides[k]) > 0 ? sides[k] * Double.POSITIVE_INFINITY : effects[k]);
        }
        return new LevelEffects(
                factors.stream().map(ModelData.Factor::name).toList(),
                factors.stream().map(ModelData.Factor::labels).toList(),
                estimates,
                rows.blindSpots());
    }

    /** A row's linear predictor without its offset, from its design row and its levels' indices; NaN if it cannot be estimated. */
    public double predictor(double[] x, int[] levels) {
        double eta = sum(estimates, x, levels, value -> value);
        return Double.isInfinite(eta)
                        || nullDirections.stream()
                                .allMatch(direction -> Math.abs(sum(direction, x, levels, value -> value))
                                        <= CANCELLED * (1 + sum(direction, x, levels, Math::abs)))
                ? eta
                : Double.NaN;
    }

    private static double sum(LinearRows.Effects effects, double[] x, int[] levels, DoubleUnaryOperator form) {
        double sum = 0;
        for (int j = 0; j < effects.slopes().length; j++) {
            sum += form.applyAsDouble(effects.slopes()[j] * x[j + 1]);
        }
        for (int f = 0; f < levels.length; f++) {
            sum += form.applyAsDouble(effects.levels().get(f)[levels[f]]);
        }
        return sum;
    }
}
