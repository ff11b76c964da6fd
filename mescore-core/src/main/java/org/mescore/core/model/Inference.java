package org.mescore.core.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.TermTest;
import org.mescore.core.Regression;
import org.mescore.core.Wald;
import org.mescore.core.internal.wald.Tails;
import org.mescore.core.internal.wald.WaldTable;
import org.mescore.core.internal.wiring.Wiring;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.kit.Span;
import org.mescore.core.rows.RowLikelihood;

/** What a solver needs around its iteration, for one model and one request: a start, a trace, and the table. */
public final class Inference {
    /** A standard error this large, on columns scaled to 1, comes from rows whose weights are lost in rounding. */
    private static final double FLAT_ERROR = 1e7;

    private static final String FLAT =
            "In some direction the likelihood is flat to the last digit, because the only rows that inform it are fitted almost perfectly.";

    /** What is known of an objective that may have several maxima, and how its slices are searched for theirs. */
    public interface Terrain {
        /** The maxima of the whole objective that are known, besides the top. */
        List<? extends Optimum<?>> others();

        /** Searches the slice on which some linear functions are fixed, from the maxima that are known on it. */
        Ridges search(double[][] fixed, List<Optimum<Approximation>> known);

        /**
         * The maxima on one slice.
         *
         * @param found highest first
         * @param complete false if a budget ended the search
         */
        record Ridges(List<? extends Optimum<?>> found, boolean complete) {}
    }

    private final Likelihood likelihood;
    private final Coordinates coordinates;
    private final Request request;

    private Inference(Likelihood likelihood, Request request) {
        this.likelihood = likelihood;
        this.request = request;
        coordinates = likelihood.coordinates();
    }

    public static Inference of(Likelihood likelihood, Request request) {
        return new Inference(likelihood, request);
    }

    /** The request's warm start in working coordinates, if it has one that covers every term. */
    public Optional<double[]> warmStart() {
        return request.warmStart(coordinates.terms())
                .filter(beta -> beta.length == coordinates.size())
                .map(coordinates::toWorking);
    }

    /** The warm start, or else the model's origin. */
    public double[] start() {
        return warmStart().orElseGet(likelihood::origin);
    }

    /** Reports iterations to the request's trace, in users' coefficients. */
    public <L extends Approximation> Monitor<L> trace() {
        return Monitor.tracing(request, coordinates::toUser);
    }

    /** Whether a model's evaluations cost enough for short cuts that leave an error of about 1e-7 standard errors. */
    public static boolean isCostly(Likelihood likelihood) {
        return LastStep.isCostly(likelihood);
    }

    /** Climbs an objective from an evaluated start, with the request's trace. On large data the last step, of at most 4e-7, is taken without evaluating its end. */
    public <L extends Approximation> Optimum<L> maximize(Objective<L> objective, double[] start, L atStart) {
        return LastStep.isCostly(likelihood)
                ? LastStep.climb(objective, start, atStart, trace())
                : Newton.maximize(objective, start, atStart, trace());
    }

    /**
     * The table at an optimum of an objective, or a result without an answer if it did not converge. Standard errors come
     * from the optimum's metric, and profiles from the objective.
     */
    public Fit.Builder table(Objective<?> objective, Optimum<? extends Expansion> optimum, Intervals intervals) {
        Expansion top = optimum.local();
        if (!optimum.converged() || !top.metric().isRegular()) {
            return failed(Status.NOT_CONVERGED, optimum.point()).iterations(optimum.iterations());
        }
        double dispersion = top.likelihood().dispersion();
        double[][] covariance = Dense.scaled(top.metric().covariance(coordinates.functions()), dispersion);
        Fit.Builder fit = wald(
                        coordinates.toUser(optimum.point()), covariance, intervals, likelihood.degreesOfFreedom(), top)
                .dispersion(dispersion);
        if (coordinates.size() > coordinates.terms().size()) {
            fit.workingPoint(optimum.point());
        }
        if (!(dispersion > 0)) {
            fit.warning("The model fits every row exactly, so the dispersion, limits and tests cannot be estimated.");
        } else if (intervals == Intervals.PROFILE) {
            addProfiles(fit, likelihood, objective, optimum, dispersion, false, null);
        }
        Nuisance.of(likelihood).addNuisance(fit, optimum::point);
        return likelihood.describe(
                fit.iterations(optimum.iterations()), top.likelihood().value());
    }

    /**
     * Adds profile limits and tests to a table at the highest of several maxima, searching each for other ridges.
     *
     * @return a point above the top, if one was met; the table then has a warning, and is of a lesser maximum
     */
    public Optional<double[]> profile(Fit.Builder fit, Objective<?> objective, Optimum<?> top, Terrain terrain) {
        return addProfiles(fit, likelihood, objective, top, 1, false, terrain);
    }

    /** Adds profile limits and tests where the likelihood's supremum, which {@code top} has come close to, lies at infinity. */
    public void profileSupremum(Fit.Builder fit, Optimum<?> top) {
        addProfiles(fit, likelihood, likelihood, top, fit.build().dispersion(), true, null);
    }

    /** Adds profile limits and tests for the finite coefficients, from a limiting model that has the same coordinates. */
    public void profileLimit(Fit.Builder fit, Likelihood limit, Optimum<?> top) {
        addProfiles(fit, limit, limit, top, fit.build().dispersion(), false, null);
    }

    private Optional<double[]> addProfiles(
            Fit.Builder fit,
            Likelihood model,
            Objective<?> objective,
            Optimum<?> top,
            double dispersion,
            boolean unbounded,
            @Nullable Terrain others) {
        return Wiring.profiles(model, objective, top, dispersion, unbounded, others)
                .apply(fit, request);
    }

    /** A converged table of users' coefficients, with the request's contrasts. {@link Intervals#WALD} fills in its limits and
     * tests, joint ones included.
     */
    public Fit.Builder wald(double[] beta, double[][] covariance, Intervals intervals) {
        return wald(beta, covariance, intervals, likelihood.degreesOfFreedom());
    }

    /** The same, where the dispersion was estimated with other degrees of freedom than the model's. */
    public Fit.Builder wald(double[] beta, double[][] covariance, Intervals intervals, double degrees) {
        return wald(beta, covariance, intervals, degrees, null);
    }

    /** A group that is most of a wide model is tested through the information, by what the few other coefficients cannot make up for. */
    private TermTest test(String term, int[] members, double[] beta, Expansion top, double degrees) {
        double[] own = new double[beta.length];
        Arrays.stream(members).forEach(j -> own[j] = beta[j]);
        UnaryOperator<double[]> measure = change -> top.metric().stretch(coordinates.toWorking(change));
        Span others = new Span(beta.length);
        IntStream.range(0, beta.length)
                .filter(j -> Arrays.binarySearch(members, j) < 0)
                .forEach(j -> {
                    double[] axis = new double[beta.length];
                    axis[j] = 1;
                    others.add(others.residual(measure.apply(axis)));
                });
        double statistic = Math.pow(Dense.norm(others.residual(measure.apply(own))), 2)
                / top.likelihood().dispersion();
        return new TermTest(term, members.length, statistic, Tails.log10P(statistic, members.length, degrees));
    }

    private Fit.Builder wald(
            double[] beta, double[][] covariance, Intervals intervals, double degrees, @Nullable Expansion top) {
        Fit.Builder fit = WaldTable.of(coordinates.terms(), beta, covariance, degrees, intervals, request.level())
                .contrasts(WaldTable.contrasts(coordinates.terms(), beta, covariance, degrees, intervals, request));
        if (intervals == Intervals.WALD) {
            List<TermTest> tests = new ArrayList<>();
            coordinates
                    .groups()
                    .forEach((term, members) -> tests.add(
                            top != null
                                            && LinearStructure.of(likelihood).absorbsFactors()
                                            && beta.length == coordinates.size()
                                            && 2 * members.length > beta.length
                                    ? test(term, members, beta, top, degrees)
                                    : Wald.test(
                                            term,
                                            Dense.select(beta, members),
                                            Dense.submatrix(covariance, members),
                                            degrees)));
            fit.termTests(tests);
        }
        return fit;
    }

    /** A result without an answer, which keeps the working point where the iteration stopped. */
    public Fit.Builder failed(Status status, double[] point) {
        Fit.Builder fit = Fit.withoutAnswer(status, coordinates.terms()).lastIterate(coordinates.toUser(point));
        return status == Status.NOT_CONVERGED
                ? fit.warning(("The iteration did not converge, so no estimate is given. "
                                + likelihood.likelyCauseOfFailure().orElseGet(() -> isFlat(point) ? FLAT : ""))
                        .strip())
                : fit;
    }

    private boolean isFlat(double[] point) {
        Information information = likelihood.at(point).metric();
        return !information.isRegular()
                || (!LinearStructure.of(likelihood).absorbsFactors()
                        && Dense.maxAbs(information.variances()) > FLAT_ERROR * FLAT_ERROR);
    }

    /** The result of a method that leaves the intercept free, if there is one and all responses lie at one end. */
    public Optional<Fit.Builder> interceptAtInfinity() {
        int side = likelihood instanceof RowLikelihood sum ? sum.model().recession(sum.meanResponse()) : 0;
        if (side == 0 || !coordinates.hasIntercept()) {
            return Optional.empty();
        }
        List<Coefficient> table = new ArrayList<>(Fit.withoutAnswer(Status.NO_FINITE_ESTIMATE, coordinates.terms())
                .build()
                .coefficients());
        table.set(0, Coefficient.without(Regression.INTERCEPT, side > 0 ? State.PLUS_INFINITY : State.MINUS_INFINITY));
        Fit.Builder fit = Fit.builder(Status.NO_FINITE_ESTIMATE, table)
                .warning("The intercept, which this method does not penalise, is infinite.");
        Wiring.link(((RowLikelihood) likelihood).model())
                .ifPresent(link -> fit.lastIterate(
                        Arrays.copyOf(new double[] {link.predictor(side > 0 ? 1 - 1e-10 : 1e-10)}, likelihood.size())));
        return Optional.of(fit);
    }
}
