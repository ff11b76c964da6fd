package org.mescore.models.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;

/**
 * A response of levels, without those that no row of positive weight has.
 *
 * @param codes each row's index into the levels
 * @param totals each level's weight
 */
public record Categories(List<String> levels, double[] codes, double[] totals) {
    private static final String KEY = "levels";
    private static final String LABEL = "level";

    public static Categories of(ModelData data) {
        String name = "The response " + data.responseName();
        double[] y = data.require(
                name,
                data.response().get(0),
                "must be the index of a level",
                code -> code == Math.rint(code)
                        && code >= 0
                        && code < data.levels().size());
        double[] weights = data.require(
                "The weights",
                data.weights().orElseGet(() -> Dense.filled(y.length, 1)),
                "must be finite and not negative",
                w -> w >= 0);
        double[] totals = new double[data.levels().size()];
        for (int i = 0; i < y.length; i++) {
            totals[(int) y[i]] += weights[i];
        }
        int[] present = IntStream.range(0, totals.length)
                .filter(level -> totals[level] > 0)
                .toArray();
        List<String> levels =
                Arrays.stream(present).mapToObj(data.levels()::get).toList();
        if (levels.size() < 2) {
            throw new InputException(name + " has "
                    + (levels.isEmpty() ? "no row with a weight" : "only the level " + Wording.quote(levels.get(0)))
                    + "; a model needs at least two levels.");
        }
        return new Categories(
                levels,
                Arrays.stream(y)
                        .map(code -> Math.max(0, Arrays.binarySearch(present, (int) code)))
                        .toArray(),
                Dense.select(totals, present));
    }

    public Details state() {
        return Details.empty()
                .with(
                        KEY,
                        levels.stream()
                                .map(level -> Details.empty().with(LABEL, level))
                                .toList());
    }

    /** The levels that a state holds. */
    public static List<String> levels(Details state) {
        List<String> levels =
                state.rows(KEY).stream().map(row -> row.text(LABEL)).toList();
        if (levels.size() < 2) {
            throw new InputException("it has fewer than two levels.");
        }
        return levels;
    }

    /** A predictor of these levels' probabilities, which has no mean. */
    public static Predictor predictor(List<String> levels, BiFunction<double[], Double, double[]> probabilities) {
        return new Predictor() {
            @Override
            public Prediction predict(double[] x, double offset) {
                return Prediction.NONE;
            }

            @Override
            public List<String> levels() {
                return levels;
            }

            @Override
            public double[] probabilities(double[] x, double offset) {
                return probabilities.apply(x, offset);
            }
        };
    }
}
