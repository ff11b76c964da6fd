package org.mescore.core.internal.family;

import org.apache.commons.numbers.gamma.LogGamma;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Scratch;

/** Positive amounts under the inverse or the log link. The value is minus half the deviance. */
record Gamma(Link link) implements FamilyRows {
    @Override
    public double evaluate(Block block, Scratch s) {
        double sum = 0;
        for (int i = 0; i < block.rows(); i++) {
            double w = block.weight()[i];
            double mean = link.mean(s.eta[i]);
            double ratio = block.y()[i] / mean;
            double logSlope = link == Link.LOG ? 1 : -mean;
            s.score[i] = w * (ratio - 1) * logSlope;
            s.weight[i] = w * logSlope * logSlope;
            sum += w * (Math.log(ratio) - (ratio - 1));
        }
        return sum;
    }

    @Override
    public double constant(double y, double trials) {
        return -Math.log(y);
    }

    /** As in R, the shape here is the number of rows over the deviance. */
    @Override
    public double logLikelihood(double value, double constant, double rows) {
        double shape = rows / (-2 * value);
        return constant + shape * value + rows * (shape * Math.log(shape) - shape - LogGamma.value(shape));
    }

    @Override
    public Family family() {
        return Family.GAMMA;
    }
}
