package org.mescore.firth;

import java.util.Collections;
import java.util.function.UnaryOperator;
import org.mescore.api.Fit;
import org.mescore.api.Interval;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.Status;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.ModelPoint;
import org.mescore.core.internal.inference.Report;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.solve.Continuation;
import org.mescore.core.internal.solve.Differences;
import org.mescore.core.internal.solve.FixedPoint;
import org.mescore.core.internal.solve.Local;
import org.mescore.core.internal.solve.Monitor;
import org.mescore.core.internal.solve.Newton;
import org.mescore.core.internal.solve.Optimum;
import org.mescore.core.internal.solve.Residuals;

/** Mean or median bias reduction where the adjusted score is no gradient: its root, by accelerated scoring. */
record AdjustedScore(Glm glm, boolean median) {
    /** The root is reached when the step to it is this many standard errors. */
    private static final double TOLERANCE = 1e-8;

    /** A root whose penalised likelihood has fallen by this, and by one more for each column, is on its way to infinity. */
    private static final double FAR = 25;

    private record Step(double[] step, Jeffreys.Point at) implements FixedPoint.Correction {
        @Override
        public double[] measure(double[] vector) {
            return at.metric().stretch(vector);
        }
    }

    /** The table at the root. The search starts from the Jeffreys estimate, which is always finite and lies close. */
    Fit.Builder solve(Optimum<Jeffreys.Point> start, Intervals intervals, Request request) {
        Monitor<Local> trace = Monitor.tracing(request, glm.basis()::toUser);
        FixedPoint.Result<Step> end = FixedPoint.solve(
                gamma -> {
                    Step step = at(gamma);
                    trace.stops(0, gamma, step.at, step.step, Dense.norm(step.measure(step.step)));
                    return step;
                },
                start.point(),
                TOLERANCE);
        if (!isSettled(end) && start.converged()) {
            Continuation.End path =
                    Continuation.follow(new Blend(glm, this, start.local().value() - FAR - glm.rank()), start.point());
            end = byJacobian(
                    path.outcome() == Continuation.Outcome.ARRIVED ? path.point() : start.point(),
                    end.steps() + path.steps());
            if (!isSettled(end) && path.outcome() == Continuation.Outcome.RAN_OFF) {
                return Report.failed(glm, Status.NO_FINITE_ESTIMATE, path.point())
                        .iterations(start.iterations() + end.steps())
                        .warning(
                                "The root of this type's equations runs to infinity as its adjustment is phased in, which can happen with about as many columns as informative rows. type=jeffreys is always finite.");
            }
        }
        Optimum<ModelPoint> root = new Optimum<>(
                end.point(), end.correction().at, start.iterations() + end.steps(), isSettled(end), false);
        return Report.of(glm, new Jeffreys(glm), root, intervals, request.level());
    }

    /** A step that is small only against a huge standard error is a path to infinity. */
    private static boolean isSettled(FixedPoint.Result<Step> end) {
        return end.converged() && Newton.isSmall(Dense.scaled(end.correction().step, 0.01), end.point());
    }

    /** From the Jeffreys step at t = 0, whose root is known, to this type's at t = 1. */
    private record Blend(Glm glm, AdjustedScore score, double floor) implements Continuation.Path {
        @Override
        public boolean isFar(double[] gamma) {
            return new Jeffreys(glm).at(gamma).value() < floor;
        }

        @Override
        public double[] at(double[] gamma, double t) {
            Step own = score.at(gamma);
            return Dense.isFinite(own.step)
                    ? Dense.plus(
                            Dense.scaled(own.step, t), 1 - t, own.at.metric().solve(own.at.gradient()))
                    : own.step;
        }

        @Override
        public Cholesky metric(double[] gamma) {
            return Cholesky.of(glm.evaluate(gamma).information());
        }
    }

    /** Scoring circles a root that repels it. Newton's method on the step itself, with differences, reaches that too. */
    private FixedPoint.Result<Step> byJacobian(double[] start, int steps) {
        int p = glm.rank();
        Cholesky metric = Cholesky.of(glm.evaluate(start).information());
        UnaryOperator<double[]> toGamma = z -> Dense.plus(start, 1, Dense.combine(metric.lowerInverse(), z, p));
        UnaryOperator<double[]> equations = z -> metric.stretch(at(toGamma.apply(z)).step);
        Optimum<Residuals.Point> root = new Residuals(
                        equations,
                        z -> Differences.jacobian(
                                equations, z, Dense.filled(p, 1), Collections.nCopies(p, Interval.ALL)),
                        0.5)
                .solve(new double[p], Monitor.none());
        double[] gamma = toGamma.apply(root.point());
        Step last = at(gamma);
        return new FixedPoint.Result<>(
                gamma, last, steps + root.iterations(), Dense.norm(last.measure(last.step)) <= TOLERANCE);
    }

    private Step at(double[] gamma) {
        Jeffreys.Point point = new Jeffreys(glm).at(gamma);
        if (!Double.isFinite(point.value())) {
            return new Step(Dense.filled(gamma.length, Double.NaN), point);
        }
        Cholesky information = point.metric();
        double[] step = information.solve(Dense.plus(
                point.evaluation().score(), 1, Adjustments.mean(glm.rows(), glm.response(), gamma, information)));
        return new Step(
                median
                        ? Dense.plus(step, 1, glm.basis().toWorking(Adjustments.medianShift(glm, gamma, information)))
                        : step,
                point);
    }
}
