package org.mescore.core.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Inference;

/** Maximises an objective with some coefficients fixed, starting from a neighbouring slice. */
final class SliceMaximiser {
    /** A start that lies this far, plus four times its forecast, below its neighbour is approached in halves. */
    private static final double SURPRISE = 10;

    /** One maximum is higher than another if by more than this; less is rounding. */
    static final double HIGHER = 1e-6;

    /** The rounding of a sum over many rows, as a share of it. */
    private static final double ROUNDING = 1e-11;

    /** A slice that gets close within this many steps is near enough to quadratic for its last gain to be forecast. */
    private static final int QUICK_STEPS = 4;

    private static final int MAX_HALVINGS = 6;

    /** The most maxima of the whole objective that are followed to a slice, the highest first. */
    private static final int MAX_FOLLOWED = 8;

    private final Restricted objective;
    private final double[] origin;
    private final boolean originIsFitted;
    /** Whether the top is at infinity. Slices then converge in value only, and are too far out to start from. */
    private final boolean unbounded;

    private final Inference.@Nullable Terrain search;

    private @Nullable Slice cold;
    private @Nullable Slice highest;
    private boolean cutShort;

    /** {@code originIsFitted} says that the origin is the fit of a smaller model, and so the best start on its slice. */
    SliceMaximiser(
            Objective<?> objective,
            double[][] c,
            double[] origin,
            boolean originIsFitted,
            boolean unbounded,
            Inference.@Nullable Terrain search) {
        this.search = search;
        this.originIsFitted = originIsFitted;
        this.objective = new Restricted(objective, c);
        this.origin = origin;
        this.unbounded = unbounded;
    }

    /** An evaluated point as a slice to start from. */
    Slice through(double[] point, Approximation local, boolean curved) {
        return new Slice(
                Dense.times(objective.c(), point),
                point,
                new Restricted.Point(local, objective.c()),
                local.value(),
                true,
                curved);
    }

    Slice at(double[] fixed, Slice from) {
        if (Arrays.equals(fixed, Dense.times(objective.c(), origin)) && originIsFitted) {
            return fromOrigin(fixed);
        }
        Slice slice = unbounded ? fromOrigin(fixed) : approach(fixed, from, MAX_HALVINGS);
        return slice.converged() || unbounded ? slice : better(slice, fromOrigin(fixed));
    }

    /** One evaluation, after a step to the new slice and towards its top. Its value is a forecast. */
    Slice oneStep(double[] fixed, Slice from, double[] bend) {
        double[] change = Dense.plus(fixed, -1, Dense.times(objective.c(), from.point()));
        double[] step = Dense.plus(
                from.local().metric().solve(from.local().gradient()),
                1,
                from.local().move(change));
        double[] point = Dense.plus(Dense.plus(from.point(), 1, step), 1, bend);
        Restricted.Point there = objective.at(point);
        double gain = Double.isFinite(there.value()) ? gain(there) : Double.NaN;
        boolean flat = Monitor.untilFlat().acceptsStall(Math.sqrt(2 * gain / there.unit()));
        return new Slice(fixed, point, there, there.value() + gain, flat, false);
    }

    /** What one more step would gain. */
    private static double gain(Restricted.Point point) {
        return Math.max(0, Dense.dot(point.gradient(), point.metric().solve(point.gradient())) / 2);
    }

    /** The slice, or a higher one reached from the origin. An objective far from quadratic may have several. */
    Slice checked(Slice slice) {
        return slice.curved() && !unbounded && !originIsFitted ? better(slice, fromOrigin(slice.fixed())) : slice;
    }

    /** The objective's other maxima, each as the slice through it. */
    List<Slice> otherMaxima() {
        return search == null
                ? List.of()
                : search.others().stream()
                        .map(top -> through(top.point(), top.local(), true))
                        .toList();
    }

    /** Every maximum that the search finds on this slice, the highest first. */
    List<Slice> ridges(Slice slice) {
        if (search == null) {
            return List.of(slice);
        }
        // A ridge is nowhere above the maximum that it leads to.
        Stream<Slice> followed = otherMaxima().stream()
                .filter(other -> !slice.converged() || other.value() > slice.value())
                .limit(MAX_FOLLOWED)
                .map(other -> approach(slice.fixed(), other, MAX_HALVINGS));
        Inference.Terrain.Ridges ridges = search.search(
                objective.c(),
                Stream.concat(Stream.of(slice), followed)
                        .filter(Slice::converged)
                        .map(known -> new Optimum<>(known.point(), known.local().free(), 0, true, known.curved()))
                        .toList());
        cutShort |= !ridges.complete();
        List<Slice> found = ridges.found().stream()
                .map(top ->
                        ended(slice.fixed(), top.with(new Restricted.Point(top.local(), objective.c())), top.curved()))
                .toList();
        return found.isEmpty() ? List.of(slice) : found;
    }

    /** The highest maximum that can be found on this slice. */
    Slice searched(Slice slice) {
        return better(slice, ridges(checked(slice)).get(0));
    }

    /** The maximum of the whole objective that a slice leads to, as the slice through it. */
    Slice released(Slice slice) {
        Optimum<?> top = Newton.maximize(objective.objective(), slice.point(), Monitor.untilFlat());
        return noted(top.converged() ? through(top.point(), top.local(), true) : slice);
    }

    /** A point that was met above this value, if there was one. */
    Optional<double[]> above(double value, double dispersion) {
        return Optional.ofNullable(highest)
                .filter(slice -> slice.local().value() > value + HIGHER * dispersion + ROUNDING * Math.abs(value))
                .map(Slice::point);
    }

    /** Whether a budget ended the search of some slice. */
    boolean wasCutShort() {
        return cutShort;
    }

    private Slice noted(Slice slice) {
        if (Double.isFinite(slice.value())
                && (highest == null || slice.local().value() > highest.local().value())) {
            highest = slice;
        }
        return slice;
    }

    static Slice better(Slice known, Slice other) {
        return other.converged() && (!known.converged() || other.value() > known.value() + HIGHER) ? other : known;
    }

    private Slice fromOrigin(double[] fixed) {
        if (cold == null) {
            cold = through(origin, objective.objective().at(origin), false);
        }
        return approach(fixed, cold, unbounded ? 0 : MAX_HALVINGS);
    }

    private Slice approach(double[] fixed, Slice from, int halvings) {
        double[] change = Dense.plus(fixed, -1, Dense.times(objective.c(), from.point()));
        double[] start = Dense.plus(from.point(), 1, from.local().move(change));
        Restricted.Point atStart = Arrays.equals(start, from.point()) ? from.local() : objective.at(start);
        double[] z = from.local().variance().whiten(change);
        double forecast = Math.abs(Dense.dot(from.local().slopes(), change)) + Dense.dot(z, z) / 2;
        if (halvings > 0
                && !(from.value() - atStart.value() <= SURPRISE * from.local().unit() + 4 * forecast)) {
            Slice halfway = approach(Dense.plus(fixed, -0.5, change), from, halvings - 1);
            if (halfway.converged()) {
                return approach(fixed, halfway, halvings - 1);
            }
        }
        // Only a slice's value and slope are used, so a flat value is enough.
        Optimum<Restricted.Point> top = Newton.maximize(
                objective, start, atStart, Monitor.untilFlat(from.curved() || unbounded ? 0 : QUICK_STEPS));
        return ended(fixed, top, top.curved() || from.curved());
    }

    private Slice ended(double[] fixed, Optimum<Restricted.Point> top, boolean curved) {
        Restricted.Point end = top.local();
        double gain = top.converged() ? gain(end) : 0;
        return noted(new Slice(fixed, top.point(), end, end.value() + gain, top.converged(), curved));
    }
}
