package org.mescore.core.internal.solve;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.linalg.Metric;

/** An objective on the points where some linear functions Cγ keep the values they have at the start. */
public record Restricted(Objective<?> objective, double[][] c) implements Objective<Restricted.Point> {
    @Override
    public Point at(double[] point) {
        return new Point(objective.at(point), c);
    }

    /** The objective near one point, with steps projected along the restriction. */
    public static final class Point implements Local {
        private final Local free;
        private final double[][] c;
        private double[][] spread = {};
        private @Nullable Cholesky variance;
        private double @Nullable [] gradient;

        public Point(Local free, double[][] c) {
            this.free = free;
            this.c = c;
        }

        /** The objective without the restriction. */
        public Local free() {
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
}
