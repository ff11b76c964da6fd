package org.mescore.core;

import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.Likelihood;
import org.mescore.core.internal.inference.Report;
import org.mescore.core.internal.solve.Newton;
import org.mescore.core.internal.solve.Optimum;

/** A smooth log-density on a regression's parameters, which is added to the log-likelihood. */
@FunctionalInterface
public interface Prior {
    /**
     * Returns the log-density at β, up to a constant, and fills two arrays that arrive as zeros.
     *
     * @param gradient receives the first derivatives
     * @param curvature receives minus the second derivatives, or a positive semi-definite stand-in for them
     */
    double logDensity(double[] beta, double[] gradient, double[][] curvature);

    /**
     * Maximises the log-likelihood plus this prior. Standard errors come from the penalised curvature; intervals are
     * Wald's unless the request asks for the profile.
     */
    default Fit maximize(Regression regression, Request request) {
        Glm glm = Glm.of(regression);
        Intervals intervals = request.intervals(Intervals.WALD, Intervals.PROFILE);
        Likelihood objective = new Likelihood(glm, this);
        Optimum<Likelihood.Point> optimum =
                Newton.maximize(objective, glm.warmStart(request).orElseGet(glm::origin), glm.monitor(request));
        return Report.of(glm, objective, optimum, intervals, request.level()).build();
    }
}
