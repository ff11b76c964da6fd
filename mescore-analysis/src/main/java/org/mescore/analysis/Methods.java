package org.mescore.analysis;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Separation;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.separation.Separations;

/** Resolves a {@link Method} against a registry and a problem. */
record Methods(Registry registry) {
    static final String LIKELIHOOD = "newton";
    static final String REMEDY = "firth";

    /** Refuses an unknown id before any data is touched. */
    void check(Method method) {
        if (!isAuto(method)) {
            registry.solver(method.id());
        }
    }

    static boolean isAuto(Method method) {
        return method.id().equals(Method.AUTO.id());
    }

    Solver solver(Method method, Regression regression) {
        if (!isAuto(method)) {
            return registry.solver(method.id(), regression);
        }
        return registry.solver(
                Separations.of(regression).kind() == Separation.Kind.NONE ? LIKELIHOOD : REMEDY, regression);
    }

    /** Whether maximum likelihood failed where Firth's method can take over. */
    boolean needsRemedy(Fit fit, Regression regression) {
        return fit.method().equals(LIKELIHOOD)
                && fit.status() != Status.CONVERGED
                && registry.solver(REMEDY).refusal(regression).isEmpty();
    }

    static Settings settings(Method method, Settings base) {
        Settings settings = base;
        for (Map.Entry<String, String> option : method.options().entrySet()) {
            settings = settings.with(option.getKey(), option.getValue());
        }
        return settings;
    }

    /** How a fit predicts: its solver's own way, or by the link. */
    static Predictor predictor(Solver solver, Fit fit, Link link, Supplier<Regression> training) {
        if (solver instanceof RegressionSolver own) {
            return own.predictor(
                    fit, link, own.predictsFromTrainingData() ? Optional.of(training.get()) : Optional.empty());
        }
        return Predictor.linear(fit, link);
    }

    /** One of many fits in a study. An exception in a solver is a defect, and ends the study. */
    Attempt attempt(Method method, Regression regression, Settings base, Supplier<String> data) {
        Solver solver = solver(method, regression);
        Fit fit;
        try {
            fit = solver.fit(regression, settings(method, base));
        } catch (InputException | CancellationException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new IllegalStateException(
                    "The solver " + solver.id() + " has a defect: it threw " + e + " on " + data.get() + ".", e);
        }
        return isAuto(method) && needsRemedy(fit, regression)
                ? attempt(new Method(REMEDY, method.options()), regression, base, data)
                : new Attempt(solver, fit);
    }

    record Attempt(Solver solver, Fit fit) {
        /** Whether some coefficient is at infinity. */
        boolean isInfinite() {
            return fit.status() == Status.NO_FINITE_ESTIMATE
                    || (fit.status() == Status.CONVERGED
                            && fit.coefficients().stream()
                                    .anyMatch(c -> c.state() != State.FINITE && c.state() != State.ALIASED));
        }

        boolean hasFailed() {
            return fit.status() == Status.NOT_CONVERGED || fit.status() == Status.INFEASIBLE;
        }
    }
}
