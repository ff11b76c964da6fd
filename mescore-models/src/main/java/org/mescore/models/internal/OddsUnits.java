package org.mescore.models.internal;

import java.util.function.IntFunction;
import org.mescore.core.model.Expansion;

/**
 * Units whose weight fades as a log odds goes to either infinity, as a logistic row's does.
 *
 * @param predictors each unit's log odds, of which {@code variances} and {@code directions} speak
 */
public record OddsUnits(
        int size,
        long[] numbers,
        double[] leverages,
        double[] variances,
        double[] predictors,
        IntFunction<double[]> directions)
        implements Expansion.Units {
    /** A unit can regain its leverage only if its log odds has more variance than this. */
    private static final double UNSURE = 4;

    /** Below this variance for every unit, the penalty curves less than the likelihood. */
    private static final double LOOSE = 2;

    @Override
    public long number(int i) {
        return numbers[i];
    }

    @Override
    public double leverage(int i) {
        return leverages[i];
    }

    @Override
    public double[] direction(int i) {
        return directions.apply(i);
    }

    @Override
    public double variance(int i) {
        return variances[i];
    }

    @Override
    public double shift(int i) {
        return -predictors[i];
    }

    @Override
    public boolean isHeld(int i) {
        return variances[i] >= 1;
    }

    @Override
    public boolean mayReturn(int i) {
        return variances[i] > UNSURE && Math.abs(predictors[i]) < variances[i];
    }

    /** Adds to two sums: of the units whose log odds have a large variance, and of the leverage that a search could move. */
    public void tally(double[] sums) {
        for (int i = 0; i < size; i++) {
            sums[0] += variances[i] >= LOOSE ? 1 : 0;
            if (leverages[i] > HIGH_LEVERAGE || isHeld(i)) {
                sums[1] += mayReturn(i) ? 1 : leverages[i];
            }
        }
    }

    /** A penalty with what {@link #tally} saw. */
    public static Expansion.Penalty penalty(double[] gradient, double[] sums) {
        return new Expansion.Penalty(gradient, sums[0] == 0, sums[1] > HIGH_LEVERAGE);
    }
}
