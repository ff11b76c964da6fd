package org.mescore.glmdr;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.separation.Limit;

/** The cut-off that labels the most training trials rightly, by their probabilities in the completion. */
final class Cutoff {
    private Cutoff() {}

    static double of(Limit limit, Link link) {
        double[] gamma = limit.optimum().point();
        // Separated rows sit at 0 or 1, where every cut-off labels them rightly.
        List<double[][]> blocks = ((RowLikelihood) limit.model()).rows().collect((block, scratch, out) -> {
            scratch.predict(block, gamma);
            out.add(new double[][] {
                Arrays.stream(scratch.eta, 0, block.rows()).map(link::mean).toArray(), block.y(), block.weight()
            });
        });
        IntFunction<double[]> column = k -> blocks.stream()
                .flatMapToDouble(block -> Arrays.stream(block[k]))
                .toArray();
        return Predictor.bestCutoff(column.apply(0), column.apply(1), column.apply(2));
    }
}
