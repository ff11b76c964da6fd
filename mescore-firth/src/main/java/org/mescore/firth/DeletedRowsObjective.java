package org.mescore.firth;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.JeffreysSearch;
import org.mescore.core.model.Likelihood;

/**
 * Firth's objective with some rows left out of the determinant, so that the penalty no longer holds them.
 *
 * @param kept the likelihood of the other rows
 * @param out the likelihood of those rows, if it adds to the others'
 */
record DeletedRowsObjective(Likelihood likelihood, Objective<Expansion> kept, Optional<Objective<Expansion>> out)
        implements Objective<DeletedRowsObjective.Point> {
    /** Past this variance inflation, what is left of the information is rounding: the rows alone span a column. */
    private static final double SPANNED = 1e12;

    /** Empty if the model cannot leave rows out. */
    static Optional<DeletedRowsObjective> of(Likelihood likelihood, Set<Long> rows) {
        return JeffreysSearch.of(likelihood)
                .without(rows)
                .map(kept -> new DeletedRowsObjective(
                        likelihood, kept, JeffreysSearch.of(likelihood).only(rows)));
    }

    @Override
    public Point at(double[] gamma) {
        Expansion own = kept.at(gamma);
        return new Point(own, out.map(rest -> own.plus(rest.at(gamma))).orElseGet(() -> likelihood.at(gamma)));
    }

    /** The objective near one point. Its metric is the information of all rows, since all are in the likelihood. */
    final class Point implements Approximation {
        private final Expansion own;
        private final Expansion all;
        private double @Nullable [] gradient;

        private Point(Expansion own, Expansion all) {
            this.own = own;
            this.all = all;
        }

        /** Whether the remaining rows inform every coefficient. */
        boolean exists() {
            return Double.isFinite(value()) && remaining().inflation() < SPANNED;
        }

        /** The information of the remaining rows. */
        Information remaining() {
            return own.metric();
        }

        /** The remaining rows that have more leverage than they had. */
        InfluentialRows gainers(Map<Long, Double> before) {
            return InfluentialRows.gainers(likelihood, own, before);
        }

        @Override
        public double value() {
            return all.value() + remaining().logDeterminant() / 2;
        }

        @Override
        public double[] gradient() {
            if (gradient == null) {
                gradient = Dense.plus(
                        all.gradient(),
                        1,
                        own.jeffreys()
                                .orElseGet(() -> Jeffreys.differences(kept, own))
                                .gradient());
            }
            return gradient;
        }

        @Override
        public Information metric() {
            return all.metric();
        }
    }
}
