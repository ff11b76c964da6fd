package org.mescore.core.internal.glm;

import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Metric;
import org.mescore.core.kit.Objective;
import org.mescore.core.rows.RowModel;

/**
 * A cheap stand-in for l + ½ log det I, which gives it a close start. It takes each leverage to be in proportion to
 * its row's weight, so that the penalty is (p/2) log ΣW, and it steps by a multiple of the design's own Gram matrix. A
 * pass then costs O(np) and not O(np²).
 */
final class EvenLeverages implements Objective<EvenLeverages.Point> {
    /** With fewer columns than this, a pass costs little more with its Gram matrix than without. */
    private static final int MIN_COLUMNS = 16;

    private final Glm glm;
    private final Cholesky gram;

    EvenLeverages(Glm glm) {
        this.glm = glm;
        gram = Cholesky.of(glm.design().gram());
    }

    static boolean pays(Glm glm) {
        return glm.size() >= MIN_COLUMNS && !glm.hasFittedOrigin();
    }

    @Override
    public Point at(double[] gamma) {
        RowModel response = glm.model();
        int p = gamma.length;
        double[][] sums = glm.rows().sum(3, p, (block, s, out) -> {
            int rows = block.rows();
            s.predict(block, gamma);
            out[2][0] += response.shape(block, s);
            for (int i = 0; i < rows; i++) {
                s.spare[i] = s.weight[i] * s.weightSlope[i];
            }
            out[2][1] += Dense.sum(s.weight, rows);
            s.kernels.addCrossProduct(block.x(), rows, s.score, out[0]);
            s.kernels.addCrossProduct(block.x(), rows, s.spare, out[1]);
        });
        double weight = sums[2][1];
        double scale = glm.totals().weight() / weight;
        return new Point(
                sums[2][0] + p * Math.log(weight) / 2,
                Dense.plus(sums[0], p / (2 * weight), sums[1]),
                v -> Dense.scaled(gram.solve(v), scale));
    }

    /** The stand-in near one point. */
    record Point(double value, double[] gradient, Metric metric) implements Approximation {
        @Override
        public boolean isRough() {
            return true;
        }
    }
}
