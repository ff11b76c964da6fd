package org.mescore.firth;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Span;

/**
 * Follows the roots of equations H(x, t) = 0 from a known one at t = 0 to t = 1, by their length along the curve, so
 * that it may turn back in t (Allgower and Georg 1990). This reaches roots that repel every plain iteration.
 */
final class Continuation {
    private static final int MAX_STEPS = 600;
    private static final int MAX_CORRECTIONS = 12;
    private static final double LONGEST = 1;
    private static final double SHORTEST = 1e-7;

    /** A point is on the curve when its correction is this share of the step that led to it. */
    private static final double ON_CURVE = 1e-4;

    /** The differencing step, in units of the metric; where those are huge, ten times this share of the point. */
    private static final double PROBE = 1e-5;

    /** The equations, as many as the unknowns and in their units. */
    interface Path {
        /** Returns H(x, t); not finite outside the domain. */
        double[] at(double[] x, double t);

        /** The matrix by which moves near x are measured. */
        Information metric(double[] x);

        /** Whether a point lies so far out that the curve counts as having gone to infinity. */
        boolean isFar(double[] x);
    }

    /** How following a curve ended. */
    enum Outcome {
        /** At t = 1, to within a last correction. */
        ARRIVED,
        RAN_OFF,
        STUCK
    }

    /** Where the curve was left. */
    record End(double[] point, int steps, Outcome outcome) {}

    private final Path path;
    private final double[] x;
    private final double t;
    private final Information metric;
    private final double[][] jacobian;

    /** The curve near one of its points, in coordinates z that are 0 there, with t last. */
    private Continuation(Path path, double[] x, double t) {
        this.path = path;
        this.x = x;
        this.t = t;
        metric = path.metric(x);
        double[][] columns = Dense.identity(x.length + 1);
        for (int j = 0; j <= x.length; j++) {
            double unit = j == x.length ? 1 : Dense.maxAbs(metric.shrink(Arrays.copyOf(columns[j], x.length)));
            double h = PROBE * Math.min(1, 10 * (1 + Dense.maxAbs(x)) / unit);
            columns[j] = Dense.scaled(
                    Dense.plus(equations(Dense.scaled(columns[j], h)), -1, equations(Dense.scaled(columns[j], -h))),
                    0.5 / h);
        }
        jacobian = Dense.transpose(columns);
    }

    static End follow(Path path, double[] start) {
        int size = start.length;
        Continuation here = new Continuation(path, start, 0);
        double[] heading = Dense.join(new double[size], 1);
        double length = LONGEST / 8;
        int step = 0;
        for (; step < MAX_STEPS && length > SHORTEST; step++) {
            Execution.checkInterrupt();
            double[][] free =
                    Span.pivoted(here.jacobian, size + 1, 0, row -> {}).complement();
            double[] tangent = Dense.scaled(free[0], Dense.dot(free[0], heading) < 0 ? -1 : 1);
            boolean last = here.t + length * tangent[size] >= 1;
            double[] z = Dense.scaled(tangent, last ? (1 - here.t) / tangent[size] : length);
            // The last step corrects at t = 1, and the others across the curve.
            double[] moved = here.corrected(z, last ? Dense.join(new double[size], 1) : tangent, length);
            if (moved == null) {
                length /= 2;
                continue;
            }
            double[] next = here.point(moved);
            if (last || path.isFar(next)) {
                return new End(next, step + 1, last ? Outcome.ARRIVED : Outcome.RAN_OFF);
            }
            Continuation there = new Continuation(path, next, here.t + moved[size]);
            heading = Dense.join(there.metric.stretch(Dense.plus(next, -1, here.x)), moved[size]);
            length = Math.min(LONGEST, 1.5 * length);
            here = there;
        }
        return new End(here.x, step, Outcome.STUCK);
    }

    private double[] point(double[] z) {
        return Dense.plus(x, 1, metric.shrink(z));
    }

    private double[] equations(double[] z) {
        return metric.stretch(path.at(point(z), t + z[x.length]));
    }

    /** The root near a guess in the plane through it with this normal; null unless each correction halves the last. */
    private double @Nullable [] corrected(double[] guess, double[] normal, double length) {
        double[][] square = Arrays.copyOf(jacobian, x.length + 1);
        square[x.length] = normal;
        double[] z = guess;
        double allowed = length / 3;
        for (int k = 0; k < MAX_CORRECTIONS; k++) {
            double[] correction = solve(square, Dense.join(equations(z), 0));
            double size = Dense.norm(correction);
            if (!(size < allowed)) {
                return null;
            }
            z = Dense.plus(z, -1, correction);
            if (size < ON_CURVE * length) {
                return z;
            }
            allowed = size / 2;
        }
        return null;
    }

    /** Solves Az = b by making A's rows orthonormal, and doing the same to b. */
    private static double[] solve(double[][] a, double[] b) {
        Span span = new Span(b.length);
        double[] z = new double[b.length];
        for (int i = 0; i < b.length; i++) {
            double[] q = span.add(span.residual(a[i]));
            Dense.add(z, (b[i] - Dense.dot(a[i], z)) / Dense.dot(a[i], q), q, 0, z.length);
        }
        return z;
    }
}
