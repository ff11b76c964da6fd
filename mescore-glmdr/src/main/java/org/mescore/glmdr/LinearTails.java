package org.mescore.glmdr;

import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Scratch;

/**
 * One block's log-likelihood, continued as a straight line past each row's edge. A row past its edge breaks the
 * constraint all alone, so the feasible set is unchanged, and a count's mean can no longer overflow on the way to it.
 *
 * @param edges each row's linear predictor at its edge
 */
record LinearTails(RowModel response, double[] edges) implements RowModel {
    @Override
    public double evaluate(Block block, Scratch s) {
        double[] beyond = s.spare;
        for (int i = 0; i < block.rows(); i++) {
            boolean past = block.y()[i] == 0 ? s.eta[i] > edges[i] : s.eta[i] < edges[i];
            beyond[i] = past ? s.eta[i] - edges[i] : 0;
            s.eta[i] = past ? edges[i] : s.eta[i];
        }
        double value = response.evaluate(block, s);
        for (int i = 0; i < block.rows(); i++) {
            value += s.score[i] * beyond[i];
            s.weight[i] = beyond[i] == 0 ? s.weight[i] : 0;
        }
        return value;
    }
}
