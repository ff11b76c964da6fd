package org.mescore.core.internal.design;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.Block;

/**
 * Everything about the rows but their predictors, checked.
 *
 * @param trials null for one trial a row; likewise {@code frequency} for 1, {@code offset} for 0, {@code number} for
 *     counting from 1
 */
public record Outcomes(
        double[] y,
        double @Nullable [] trials,
        double @Nullable [] frequency,
        double @Nullable [] offset,
        long @Nullable [] number,
        double[][] extras) {

    /** The data's weights and offset, with a model's own columns. */
    public static Outcomes of(ModelData data, double[] y, double @Nullable [] trials, double[]... extras) {
        long[] number = data.rowNumbers().orElse(null);
        double[] frequency = data.weights().orElse(null);
        double[] offset = data.offset().orElse(null);
        Outcomes outcomes = new Outcomes(y, trials, frequency, offset, number, extras);
        if (y.length == 0) {
            throw new InputException("The regression has no rows.");
        }
        if (number != null) {
            outcomes.checkLength("The row numbers", number.length);
        }

        outcomes.check("The weights", frequency, "must be finite and not negative", w -> w >= 0);
        outcomes.check("The offset", offset, "must be finite", value -> true);
        for (double[] extra : extras) {
            outcomes.checkLength("A column of the response", extra.length);
        }
        return outcomes;
    }

    /** The outcomes of a family, whose response has one column or, for the binomial, also its trials. */
    public static Outcomes checked(Family family, ModelData data) {
        double[] y = data.response().get(0);
        double[] trials = data.response().size() > 1 ? data.response().get(1) : null;
        Outcomes outcomes = of(data, y, trials);
        if (trials != null && family != Family.BINOMIAL) {
            throw new InputException("Successes and failures need the binomial family, not " + family.label() + ".");
        }
        String response = "The response " + data.responseName();
        if (trials != null) {
            outcomes.check(response, y, "must count successes in whole numbers", Outcomes::isCount);
            outcomes.checkLength("The trials", trials.length);
            outcomes.check(
                    response, Dense.plus(trials, -1, y), "must count failures in whole numbers", Outcomes::isCount);
        } else {
            outcomes.check(response, y, requirement(family), value -> isResponse(family, value));
        }
        return outcomes;
    }

    /** The outcomes of a family's quasi-likelihood, which need not be whole. */
    public static Outcomes inRange(Family family, ModelData data) {
        double[] y = data.response().get(0);
        double[] trials = data.response().size() > 1 && family == Family.BINOMIAL
                ? data.response().get(1)
                : null;
        Outcomes outcomes = of(data, y, trials);
        String response = "The response " + data.responseName();
        if (family == Family.BINOMIAL && trials == null) {
            outcomes.check(response, y, "must lie from 0 to 1", value -> value >= 0 && value <= 1);
        } else {
            outcomes.check(response, y, "must not be negative", value -> value >= 0);
        }
        if (trials != null) {
            outcomes.checkLength("The trials", trials.length);
            outcomes.check(response, Dense.plus(trials, -1, y), "must not have negative failures", value -> value >= 0);
        }
        return outcomes;
    }

    /** Whether a single row's response is valid. */
    public static boolean isResponse(Family family, double y) {
        return switch (family) {
            case BINOMIAL -> y * (1 - y) == 0;
            case POISSON -> isCount(y);
            case GAUSSIAN -> Double.isFinite(y);
            case GAMMA -> y > 0 && Double.isFinite(y);
        };
    }

    /** What {@link #isResponse} asks, in words. */
    public static String requirement(Family family) {
        return switch (family) {
            case BINOMIAL -> "must be binary (0 or 1) for the binomial family";
            case POISSON -> "must be a count for the poisson family (quasipoisson takes any amounts)";
            case GAUSSIAN -> "must be finite";
            case GAMMA -> "must be positive for the gamma family";
        };
    }

    private static boolean isCount(double value) {
        return value >= 0 && value == Math.rint(value) && Double.isFinite(value);
    }

    void checkLength(String what, int length) {
        checkLength(what, length, y.length);
    }

    private static void checkLength(String what, int length, int rows) {
        if (length != rows) {
            throw new InputException(
                    what + " must have one value for each of the " + rows + " rows, not " + length + ".");
        }
    }

    void check(String what, double @Nullable [] values, String rule, DoublePredicate valid) {
        if (values != null) {
            check(what, values, y.length, number, rule, valid);
        }
    }

    public static void check(
            String what, double[] values, int rows, long @Nullable [] numbers, String rule, DoublePredicate valid) {
        checkLength(what, values.length, rows);
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i]) || !valid.test(values[i])) {
                throw new InputException(what + " " + rule + ", but row " + (numbers == null ? i + 1 : numbers[i])
                        + " has " + Wording.exact(values[i]) + ".");
            }
        }
    }

    private long number(int i) {
        return number == null ? i + 1 : number[i];
    }

    /** These outcomes without the rows of no weight, whose indices are missing from {@code kept}. */
    Outcomes select(int[] kept) {
        long[] numbers = new long[kept.length];
        Arrays.setAll(numbers, i -> number(kept[i]));
        return new Outcomes(
                Dense.select(y, kept),
                select(trials, kept),
                select(frequency, kept),
                select(offset, kept),
                numbers,
                Arrays.stream(extras).map(extra -> Dense.select(extra, kept)).toArray(double[][]::new));
    }

    private static double @Nullable [] select(double @Nullable [] values, int[] kept) {
        return values == null ? null : Dense.select(values, kept);
    }

    /** The rows that carry weight, or null if all do. */
    public int @Nullable [] weighted() {
        if (trials == null && frequency == null) {
            return null;
        }
        int[] kept = IntStream.range(0, y.length)
                .filter(i -> (trials == null || trials[i] > 0) && (frequency == null || frequency[i] > 0))
                .toArray();
        if (kept.length == 0) {
            throw new InputException("Every row has a weight of 0 or no trials.");
        }
        return kept.length == y.length ? null : kept;
    }

    /** The block that starts at row {@code from}; the constant arrays give its length, and are shared. */
    Block block(double[][] x, int from, double[] ones, double[] zeros) {
        int to = from + ones.length;
        double[] share = Arrays.copyOfRange(y, from, to);
        double[] copies = frequency == null ? ones : Arrays.copyOfRange(frequency, from, to);
        double[] weight = copies;
        if (trials != null) {
            weight = new double[ones.length];
            for (int i = 0; i < ones.length; i++) {
                share[i] /= trials[from + i];
                weight[i] = copies[i] * trials[from + i];
            }
        }
        long[] numbers = new long[ones.length];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = number(from + i);
        }
        return Block.of(
                        x,
                        share,
                        weight,
                        copies,
                        offset == null ? zeros : Arrays.copyOfRange(offset, from, to),
                        numbers)
                .withExtras(Arrays.stream(extras)
                        .map(extra -> Arrays.copyOfRange(extra, from, to))
                        .toArray(double[][]::new));
    }
}
