package org.mescore.core.internal.family;

import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.LogBeta;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Scratch;

/**
 * Binomial rows under any link, from the logarithms of both tails and their hazards a = μ′/μ and b = μ′/(1 − μ). Then
 * the score is ya − (1 − y)b and the weight is ab, with no 0/0 however far out η lies.
 */
sealed class Binomial implements FamilyRows permits Logit {
    private static final long serialVersionUID = 1L;

    /** Past this, exp(η) overflows. The cloglog link's failure term continues linearly, far below any optimum. */
    private static final double CLOGLOG_CAP = 300;

    private final Link link;

    Binomial(Link link) {
        this.link = link;
    }

    @Override
    public double evaluate(Block block, Scratch s) {
        double sum = 0;
        for (int i = 0; i < block.rows(); i++) {
            double eta = s.eta[i];
            sum += block.weight()[i]
                    * switch (link) {
                        case PROBIT -> probit(eta, block, s, i);
                        case CLOGLOG -> cloglog(eta, block, s, i);
                        default -> cauchit(eta, block, s, i);
                    };
        }
        return sum;
    }

    private static double probit(double eta, Block block, Scratch s, int i) {
        double scaledTail = Erfcx.value(Math.abs(eta) / Math.sqrt(2)) / 2;
        double gauss = Math.exp(-eta * eta / 2);
        double tail = scaledTail * gauss;
        double root = Math.sqrt(2 * Math.PI);
        s.bend[i] = -eta;
        return symmetric(
                eta,
                Math.log(scaledTail) - eta * eta / 2,
                Math.log1p(-tail),
                1 / (root * scaledTail),
                gauss / (root * (1 - tail)),
                block,
                s,
                i);
    }

    private static double cauchit(double eta, Block block, Scratch s, int i) {
        double tail = Math.atan2(1, Math.abs(eta)) / Math.PI;
        double density = 1 / (Math.PI * (1 + eta * eta));
        s.bend[i] = -2 * eta / (1 + eta * eta);
        return symmetric(eta, Math.log(tail), Math.log1p(-tail), density / tail, density / (1 - tail), block, s, i);
    }

    private static double cloglog(double eta, Block block, Scratch s, int i) {
        double e = Math.exp(Math.min(eta, CLOGLOG_CAP));
        double logMean = e > 1 ? Math.log1p(-Math.exp(-e)) : eta + (e > 0 ? Math.log(-Math.expm1(-e) / e) : 0);
        s.bend[i] = 1 - e;
        return row(logMean, -e * (1 + Math.max(0, eta - CLOGLOG_CAP)), e > 0 ? e / Math.expm1(e) : 1, e, block, s, i);
    }

    private static double symmetric(
            double eta,
            double logSmall,
            double logLarge,
            double smallHazard,
            double largeHazard,
            Block block,
            Scratch s,
            int i) {
        return eta < 0
                ? row(logSmall, logLarge, smallHazard, largeHazard, block, s, i)
                : row(logLarge, logSmall, largeHazard, smallHazard, block, s, i);
    }

    private static double row(double logMean, double logComplement, double a, double b, Block block, Scratch s, int i) {
        double y = block.y()[i];
        s.score[i] = block.weight()[i] * (y * a - (1 - y) * b);
        s.weight[i] = block.weight()[i] * a * b;
        s.weightSlope[i] = 2 * s.bend[i] - a + b;
        return (y > 0 ? y * logMean : 0) + (y < 1 ? (1 - y) * logComplement : 0);
    }

    @Override
    public double shape(Block block, Scratch scratch) {
        return evaluate(block, scratch);
    }

    @Override
    public double saturated(double y) {
        return y > 0 && y < 1 ? y * Math.log(y) + (1 - y) * Math.log1p(-y) : 0;
    }

    @Override
    public double constant(double y, double trials) {
        return y > 0 && y < 1 ? -Math.log1p(trials) - LogBeta.value(trials * y + 1, trials * (1 - y) + 1) : 0;
    }

    @Override
    public int recession(double y) {
        return (y == 1 ? 1 : 0) - (y == 0 ? 1 : 0);
    }

    @Override
    public double safeMean(double mean, double weight) {
        return (mean * weight + 0.5) / (weight + 1);
    }

    @Override
    public Family family() {
        return Family.BINOMIAL;
    }

    @Override
    public Link link() {
        return link;
    }
}
