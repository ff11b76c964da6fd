package org.mescore.core.internal.family;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Scratch;

/** Counts under the log link. The value is minus half the deviance, which keeps its digits at large counts. */
record Poisson() implements FamilyRows {
    /** Most counts are small, so their logarithms and constants are tabulated. */
    private static final int SMALL = 64;

    private static final double[] LOGS =
            IntStream.range(0, SMALL).mapToDouble(Math::log).toArray();
    private static final double[] CONSTANTS =
            IntStream.range(0, SMALL).mapToDouble(Poisson::constant).toArray();

    private static boolean isSmall(double y) {
        return y == (int) y && y < SMALL;
    }

    private static double constant(double y) {
        return y > 0 ? y * Math.log(y) - y - LogGamma.value(y + 1) : 0;
    }

    @Override
    public double evaluate(Block block, Scratch s) {
        double[] mean = s.weight;
        System.arraycopy(s.eta, 0, mean, 0, block.rows());
        s.kernels.exp(mean, block.rows());
        double sum = 0;
        for (int i = 0; i < block.rows(); i++) {
            double y = block.y()[i];
            double w = block.weight()[i];
            sum += w * ((y > 0 ? y * (s.eta[i] - (isSmall(y) ? LOGS[(int) y] : Math.log(y))) : 0) + (y - mean[i]));
            s.score[i] = w * (y - mean[i]);
            mean[i] *= w;
        }
        return sum;
    }

    @Override
    public double shape(Block block, Scratch s) {
        Arrays.fill(s.bend, 1);
        Arrays.fill(s.weightSlope, 1);
        return evaluate(block, s);
    }

    @Override
    public double constant(double y, double trials) {
        return isSmall(y) ? CONSTANTS[(int) y] : constant(y);
    }

    @Override
    public int recession(double y) {
        return y == 0 ? -1 : 0;
    }

    @Override
    public double safeMean(double mean, double weight) {
        return mean + 0.5 / weight;
    }

    @Override
    public Family family() {
        return Family.POISSON;
    }

    @Override
    public Link link() {
        return Link.LOG;
    }
}
