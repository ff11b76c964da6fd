package org.mescore.core.internal.rowsum;

import java.util.function.IntFunction;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Scratch;

/** A block's rows as units, once the scratch holds their leverages. */
public record RowUnits(Block block, Scratch scratch, RowModel model, IntFunction<double[]> directions)
        implements Expansion.Units {
    /**
     * Under the logit link the penalty's curvature is at most ½ max Var(η̂ᵢ) times the information, so the objective is
     * concave wherever no row's predictor has a larger variance than this.
     */
    private static final double LOOSE = 2;

    /** A row can regain its leverage only if its linear predictor has more variance than this. */
    private static final double UNSURE = 4;
    /**
     * The penalty holds a row with a force of at most ½ under the logit link, and the other rows pull with |η|/Var(η)
     * where they are quadratic. Twice the bound allows for where they are not.
     */
    private static final double PULL = 1;

    @Override
    public int size() {
        return block.rows();
    }

    @Override
    public long number(int i) {
        return block.number()[i];
    }

    @Override
    public double leverage(int i) {
        return scratch.spare[i];
    }

    @Override
    public double[] direction(int i) {
        return directions.apply(i);
    }

    @Override
    public double variance(int i) {
        return scratch.variance[i];
    }

    @Override
    public double shift(int i) {
        return model.centre(block, i) - scratch.eta[i];
    }

    /** The penalty's curvature along a row is about ½(W′/W)²Var(η) times the information. */
    @Override
    public boolean isHeld(int i) {
        return scratch.variance[i] * scratch.weightSlope[i] * scratch.weightSlope[i] >= 1;
    }

    @Override
    public boolean mayReturn(int i) {
        // A family's rows have their weight near a predictor of 0.
        return variance(i) > UNSURE
                && Math.abs(model instanceof FamilyRows ? scratch.eta[i] : shift(i)) < PULL * variance(i);
    }

    /** Adds to two sums: of the rows whose predictors have a large variance, and of the leverage that a search could move. */
    public void tally(double[] seen) {
        double[] h = scratch.spare;
        double[] weight = scratch.weight;
        int loose = 0;
        for (int i = 0; i < block.rows(); i++) {
            // A weight that has underflowed hides its row's variance, and counts as a large one.
            loose += h[i] >= LOOSE * weight[i] ? 1 : 0;
            if (h[i] > HIGH_LEVERAGE || isHeld(i)) {
                seen[1] += mayReturn(i) ? 1 : h[i];
            }
        }
        seen[0] += loose;
    }

    /** A penalty with what {@link #tally} saw. */
    public static Expansion.Penalty penalty(double[] gradient, double[] seen) {
        return new Expansion.Penalty(gradient, seen[0] == 0, seen[1] > HIGH_LEVERAGE);
    }
}
