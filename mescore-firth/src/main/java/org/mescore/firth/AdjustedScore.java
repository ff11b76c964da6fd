package org.mescore.firth;

import java.util.Collections;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Interval;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.Status;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.FixedPoint;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.kit.Residuals;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inference;
import org.mescore.core.model.Likelihood;

/** Mean or median bias reduction where the adjusted score is no gradient: its root, by accelerated scoring.
 *
 * @param pilot the objective whose maximum is the start
 * @param type the solver's option of that name
 * @param sampled whether the weights are sampling weights
 */
record AdjustedScore(Likelihood likelihood, Jeffreys pilot, String type, boolean sampled) {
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

    /** The root from where plain steps end, if no row there could hold another; that spares the climb to the pilot's top. */
    Optional<Fit> solveDirectly(Likelihood plain, Intervals intervals, Request request) {
        Optimum<Expansion> near =
                Jeffreys.plainSteps(plain, Inference.of(plain, request).trace());
        Jeffreys.Point start = new Jeffreys.Point(plain, near.local());
        if (!Double.isFinite(start.value())
                || start.penalty().hasPivot()
                || !start.penalty().isConcave()) {
            return Optional.empty();
        }
        return Optional.of(
                        solve(new Optimum<>(near.point(), start, near.iterations(), false, false), intervals, request)
                                .build())
                .filter(fit -> fit.status() == Status.CONVERGED);
    }

    /** The table at the root. The search starts from the Jeffreys estimate, which is always finite and lies close. */
    Fit.Builder solve(Optimum<Jeffreys.Point> start, Intervals intervals, Request request) {
        Monitor<Approximation> trace = Monitor.tracing(request, likelihood.coordinates()::toUser);
        FixedPoint.Result<Step> end = FixedPoint.solve(
                gamma -> {
                    Step step = at(gamma);
                    trace.stops(0, gamma, step.at, step.step, Dense.norm(step.measure(step.step)));
                    return step;
                },
                start.point(),
                TOLERANCE);
        if (!isSettled(end)
                && start.converged()
                && Double.isFinite(end.correction().at.value())) {
            Continuation.End path = Continuation.follow(
                    new Blend(likelihood, this, start.local().value() - FAR - likelihood.size()), start.point());
            end = byJacobian(
                    path.outcome() == Continuation.Outcome.ARRIVED ? path.point() : start.point(),
                    end.steps() + path.steps());
            if (!isSettled(end) && path.outcome() == Continuation.Outcome.RAN_OFF) {
                return Inference.of(likelihood, request)
                        .failed(Status.NO_FINITE_ESTIMATE, path.point())
                        .iterations(start.iterations() + end.steps())
                        .warning(
                                "The root of this type's equations runs to infinity as its adjustment is phased in, which can happen with about as many columns as informative rows. type=jeffreys is always finite.");
            }
        }
        Optimum<Jeffreys.Point> root = new Optimum<>(
                end.point(), end.correction().at, start.iterations() + end.steps(), isSettled(end), false);
        return Inference.of(likelihood, request).table(new Jeffreys(likelihood), root, intervals);
    }

    /** A step that is small only against a huge standard error is a path to infinity. */
    private static boolean isSettled(FixedPoint.Result<Step> end) {
        return end.converged() && Newton.isSmall(Dense.scaled(end.correction().step, 0.01), end.point());
    }

    /** From the Jeffreys step at t = 0, whose root is known, to this type's at t = 1. */
    private record Blend(Likelihood likelihood, AdjustedScore score, double floor) implements Continuation.Path {
        @Override
        public boolean isFar(double[] gamma) {
            return score.pilot.at(gamma).value() < floor;
        }

        @Override
        public double[] at(double[] gamma, double t) {
            Step own = score.at(gamma);
            Jeffreys.Point known = score.pilot.likelihood().equals(likelihood) ? own.at : score.pilot.at(gamma);
            return Dense.isFinite(own.step)
                    ? Dense.plus(
                            Dense.scaled(own.step, t), 1 - t, known.metric().solve(known.gradient()))
                    : own.step;
        }

        @Override
        public Information metric(double[] gamma) {
            return likelihood.at(gamma).metric();
        }
    }

    /** Scoring circles a root that repels it. Newton's method on the step itself, with differences, reaches that too. */
    private FixedPoint.Result<Step> byJacobian(double[] start, int steps) {
        int p = likelihood.size();
        Information metric = likelihood.at(start).metric();
        UnaryOperator<double[]> toGamma = z -> Dense.plus(start, 1, metric.shrink(z));
        UnaryOperator<double[]> equations = z -> metric.stretch(at(toGamma.apply(z)).step);
        Optimum<Residuals.Point> root = new Residuals(
                        equations,
                        z -> Residuals.differences(
                                equations, z, Dense.filled(p, 1), Collections.nCopies(p, Interval.ALL)),
                        0.5)
                .solve(new double[p], Monitor.none());
        double[] gamma = toGamma.apply(root.point());
        Step last = at(gamma);
        return new FixedPoint.Result<>(
                gamma, last, steps + root.iterations(), Dense.norm(last.measure(last.step)) <= TOLERANCE);
    }

    private Step at(double[] gamma) {
        Jeffreys.Point point = new Jeffreys(likelihood).at(gamma);
        if (!Double.isFinite(point.value())) {
            return new Step(Dense.filled(gamma.length, Double.NaN), point);
        }
        Expansion plain = point.likelihood();
        Expansion adjusting = sampled ? plain.sampled().orElseThrow() : plain;
        double[] adjustment = (type.equals("jeffreys") ? Optional.<double[]>empty() : adjusting.meanAdjustment())
                .orElseGet(() -> (sampled ? adjusting.jeffreys().orElseThrow() : point.penalty()).gradient());
        double[] step = plain.metric().solve(Dense.plus(plain.gradient(), 1, adjustment));
        if (!type.equals("median")) {
            return new Step(step, point);
        }
        double[] shift = plain.medianShift(likelihood.coordinates().functions())
                .orElseThrow(() ->
                        new InputException("This model has no adjustment for the median bias; leave out type=median."));
        return new Step(Dense.plus(step, 1, likelihood.coordinates().toWorking(shift)), point);
    }
}
