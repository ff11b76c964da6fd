package org.mescore.analysis;

import java.util.List;
import org.mescore.api.Status;
import org.mescore.core.internal.linalg.Dense;

/** The results of one cell of a {@link Simulation}. */
public final class SimulationCell {
    private final int rows;
    private final int predictors;
    private final long replicates;
    private final long separated;
    private final List<Errors> methods;

    SimulationCell(int rows, int predictors, long replicates, long separated, List<Errors> methods) {
        this.rows = rows;
        this.predictors = predictors;
        this.replicates = replicates;
        this.separated = separated;
        this.methods = methods;
    }

    public int rows() {
        return rows;
    }

    public int predictors() {
        return predictors;
    }

    public long replicates() {
        return replicates;
    }

    /** How many replicates are separated. */
    public long separated() {
        return separated;
    }

    public List<Errors> methods() {
        return methods;
    }

    /** One method's errors, pooled over all coefficients and over the replicates in which all are finite. */
    public static final class Errors {
        private final Method method;
        private long used;
        private long notConverged;
        private long infinite;
        private double count;
        private double sum;
        private double squares;
        private double relative;
        private double above;
        private double below;

        Errors(Method method) {
            this.method = method;
        }

        void add(Methods.Attempt attempt, double[] beta, int copies) {
            notConverged += attempt.fit().status() == Status.CONVERGED ? 0 : copies;
            infinite += attempt.isInfinite() ? copies : 0;
            double[] errors = Dense.plus(attempt.fit().estimates(), -1, beta);
            if (attempt.fit().status() == Status.CONVERGED && Dense.isFinite(errors)) {
                used += copies;
                for (int j = 0; j < errors.length; j++) {
                    count += copies;
                    sum += copies * errors[j];
                    squares += copies * errors[j] * errors[j];
                    relative += copies * errors[j] / Math.abs(beta[j]);
                    above += errors[j] > 0 ? copies : 0;
                    below += errors[j] < 0 ? copies : 0;
                }
            }
        }

        void add(Errors other) {
            used += other.used;
            notConverged += other.notConverged;
            infinite += other.infinite;
            count += other.count;
            sum += other.sum;
            squares += other.squares;
            relative += other.relative;
            above += other.above;
            below += other.below;
        }

        public Method method() {
            return method;
        }

        /** The replicates that the errors are taken over. */
        public long used() {
            return used;
        }

        /** The replicates whose fit had any status but converged, no finite estimate included. */
        public long notConverged() {
            return notConverged;
        }

        /** The replicates in which some estimate is at infinity. */
        public long noFiniteEstimate() {
            return infinite;
        }

        /** The mean of estimate minus truth. */
        public double bias() {
            return sum / count;
        }

        public double variance() {
            return mse() - bias() * bias();
        }

        public double mse() {
            return squares / count;
        }

        /** The mean of the error over the true coefficient's size. */
        public double relativeBias() {
            return relative / count;
        }

        /** Estimates above the truth for each one below it. */
        public double overEstimationRatio() {
            return above / below;
        }
    }
}
