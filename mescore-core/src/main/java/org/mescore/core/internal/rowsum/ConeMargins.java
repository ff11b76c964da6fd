package org.mescore.core.internal.rowsum;

import java.io.Serializable;
import java.util.Arrays;
import org.mescore.core.model.Inequalities;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Scratch;

/** Where the rows of a block stand against a cone. */
public record ConeMargins(Inequalities.Face face, RowModel model) implements Serializable {

    /** Each row's sᵢxᵢ'b at length 1, or −|xᵢ'b| without a sign. A row is separated where this exceeds the tie. */
    double[] of(Block block, Scratch s) {
        squaredLengths(block, s.weight);
        s.multiply(block, face.scale(face.direction()), s.eta);
        for (int i = 0; i < block.rows(); i++) {
            int sign = model.recession(block.y()[i]);
            double along = s.weight[i] > 0 ? s.eta[i] / Math.sqrt(s.weight[i]) : 0;
            s.eta[i] = sign == 0 ? -Math.abs(along) : sign * along;
        }
        return s.eta;
    }

    /** After {@link #of}: the length of each row's part in the cone's span. */
    double[] reach(Block block, Scratch s) {
        int rows = block.rows();
        if (face.span().length == block.x().length) {
            Arrays.setAll(s.score, i -> Math.signum(s.weight[i]));
            return s.score;
        }
        Arrays.fill(s.score, 0, rows, 0);
        for (double[] axis : face.span()) {
            s.multiply(block, face.scale(axis), s.spare);
            for (int i = 0; i < rows; i++) {
                s.score[i] += s.spare[i] * s.spare[i];
            }
        }
        for (int i = 0; i < rows; i++) {
            s.score[i] = s.weight[i] > 0 ? Math.sqrt(s.score[i] / s.weight[i]) : 0;
        }
        return s.score;
    }

    /** A block's separated rows, or its other rows. */
    public Block select(Block block, Scratch scratch, boolean separated) {
        double[] margin = of(block, scratch);
        return block.filter(i -> (margin[i] > face.tie()) == separated);
    }

    /** Sets {@code out} to the squared length of each of a block's rows, before they are normalised. */
    private void squaredLengths(Block block, double[] out) {
        double[] factors = face.factors();
        int rows = block.rows();
        Arrays.fill(out, 0, rows, 0);
        for (int j = 0; j < factors.length; j++) {
            double[] column = block.x()[j];
            double square = factors[j] * factors[j];
            for (int i = 0; i < rows; i++) {
                out[i] += square * column[i] * column[i];
            }
        }
    }
}
