package org.mescore.separation.internal;

import java.util.List;
import org.mescore.api.Kernels;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/**
 * Newton's method on Σ log σ(aᵢ'u), which settles most cases without a linear program. Its step d gives the weights
 * rᵢ = (1 − μᵢ)(1 − μᵢaᵢ'd), for which Σ rᵢaᵢ = 0. If all are positive, no row is separated. Otherwise the rows that
 * keep rising are a guess at the separated ones, which the caller must verify.
 *
 * @param overlap whether the weights prove that only b = 0 lies in the cone
 * @param directions candidates for a direction that separates the rising rows
 */
record NewtonCertificate(boolean overlap, boolean[] rising, List<double[]> directions) {
    /** The weights are positive below 1; the rest is a margin for rounding. */
    private static final double SAFELY_POSITIVE = 0.5;

    /** A separated row gains about 1 in each step, and an overlapping one comes to rest. */
    private static final double RISING = 0.3;

    private static final double AT_REST = 1e-3;

    /** A row this far out no longer steers the step, so it may fall for a while and still be separated. */
    private static final double FAR = 12;

    private static final int MAX_ITERATIONS = 60;

    /** A {@code patient} probe does not stop at its first clear guess, which a thin overlap can mimic for a while. */
    static NewtonCertificate of(double[][] a, int dimension, double tie, Kernels kernels, boolean patient) {
        Rows rows = Rows.of(a, dimension, 1, 0, kernels);
        RowModel logit = RowModel.of(Family.BINOMIAL, Link.LOGIT);
        Objective<Expansion> objective = u -> rows.expand(logit, u);
        NewtonCertificate[] latest = {new NewtonCertificate(false, new boolean[a.length], List.of())};
        Newton.maximize(objective, new double[dimension], (iteration, u, local, step, distance) -> {
            double[] eta = Dense.times(a, u);
            double[] change = Dense.times(a, step);
            double steepest = 0;
            double lowest = Double.POSITIVE_INFINITY;
            for (int i = 0; i < a.length; i++) {
                steepest = change[i] > steepest ? change[i] : steepest;
                lowest = eta[i] < lowest ? eta[i] : lowest;
            }
            boolean complete = lowest > tie * Dense.norm(u);
            boolean clear = steepest > RISING;
            boolean[] rising = new boolean[a.length];
            for (int i = 0; i < a.length; i++) {
                boolean moving = Math.abs(change[i]) > AT_REST;
                rising[i] = complete || change[i] > RISING || (moving && eta[i] > FAR);
                clear &= rising[i] || !moving;
            }
            boolean overlap = steepest < SAFELY_POSITIVE && !complete && isFirm(local.metric(), tie);
            latest[0] = new NewtonCertificate(overlap, rising, List.of(u, step));
            return overlap || complete || (clear && !patient && distance < 0.01) || iteration == MAX_ITERATIONS;
        });
        return latest[0];
    }

    /** Whether the rows with weight determine every direction to several times a tie. */
    static boolean isFirm(Information information, double tie) {
        return information.isRegular() && Dense.sum(information.variances(), information.size()) * tie < 0.2;
    }
}
