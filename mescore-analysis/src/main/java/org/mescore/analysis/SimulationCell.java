package org.mescore.analysis;

import java.util.List;
import org.mescore.analysis.internal.simulate.ErrorSums;
import org.mescore.analysis.internal.simulate.Study;

/** The results of one cell of a {@link Simulation}. */
public final class SimulationCell {
    private final Study.Cell cell;

    SimulationCell(Study.Cell cell) {
        this.cell = cell;
    }

    public int rows() {
        return cell.rows();
    }

    public int predictors() {
        return cell.predictors();
    }

    public long replicates() {
        return cell.replicates();
    }

    /** How many replicates are separated. */
    public long separated() {
        return cell.separated();
    }

    public List<Errors> methods() {
        return cell.errors().stream().map(Errors::new).toList();
    }

    /** One method's errors, pooled over all coefficients and over the replicates in which all are finite. */
    public static final class Errors {
        private final ErrorSums sums;

        Errors(ErrorSums sums) {
            this.sums = sums;
        }

        public Method method() {
            return sums.method();
        }

        /** The replicates that the errors are taken over. */
        public long used() {
            return sums.used();
        }

        /** The replicates whose fit had any status but converged, no finite estimate included. */
        public long notConverged() {
            return sums.notConverged();
        }

        /** The replicates in which some estimate is at infinity. */
        public long noFiniteEstimate() {
            return sums.noFiniteEstimate();
        }

        /** The mean of estimate minus truth. */
        public double bias() {
            return sums.bias();
        }

        public double variance() {
            return sums.variance();
        }

        public double mse() {
            return sums.mse();
        }

        /** The mean of the error over the true coefficient's size. */
        public double relativeBias() {
            return sums.relativeBias();
        }

        /** Estimates above the truth for each one below it. */
        public double overEstimationRatio() {
            return sums.overEstimationRatio();
        }
    }
}
