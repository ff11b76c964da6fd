package org.mescore.separation.internal;

import java.io.Serializable;
import java.util.Arrays;
import org.mescore.core.internal.family.Response;
import org.mescore.core.internal.rows.Block;
import org.mescore.core.internal.rows.Scratch;

/** Where the rows of a block stand against a cone. */
record Margins(Geometry geometry, Response response, Cone cone) implements Serializable {

    /** Each row's sᵢxᵢ'b at length 1, or −|xᵢ'b| without a sign. A row is separated where this exceeds the tie. */
    double[] of(Block block, Scratch s) {
        geometry.squaredLengths(block, s.weight);
        s.multiply(block, geometry.scale(cone.direction()), s.eta);
        for (int i = 0; i < block.rows(); i++) {
            int sign = response.sign(block.y()[i]);
            double along = s.weight[i] > 0 ? s.eta[i] / Math.sqrt(s.weight[i]) : 0;
            s.eta[i] = sign == 0 ? -Math.abs(along) : sign * along;
        }
        return s.eta;
    }

    /** After {@link #of}: the length of each row's part in the cone's span. */
    double[] reach(Block block, Scratch s) {
        int rows = block.rows();
        if (cone.span().length == block.x().length) {
            Arrays.setAll(s.score, i -> Math.signum(s.weight[i]));
            return s.score;
        }
        Arrays.fill(s.score, 0, rows, 0);
        for (double[] axis : cone.span()) {
            s.multiply(block, geometry.scale(axis), s.spare);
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
    Block select(Block block, Scratch scratch, boolean separated) {
        double[] margin = of(block, scratch);
        return block.filter(i -> (margin[i] > geometry.tie()) == separated);
    }
}
