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
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Inference;
import org.mescore.core.rows.RowLikelihood;

/** What FLIC and FLAC share: a Firth logistic fit, then a correction that makes the mean prediction the event rate. */
abstract class CorrectedFirthSolver implements RegressionSolver {
    abstract Fit.Builder correct(RowLikelihood likelihood, Optimum<Jeffreys.Point> firth, Request request);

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
        RowLikelihood likelihood = regression.likelihood();
        Maxima maxima = new Maxima(Jeffreys.quick(likelihood), request);
        Optimum<Jeffreys.Point> firth = maxima.best();
        if (!firth.converged()) {
            return Inference.of(likelihood, request)
                    .failed(Status.NOT_CONVERGED, firth.point())
                    .iterations(firth.iterations())
                    .build();
        }
        Optional<Fit.Builder> infinite = Inference.of(likelihood, request).interceptAtInfinity();
        if (infinite.isPresent()) {
            return infinite.get().iterations(firth.iterations()).build();
        }
        Fit fit = maxima.describe(correct(likelihood, firth, request)).build();
        return request.hasSamplingWeights() ? FirthSolver.takingFrequencies(fit) : fit;
    }

    @Override
    public List<String> references() {
        return List.of(
                "Puhr R, Heinze G, Nold M, Lusa L, Geroldinger A (2017). Firth's logistic regression with rare events: accurate effect estimates and predictions? Statistics in Medicine 36, 2302-2317.");
    }
}
