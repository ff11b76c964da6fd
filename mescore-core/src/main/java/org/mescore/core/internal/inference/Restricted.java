package org.mescore.core.internal.inference;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Metric;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;

/** An objective on the points where some linear functions Cγ keep the values they have at the start. */
public record Restricted(Objective<?> objective, double[][] c) implements Objective<Restricted.Point> {
    @Override
    public Point at(double[] point) {
        return new Point(objective.at(point), c);
    }

    /** Maximises with Cγ as it is at the start; C may have no rows. The monitor and the result see the free objective. */
    public static <L extends Approximation> Optimum<L> maximize(
            Objective<L> objective, double[][] c, double[] start, L atStart, Monitor<L> monitor) {
        if (c.length == 0) {
            return Newton.maximize(objective, start, atStart, monitor);
        }
        Optimum<Typed<L>> top = Newton.maximize(
                point -> new Typed<>(objective.at(point), c),
                start,
                new Typed<>(atStart, c),
                (iteration, point, local, step, distance) ->
                        monitor.stops(iteration, point, local.typed, step, distance));
        return top.with(top.local().typed);
    }

    private static final class Typed<L extends Approximation> extends Point {
        private final L typed;

        Typed(L free, double[][] c) {
            super(free, c);
            typed = free;
        }
    }

    /** The objective near one point, with steps projected along the restriction. */
    public static class Point implements Approximation {
        private final Approximation free;
        private final double[][] c;
        private double[][] spread = {};
        private @Nullable Cholesky variance;
        private double @Nullable [] gradient;

        public Point(Approximation free, double[][] c) {
            this.free = free;
            this.c = c;
        }

        /** The objective without the restriction. */
        public Approximation free() {
            return free;
        }

        /** CM⁻¹C′: the variance of the fixed functions, by the metric. */
        public Cholesky variance() {
            if (variance == null) {
                spread = new double[c.length][];
                Arrays.setAll(spread, k -> free.metric().solve(c[k]));
                variance = Cholesky.of(Dense.times(spread, Dense.transpose(c)));
            }
            return variance;
        }

        /** The shortest move, by the metric, that changes Cγ by so much. */
        public double[] move(double[] change) {
            double[] multipliers = variance().solve(change);
            return Dense.combine(spread, multipliers, c[0].length);
        }

        /** At a restricted maximum, the derivatives of that maximum with respect to Cγ. */
        public double[] slopes() {
            Cholesky factor = variance();
            return factor.solve(Dense.times(spread, free.gradient()));
        }

        @Override
        public double value() {
            return free.value();
        }

        @Override
        public double[] gradient() {
            if (gradient == null) {
                gradient = Dense.plus(free.gradient(), -1, Dense.combine(c, slopes(), c[0].length));
            }
            return gradient;
        }

        @Override
        public Metric metric() {
            return v -> {
                double[] step = free.metric().solve(v);
                return Dense.plus(step, -1, move(Dense.times(c, step)));
            };
        }

        @Override
        public boolean isExact() {
            return free.isExact();
        }

        @Override
        public double unit() {
            return free.unit();
        }
    }

    /** A metric whose steps leave Cγ as it is. */
    public static Metric along(Metric metric, double[][] c) {
        return new Point(new Quadratic(0, new double[c[0].length], metric), c).metric();
    }

    private record Quadratic(double value, double[] gradient, Metric metric) implements Approximation {}
}
