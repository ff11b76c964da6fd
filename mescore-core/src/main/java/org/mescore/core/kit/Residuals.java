package org.mescore.core.kit;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Interval;
import org.mescore.api.Problem;

/**
 * Equations r(x) = 0, of any number, as the objective −½‖r‖². Its metric takes Gauss–Newton steps of least length, so
 * equations may be redundant or fewer than the unknowns. The unknowns should be scaled to about 1.
 *
 * @param maxStep the most that one step may change an unknown
 */
public record Residuals(UnaryOperator<double[]> function, Function<double[], double[][]> jacobian, double maxStep)
        implements Objective<Residuals.Point> {
    /** An equation whose gradient the others explain to this share is redundant; differences are good to about 1e-9. */
    private static final double REDUNDANT = 1e-7;

    /** A root is reached when the step to it is this small. */
    private static final double ROOT = 1e-12;

    private static final int MAX_ITERATIONS = 100;

    /** The cube root of the rounding unit, which balances rounding against curvature in a central difference. */
    private static final double STEP = 6e-6;

    @Override
    public Point at(double[] point) {
        return new Point(this, point, function.apply(point));
    }

    /** Iterates to a root, or to where no step helps; {@link Point#distance()} tells which. */
    public Optimum<Point> solve(double[] start, Monitor<Point> trace) {
        return Newton.maximize(
                this,
                start,
                (iteration, point, local, step, distance) ->
                        trace.stops(iteration, point, local, step, local.distance())
                                || iteration == MAX_ITERATIONS
                                || Dense.maxAbs(step) < ROOT);
    }

    /** An orthonormal basis of a Jacobian's rows, whatever their scales. */
    public static double[][] rowSpace(double[][] jacobian, int unknowns) {
        return Span.pivoted(
                        Arrays.stream(jacobian).map(Dense::unit).toArray(double[][]::new),
                        unknowns,
                        REDUNDANT,
                        index -> {})
                .vectors();
    }

    /**
     * Returns ∂fᵢ/∂xⱼ at {@code [i][j]}, without leaving the given ranges.
     *
     * @param scales the distance over which each unknown changes f materially
     */
    public static double[][] differences(
            UnaryOperator<double[]> f, double[] x, double[] scales, List<Interval> ranges) {
        double[][] columns = new double[x.length][];
        for (int j = 0; j < x.length; j++) {
            double room = Math.min(x[j] - ranges.get(j).lower(), ranges.get(j).upper() - x[j]);
            // Next to an end the step shrinks, since f may be singular there, but not so far that rounding takes over.
            double h = Math.max(STEP * Math.min(scales[j], Math.max(room, scales[j] / 100)), 64 * Math.ulp(x[j]));
            double[] up = x.clone();
            double[] down = x.clone();
            up[j] += x[j] + h < ranges.get(j).upper() ? h : 0;
            down[j] -= x[j] - h > ranges.get(j).lower() ? h : 0;
            columns[j] = Dense.scaled(Dense.plus(f.apply(up), -1, f.apply(down)), 1 / (up[j] - down[j]));
        }
        return Dense.transpose(columns);
    }

    /** A problem's Hessian: its own, or else its score's differences. */
    public static double[][] hessian(Problem problem, double[] theta, double[] scales, List<Interval> ranges) {
        return problem.hessian()
                .map(hessian -> hessian.at(theta.clone()))
                .orElseGet(() -> differences(problem.score()::at, theta, scales, ranges));
    }

    /** Minus the symmetric part of a Hessian. */
    public static double[][] information(double[][] hessian) {
        return Dense.scaled(Dense.add(Dense.transpose(hessian), hessian), -0.5);
    }

    /** The equations near one point. */
    public static final class Point implements Approximation {
        private final Residuals equations;
        private final double[] x;
        private final double[] r;
        private double @Nullable [][] jacobian;

        Point(Residuals equations, double[] x, double[] r) {
            this.equations = equations;
            this.x = x;
            this.r = r;
        }

        private double[][] jacobian() {
            if (jacobian == null) {
                jacobian = equations.jacobian().apply(x);
            }
            return jacobian;
        }

        /** How far the farthest equation's own zero lies, by its slope. An equation that merely fades stays far. */
        public double distance() {
            double distance = Double.isFinite(value()) ? 0 : Double.POSITIVE_INFINITY;
            for (int i = 0; i < r.length && Double.isFinite(distance); i++) {
                distance = Math.max(distance, r[i] == 0 ? 0 : Math.abs(r[i]) / Dense.norm(jacobian()[i]));
            }
            return distance;
        }

        @Override
        public double value() {
            return -Dense.dot(r, r) / 2;
        }

        @Override
        public double[] gradient() {
            return Dense.scaled(Dense.combine(jacobian(), r, x.length), -1);
        }

        @Override
        public Metric metric() {
            double[][] q = rowSpace(jacobian(), x.length);
            double[][] reduced = Dense.times(q, Dense.transpose(jacobian()));
            Cholesky normal = Cholesky.of(Dense.times(reduced, Dense.transpose(reduced)));
            return v -> {
                double[] step = Dense.combine(q, normal.solve(Dense.times(q, v)), x.length);
                return Dense.scaled(step, 1 / Math.max(1, Dense.maxAbs(step) / equations.maxStep()));
            };
        }

        @Override
        public boolean isExact() {
            return true;
        }

        /** Residuals have no natural unit, so changes are judged against their own size. */
        @Override
        public double unit() {
            return Math.abs(value());
        }
    }
}
