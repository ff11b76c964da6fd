package org.mescore.core.internal.glm;

import org.jspecify.annotations.Nullable;
import org.mescore.core.Prior;
import org.mescore.core.internal.family.RowModel;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.solve.Local;
import org.mescore.core.internal.solve.Monitor;
import org.mescore.core.internal.solve.Newton;
import org.mescore.core.internal.solve.Objective;
import org.mescore.core.internal.solve.Optimum;

/** A regression's log-likelihood in working coefficients, with a prior on users' coefficients if one is given. */
public record Likelihood(Glm glm, RowModel model, @Nullable Prior prior) implements Objective<Likelihood.Point> {
    /** A value this close to its supremum is as good as it, for tests and limits. */
    private static final double SUPREMUM_TOLERANCE = 1e-11;

    /** A margin so thin that this many steps do not reach that leaves rounding of about {@link #COARSE_TOLERANCE}. */
    private static final int PATIENCE = 60;

    private static final double COARSE_TOLERANCE = 1e-7;

    /** Convergence is judged in standard errors; in an exact fit they are taken as this share of the responses. */
    private static final double LEAST_SPREAD = 1e-5;

    public Likelihood(Glm glm) {
        this(glm, glm.response(), null);
    }

    public Likelihood(Glm glm, Prior prior) {
        this(glm, glm.response(), prior);
    }

    /** Ends an iteration whose value has converged, though its point may be on the way to infinity. */
    public static <L extends Local> Monitor<L> untilFlat() {
        return untilFlat(0);
    }

    /** The same, but content with the coarse tolerance in the first few steps, for a caller that adds the gain left. */
    public static <L extends Local> Monitor<L> untilFlat(int quickSteps) {
        return new Monitor<>() {
            @Override
            public boolean stops(int iteration, double[] point, L local, double[] step, double distance) {
                return (iteration >= quickSteps && iteration < PATIENCE)
                        ? distance * distance < SUPREMUM_TOLERANCE
                        : acceptsStall(distance);
            }

            @Override
            public boolean acceptsStall(double distance) {
                return distance * distance < COARSE_TOLERANCE;
            }
        };
    }

    /** The maximum from the regression's origin. */
    public Optimum<Point> maximize() {
        return Newton.maximize(this, glm.origin(), Monitor.none());
    }

    @Override
    public Point at(double[] gamma) {
        return at(
                gamma,
                model.equals(glm.response()) ? glm.evaluate(gamma) : Evaluation.of(glm.rows(), model, gamma, false));
    }

    /** The objective at a point where the rows have been evaluated already. */
    public Point at(double[] gamma, Evaluation e) {
        double least = Math.pow(LEAST_SPREAD * glm.residualScale(), 2);
        double unit = glm.family().hasDispersion()
                ? Math.max(least, e.pearson() / glm.totals().copies())
                : 1;
        if (prior == null) {
            boolean exact = glm.isCanonical() && model.equals(glm.response());
            return new Point(e, e.value(), e.score(), Cholesky.of(e.information()), exact, unit);
        }
        int p = gamma.length;
        double[] gradient = new double[p];
        double[][] curvature = new double[p][p];
        double value = e.value() + prior.logDensity(glm.basis().toUser(gamma), gradient, curvature);
        double[][] back = Dense.transpose(glm.basis().t());
        double[][] metric = Dense.add(Dense.sandwich(back, curvature), e.symmetricInformation());
        return new Point(
                e, value, Dense.plus(e.score(), 1, Dense.times(back, gradient)), Cholesky.of(metric), false, unit);
    }

    /** The likelihood near one point. */
    public record Point(
            Evaluation evaluation, double value, double[] gradient, Cholesky metric, boolean isExact, double unit)
            implements ModelPoint {
        /** A plain likelihood of fixed dispersion. */
        public static Point of(Evaluation e, boolean canonical) {
            return new Point(e, e.value(), e.score(), Cholesky.of(e.information()), canonical, 1);
        }
    }
}
