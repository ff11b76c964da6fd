package org.mescore.mixed;

import org.mescore.core.kit.Dense;

/** What is added to the log-likelihood. */
interface Penalty {
    /** Returns its value, and adds its gradient. */
    double add(double[] point, double[] gradient);

    /** Minus its Hessian, to about eight digits if it must be accurate and otherwise five. */
    double[][] curvature(double[] point, boolean accurate);

    /** Whether it keeps every variance above 0. */
    default boolean isBarrier() {
        return false;
    }

    /** Holds at 0 some directions along which the likelihood is constant, and so changes no maximum. Without any, it is no penalty. */
    record Pin(double[][] directions) implements Penalty {
        static final Pin NONE = new Pin(new double[0][]);

        @Override
        public double add(double[] point, double[] gradient) {
            double[] along = Dense.times(directions, point);
            Dense.add(gradient, -1, Dense.combine(directions, along, point.length), 0, point.length);
            return -Dense.dot(along, along) / 2;
        }

        @Override
        public double[][] curvature(double[] point, boolean accurate) {
            return directions.length == 0
                    ? new double[point.length][point.length]
                    : Dense.times(Dense.transpose(directions), directions);
        }
    }
}
