package org.mescore.core.model;

import java.io.Serializable;
import java.util.List;
import org.mescore.core.internal.wiring.Wiring;
import org.mescore.core.kit.Dense;

/**
 * The inequalities a'b ≥ 0 whose cone holds a model's directions of recession: the directions b of the working
 * coordinates along which the likelihood never falls. The diagnosis solves a sample of them, and asks only for those that
 * contradict its answer, so a model with very many need never list them.
 */
public interface Inequalities {
    /** Inequalities that are few enough to list. A model whose estimates are always finite lists none. */
    static Inequalities of(List<Inequality> all) {
        return new ListedInequalities(all);
    }

    /** All of them, or about so many, spread evenly and the same each time. */
    Sample sample(int size);

    /** Up to so many of those that {@link Face#isContradictedBy contradict} a face, the worst first; none only if none does. */
    List<Inequality> violators(Face face, int most);

    /** The rows that own an inequality which the face {@link Face#separates separates}. */
    Owners separated(Face face);

    /** Whether a scoring step from this well-fitting point proves that no inequality can be strict; false if in doubt. */
    default boolean areRuledOutAt(Expansion fit) {
        return false;
    }

    /**
     * The inequality a'b ≥ 0, or the equality a'b = 0.
     *
     * @param row the number of the data row that it belongs to
     */
    record Inequality(long row, double[] a, boolean isEquality) implements Serializable {}

    /** Some inequalities, and whether they are all. */
    record Sample(List<Inequality> members, boolean isAll) {}

    /**
     * The separated rows.
     *
     * @param rows their numbers; for data on a cluster perhaps only some of the {@code count}
     * @param isComplete whether every inequality is strict, and there is no equality
     */
    record Owners(long count, long[] rows, boolean isComplete) {}

    /**
     * A direction and the cone that it is thought to lie inside. Both are in coordinates where ties can be told from gaps:
     * an inequality is multiplied by the factors, and then taken at length 1.
     *
     * @param tie an inequality this close to zero holds with equality
     * @param direction of length 1
     * @param span an orthonormal basis of the cone's span; empty where the direction is only claimed to lie in the cone
     */
    record Face(double[] factors, double tie, double[] direction, double[][] span) implements Serializable {
        /** A direction's working coordinates; also an inequality's coordinates here, before it is normalised. */
        public double[] scale(double[] vector) {
            return Dense.elementwise(vector, factors);
        }

        /** A likelihood that is constant along the span, as a function of the coordinates that remain. */
        public Likelihood limit(Likelihood constant, int[] coordinates) {
            return Wiring.section(constant, this, coordinates);
        }

        /** How far the direction lies inside an inequality, or minus its distance from an equality. */
        public double margin(Inequality inequality) {
            double along = Dense.dot(Dense.unit(scale(inequality.a)), direction);
            return inequality.isEquality ? -Math.abs(along) : along;
        }

        /** Whether the inequality is strict here, so that its part of the likelihood vanishes in the limit. */
        public boolean separates(Inequality inequality) {
            return margin(inequality) > tie;
        }

        /** Whether the direction breaks the inequality, or the cone neither separates it nor leaves it alone. */
        public boolean isContradictedBy(Inequality inequality) {
            return isContradictedBy(margin(inequality), Dense.norm(Dense.times(span, Dense.unit(scale(inequality.a)))));
        }

        /** The same from an inequality's margin, and the length of its part in the span. */
        public boolean isContradictedBy(double margin, double reach) {
            // Twice the tie, so that an inequality already solved for cannot be picked again through rounding.
            return span.length == 0 ? margin < -2 * tie : margin <= tie && reach > 2 * tie;
        }
    }
}
