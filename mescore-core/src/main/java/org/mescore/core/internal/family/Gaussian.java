package org.mescore.core.internal.family;

import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Scratch;

/** Measurements under the identity link. The value is minus half the residual sum of squares. */
record Gaussian() implements FamilyRows {
    @Override
    public double evaluate(Block block, Scratch s) {
        double sum = 0;
        for (int i = 0; i < block.rows(); i++) {
            double residual = block.y()[i] - s.eta[i];
            s.weight[i] = block.weight()[i];
            s.score[i] = s.weight[i] * residual;
            sum -= s.score[i] * residual / 2;
        }
        return sum;
    }

    @Override
    public double constant(double y, double trials) {
        return 0;
    }

    @Override
    public double logLikelihood(double value, double constant, double rows) {
        return -rows / 2 * (Math.log(2 * Math.PI * -2 * value / rows) + 1);
    }

    @Override
    public Family family() {
        return Family.GAUSSIAN;
    }

    @Override
    public Link link() {
        return Link.IDENTITY;
    }
}
