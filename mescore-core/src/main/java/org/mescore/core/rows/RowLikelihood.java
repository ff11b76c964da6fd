package org.mescore.core.rows;

import java.util.List;
import org.mescore.api.InputException;
import org.mescore.core.internal.wiring.Wiring;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.ModelData;

/** The likelihood of a {@link RowModel} on a design. Every regression has one; only the factory here makes others. */
public interface RowLikelihood extends LinearRows {
    /**
     * Centres and scales the data's columns, drops those that are aliased, and lays them out in blocks.
     *
     * @param y becomes {@link Block#y()}, from which {@link RowModel#recession} is decided
     * @param extras become {@link Block#extra}
     * @throws InputException naming the column, row and value of bad input
     */
    static RowLikelihood of(RowModel model, ModelData data, double[] y, double[]... extras) {
        return Wiring.rowLikelihood(model, data, y, extras);
    }

    /** The rows of positive weight, in working columns. */
    Rows rows();

    RowModel model();

    /** The sum of the rows' weights. */
    double weight();

    boolean hasOffset();

    /** The rows that a face separates, or the others. */
    Rows rows(Inequalities.Face face, boolean separated);

    /** Another model in the same coordinates, on rows whose columns have the same weighted moments as these. */
    RowLikelihood with(RowModel other, Rows rows);

    /** The same model on rows that have one more column, which is independent of the others and is not scaled. */
    RowLikelihood extended(String name, Rows wider);

    @Override
    RowLikelihood restrict(Inequalities.Face face, int[] coordinates);

    @Override
    default LinearRows with(RowModel other) {
        return with(other, rows());
    }

    @Override
    default <T> List<T> collect(double[] point, boolean leverages, Rows.Step<List<T>> step) {
        RowModel model = model();
        double[][] lowerInverse = leverages ? at(point).metric().lowerInverse() : null;
        return rows().collect((block, s, out) -> {
            if (lowerInverse == null) {
                s.predict(block, point);
            } else {
                s.leverages(block, model, point, lowerInverse);
            }
            step.add(block, s, out);
        });
    }
}
