package org.mescore.mixed;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Expansion;

/** The integrated log-likelihood plus a penalty. Its information is minus its whole Hessian. */
record MixedObjective(MixedRows rows, Integral integral, Penalty penalty) implements Objective<Expansion> {
    /** Standard deviations beyond this are outside the domain. Every row's fit is then 0 or 1 but within a sliver of the effects. */
    static final double LARGEST_SD = 300;

    /** Above this many rows times coordinates squared, a Hessian by differences is too dear for every step. */
    private static final double COSTLY = 6e4;

    boolean isCostly() {
        return (double) rows.count() * rows.size() * rows.size() > COSTLY;
    }

    @Override
    public Point at(double[] point) {
        return at(point, new double[0], null);
    }

    /** Starts from some modes. With an anchor, that one's differences stand in for this point's own. */
    Point at(double[] point, double[] modes, @Nullable Point anchor) {
        double[] gradient = new double[point.length];
        double added = largestEntry(point) <= LARGEST_SD ? penalty.add(point, gradient) : Double.NaN;
        if (!Double.isFinite(added)) {
            return outside(point);
        }
        Integral.Evaluation plain = integral.at(point, modes);
        return new Point(point, plain, plain.value() + added, Dense.plus(gradient, 1, plain.gradient()), anchor);
    }

    private MixedObjective unpenalised() {
        return new MixedObjective(rows, integral, Penalty.Pin.NONE);
    }

    Point outside(double[] point) {
        Integral.Evaluation none = Integral.Evaluation.outside(point.length);
        return new Point(point, none, none.value(), none.gradient(), null);
    }

    /** The largest size among the entries of all Λ. */
    double largestEntry(double[] point) {
        return Dense.maxAbs(Arrays.copyOfRange(point, rows.x().length, point.length));
    }

    /** This objective in the form that is quickest near one of its points. Any thread may use it. */
    Objective<Expansion> near(Point top) {
        return point -> at(point, top.modes(), isCostly() ? top : null);
    }

    /** The objective near one point. */
    final class Point implements Expansion {
        private final double[] point;
        private final Integral.Evaluation plain;
        private final double value;
        private final double[] gradient;
        private final @Nullable Point anchor;
        private boolean accurate;
        private double @Nullable [][] ofIntegral;
        private double @Nullable [][] ofPenalty;
        private @Nullable Cholesky metric;

        private Point(
                double[] point, Integral.Evaluation plain, double value, double[] gradient, @Nullable Point anchor) {
            this.point = point;
            this.plain = plain;
            this.value = value;
            this.gradient = gradient;
            this.anchor = anchor;
        }

        /** The same point with differences of its own. Those are central if they must be accurate and are not costly. */
        Point afresh(boolean forErrors) {
            Point copy = new Point(point, plain, value, gradient, null);
            copy.accurate = forErrors && (double) rows.count() * rows.size() * rows.size() < 30 * COSTLY;
            return copy;
        }

        double[] modes() {
            return plain.modes();
        }

        private synchronized double[][] ofIntegral() {
            if (ofIntegral == null) {
                ofIntegral = plain.information() != null
                        ? plain.information()
                        : anchor != null
                                ? anchor.ofIntegral()
                                : Differences.curvature(
                                        moved -> integral.at(moved, modes()).gradient(),
                                        point,
                                        accurate,
                                        isCostly() ? rows.threads() : 1);
            }
            return ofIntegral;
        }

        private synchronized double[][] ofPenalty() {
            if (ofPenalty == null) {
                ofPenalty = anchor != null ? anchor.ofPenalty() : penalty.curvature(point, accurate);
            }
            return ofPenalty;
        }

        @Override
        public double[][] information() {
            return Dense.add(Dense.symmetric(ofIntegral()), ofPenalty());
        }

        /** Where the objective is not concave, the factor turns the pivots that are negative, and so still points uphill. */
        @Override
        public synchronized Cholesky metric() {
            if (metric == null) {
                metric = Cholesky.of(information());
            }
            return metric;
        }

        @Override
        public boolean isExact() {
            return !isRough() && metric().isRegular();
        }

        @Override
        public boolean isRough() {
            return anchor != null && (plain.information() == null || penalty.isBarrier());
        }

        @Override
        public Expansion likelihood() {
            return penalty.isBarrier()
                    ? unpenalised().new Point(point, plain, plain.value(), plain.gradient(), null)
                    : this;
        }

        @Override
        public double[] point() {
            return point;
        }

        @Override
        public double value() {
            return value;
        }

        @Override
        public double[] gradient() {
            return gradient;
        }
    }
}
