package org.mescore.core.internal.inference;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.State;
import org.mescore.core.kit.Dense;

/**
 * One coefficient's profile: its likelihood-ratio test, and the limits where the root r = √(2 × drop) of the drop from
 * the top last reaches a critical value. A slice is the set of points with one value of the coefficient, and a ridge is a path of local maxima through the slices.
 * The test's slice is one end of a limit's bracket, so the two agree unless the
 * values that the test accepts form several stretches.
 */
final class Profile {
    /** A last Newton step from this close to the critical root leaves an error of about its square. */
    private static final double ROOT_TOLERANCE = 1e-4;

    /** A bracket narrower than this share of a standard error holds a jump between two maxima, not a root. */
    private static final double COLLAPSED = 1e-7;

    /** On costly data, the most that a slice's forecast statistic may be off. A limit is then within a quarter of that many standard errors. */
    private static final double COARSE_TOLERANCE = 1e-6;

    /** Up to this many standard errors from the estimate, the two limits give a good start for the restricted maximum. */
    private static final double INTERPOLATED = 3.5;

    private static final int MAX_STEPS = 200;
    private static final int MAX_DIRECT_STEPS = 6;
    private static final int MAX_RIDGES = 30;

    /** A limit, and the last restricted maximum that was computed on the way to it. */
    private record Crossing(double limit, Slice slice) {}

    private final SliceMaximiser maximiser;
    private final Slice top;
    private final double dispersion;
    private final State state;
    private final double scale;
    private final Map<Integer, Optional<Crossing>> crossings = new TreeMap<>();
    private @Nullable Slice zero;
    private boolean coarse;

    /** For an infinite {@code state}, {@code top} is a point far out, and {@code scale} stands in for an error. */
    Profile(SliceMaximiser maximiser, Slice top, double dispersion, State state, double scale) {
        this.maximiser = maximiser;
        this.top = top;
        this.dispersion = dispersion;
        this.state = state;
        this.scale = scale;
    }

    /** Twice the drop at a value of the coefficient; NaN if that is, or if its fit failed. */
    double statistic(double value) {
        if (Double.isNaN(value)) {
            return value;
        }
        Slice there = value == 0 ? zero() : maximiser.searched(maximiser.at(new double[] {value}, top));
        return there.converged() ? root(there) * root(there) : Double.NaN;
    }

    private double root(Slice slice) {
        return Math.sqrt(Math.max(0, 2 * (top.value() - slice.value()) / dispersion));
    }

    /** The limit on one side, −1 or +1: infinite if there is none, NaN if it was not found. */
    double limit(int side, double critical) {
        if (state == State.UNDETERMINED || state == (side > 0 ? State.PLUS_INFINITY : State.MINUS_INFINITY)) {
            return side * Double.POSITIVE_INFINITY;
        }
        Crossing end = state == State.FINITE && !zero().curved() ? direct(side, critical) : null;
        end = end != null ? end : bracketed(side, critical, top, scale);
        for (int ridge = 0; end != null && ridge < MAX_RIDGES; ridge++) {
            Slice inside = beyond(side, critical, end);
            if (inside == null) {
                if (side * end.limit > 0 && side * top.fixed()[0] < 0 && !(root(zero()) < critical)) {
                    // Zero lies within the limit, so the ridge that ends here may pass above the test's slice.
                    zero = SliceMaximiser.better(zero(), maximiser.at(new double[] {0}, end.slice));
                }
                return end.limit;
            }
            end = bracketed(side, critical, inside, inside.local().variance().pivot(0) * Math.sqrt(dispersion));
        }
        return Double.NaN;
    }

    /** A slice at or past a crossing that still lies inside the interval, on another ridge; null if none is found. */
    private @Nullable Slice beyond(int side, double critical, Crossing end) {
        if (state != State.FINITE) {
            return null;
        }
        Predicate<Slice> island = slice -> slice.converged()
                && root(slice) < critical - ROOT_TOLERANCE
                && side * slice.fixed()[0] > side * end.limit;
        Optional<Slice> outermost = Stream.concat(maximiser.otherMaxima().stream(), Stream.of(zero()))
                .filter(island)
                .max(Comparator.comparingDouble(slice -> side * slice.fixed()[0]));
        if (outermost.isPresent()) {
            return outermost.get();
        }
        List<Slice> ridges = maximiser.ridges(end.slice);
        Slice best = ridges.get(0);
        if (best.value() > end.slice.value() + SliceMaximiser.HIGHER && root(best) < critical) {
            return best;
        }
        // A ridge that is lower here but rises outwards may come above the critical value again.
        return ridges.stream()
                .filter(ridge -> side * ridge.local().slopes()[0] > 0)
                .map(maximiser::released)
                .filter(island)
                .findFirst()
                .orElse(null);
    }

    /**
     * Moves the fixed coefficient and the others in the same step (Venzon and Moolgavkar 1988). Null unless every step
     * converges fast, as it does where the objective is nearly quadratic, and the limit agrees with the test.
     */
    private @Nullable Crossing direct(int side, double critical) {
        Crossing end =
                coarse ? crossings.getOrDefault(side, Optional.empty()).orElse(null) : solveLimit(side, critical);
        if (end == null) {
            return null;
        }
        boolean beyondZero = side * top.fixed()[0] < 0 && side * end.limit > 0;
        return side * top.fixed()[0] >= 0 || (zero().converged() && beyondZero == root(zero()) < critical) ? end : null;
    }

    /**
     * Solves for both limits before the test. The path of restricted maxima curves alike on both sides of the estimate, so each limit gives the next solve a closer start.
     */
    void solveBothLimits(double critical) {
        if (state == State.FINITE && !top.curved()) {
            coarse = true;
            List.of(-1, 1).forEach(side -> crossings.put(side, Optional.ofNullable(solveLimit(side, critical))));
        }
    }

    /** How far the path of restricted maxima lies from its tangent at some change of the coefficient, by a cubic through the limits that are known. */
    private double[] bend(double change) {
        List<Slice> known = crossings.values().stream()
                .flatMap(Optional::stream)
                .map(Crossing::slice)
                .toList();
        double[] at = known.stream()
                .mapToDouble(slice -> slice.fixed()[0] - top.fixed()[0])
                .toArray();
        double[] sum = new double[top.point().length];
        for (int k = 0; k < at.length; k++) {
            Slice slice = known.get(k);
            double[] ridge = Dense.plus(
                    slice.point(), 1, slice.local().metric().solve(slice.local().gradient()));
            double[] off = Dense.plus(
                    Dense.plus(ridge, -1, top.point()), -1, top.local().move(new double[] {at[k]}));
            Dense.add(
                    sum,
                    Math.pow(change / at[k], 2) * (at.length == 1 ? 1 : (change - at[1 - k]) / (at[k] - at[1 - k])),
                    off,
                    0,
                    sum.length);
        }
        return sum;
    }

    private @Nullable Crossing solveLimit(int side, double critical) {
        Slice slice = top;
        double change = side * critical * scale;
        // An interval is shifted from Wald's by about the same amount at both ends.
        change += crossings
                .getOrDefault(-side, Optional.empty())
                .map(other -> other.limit - top.fixed()[0] + side * critical * scale)
                .orElse(0.0);
        double fixed = top.fixed()[0] + change;
        double allowed = 1;
        for (int step = 0; step < MAX_DIRECT_STEPS; step++) {
            slice = maximiser.oneStep(
                    new double[] {fixed}, slice, step == 0 ? bend(change) : new double[top.point().length]);
            double r = root(slice);
            double error = Math.hypot(
                    r - critical, Math.sqrt(2 * (slice.value() - slice.local().value()) / dispersion));
            if (!(error < allowed && side * slice.local().slopes()[0] < 0)) {
                break;
            }
            fixed += (r - critical) * r * dispersion / slice.local().slopes()[0];
            if (coarse
                    && Math.abs(r - critical) < 10 * ROOT_TOLERANCE
                    && isClose(error, step == 0 ? 4 * error : 4 * allowed)) {
                return new Crossing(fixed, accepted(slice));
            }
            if (slice.converged() && Math.abs(r - critical) < ROOT_TOLERANCE) {
                return new Crossing(fixed, slice);
            }
            allowed = error / 4;
        }
        return null;
    }

    /** The test's slice. */
    private Slice zero() {
        Slice known = zero;
        if (known == null) {
            known = maximiser.searched(interpolatedZero().orElseGet(() -> maximiser.at(new double[] {0}, top)));
            zero = known;
        }
        return known;
    }

    /** The slice at zero by plain steps from a start between the limits; empty unless those converge fast. */
    private Optional<Slice> interpolatedZero() {
        double change = -top.fixed()[0];
        if (!coarse || Math.abs(change) > INTERPOLATED * scale || crossings.containsValue(Optional.empty())) {
            return Optional.empty();
        }
        Slice slice = top;
        double before = 1;
        for (int step = 0; step < MAX_DIRECT_STEPS; step++) {
            slice = maximiser.oneStep(
                    new double[] {0}, slice, step == 0 ? bend(change) : new double[top.point().length]);
            double error = Math.sqrt(2 * (slice.value() - slice.local().value()) / dispersion);
            if (!(error < before / 4)) {
                break;
            }
            // A small statistic needs more digits, as the p-value follows its root.
            if (isClose(error / Math.sqrt(Math.min(1, root(slice))), step == 0 ? 4 * error : before)) {
                return Optional.of(accepted(slice));
            }
            before = error;
        }
        return Optional.empty();
    }

    /** The gain that is left, error²/2, is forecast by the metric, which is off by about the share that the last step left of the error. */
    private static boolean isClose(double error, double before) {
        return error * error * Math.max(0.02, error / before) < COARSE_TOLERANCE;
    }

    private static Slice accepted(Slice slice) {
        return new Slice(slice.fixed(), slice.point(), slice.local(), slice.value(), true, false);
    }

    /** Follows the ridge of a slice inside the interval, whose coefficient has this error, until it crosses. */
    private @Nullable Crossing bracketed(int side, double critical, Slice from, double error) {
        // The position t = side × coefficient grows outwards, from the inside of the interval.
        Slice inner = from;
        double inside = state == State.FINITE ? side * from.fixed()[0] : Double.NEGATIVE_INFINITY;
        Slice outer = null;
        double outside = Double.POSITIVE_INFINITY;
        double reach = critical * error;
        double t = state == State.FINITE ? inside + reach : 0;
        for (int step = 0; step < MAX_STEPS; step++) {
            // Zero comes first if it lies on this side, and bounds the bracket from then on.
            boolean atZero = zero().converged() && inside < 0 && outside > 0;
            double planned = t;
            t = atZero ? 0 : t;
            Slice slice = atZero
                    ? zero()
                    : maximiser.at(new double[] {side * t}, outer != null && outside - t < t - inside ? outer : inner);
            if (!slice.converged()) {
                t = Double.isFinite(inside) ? (inside + t) / 2 : t - reach;
                continue;
            }
            if (Math.abs(root(slice) - critical) < ROOT_TOLERANCE) {
                Slice higher = maximiser.checked(slice);
                if (higher.value() > slice.value() && outer != null) {
                    outer = null;
                    outside = Double.POSITIVE_INFINITY;
                }
                slice = higher;
            }

            double r = root(slice);
            double next =
                    t + (critical - r) * r * dispersion / (-side * slice.local().slopes()[0]);
            if (Math.abs(r - critical) < ROOT_TOLERANCE && Math.abs(next - t) < 100 * ROOT_TOLERANCE * reach) {
                return new Crossing(side * next, slice);
            }
            if (r < critical) {
                inner = slice;
                inside = t;
            } else {
                outer = slice;
                outside = t;
            }
            if (outer != null && outside - inside < COLLAPSED * reach) {
                // The ends lie on different maxima. The inner one is higher, so follow it on.
                inner = maximiser.at(outer.fixed(), inner);
                if (!inner.converged() || root(inner) >= critical) {
                    return new Crossing(side * outside, SliceMaximiser.better(outer, inner));
                }
                zero = outside == 0 ? inner : zero();
                inside = outside;
                outer = null;
                outside = Double.POSITIVE_INFINITY;
            }
            t = atZero && planned > inside && planned < outside ? planned : next;
            if (Double.isInfinite(outside) || Double.isInfinite(inside)) {
                reach *= 2;
                t = t > inside && t < outside && Math.abs(t - side * slice.fixed()[0]) < reach
                        ? t
                        : Double.isInfinite(outside) ? inside + reach : outside - reach;
            } else if (!(t > inside && t < outside) || (step > 8 && step % 2 == 0)) {
                t = (inside + outside) / 2;
            }
        }
        return null;
    }
}
