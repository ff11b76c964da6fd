package org.mescore.core.internal.inference;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.State;

/**
 * One coefficient's profile: its likelihood-ratio test, and the limits where the root r = √(2 × drop) of the drop from
 * the top last reaches a critical value. The test's slice is one end of a limit's bracket, so the two agree unless the
 * values that the test accepts form several stretches.
 */
final class Profile {
    /** A last Newton step from this close to the critical root leaves an error of about its square. */
    private static final double ROOT_TOLERANCE = 1e-4;

    /** A bracket narrower than this share of a standard error holds a jump between two maxima, not a root. */
    private static final double COLLAPSED = 1e-7;

    private static final int MAX_STEPS = 200;
    private static final int MAX_DIRECT_STEPS = 6;
    private static final int MAX_RIDGES = 30;

    /** Where a ridge crosses the critical value, and the last slice on the way there. */
    private record Crossing(double limit, Slice slice) {}

    private final Slicer slicer;
    private final Slice top;
    private final double dispersion;
    private final State state;
    private final double scale;
    private Slice zero;

    /** For an infinite {@code state}, {@code top} is a point far out, and {@code scale} stands in for an error. */
    Profile(Slicer slicer, Slice top, double dispersion, State state, double scale) {
        this.slicer = slicer;
        this.top = top;
        this.dispersion = dispersion;
        this.state = state;
        this.scale = scale;
        zero = slicer.searched(slicer.at(new double[] {0}, top));
    }

    /** Twice the drop at a coefficient of zero; NaN if that fit failed. */
    double statistic() {
        return zero.converged() ? root(zero) * root(zero) : Double.NaN;
    }

    private double root(Slice slice) {
        return Math.sqrt(Math.max(0, 2 * (top.value() - slice.value()) / dispersion));
    }

    /** The limit on one side, −1 or +1: infinite if there is none, NaN if it was not found. */
    double limit(int side, double critical) {
        if (state == State.UNDETERMINED || state == (side > 0 ? State.PLUS_INFINITY : State.MINUS_INFINITY)) {
            return side * Double.POSITIVE_INFINITY;
        }
        Crossing end = state == State.FINITE && !zero.curved() ? direct(side, critical) : null;
        end = end != null ? end : bracketed(side, critical, top, scale);
        for (int ridge = 0; end != null && ridge < MAX_RIDGES; ridge++) {
            Slice inside = beyond(side, critical, end);
            if (inside == null) {
                if (side * end.limit > 0 && side * top.fixed()[0] < 0 && !(root(zero) < critical)) {
                    // Zero lies within the limit, so the ridge that ends here may pass above the test's slice.
                    zero = Slicer.better(zero, slicer.at(new double[] {0}, end.slice));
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
        Optional<Slice> outermost = Stream.concat(slicer.otherMaxima().stream(), Stream.of(zero))
                .filter(island)
                .max(Comparator.comparingDouble(slice -> side * slice.fixed()[0]));
        if (outermost.isPresent()) {
            return outermost.get();
        }
        List<Slice> ridges = slicer.ridges(end.slice);
        Slice best = ridges.get(0);
        if (best.value() > end.slice.value() + Slicer.HIGHER && root(best) < critical) {
            return best;
        }
        // A ridge that is lower here but rises outwards may come above the critical value again.
        return ridges.stream()
                .filter(ridge -> side * ridge.local().slopes()[0] > 0)
                .map(slicer::released)
                .filter(island)
                .findFirst()
                .orElse(null);
    }

    /**
     * Moves the fixed coefficient and the others in the same step (Venzon and Moolgavkar 1988). Null unless every step
     * converges fast, as it does where the objective is nearly quadratic, and the limit agrees with the test.
     */
    private @Nullable Crossing direct(int side, double critical) {
        Slice slice = top;
        double fixed = top.fixed()[0] + side * critical * scale;
        double allowed = 1;
        for (int step = 0; step < MAX_DIRECT_STEPS; step++) {
            slice = slicer.oneStep(new double[] {fixed}, slice);
            double r = root(slice);
            double error = Math.hypot(
                    r - critical, Math.sqrt(2 * (slice.value() - slice.local().value()) / dispersion));
            if (!(error < allowed && side * slice.local().slopes()[0] < 0)) {
                break;
            }
            fixed += (r - critical) * r * dispersion / slice.local().slopes()[0];
            if (slice.converged() && Math.abs(r - critical) < ROOT_TOLERANCE) {
                boolean beyondZero = side * top.fixed()[0] < 0 && side * fixed > 0;
                boolean agrees =
                        side * top.fixed()[0] >= 0 || (zero.converged() && beyondZero == root(zero) < critical);
                return agrees ? new Crossing(fixed, slice) : null;
            }
            allowed = error / 4;
        }
        return null;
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
            boolean atZero = zero.converged() && inside < 0 && outside > 0;
            double planned = t;
            t = atZero ? 0 : t;
            Slice slice = atZero
                    ? zero
                    : slicer.at(new double[] {side * t}, outer != null && outside - t < t - inside ? outer : inner);
            if (!slice.converged()) {
                t = Double.isFinite(inside) ? (inside + t) / 2 : t - reach;
                continue;
            }
            if (Math.abs(root(slice) - critical) < ROOT_TOLERANCE) {
                Slice higher = slicer.checked(slice);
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
                inner = slicer.at(outer.fixed(), inner);
                if (!inner.converged() || root(inner) >= critical) {
                    return new Crossing(side * outside, Slicer.better(outer, inner));
                }
                zero = outside == 0 ? inner : zero;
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
