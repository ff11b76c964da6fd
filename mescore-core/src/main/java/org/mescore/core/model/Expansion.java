package org.mescore.core.model;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.mescore.api.Solver;
import org.mescore.core.internal.wiring.Wiring;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Objective;
import org.mescore.core.rows.Rows;

/**
 * A log-likelihood near one point: its value, its score as {@link #gradient()}, and its information. The other parts are
 * optional, and cost a pass when they are asked for. A penalised objective is an expansion too, and has the plain one as
 * its {@link #likelihood()}.
 */
public interface Expansion extends Approximation {
    /**
     * An expansion with only the required parts.
     *
     * @param information of which only the lower triangle is read
     * @param exact whether the information is minus the Hessian
     */
    static Expansion of(double[] point, double value, double[] score, double[][] information, boolean exact) {
        return Wiring.expansion(point, value, score, information, exact, null);
    }

    /** The working coordinates. */
    double[] point();

    /** The lower triangle of the information, whose rows may end at the diagonal. */
    double[][] information();

    /** The factored information. Its inverse, times the dispersion, is the covariance of the working coordinates. */
    @Override
    Information metric();

    /** The information times a move. */
    default double[] times(double[] move) {
        return Dense.times(Dense.symmetric(information()), move);
    }

    /** The same point without any penalty. */
    default Expansion likelihood() {
        return this;
    }

    /** The dispersion as estimated here: 1 where the model fixes it, 0 in an exact fit, NaN without residual freedom. */
    default double dispersion() {
        return 1;
    }

    /** This expansion plus a penalty with this value and gradient. Steps and standard errors still come from the information. */
    default Expansion penalised(double penalty, double[] slope) {
        return Wiring.expansion(
                point(), value() + penalty, Dense.plus(gradient(), 1, slope), information(), false, likelihood());
    }

    /** The likelihood of this one's data and of other, independent data together. */
    default Expansion plus(Expansion other) {
        return of(
                point(),
                value() + other.value(),
                Dense.plus(gradient(), 1, other.gradient()),
                Dense.add(Dense.symmetric(information()), Dense.symmetric(other.information())),
                isExact() && other.isExact());
    }

    /** The slope of Jeffreys' penalty. Without it, Firth's method takes differences of the determinant. */
    default Optional<Penalty> jeffreys() {
        return Optional.empty();
    }

    /** The same to about 1e-7 standard errors, where that is quicker. */
    default Optional<Penalty> roughJeffreys() {
        return jeffreys();
    }

    /** The same likelihood, from any thread, in a form that is quicker near here. Its information may have only seven digits. */
    default Optional<Objective<Expansion>> vicinity() {
        return Optional.empty();
    }

    /** What Firth's method adds to the score to remove the leading term of the mean bias. A canonical model needs none. */
    default Optional<double[]> meanAdjustment() {
        return Optional.empty();
    }

    /** The shift of these linear functions that turns mean into median bias reduction. */
    default Optional<double[]> medianShift(double[][] functions) {
        return Optional.empty();
    }

    /** Each unit's score along some directions, with its share of an adjustment, in batches; empty if the model gives none. */
    default List<Scores> scores(double[][] directions, Solver.Adjustment adjustment) {
        return List.of();
    }

    /** The working linear model along some directions, by which robust errors allow for few clusters; empty if there is none. */
    default List<WorkingRows> workingRows(double[][] directions, Solver.Adjustment adjustment) {
        return List.of();
    }

    /**
     * This expansion with the weights taken as sampling weights. Only its adjustments differ: they take the estimates'
     * covariance from {@link WorkingRows#sampledInformation}, and not from the information. Empty if the model has none such.
     */
    default Optional<Expansion> sampled() {
        return Optional.empty();
    }

    /** This expansion with the observed information, where the model has that beside the expected. */
    default Expansion observed() {
        return this;
    }

    /** One pass over the units with their leverages, a batch at a time. A model that has none returns the empty result. */
    default <T> T fold(Rows.Zero<T> zero, Visit<T> visit, Rows.Merge<T> merge) {
        return zero.get();
    }

    /**
     * The gradient of ½ log det I, and what its pass saw of the units.
     *
     * @param isConcave whether the penalised likelihood is sure to be concave here
     * @param hasPivot whether there is an influential unit: false only if no unit has a high leverage or could gain one, so that a search would find nothing
     */
    record Penalty(double[] gradient, boolean isConcave, boolean hasPivot) {}

    /**
     * The scores of a batch of units. A data row may be in several batches, and its parts then add up.
     *
     * @param rows the numbers of their data rows
     * @param copies how many observations each stands for; its score is that of them all
     * @param along as {@code [direction][unit]}
     */
    record Scores(long[] rows, double[] copies, double[][] along) implements Serializable {}

    /** Adds a batch of units to a result. */
    interface Visit<T> extends Serializable {
        void add(Units units, T result);
    }

    /** Some of the units, as a rule rows, whose shares of the information add up to it. Valid only during a visit. */
    interface Units {
        /** A unit with more leverage than this can hold a maximum of Firth's objective by itself. */
        double HIGH_LEVERAGE = 0.3;

        int size();

        /** The number of the data row. */
        long number(int i);

        /** The unit's share of tr(I⁻¹I), so that all add up to the number of coordinates. */
        double leverage(int i);

        /** The function of the working coordinates on which the unit's weight depends most: its linear predictor. */
        double[] direction(int i);

        /** The variance of that function. */
        double variance(int i);

        /** The change of that function that would give the unit its full weight. */
        double shift(int i);

        /** Whether the unit lies so far out that the penalty, and not the likelihood, can decide its fit. */
        boolean isHeld(int i);

        /** Whether its function is uncertain enough for the unit to regain a weight that it has lost. */
        boolean mayReturn(int i);
    }
}
