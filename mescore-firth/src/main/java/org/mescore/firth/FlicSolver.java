package org.mescore.firth;

import java.util.Arrays;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.Status;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inference;
import org.mescore.core.rows.RowLikelihood;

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
    Fit.Builder correct(RowLikelihood likelihood, Optimum<Jeffreys.Point> firth, Request request) {
        Intervals intervals = request.intervals(Intervals.WALD);
        int p = likelihood.size();
        Optimum<Expansion> top = Newton.maximize(
                        likelihood,
                        Arrays.copyOfRange(Dense.identity(p), 1, p),
                        firth.point(),
                        firth.local().likelihood(),
                        Monitor.none())
                .after(firth.iterations());
        if (!top.converged()) {
            return Inference.of(likelihood, request)
                    .failed(Status.NOT_CONVERGED, top.point())
                    .iterations(top.iterations());
        }
        // The intercept has its own error, and follows the slopes through the columns' weighted means.
        Expansion at = top.local();
        double[] first = Dense.symmetric(at.information())[0];
        double[][] follow = Dense.identity(p);
        follow[0] = Dense.scaled(first, -1 / first[0]);
        follow[0][0] = 0;
        double[][] covariance = firth.local().metric().covariance(follow);
        covariance[0][0] += 1 / first[0];
        Fit.Builder fit = Inference.of(likelihood, request)
                .wald(
                        likelihood.coordinates().toUser(top.point()),
                        Dense.sandwich(likelihood.coordinates().functions(), covariance),
                        intervals);
        return likelihood.describe(fit, at.value()).iterations(top.iterations());
    }
}
