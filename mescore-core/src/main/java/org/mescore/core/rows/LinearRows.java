package org.mescore.core.rows;

import java.util.List;
import java.util.Optional;
import org.mescore.api.InputException;
import org.mescore.api.Solver;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.internal.wiring.Wiring;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.JeffreysSearch;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.Nuisance;
import org.mescore.core.model.Workload;

/** A sum over rows of a function of each row's linear predictor, whether its design is dense or has absorbed factors. Only mescore implements it. */
@SuppressWarnings("deprecation") // Its overrides are of methods that only Likelihood deprecates.
public interface LinearRows extends LinearStructure, JeffreysSearch, Nuisance, Workload {
    /** A family's model of some data, with any factors that the data absorbs.
     *
     * @throws InputException naming the column, row and value of bad input
     */
    static LinearRows of(Family family, Link link, ModelData data) {
        return Wiring.linearRows(family, link, data);
    }

    /** A point or a direction in the data's terms. A row's linear predictor is its columns times the slopes, plus its levels' effects.
     *
     * @param slopes one for each of the data's columns, without an intercept's; 0 for an aliased one
     * @param levels for each absorbed factor, an effect for each of its labels
     */
    record Effects(double[] slopes, List<double[]> levels) {}

    /** Another model of the same rows. */
    LinearRows with(RowModel other);

    /** Gathers items from the blocks, whose columns may be missing. The scratch holds their linear predictors at a point and, if asked, all that {@link Scratch#leverages} leaves there. */
    <T> List<T> collect(double[] point, boolean leverages, Rows.Step<List<T>> step);

    /** The weighted mean of the response. */
    double meanResponse();

    /** The effects of a model with absorbed factors.
     *
     * @throws IllegalStateException if it has none
     */
    default Effects effects(double[] point) {
        throw new IllegalStateException("This model absorbs no factors.");
    }

    /** Directions of the absorbed levels and the slopes that change no row. A new row can be estimated if they do not change it either. */
    default List<Effects> blindSpots() {
        return List.of();
    }

    /** A seeded direction of the working coordinates that changes no row; zero if there is none. */
    default double[] blindSpot() {
        return new double[size()];
    }

    @Override
    default LinearRows under(Solver.Adjustment adjustment) {
        return this;
    }

    @Override
    LinearRows restrict(Inequalities.Face face, int[] coordinates);

    @Override
    default Optional<LinearRows> linearRows() {
        return Optional.of(this);
    }
}
