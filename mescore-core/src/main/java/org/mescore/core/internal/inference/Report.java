package org.mescore.core.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.TermTest;
import org.mescore.api.internal.Numbers;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.ModelPoint;
import org.mescore.core.internal.glm.Totals;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.solve.Objective;
import org.mescore.core.internal.solve.Optimum;

/** Turns an optimum into a fit's table. */
public final class Report {
    /** Residuals below this share of the responses are rounding, and measure no dispersion. */
    private static final double EXACT_FIT = 1e-14;

    /** A standard error this large, on columns scaled to 1, comes from rows whose weights are lost in rounding. */
    private static final double FLAT_ERROR = 1e7;

    private static final String FLAT =
            "In some direction the likelihood is flat to the last digit, because the only rows that inform it are fitted almost perfectly.";

    private Report() {}

    /** The table at an optimum of a regression's objective, or a result without an answer if it did not converge. */
    public static Fit.Builder of(
            Glm glm, Objective<?> objective, Optimum<? extends ModelPoint> optimum, Intervals intervals, double level) {
        ModelPoint top = optimum.local();
        if (!optimum.converged() || !top.metric().isRegular()) {
            return failed(glm, Status.NOT_CONVERGED, optimum.point()).iterations(optimum.iterations());
        }
        double degrees = glm.degreesOfFreedom();
        double dispersion =
                Double.isInfinite(degrees) ? 1 : degrees > 0 ? top.evaluation().pearson() / degrees : Double.NaN;
        if (Double.isFinite(degrees) && Math.sqrt(dispersion) <= EXACT_FIT * glm.residualScale()) {
            dispersion = 0;
        }
        double[][] covariance =
                Dense.scaled(Dense.sandwich(glm.basis().t(), top.metric().inverse()), dispersion);
        Fit.Builder fit = wald(glm, glm.basis().toUser(optimum.point()), covariance, intervals, level)
                .dispersion(dispersion);
        if (!(dispersion > 0)) {
            fit.warning("The model fits every row exactly, so the dispersion, limits and tests cannot be estimated.");
        } else if (intervals == Intervals.PROFILE) {
            Profiles.of(glm, objective, optimum, dispersion).report(fit, level);
        }
        return glm.describe(
                fit.iterations(optimum.iterations()), top.evaluation().value());
    }

    /** A result without an answer, which keeps the working point where the iteration stopped. */
    public static Fit.Builder failed(Glm glm, Status status, double[] gamma) {
        Fit.Builder fit =
                Fit.withoutAnswer(status, glm.terms()).lastIterate(glm.basis().toUser(gamma));
        return status == Status.NOT_CONVERGED
                ? fit.warning("The iteration did not converge, so no estimate is given." + cause(glm, gamma))
                : fit;
    }

    private static String cause(Glm glm, double[] gamma) {
        Totals totals = glm.totals();
        if (totals.hasVastOffset() && glm.link() != Link.IDENTITY) {
            return " The likely cause is the offset, which runs from " + Numbers.brief(totals.leastOffset()) + " to "
                    + Numbers.brief(totals.greatestOffset()) + " on the scale of the "
                    + glm.link().label() + " link; an exposure enters by its log.";
        }
        return isFlat(glm, gamma) ? " " + FLAT : "";
    }

    private static boolean isFlat(Glm glm, double[] gamma) {
        Cholesky information = Cholesky.of(glm.evaluate(gamma).information());
        return !information.isRegular()
                || Arrays.stream(information.lowerInverse()).anyMatch(row -> Dense.maxAbs(row) > FLAT_ERROR);
    }

    /** The result of a method that leaves the intercept free, on data whose responses all lie at one end. */
    public static Fit.Builder interceptAtInfinity(Glm glm) {
        int sign = glm.response().sign(glm.totals().meanResponse());
        List<Coefficient> table = new ArrayList<>(Fit.withoutAnswer(Status.NO_FINITE_ESTIMATE, glm.terms())
                .build()
                .coefficients());
        table.set(0, Coefficient.without(Regression.INTERCEPT, sign > 0 ? State.PLUS_INFINITY : State.MINUS_INFINITY));
        double[] last = new double[glm.rank()];
        last[0] = glm.link().predictor(sign > 0 ? 1 - 1e-10 : 1e-10);
        return Fit.builder(Status.NO_FINITE_ESTIMATE, table)
                .lastIterate(last)
                .warning("The intercept, which this method does not penalise, is infinite.");
    }

    /** A regression's table with Wald limits and tests, joint ones included. */
    public static Fit.Builder wald(Glm glm, double[] beta, double[][] covariance, Intervals intervals, double level) {
        double degrees = glm.degreesOfFreedom();
        Fit.Builder fit = wald(glm.terms(), beta, covariance, degrees, intervals, level);
        if (intervals == Intervals.WALD) {
            List<TermTest> tests = new ArrayList<>();
            glm.design().jointTerms().forEach((term, members) -> {
                Cholesky variance = Cholesky.of(Dense.submatrix(covariance, members));
                double[] z = variance.whiten(Dense.select(beta, members));
                double statistic = variance.isRegular() ? Dense.dot(z, z) : Double.NaN;
                tests.add(new TermTest(
                        term, members.length, statistic, Tails.log10P(statistic, members.length, degrees)));
            });
            fit.termTests(tests);
        }
        return fit;
    }

    /** A converged table. Limits and tests are filled in for {@link Intervals#WALD} only. */
    public static Fit.Builder wald(
            List<String> terms,
            double[] estimates,
            double[][] covariance,
            double degrees,
            Intervals intervals,
            double level) {
        double critical = intervals == Intervals.WALD ? Tails.critical(level, degrees) : Double.NaN;
        List<Coefficient> table = new ArrayList<>();
        for (int j = 0; j < estimates.length; j++) {
            double b = estimates[j];
            double se = Math.sqrt(covariance[j][j]);
            Coefficient c = Double.isFinite(b)
                    ? Coefficient.of(terms.get(j), b, se)
                    : Coefficient.without(terms.get(j), State.UNDETERMINED);
            boolean tested = intervals == Intervals.WALD && se > 0;
            table.add(
                    tested
                            ? c.withInference(
                                    b - critical * se, b + critical * se, Tails.log10P((b / se) * (b / se), 1, degrees))
                            : c);
        }
        return Fit.builder(Status.CONVERGED, table)
                .covariance(covariance)
                .degreesOfFreedom(degrees)
                .intervals(intervals);
    }
}
