package org.mescore.firth;

import java.util.List;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Option;
import org.mescore.api.Request;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.internal.glm.Glm;

/**
 * Firth's (1993) bias reduction. Under a canonical link it maximises l + ½ log det I; for the logit link the adjusted
 * score is X'(y − μ + h(½ − μ)), with h the leverages. Standard errors come from I⁻¹.
 */
public final class FirthSolver implements RegressionSolver {
    private static final Option<String> TYPE = Option.choice(
            "type",
            "Reduce the mean bias, reduce the median bias, or maximise the likelihood times Jeffreys' prior.",
            "mean",
            "median",
            "jeffreys");

    @Override
    public String id() {
        return "firth";
    }

    @Override
    public String summary() {
        return "Firth's bias-reduced estimates, which are finite on separated data.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(TYPE, Maxima.STARTS, Maxima.SEARCH, Maxima.BUDGET);
    }

    @Override
    public List<Family> families() {
        return List.of(Family.BINOMIAL, Family.POISSON);
    }

    @Override
    public Fit solve(Regression regression, Request request) {
        Glm glm = Glm.of(regression);
        String type = request.get(TYPE);
        int starts = request.get(Maxima.STARTS);
        Jeffreys objective = new Jeffreys(glm);
        if (type.equals("jeffreys") || (type.equals("mean") && glm.isCanonical())) {
            Intervals intervals = request.intervals(Intervals.PROFILE, Intervals.WALD);
            Maxima maxima = new Maxima(objective, request);
            return maxima.describe(maxima.table(intervals, request.level())).build();
        }
        Intervals intervals = request.intervals(Intervals.WALD);
        if (starts > 1) {
            throw new InputException("Option starts needs an objective to compare maxima by; with the "
                    + glm.link().label() + " link, type=" + type + " has none.");
        }
        Maxima maxima = new Maxima(objective, request);
        return maxima.describe(new AdjustedScore(glm, type.equals("median")).solve(maxima.best(), intervals, request))
                .build();
    }
}
