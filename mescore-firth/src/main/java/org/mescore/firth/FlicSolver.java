package org.mescore.firth;

import java.util.Arrays;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.Status;
import org.mescore.core.internal.glm.Evaluation;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.Likelihood;
import org.mescore.core.internal.inference.Report;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.solve.Monitor;
import org.mescore.core.internal.solve.Newton;
import org.mescore.core.internal.solve.Objective;
import org.mescore.core.internal.solve.Optimum;
import org.mescore.core.internal.solve.Restricted;

/** FLIC (Puhr et al. 2017): Firth's slopes, with the intercept refitted by maximum likelihood. */
public final class FlicSolver extends CorrectedFirthSolver {
    @Override
    public String id() {
        return "flic";
    }

    @Override
    public String summary() {
        return "Firth's slopes with a refitted intercept, for unbiased predictions.";
    }

    @Override
    Fit.Builder correct(Glm glm, Optimum<Jeffreys.Point> firth, Request request) {
        Intervals intervals = request.intervals(Intervals.WALD);
        int p = glm.rank();
        Objective<?> interceptOnly = p == 1
                ? new Likelihood(glm)
                : new Restricted(new Likelihood(glm), Arrays.copyOfRange(Dense.identity(p), 1, p));
        Optimum<?> top =
                Newton.maximize(interceptOnly, firth.point(), Monitor.none()).after(firth.iterations());
        if (!top.converged()) {
            return Report.failed(glm, Status.NOT_CONVERGED, top.point()).iterations(top.iterations());
        }
        // The intercept has its own error, and follows the slopes through the columns' weighted means.
        Evaluation at = glm.evaluate(top.point());
        double[] first = at.symmetricInformation()[0];
        double[][] follow = Dense.identity(p);
        follow[0] = Dense.scaled(first, -1 / first[0]);
        follow[0][0] = 0;
        double[][] covariance = Dense.sandwich(follow, firth.local().metric().inverse());
        covariance[0][0] += 1 / first[0];
        Fit.Builder fit = Report.wald(
                glm,
                glm.basis().toUser(top.point()),
                Dense.sandwich(glm.basis().t(), covariance),
                intervals,
                request.level());
        return glm.describe(fit, at.value()).iterations(top.iterations());
    }
}
