package org.mescore.core;

import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.core.internal.wiring.Wiring;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inference;
import org.mescore.core.model.Likelihood;

/** A smooth log-density on a regression's parameters, which is added to the log-likelihood. */
@FunctionalInterface
public interface Prior {
    /**
     * Returns the log-density at β, up to a constant, and fills two arrays that arrive as zeros.
     *
     * @param gradient receives the first derivatives
     * @param curvature receives minus the second derivatives, or a positive semi-definite bound above them
     */
    double logDensity(double[] beta, double[] gradient, double[][] curvature);

    /**
     * Maximises the log-likelihood plus this prior. Standard errors come from the penalised curvature; intervals are
     * Wald's unless the request asks for the profile. A curvature that falls short of the gradient's change gets a
     * warning.
     *
     * @throws InputException if the regression was not made by its builder
     */
    default Fit maximize(Regression regression, Request request) {
        return maximize(regression.likelihood(), request);
    }

    /** The same for any model. */
    default Fit maximize(Likelihood likelihood, Request request) {
        Intervals intervals = request.intervals(Intervals.WALD, Intervals.PROFILE);
        Inference inference = Inference.of(likelihood, request);
        Objective<Expansion> objective = on(likelihood);
        Optimum<Expansion> optimum = Newton.maximize(objective, inference.start(), inference.trace());
        Fit.Builder fit = inference.table(objective, optimum, intervals);
        if (understatesCurvature(likelihood.coordinates().toUser(optimum.point()))) {
            fit.warning("The prior's curvature is less than minus the derivative of its gradient, so standard errors"
                    + " are wrong; check its sign, and that it is filled.");
        }
        return fit.build();
    }

    /** A log-likelihood plus this prior, in working coordinates. */
    default Objective<Expansion> on(Likelihood likelihood) {
        return point -> addedTo(likelihood.at(point), likelihood.coordinates());
    }

    /** The same at a point where the log-likelihood is known. */
    default Expansion addedTo(Expansion likelihood, Coordinates coordinates) {
        int p = coordinates.terms().size();
        double[] gradient = new double[p];
        double[][] curvature = new double[p][p];
        double value = likelihood.value() + logDensity(coordinates.toUser(likelihood.point()), gradient, curvature);
        double[][] back = Dense.transpose(coordinates.functions());
        return Wiring.expansion(
                likelihood.point(),
                value,
                Dense.plus(likelihood.gradient(), 1, Dense.times(back, gradient)),
                Dense.add(Dense.sandwich(back, curvature), Dense.symmetric(likelihood.information())),
                false,
                likelihood);
    }

    /** Compares the curvature along β with a central difference, allowing 1% and the gradient's rounding. */
    private boolean understatesCurvature(double[] beta) {
        int p = beta.length;
        double[] step = Dense.scaled(beta, 1e-5);
        double[] ahead = new double[p];
        double[] behind = new double[p];
        double[][] curvature = new double[p][p];
        logDensity(Dense.plus(beta, 1, step), ahead, new double[p][p]);
        logDensity(Dense.plus(beta, -1, step), behind, new double[p][p]);
        logDensity(beta, new double[p], curvature);
        double measured = Dense.dot(step, Dense.plus(behind, -1, ahead)) / 2;
        double rounding = 1e-12 * p * Dense.maxAbs(Dense.elementwise(step, ahead));
        return Dense.dot(step, Dense.times(curvature, step)) < measured - 0.01 * Math.abs(measured) - rounding;
    }
}
