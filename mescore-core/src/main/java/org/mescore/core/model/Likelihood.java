package org.mescore.core.model;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.mescore.api.Criteria;
import org.mescore.api.Fit;
import org.mescore.api.Kernels;
import org.mescore.api.Solver;
import org.mescore.core.internal.kernels.JavaKernels;
import org.mescore.core.internal.model.Section;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.rows.LinearRows;

/**
 * A model with its data: all that the diagnosis and the solvers know of it. Immutable, and safe to share between threads.
 * Where each row depends on one linear predictor, {@link org.mescore.core.rows.RowLikelihood#of} writes all of this.
 */
public interface Likelihood extends Objective<Expansion> {
    Coordinates coordinates();

    /** The log-likelihood near a point in working coordinates. Outside its domain the value is not finite. */
    @Override
    Expansion at(double[] point);

    /** The number of data rows, whatever their weights. */
    long observations();

    /** The inequalities that its directions of recession obey; empty if its estimates are always finite. */
    Optional<Inequalities> inequalities();

    /**
     * The limiting model: the likelihood without the parts that vanish along a face's direction, as a function of these
     * working coordinates alone. They are its coefficients, in this order; {@link #on} leaves the others out.
     */
    Likelihood restrict(Inequalities.Face face, int[] coordinates);

    /** This likelihood, which must be constant along a face's span, as a function of the coordinates that remain. */
    default Likelihood on(Inequalities.Face face, int[] coordinates) {
        return new Section(this, face, coordinates);
    }

    /** The model's own diagnosis, which then takes the place of {@link #inequalities()}. */
    default Optional<Recession> recession() {
        return Optional.empty();
    }

    /** Whether some coordinates are levels of factors, so that nothing of the order of their square may be formed. */
    default boolean absorbsFactors() {
        return false;
    }

    /** The rows as a sum over linear predictors, if they are one. */
    default Optional<LinearRows> linearRows() {
        return Optional.empty();
    }

    /** The number of working coordinates that are not redundant. */
    default int rank() {
        return size();
    }

    /** The number of working coordinates. */
    default int size() {
        return coordinates().size();
    }

    /** A start at which the value is finite for any data. */
    default double[] origin() {
        return new double[size()];
    }

    /** Whether the origin is the fit of a model with fewer terms, and so close to this one's. */
    default boolean hasFittedOrigin() {
        return false;
    }

    /** Whether the information is minus the Hessian, and Firth's method maximises l + ½ log det I. */
    default boolean isCanonical() {
        return false;
    }

    /** Whether its expansions have a {@link Expansion#meanAdjustment()}. */
    default boolean hasMeanAdjustment() {
        return false;
    }

    /**
     * The model that an adjusted score is taken in. A model that estimates a nuisance parameter inside {@link #at} holds it
     * fixed under Jeffreys' penalty, and reduces its bias too under the mean adjustment.
     */
    default Likelihood under(Solver.Adjustment adjustment) {
        return this;
    }

    /** Adds the nuisance parameters at a point to a result's details, unless they are there. */
    default void addNuisance(Fit.Builder fit, Supplier<double[]> point) {}

    /** The number of data rows that have weight. */
    default long units() {
        return observations();
    }

    /** About how many operations one expansion takes, by which searches set their budgets. */
    default double operations() {
        return (units() + size()) * Math.pow(size() + 4, 2);
    }

    /** The sample size in information criteria. */
    default double sampleSize() {
        return (double) units();
    }

    /** The degrees of freedom of an estimated dispersion; infinite where it is fixed. */
    default double degreesOfFreedom() {
        return Double.POSITIVE_INFINITY;
    }

    /** Sets a result's log-likelihood and criteria, and any deviance, from an expansion's value. */
    default Fit.Builder describe(Fit.Builder fit, double value) {
        return fit.logLikelihood(value).criteria(Criteria.of(value, rank(), sampleSize()));
    }

    /** The deviance at an expansion's value, or minus twice that value for a model without a saturated form. */
    default double deviance(double value) {
        return -2 * value;
    }

    /** Sentences that every fit of this data is warned of. */
    default List<String> warnings() {
        return List.of();
    }

    /** A sentence on what in the data is likely to make an iteration fail. */
    default Optional<String> hazard() {
        return Optional.empty();
    }

    /** The likelihood of all but these data rows, by which Firth's search finds other maxima; empty if it has none. */
    default Optional<Objective<Expansion>> without(Set<Long> rows) {
        return Optional.empty();
    }

    /** What these data rows add to {@link #without} them, if they are independent of the others. It saves a pass. */
    default Optional<Objective<Expansion>> only(Set<Long> rows) {
        return Optional.empty();
    }

    /** A point near the top of l + ½ log det I, found by much cheaper steps. It has converged if they went well. */
    default Optional<Optimum<?>> approachJeffreys(Monitor<Approximation> trace) {
        return Optional.empty();
    }

    /** This likelihood for one climb on one thread, in which a point may reuse the leverages of the one before. */
    default Objective<Expansion> forOneClimb() {
        return this;
    }

    /** How many threads a solver may spread independent climbs over. */
    default int threads() {
        return 1;
    }

    /** About how many units a pass may bring back. */
    default long mostListed() {
        return Long.MAX_VALUE;
    }

    /** The kernels for work on this model's inequalities and rows. */
    default Kernels kernels() {
        return new JavaKernels();
    }
}
