package org.mescore.core.model;

import java.util.Optional;
import java.util.Set;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;

/** What helps Firth's method to the highest maximum of l + ½ log det I. */
@SuppressWarnings("deprecation")
public interface JeffreysSearch extends Likelihood {
    /** This side of any model. */
    static JeffreysSearch of(Likelihood model) {
        return model instanceof JeffreysSearch own ? own : new Forwarded(model);
    }

    /** The likelihood of all but these data rows, by which Firth's search finds other maxima; empty if it has none. */
    @Override
    default Optional<Objective<Expansion>> without(Set<Long> rows) {
        return Likelihood.super.without(rows);
    }

    /** What these data rows add to {@link #without} them, if they are independent of the others. It saves a pass. */
    @Override
    default Optional<Objective<Expansion>> only(Set<Long> rows) {
        return Likelihood.super.only(rows);
    }

    /** The same likelihood with equal rows as one, for the many evaluations of a search; empty if that saves little. */
    default Optional<Likelihood> merged() {
        return Optional.empty();
    }

    /** A point near the top of l + ½ log det I, found by much cheaper steps. It has converged if they went well. */
    @Override
    default Optional<Optimum<?>> approachJeffreys(Monitor<Approximation> trace) {
        return Likelihood.super.approachJeffreys(trace);
    }

    /** This likelihood for one climb on one thread, in which a point may reuse the leverages of the one before. */
    @Override
    default Objective<Expansion> forOneClimb() {
        return Likelihood.super.forOneClimb();
    }
}
