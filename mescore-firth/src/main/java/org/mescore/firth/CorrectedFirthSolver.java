package org.mescore.firth;

import java.util.List;
import java.util.Optional;
import org.mescore.api.Fit;
import org.mescore.api.Option;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Status;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.inference.Report;
import org.mescore.core.internal.solve.Optimum;

/** What FLIC and FLAC share: a Firth logistic fit, then a correction that makes the mean prediction the event rate. */
abstract class CorrectedFirthSolver implements RegressionSolver {
    abstract Fit.Builder correct(Glm glm, Optimum<Jeffreys.Point> firth, Request request);

    @Override
    public List<Option<?>> options() {
        return List.of(Maxima.STARTS, Maxima.SEARCH, Maxima.BUDGET);
    }

    @Override
    public List<Family> families() {
        return List.of(Family.BINOMIAL);
    }

    @Override
    public List<Link> links() {
        return List.of(Link.LOGIT);
    }

    @Override
    public Optional<String> refusal(Problem problem) {
        return RegressionSolver.super
                .refusal(problem)
                .or(() -> ((Regression) problem).hasIntercept()
                        ? Optional.empty()
                        : Optional.of("it needs an intercept"));
    }

    @Override
    public Fit solve(Regression regression, Request request) {
        Glm glm = Glm.of(regression);
        Maxima maxima = new Maxima(new Jeffreys(glm), request);
        Optimum<Jeffreys.Point> firth = maxima.best();
        if (!firth.converged()) {
            return Report.failed(glm, Status.NOT_CONVERGED, firth.point())
                    .iterations(firth.iterations())
                    .build();
        }
        if (glm.isOneSided()) {
            return Report.interceptAtInfinity(glm)
                    .iterations(firth.iterations())
                    .build();
        }
        return maxima.describe(correct(glm, firth, request)).build();
    }
}
