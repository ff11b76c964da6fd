package org.mescore.core.internal.glm;

import java.io.Serializable;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.internal.rowsum.Totals;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/** A start that exists for any data, in working coefficients. */
final class StartingValues {
    /** Offsets that differ by less than this leave every row some weight, wherever between them the start aims. */
    private static final double MILD = 5;

    private interface Target extends Serializable {
        double of(Block block, int row);
    }

    private StartingValues() {}

    static double[] of(RowSum sum) {
        if (!(sum instanceof Glm glm)) {
            RowModel model = sum.model();
            return nearest(sum, (block, i) -> model.centre(block, i) - block.offset()[i]);
        }
        Totals totals = glm.totals();
        Link link = glm.model().link();
        double eta = link.predictor(glm.model().safeMean(totals.meanResponse(), totals.weight()));
        if (glm.coordinates().hasIntercept() && !totals.hasOffset()) {
            double[] gamma = new double[glm.size()];
            gamma[0] = eta;
            return gamma;
        }
        double[] levelled = nearest(glm, (block, i) -> eta - block.offset()[i]);
        if (link == Link.INVERSE) {
            return Double.isFinite(glm.at(levelled).value()) ? levelled : positive(glm);
        }
        if (totals.greatestOffset() - totals.leastOffset() < MILD || link == Link.IDENTITY) {
            return levelled;
        }
        // Levelling a few rows of next to no exposure would throw all the others far off.
        double[] best = levelled;
        double highest = merit(glm, levelled);
        for (double level : new double[] {eta - logMeanExposure(glm), eta}) {
            double[] other = nearest(glm, (block, i) -> level);
            double merit = merit(glm, other);
            best = merit > highest ? other : best;
            highest = Math.max(highest, merit);
        }
        return best;
    }

    /** A point at which every linear predictor is positive, if the columns allow one, as the inverse link needs. */
    private static double[] positive(Glm glm) {
        double unit = glm.meanResponse();
        Rows events = glm.rows()
                .map(
                        glm.size(),
                        (block, scratch) -> Block.of(
                                block.x(),
                                Dense.filled(block.rows(), 1),
                                block.weight(),
                                block.frequency(),
                                Dense.scaled(block.offset(), unit),
                                block.number()));
        RowLikelihood allEvents = glm.with(RowModel.of(Family.BINOMIAL, Link.LOGIT), events);
        return Dense.scaled(
                Newton.maximize(allEvents, new double[glm.size()], Monitor.untilFlat())
                        .point(),
                1 / unit);
    }

    /** The least-squares fit of a value for each row. */
    private static double[] nearest(RowSum glm, Target aim) {
        double[] target = glm.rows()
                .sum(1, glm.size(), (block, s, out) -> {
                    for (int i = 0; i < block.rows(); i++) {
                        s.score[i] = block.weight()[i] * aim.of(block, i);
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
        Expansion e = glm.at(gamma);
        double merit = e.value() + e.metric().logDeterminant() / 2;
        return Double.isNaN(merit) ? Double.NEGATIVE_INFINITY : merit;
    }
}
