package org.mescore.firth;

import org.mescore.api.Request;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.ModelPoint;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.solve.FixedPoint;
import org.mescore.core.internal.solve.Local;
import org.mescore.core.internal.solve.Monitor;
import org.mescore.core.internal.solve.Newton;
import org.mescore.core.internal.solve.Optimum;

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
        // A step that is small only against a huge standard error is a path to infinity.
        boolean settled = end.converged() && Newton.isSmall(Dense.scaled(end.correction().step, 0.01), end.point());
        return new Optimum<>(end.point(), end.correction().at, start.iterations() + end.steps(), settled, false);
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
