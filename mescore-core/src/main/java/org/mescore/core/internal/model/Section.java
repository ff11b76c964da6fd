package org.mescore.core.internal.model;

import java.util.Arrays;
import java.util.Optional;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;

/** A likelihood as a function of some of its working coordinates, with the others at 0. */
public final class Section implements Likelihood {
    private final Likelihood whole;
    private final int[] chosen;
    private final Coordinates coordinates;

    public Section(Likelihood whole, int[] chosen) {
        this.whole = whole;
        this.chosen = chosen.clone();
        coordinates =
                Coordinates.of(Arrays.stream(chosen).mapToObj(Integer::toString).toList());
    }

    @Override
    public Expansion at(double[] point) {
        double[] all = new double[whole.size()];
        for (int j = 0; j < chosen.length; j++) {
            all[chosen[j]] = point[j];
        }
        Expansion there = whole.at(all);
        return Expansion.of(
                point,
                there.value(),
                Dense.select(there.gradient(), chosen),
                Dense.submatrix(Dense.symmetric(there.information()), chosen),
                there.isExact());
    }

    @Override
    public Coordinates coordinates() {
        return coordinates;
    }

    @Override
    public double[] origin() {
        return Dense.select(whole.origin(), chosen);
    }

    @Override
    public long observations() {
        return whole.observations();
    }

    @Override
    public boolean isCanonical() {
        return whole.isCanonical();
    }

    /** A section serves as a limiting model, in which nothing is left to separate. */
    @Override
    public Optional<Inequalities> inequalities() {
        return Optional.empty();
    }

    @Override
    public Likelihood restrict(Inequalities.Face face, int[] kept) {
        return on(kept);
    }
}
