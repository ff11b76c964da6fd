package org.mescore.core.kit;

/**
 * A Newton step with the true Hessian, by conjugate gradients that the metric preconditions (Steihaug 1983). Each
 * product with the Hessian is a difference of two gradients, so it costs one evaluation and no p³ term arises.
 */
final class Curvature {
    /** The differencing step in standard errors: far above the gradient's rounding, far below its bending. */
    private static final double PROBE = 1e-5;

    /** The step may be this many standard errors long, or as long as the metric's own, before the model is doubted. */
    private static final double RADIUS = 2;

    private static final int MAX_PRODUCTS = 40;

    private Curvature() {}

    static double[] step(Objective<?> objective, double[] point, Approximation here, double distance) {
        int size = point.length;
        double[] residual = here.gradient();
        double[] direction = here.metric().solve(residual);
        double squares = Dense.dot(residual, direction);
        double share = Math.max(Math.min(0.2, Math.sqrt(distance)), 0.2 * Newton.SCORE_TOLERANCE / distance);
        double goal = squares * share * share;
        double radius = Math.max(RADIUS, 2 * distance) * Math.sqrt(here.unit());
        double[] step = new double[size];
        // Inner products in the metric, kept by recurrence: step·step, step·direction and direction·direction.
        double ss = 0;
        double sd = 0;
        double dd = squares;
        for (int k = 0; k < Math.min(size + 1, MAX_PRODUCTS) && squares > 0; k++) {
            double h = Math.min(
                    PROBE * Math.sqrt(here.unit() / dd),
                    100 * PROBE * (1 + Dense.maxAbs(point)) / Dense.maxAbs(direction));
            Approximation near = objective.at(Dense.plus(point, h, direction));
            if (!Double.isFinite(near.value())) {
                return k == 0 ? direction : step;
            }
            double[] product = Dense.scaled(Dense.plus(here.gradient(), -1, near.gradient()), 1 / h);
            double alpha = squares / Dense.dot(direction, product);
            double edge = (Math.sqrt(sd * sd + dd * (radius * radius - ss)) - sd) / dd;
            if (!(alpha > 0 && alpha < edge)) {
                return Dense.plus(step, edge, direction);
            }
            step = Dense.plus(step, alpha, direction);
            ss += alpha * (2 * sd + alpha * dd);
            residual = Dense.plus(residual, -alpha, product);
            double[] preconditioned = here.metric().solve(residual);
            double next = Dense.dot(residual, preconditioned);
            if (next <= goal) {
                break;
            }
            double beta = next / squares;
            sd = beta * (sd + alpha * dd);
            dd = next + beta * beta * dd;
            direction = Dense.plus(preconditioned, beta, direction);
            squares = next;
        }
        return step;
    }
}
