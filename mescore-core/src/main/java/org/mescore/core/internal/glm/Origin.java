package org.mescore.core.internal.glm;

import java.util.List;
import org.mescore.core.Link;
import org.mescore.core.internal.linalg.Cholesky;

/** A start that exists for any data, in working coefficients. */
record Origin(double[] gamma) {
    /** Offsets that differ by less than this leave every row some weight, wherever between them the start aims. */
    private static final double MILD = 5;

    static Origin of(Glm glm) {
        Totals totals = glm.totals();
        double eta = glm.link().predictor(glm.response().safeMean(totals.meanResponse(), totals.weight()));
        if (glm.hasIntercept() && !totals.hasOffset()) {
            double[] gamma = new double[glm.rank()];
            gamma[0] = eta;
            return new Origin(gamma);
        }
        double[] levelled = nearest(glm, eta, 1);
        if (totals.greatestOffset() - totals.leastOffset() < MILD
                || glm.link() == Link.IDENTITY
                || glm.link() == Link.INVERSE) {
            return new Origin(levelled);
        }
        // Levelling a few rows of next to no exposure would throw all the others far off.
        double[] best = levelled;
        double highest = merit(glm, levelled);
        for (double[] other : List.of(nearest(glm, eta - logMeanExposure(glm), 0), nearest(glm, eta, 0))) {
            double merit = merit(glm, other);
            best = merit > highest ? other : best;
            highest = Math.max(highest, merit);
        }
        return new Origin(best);
    }

    /** The least-squares fit of a constant less a multiple of the offset. */
    private static double[] nearest(Glm glm, double eta, double offsets) {
        double[] target = glm.rows()
                .sum(1, glm.rank(), (block, s, out) -> {
                    for (int i = 0; i < block.rows(); i++) {
                        s.score[i] = block.weight()[i] * (eta - offsets * block.offset()[i]);
                    }
                    s.kernels.addCrossProduct(block.x(), block.rows(), s.score, out[0]);
                })[0];
        return Cholesky.of(glm.design().gram()).solve(target);
    }

    private static double logMeanExposure(Glm glm) {
        double top = glm.totals().greatestOffset();
        double sum = glm.rows()
                .sum(1, 1, (block, s, out) -> {
                    for (int i = 0; i < block.rows(); i++) {
                        out[0][0] += block.weight()[i] * Math.exp(block.offset()[i] - top);
                    }
                })[0][0];
        return top + Math.log(sum / glm.totals().weight());
    }

    /** The likelihood with Jeffreys' prior, which prefers a start at which every coefficient is informed. */
    private static double merit(Glm glm, double[] gamma) {
        Evaluation e = glm.evaluate(gamma);
        double merit = e.value() + Cholesky.of(e.information()).logDeterminant() / 2;
        return Double.isNaN(merit) ? Double.NEGATIVE_INFINITY : merit;
    }
}
