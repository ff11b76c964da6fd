package org.mescore.analysis.internal.fit;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.mescore.analysis.Method;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Separation;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.MixedLikelihood;
import org.mescore.separation.Separations;

/** Resolves a {@link Method} against a registry and a problem. */
public record Methods(Registry registry) {
    public static final String LIKELIHOOD = "newton";
    public static final String REMEDY = "firth";

    /** Refuses an unknown id before any data is touched. */
    public void check(Method method) {
        if (!isAuto(method)) {
            registry.solver(method.id());
        }
    }

    /** Refuses a method that leaves part of a model unestimated, for something that needs it all. */
    public void requireWholeModel(Method method, String what) {
        Studies.require(
                isAuto(method) || registry.solver(method.id()).estimatesWholeModel(),
                "Method " + method.id() + " estimates each coefficient on its own, so it gives no " + what
                        + ". For those, choose firth with Analysis.withMethod.");
    }

    public static boolean isAuto(Method method) {
        return method.id().equals(Method.AUTO.id());
    }

    public Solver solver(Method method, LikelihoodProblem problem, Settings settings) {
        if (!isAuto(method)) {
            return registry.solver(method.id(), problem);
        }
        Likelihood likelihood = problem.likelihood();
        Separation separation = Separations.of(problem);
        // Without a canonical link, Firth's method has only Wald's limits.
        boolean wald = settings.intervals().map(Intervals.WALD::equals).orElse(!likelihood.isCanonical());
        // Firth's penalty has no scale where a dispersion is estimated, so the limiting model answers there. It does so
        // too
        // where Wald's errors would take information from the half event that Firth's method gives each empty level.
        boolean plain = (separation.kind() == Separation.Kind.NONE && separation.hasFiniteVariances())
                || Double.isFinite(likelihood.degreesOfFreedom())
                || (wald
                        && settings(method, settings).options().isEmpty()
                        && Explanations.onlyLevelsAreInfinite(separation, likelihood));
        return registry.solver(plain ? LIKELIHOOD : REMEDY, problem);
    }

    /** Fits by a method. Under auto, Firth's method takes over where maximum likelihood has failed. Unless its type was named, Jeffreys' penalty takes over where that has. */
    private Attempt run(
            Method method,
            LikelihoodProblem problem,
            Settings base,
            BiFunction<Solver, UnaryOperator<Settings>, Fit> fitter) {
        Solver solver = solver(method, problem, base);
        Fit fit = fitter.apply(solver, own -> own);
        if (isAuto(method)
                && solver.id().equals(LIKELIHOOD)
                && fit.status() != Status.CONVERGED
                && registry.solver(REMEDY).refusal(problem).isEmpty()) {
            solver = registry.solver(REMEDY);
            fit = fitter.apply(solver, own -> own);
        }
        if (fit.status() != Status.CONVERGED
                && solver.id().equals(REMEDY)
                && !(problem instanceof Regression)
                && !problem.likelihood().isCanonical()
                && !(problem.likelihood() instanceof MixedLikelihood)
                && !settings(method, base).options().containsKey("type")) {
            fit = fitter
                    .apply(
                            solver,
                            own -> own.with("type", "jeffreys")
                                    .withIntervals(own.intervals().orElse(Intervals.WALD)))
                    .toBuilder()
                    .warning(
                            "The equations that reduce the mean bias have no root that could be found for these data, so Jeffreys' penalty (type=jeffreys) was used.")
                    .build();
        }
        if (isAuto(method)
                && fit.status() == Status.NO_FINITE_ESTIMATE
                && solver.id().equals(LIKELIHOOD)) {
            fit = fit.toBuilder().status(Status.CONVERGED).build();
        }
        return new Attempt(solver, fit);
    }

    /** One fit for a person to read, with the diagnosis and what it means. */
    public Fit explained(Method method, LikelihoodProblem problem, Settings base) {
        Settings all = settings(method, base);
        Attempt attempt = run(method, problem, base, (solver, more) -> {
            if (isAuto(method) && solver.options().isEmpty() && !all.options().isEmpty()) {
                throw new InputException("The automatic choice for these data is " + solver.id()
                        + ", which has no options; name the method that has "
                        + Wording.all(all.options().keySet().stream()
                                .map(Wording::quote)
                                .toList()) + ".");
            }
            return solver.fit(problem, more.apply(all));
        });
        return Explanations.annotate(
                FewEvents.checked(attempt.fit, problem, all),
                Separations.of(problem),
                isAuto(method),
                problem.likelihood(),
                attempt.isOnModelScale());
    }

    /** Whether a fit's estimates are the model's own coefficients. A solver may also deny it by a {@code scale} in its details. */
    public static boolean isOnModelScale(Solver solver, Fit fit) {
        return solver.isOnModelScale() && !fit.details().asMap().containsKey("scale");
    }

    public static Settings settings(Method method, Settings base) {
        Settings settings = base;
        for (Map.Entry<String, String> option : method.options().entrySet()) {
            settings = settings.with(option.getKey(), option.getValue());
        }
        return settings;
    }

    /** How a fit predicts: its solver's own way, or by the link. */
    public static Predictor predictor(Solver solver, Fit fit, Link link, Supplier<Regression> training) {
        if (solver instanceof RegressionSolver own) {
            return own.predictor(
                    fit, link, own.predictsFromTrainingData() ? Optional.of(training.get()) : Optional.empty());
        }
        return Predictor.linear(fit, link);
    }

    /** One of many fits in a study. An exception in a solver is a defect, and ends the study. */
    public Attempt attempt(Method method, LikelihoodProblem problem, Settings base, Supplier<String> data) {
        return run(method, problem, base, (solver, more) -> {
            try {
                return solver.fit(problem, more.apply(settings(method, base)));
            } catch (InputException | CancellationException e) {
                throw e;
            } catch (RuntimeException e) {
                throw new IllegalStateException(
                        "The solver " + solver.id() + " has a defect: it threw " + e + " on " + data.get() + ".", e);
            }
        });
    }

    /** A fit, and the solver that gave it. */
    public record Attempt(Solver solver, Fit fit) {
        public boolean isOnModelScale() {
            return Methods.isOnModelScale(solver, fit);
        }

        /** Whether some coefficient is at infinity. */
        public boolean isInfinite() {
            return fit.status() == Status.NO_FINITE_ESTIMATE
                    || (fit.status() == Status.CONVERGED
                            && fit.coefficients().stream()
                                    .anyMatch(c -> c.state() != State.FINITE && c.state() != State.ALIASED));
        }

        /** Whether the fit is the limiting model: it has no finite estimate, and the likelihood's supremum. */
        public boolean isLimit(LikelihoodProblem problem) {
            return (Double.isFinite(fit.logLikelihood()) || Double.isFinite(fit.deviance()))
                    && (fit.coefficients().stream()
                                    .anyMatch(c -> c.state() != State.FINITE && c.state() != State.ALIASED)
                            || (LinearStructure.of(problem.likelihood()).absorbsFactors()
                                    && solver.id().equals(LIKELIHOOD)))
                    && Separations.of(problem).isSeparated();
        }

        public boolean hasFailed() {
            return fit.status() == Status.NOT_CONVERGED || fit.status() == Status.INFEASIBLE;
        }
    }
}
