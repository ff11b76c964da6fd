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
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.rows.LinearRows;

/**
 * A model with its data: all that the diagnosis and the solvers know of it. Immutable, and safe to share between threads.
 * Where each row depends on one linear predictor, {@link org.mescore.core.rows.RowLikelihood#of} writes all of this.
 *
 * <p>A model may also implement {@link Nuisance}, {@link LinearStructure}, {@link JeffreysSearch} and {@link Workload}.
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
     * working coordinates alone. They are its coefficients, in this order; {@link Inequalities.Face#limit} leaves the others out. */
    Likelihood restrict(Inequalities.Face face, int[] coordinates);

    /** The number of working coordinates. */
    default int size() {
        return coordinates().size();
    }

    /** A start at which the value is finite for any data. */
    default double[] origin() {
        return new double[size()];
    }

    /** Whether the information is minus the Hessian, and Firth's method maximises l + ½ log det I. */
    default boolean isCanonical() {
        return false;
    }

    /** Whether its expansions have a {@link Expansion#meanAdjustment()}. */
    default boolean hasMeanAdjustment() {
        return false;
    }

    /** The number of data rows that have weight. */
    default long units() {
        return observations();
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

    /** Sentences that every fit of this data is warned of. */
    default List<String> warnings() {
        return List.of();
    }

    /** A sentence on what in the data is likely to make an iteration fail. */
    default Optional<String> likelyCauseOfFailure() {
        return hazard();
    }

    /** @deprecated see {@link #likelyCauseOfFailure} */
    @Deprecated
    default Optional<String> hazard() {
        return Optional.empty();
    }

    /** @deprecated see {@link Inequalities.Face#limit} */
    @Deprecated
    default Likelihood on(Inequalities.Face face, int[] coordinates) {
        return face.limit(this, coordinates);
    }

    /** @deprecated see {@link Workload} */
    @Deprecated
    default int threads() {
        return 1;
    }

    /** @deprecated see {@link Workload} */
    @Deprecated
    default Kernels kernels() {
        return new JavaKernels();
    }

    /** @deprecated see {@link Workload} */
    @Deprecated
    default double operations() {
        return (units() + size()) * Math.pow(size() + 4, 2);
    }

    /** @deprecated see {@link Workload} */
    @Deprecated
    default long mostListed() {
        return Long.MAX_VALUE;
    }

    /** @deprecated see {@link Workload} */
    @Deprecated
    default boolean hasFittedOrigin() {
        return false;
    }

    /** @deprecated see {@link JeffreysSearch} */
    @Deprecated
    default Optional<Objective<Expansion>> without(Set<Long> rows) {
        return Optional.empty();
    }

    /** @deprecated see {@link JeffreysSearch} */
    @Deprecated
    default Optional<Objective<Expansion>> only(Set<Long> rows) {
        return Optional.empty();
    }

    /** @deprecated see {@link JeffreysSearch} */
    @Deprecated
    default Optional<Optimum<?>> approachJeffreys(Monitor<Approximation> trace) {
        return Optional.empty();
    }

    /** @deprecated see {@link JeffreysSearch} */
    @Deprecated
    default Objective<Expansion> forOneClimb() {
        return this;
    }

    /** @deprecated see {@link Nuisance} */
    @Deprecated
    default Likelihood under(Solver.Adjustment adjustment) {
        return this;
    }

    /** @deprecated see {@link Nuisance} */
    @Deprecated
    default void addNuisance(Fit.Builder fit, Supplier<double[]> point) {}

    /** @deprecated see {@link LinearStructure} */
    @Deprecated
    default Optional<LinearRows> linearRows() {
        return Optional.empty();
    }

    /** @deprecated see {@link LinearStructure} */
    @Deprecated
    default boolean absorbsFactors() {
        return false;
    }

    /** @deprecated see {@link LinearStructure} */
    @Deprecated
    default int rank() {
        return size();
    }

    /** @deprecated see {@link LinearStructure} */
    @Deprecated
    default Optional<Recession> recession() {
        return Optional.empty();
    }

    /** @deprecated see {@link LinearStructure} */
    @Deprecated
    default double deviance(double value) {
        return -2 * value;
    }
}
