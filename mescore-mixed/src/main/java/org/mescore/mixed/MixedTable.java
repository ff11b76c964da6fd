package org.mescore.mixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mescore.api.Coefficient;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Iteration;
import org.mescore.api.RandomPart;
import org.mescore.api.Request;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Link;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inference;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.separation.Limit;

/** Turns the top of a mixed model's objective into a result. */
record MixedTable(Mixed model, MixedObjective objective, Request request, Intervals intervals) {
    /** The search goes on from a higher point that a profile met, at most so many times. */
    private static final int MAX_RESUMPTIONS = 3;

    /** Above this standard deviation, a group's effect is so far from normal that few nodes misplace the estimates. */
    private static final double ROUGH_SD = 3;

    /** The table at a climb's end, which for {@code separated} data is that of the limiting model. */
    Fit.Builder at(Climb first, double largest, boolean separated) {
        Climb climb = first;
        for (int resumed = 0; ; resumed++) {
            Optimum<MixedObjective.Point> top = climb.end();
            if (resumed == 0) {
                replay(climb);
            }
            if (!top.converged()) {
                return failed(Status.NOT_CONVERGED, top.point()).iterations(top.iterations());
            }
            Optional<Fit.Builder> unlimited = withoutCeiling(top);
            Fit.Builder fit = unlimited.orElseGet(() -> coefficients(top, separated));
            Optional<double[]> higher = intervals != Intervals.PROFILE || unlimited.isPresent()
                    ? Optional.empty()
                    : Inference.of(model, request)
                            .profile(fit, objective.near(top.local()), top, new Zeros(objective, top.local()));
            if (unlimited.isEmpty() && unlimitedPenalty().isPresent()) {
                fit.note(
                        "Far from the estimate Jeffreys' penalty rises without end for these counts, so the profiles take it levelled off.");
            }
            Deviations deviations = new Deviations(
                    objective, top.local(), model.between(), request.level(), intervals != Intervals.NONE);
            higher = higher.or(deviations::higher);
            if (higher.isEmpty() || resumed == MAX_RESUMPTIONS || separated) {
                return withRandomPart(fit, top.local(), deviations, separated);
            }
            climb = Climb.resumed(objective, higher.get(), largest);
        }
    }

    /** Ends the profiles at once, since each step further costs more than the last. */
    private static final class RisesWithoutEnd extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private Optional<FirthPenalty> unlimitedPenalty() {
        return intervals == Intervals.PROFILE && objective.penalty() instanceof FirthPenalty firth
                ? firth.unlimited()
                : Optional.empty();
    }

    /** The table of counts by the profiles of Jeffreys' whole penalty, unless one of those follows it without end. */
    private Optional<Fit.Builder> withoutCeiling(Optimum<MixedObjective.Point> top) {
        return unlimitedPenalty().flatMap(penalty -> {
            Fit.Builder fit = coefficients(top, false);
            int warnings = fit.build().warnings().size();
            Objective<Expansion> near =
                    new MixedObjective(objective.rows(), objective.integral(), penalty).near(top.local());
            Objective<Expansion> watched = point -> {
                Expansion there = near.at(point);
                if (there.value() > top.local().value() + Climb.HIGHER) {
                    throw new RisesWithoutEnd();
                }
                return there;
            };
            try {
                Inference.of(model, request).profile(fit, watched, top, new Zeros(objective, top.local()));
            } catch (RisesWithoutEnd e) {
                return Optional.empty();
            }
            // A profile that fails leaves a warning.
            return Optional.of(fit).filter(own -> own.build().warnings().size() == warnings);
        });
    }

    private void replay(Climb climb) {
        request.trace()
                .ifPresent(trace -> climb.path()
                        .forEach(step -> trace.accept(new Iteration(
                                step.number(),
                                step.objective(),
                                step.score(),
                                Arrays.stream(model.coordinates()
                                                .toUser(step.estimates().stream()
                                                        .mapToDouble(Double::doubleValue)
                                                        .toArray()))
                                        .boxed()
                                        .toList()))));
    }

    private Fit.Builder failed(Status status, double[] point) {
        return Inference.of(model, request).failed(status, point).workingPoint(point);
    }

    private Fit.Builder coefficients(Optimum<MixedObjective.Point> top, boolean separated) {
        Intervals wald = intervals == Intervals.PROFILE ? Intervals.NONE : intervals;
        Fit.Builder fit = separated
                ? Limit.of(LikelihoodProblem.of(model))
                        .table(request, wald)
                        .status(Status.NO_FINITE_ESTIMATE)
                        .iterations(top.iterations())
                        .note(
                                "A finite estimate here is the value that it tends to; only the rows that are not separated inform it.")
                : Inference.of(model, request).table(objective, top, wald);
        model.between().allowFor(fit, request, intervals);
        return fit.workingPoint(top.point());
    }

    private Fit.Builder withRandomPart(
            Fit.Builder fit, MixedObjective.Point top, Deviations deviations, boolean separated) {
        double[][] covariance = top.metric().inverse();
        GroupEffects effects = GroupEffects.of(model.laplace().of(objective.rows()), top.point(), top.modes());
        List<RandomPart.Deviation> all = deviations.all();
        fit.random(new RandomPart(
                        all,
                        deviations.correlations(),
                        Intraclass.of(objective.rows(), top.point(), all),
                        effects.listed(covariance),
                        Studies.of(model, fit.build(), all, request.level())))
                .details(Details.empty().with("integration", model.integration()))
                .note("The random effects were integrated out by " + model.integration() + ".");
        if (!separated) {
            fit.workingCovariance(covariance);
        }
        deviations.explain(fit);
        if (model.isApproximate()
                && objective.largestEntry(top.point()) > ROUGH_SD
                && model.rows().responses().link() != Link.LOG) {
            fit.warning(
                    "With a standard deviation this large, the approximation of the likelihood can put the estimates and their limits far off. A single random intercept, with no number of nodes given, is integrated exactly.");
        }
        double degrees =
                model.sampleSize() - model.rows().x().length - effects.modes().effectiveNumber();
        double spread = effects.modes().pearson() / degrees;
        if (model.rows().responses().link() == Link.LOG
                && degrees > 0
                && spread > Math.max(2, 1 + 5 * Math.sqrt(2 / degrees))) {
            fit.warning(
                    "Within groups, the counts vary " + Wording.rounded(spread, 3)
                            + " times as much as this Poisson model allows, so its errors and p-values are too small. Consider a random intercept for each row too.");
        }
        return fit;
    }

    /** The result where a variance has no finite estimate. The coefficients grow with it, and so have none either. */
    Fit.Builder withoutVariance(Separation separation, double[] last) {
        List<RandomPart.Deviation> deviations = new ArrayList<>();
        for (Separation.Variance variance : separation.variances()) {
            deviations.add(new RandomPart.Deviation(
                    variance.group(),
                    model.rows().groupings().stream()
                            .filter(grouping -> grouping.name().equals(variance.group()))
                            .findFirst()
                            .orElseThrow()
                            .levels(),
                    variance.term(),
                    variance.state() == State.FINITE ? State.UNDETERMINED : variance.state(),
                    Double.NaN,
                    Double.NaN,
                    Double.NaN));
        }
        return failed(Status.NO_FINITE_ESTIMATE, last)
                .note("The coefficients change with the variance, so without a bound on that they have no estimates.")
                .coefficients(model.coordinates().terms().stream()
                        .map(term -> Coefficient.without(
                                term,
                                Optional.ofNullable(separation.states().get(term))
                                        .filter(state -> state != State.FINITE)
                                        .orElse(State.UNDETERMINED)))
                        .toList())
                .random(new RandomPart(deviations, List.of(), List.of(), List.of(), Optional.empty()));
    }

    /** A climb that starts at a variance of 0 stays there, so such a slice is climbed again from a positive one. */
    private record Zeros(MixedObjective objective, MixedObjective.Point top) implements Inference.Terrain {
        @Override
        public List<Optimum<Approximation>> others() {
            return List.of();
        }

        @Override
        public Ridges search(double[][] fixed, List<Optimum<Approximation>> known) {
            List<Optimum<?>> found = new ArrayList<>(known);
            Objective<Expansion> near = objective.near(top);
            for (Optimum<Approximation> slice : known) {
                double[] start = slice.point().clone();
                if (DeviationProfile.nudge(objective, start)) {
                    Optimum<Expansion> other = Newton.maximize(near, fixed, start, near.at(start), Monitor.untilFlat());
                    if (other.converged()
                            && other.local().value() > slice.local().value() + Climb.HIGHER) {
                        found.add(0, other);
                    }
                }
            }
            return new Ridges(found, true);
        }
    }
}
