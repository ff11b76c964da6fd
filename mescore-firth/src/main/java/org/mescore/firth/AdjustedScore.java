package org.mescore.firth;

import java.util.Collections;
import java.util.function.UnaryOperator;
import org.mescore.api.Interval;
import org.mescore.api.Request;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.ModelPoint;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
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

    private record Step(double[] step, Jeffreys.Point at) implements FixedPoint.Correction {
        @Override
        public double[] measure(double[] vector) {
            return at.metric().stretch(vector);
        }
    }

    /** Starts from the Jeffreys estimate, which is always finite and lies close. */
    Optimum<ModelPoint> solve(Optimum<Jeffreys.Point> start, Request request) {
        Monitor<Local> trace = Monitor.tracing(request, glm.basis()::toUser);
        FixedPoint.Result<Step> end = FixedPoint.solve(
                gamma -> {
                    Step step = at(gamma);
                    trace.stops(0, gamma, step.at, step.step, Dense.norm(step.measure(step.step)));
                    return step;
                },
                start.point(),
                TOLERANCE);
        if (!end.converged()) {
            end = byJacobian(start, end.steps());
        }
        // A step that is small only against a huge standard error is a path to infinity.
        boolean settled = end.converged() && Newton.isSmall(Dense.scaled(end.correction().step, 0.01), end.point());
        return new Optimum<>(end.point(), end.correction().at, start.iterations() + end.steps(), settled, false);
    }

    /** Scoring circles a root that repels it. Newton's method on the step itself, with differences, reaches that too. */
    private FixedPoint.Result<Step> byJacobian(Optimum<Jeffreys.Point> start, int steps) {
        int p = glm.rank();
        Cholesky metric = start.local().metric();
        UnaryOperator<double[]> toGamma = z -> Dense.plus(start.point(), 1, Dense.combine(metric.lowerInverse(), z, p));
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
