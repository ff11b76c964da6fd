package org.mescore.firth;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mescore.core.internal.glm.Evaluation;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.kernels.JavaKernels;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.Block;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.internal.rows.Rows;
import org.mescore.core.internal.solve.Local;
import org.mescore.core.internal.solve.Objective;

/** Firth's objective with some rows left out of the determinant, so that the penalty no longer holds them. */
final class Without implements Objective<Without.Point> {
    /** Past this variance inflation, what is left of the information is rounding: the rows alone span a column. */
    private static final double SPANNED = 1e12;

    private final Glm glm;
    private final Rows kept;
    private final Rows out;

    Without(Glm glm, Set<Long> numbers) {
        this.glm = glm;
        long[] sorted = numbers.stream().mapToLong(Long::longValue).sorted().toArray();
        kept = glm.rows()
                .map(glm.rank(), (block, s) -> block.filter(i -> Arrays.binarySearch(sorted, block.number()[i]) < 0));
        List<Block> blocks = glm.rows().collect((block, s, found) -> {
            Block own = block.filter(i -> Arrays.binarySearch(sorted, block.number()[i]) >= 0);
            if (own.rows() > 0) {
                found.add(own);
            }
        });
        out = new LocalRows(blocks, glm.rank(), new JavaKernels(), 1);
    }

    @Override
    public Point at(double[] gamma) {
        return new Point(gamma);
    }

    /** The objective near one point. Its metric is the information of all rows, since all are in the likelihood. */
    final class Point implements Local {
        private final double[] gamma;
        private final Evaluation all;
        private final Cholesky remaining;
        private @Nullable Cholesky metric;
        private double @Nullable [] gradient;

        private Point(double[] gamma) {
            this.gamma = gamma;
            Evaluation own = Evaluation.of(kept, glm.response(), gamma, false);
            remaining = Cholesky.of(own.information());
            all = own.plus(Evaluation.of(out, glm.response(), gamma, false));
        }

        /** Whether the remaining rows inform every coefficient. */
        boolean exists() {
            return Double.isFinite(value()) && remaining.inflation() < SPANNED;
        }

        /** The information of the remaining rows. */
        Cholesky remaining() {
            return remaining;
        }

        Pivots pivots() {
            return Pivots.of(glm, kept, gamma, remaining, false);
        }

        @Override
        public double value() {
            return all.value() + remaining.logDeterminant() / 2;
        }

        @Override
        public double[] gradient() {
            if (gradient == null) {
                gradient = Dense.plus(
                        all.score(),
                        1,
                        Adjustments.jeffreys(kept, glm.response(), gamma, remaining)
                                .score());
            }
            return gradient;
        }

        @Override
        public Cholesky metric() {
            if (metric == null) {
                metric = Cholesky.of(all.information());
            }
            return metric;
        }
    }
}
