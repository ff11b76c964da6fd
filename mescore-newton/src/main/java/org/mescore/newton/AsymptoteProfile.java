package org.mescore.newton;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mescore.core.Prior;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.RowLikelihood;

/** The likelihood maximised over the coefficients at each c. It is not concave, so c is searched on a grid first. */
final class AsymptoteProfile {
    private static final int GRID = 16;

    /** The search for c ends on a bracket this narrow. */
    private static final double C_TOLERANCE = 1e-10;

    private static final int MAX_REFINEMENTS = 80;

    /** A path leads to infinity if the value is flat this many times running while the point still moves. */
    private static final int STREAK = 8;

    /** The best coefficients at one c; where {@code unbounded}, a point on their way to infinity. */
    record Cut(Asymptote model, Objective<Expansion> objective, Optimum<Expansion> top, boolean unbounded) {
        double value() {
            return top.local().value();
        }
    }

    private final RowLikelihood likelihood;
    private final int side;
    private final @Nullable Prior penalty;
    private final Monitor<Expansion> trace;
    private int iterations;

    AsymptoteProfile(RowLikelihood likelihood, int side, @Nullable Prior penalty, Monitor<Expansion> trace) {
        this.likelihood = likelihood;
        this.side = side;
        this.penalty = penalty;
        this.trace = trace;
    }

    int iterations() {
        return iterations;
    }

    /** The fit at a given c, from the ordinary fit. */
    Cut given(double c) {
        Cut ordinary = cut(0, likelihood.origin());
        return c == 0 ? ordinary : cut(c, ordinary.top.point());
    }

    Cut estimate() {
        List<Cut> cuts = new ArrayList<>(List.of(cut(0, likelihood.origin())));
        // A floor above the overall rate cannot fit better than the rate itself.
        double most = Math.min(
                0.99,
                likelihood.coordinates().hasIntercept() ? cuts.get(0).model.share(likelihood.meanResponse()) : 1);
        double[] from = cuts.get(0).top.point();
        int best = 0;
        for (int k = 1; k < GRID; k++) {
            Cut cut = cut(most * Math.pow((double) k / GRID, 1.5), from);
            cuts.add(cut);
            from = isFinite(cut) ? cut.top.point() : from;
            best = cut.value() > cuts.get(best).value() + 1e-9 ? k : best;
        }
        Cut top = cuts.get(best);
        if (!isFinite(top)) {
            return top;
        }
        double slope = slope(top);
        if (best == 0 && slope <= 1e-8 * likelihood.weight()) {
            return top;
        }
        return refine(
                top,
                slope,
                slope < 0
                        ? cuts.get(best - 1).model.c()
                        : best + 1 < GRID ? cuts.get(best + 1).model.c() : most);
    }

    /** Finds the zero of the profile's slope between a cut and a c towards which it rises. */
    private Cut refine(Cut start, double startSlope, double far) {
        Cut best = start;
        double near = start.model.c();
        double nearSlope = startSlope;
        double beyond = far;
        double beyondSlope = Double.NaN;
        for (int k = 0; k < MAX_REFINEMENTS && Math.abs(beyond - near) > C_TOLERANCE && isFinite(best); k++) {
            double secant = nearSlope / (nearSlope - beyondSlope);
            double c = near + (beyond - near) * (secant > 0 && secant < 1 && k % 4 != 3 ? secant : 0.5);
            Cut cut = cut(c, best.top.point());
            double slope = slope(cut);
            boolean higher = cut.value() >= best.value() - 1e-9;
            best = higher ? cut : best;
            if (higher && Math.abs(slope) <= C_TOLERANCE * likelihood.weight()) {
                break;
            }
            // Halving the slope of the end that stays (the Illinois rule) makes both ends close in.
            if (higher && slope * startSlope > 0) {
                near = c;
                nearSlope = slope;
                beyondSlope /= 2;
            } else {
                beyond = c;
                beyondSlope = slope;
                nearSlope /= 2;
            }
        }
        return best;
    }

    private static boolean isFinite(Cut cut) {
        return cut.top.converged() && !cut.unbounded;
    }

    private double slope(Cut cut) {
        return cut.model.slope(likelihood.rows(), cut.top.point()).score();
    }

    private Cut cut(double c, double[] from) {
        Asymptote model = new Asymptote(c, side);
        Objective<Expansion> objective = objective(model);
        Monitor<Expansion> flat = Monitor.untilFlat();
        int[] streak = {0};
        Optimum<Expansion> top = Newton.maximize(
                objective(new Asymptote(c, side, true)), from, (iteration, point, local, step, distance) -> {
                    trace.stops(iteration, point, local, step, distance);
                    streak[0] = flat.stops(iteration, point, local, step, distance) && !Newton.isSmall(step, point)
                            ? streak[0] + 1
                            : 0;
                    return streak[0] == STREAK;
                });
        iterations += top.iterations();
        Expansion expected = objective.at(top.point());
        return new Cut(
                model,
                objective,
                new Optimum<>(top.point(), expected, top.iterations(), top.converged(), top.curved()),
                streak[0] > 0 || !expected.metric().isRegular());
    }

    private Objective<Expansion> objective(Asymptote model) {
        return point -> {
            Expansion plain = likelihood.rows().expand(model, point);
            return penalty == null ? plain : penalty.addedTo(plain, likelihood.coordinates());
        };
    }
}
