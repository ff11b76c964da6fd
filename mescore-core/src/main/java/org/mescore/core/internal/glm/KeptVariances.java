package org.mescore.core.internal.glm;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.internal.solve.LastStep;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.Block;

/**
 * A model on one climb to the top of Firth's objective. It keeps each row's variance q = x'I⁻¹x from the last leverages. Close to there, I⁻¹ has changed by
 * little but a factor, so the penalty's slope is (p/2) Σ qW′x / Σ qW, which the pass for the information gives on the side.
 */
final class KeptVariances implements Objective<Expansion> {
    /** With fewer rows for each column, checking the bound costs as much as the leverages. */
    private static final int ROWS_PER_COLUMN = 40;

    /** The most that the slope may be off, in standard errors, by a bound that is about ten times too cautious. */
    private static final double MISSED = 1e-6;

    /** The bound is seldom met where the move times the largest q(W′/W)² exceeds this. */
    private static final double HOPELESS = 1e-4;

    /** Where leverages were last computed, and the largest q(W′/W)² there. */
    private record Anchor(Expansion at, Expansion.Penalty penalty, double loosest, Map<Block, double[]> variances) {}

    private final Glm glm;
    private @Nullable Anchor anchor;

    KeptVariances(Glm glm) {
        this.glm = glm;
    }

    static boolean pays(Glm glm) {
        return LastStep.isCostly(glm)
                && glm.rows() instanceof LocalRows
                && !glm.model().hasDispersion()
                && glm.units() >= (long) ROWS_PER_COLUMN * glm.size();
    }

    @Override
    public Expansion at(double[] gamma) {
        Anchor near = anchor;
        if (near == null
                || !near.penalty.isConcave()
                || near.penalty.hasPivot()
                || Dense.norm(near.at.metric().stretch(Dense.plus(gamma, -1, near.at.point()))) * near.loosest
                        > HOPELESS) {
            return new Point(gamma, glm.evaluate(gamma), null, gamma);
        }
        int p = gamma.length;
        double[][] sums = glm.rows().sum(p + 3, Math.max(2, p), (block, s, out) -> {
            int rows = block.rows();
            double[] q = Objects.requireNonNull(near.variances.get(block));
            s.predict(block, gamma);
            out[p + 2][0] += glm.model().shape(block, s);
            for (int i = 0; i < rows; i++) {
                s.spare[i] = q[i] * s.weight[i] * s.weightSlope[i];
            }
            out[p + 2][1] += Dense.dot(q, s.weight);
            s.kernels.addCrossProduct(block.x(), rows, s.score, out[p]);
            s.kernels.addCrossProduct(block.x(), rows, s.spare, out[p + 1]);
            s.kernels.addGram(block.x(), rows, s.weight, out);
        });
        return new Point(
                gamma,
                new Evaluation(sums[p + 2][0], Arrays.copyOf(sums[p], p), Arrays.copyOf(sums, p), 0),
                near,
                Dense.scaled(Arrays.copyOf(sums[p + 1], p), p / (2 * sums[p + 2][1])));
    }

    private final class Point extends RowExpansion {
        private final @Nullable Anchor from;
        private final double[] slope;

        Point(double[] gamma, Evaluation sums, @Nullable Anchor from, double[] slope) {
            super(glm.rows(), glm.model(), gamma, sums, 1, 1);
            this.from = from;
            this.slope = slope;
        }

        @Override
        public Optional<Penalty> roughJeffreys() {
            if (from != null && missed(from) < MISSED) {
                return Optional.of(new Penalty(slope, true, false));
            }
            Map<Block, double[]> variances = new ConcurrentHashMap<>();
            DoubleAccumulator loosest = new DoubleAccumulator(Math::max, 0);
            Penalty penalty = roughLeverages((block, s, out) -> {
                double[] q = Arrays.copyOf(s.variance, block.rows());
                double most = 0;
                for (int i = 0; i < q.length; i++) {
                    double own = q[i] * s.weightSlope[i] * s.weightSlope[i];
                    most = own > most ? own : most;
                }
                variances.put(block, q);
                loosest.accumulate(most);
            });
            anchor = new Anchor(this, penalty, loosest.get(), variances);
            return Optional.of(penalty);
        }

        /** With E the information in the anchor's units, less its mean diagonal, the slope is off by at most ½‖E‖ times the root of the largest q(W′/W)². */
        private double missed(Anchor old) {
            double[][] change = Dense.sandwich(old.at.metric().lowerInverse(), Dense.symmetric(information()));
            double mean = IntStream.range(0, change.length)
                    .mapToDouble(j -> change[j][j])
                    .average()
                    .orElse(0);
            IntStream.range(0, change.length).forEach(j -> change[j][j] -= mean);
            return Math.sqrt(old.loosest
                            * Arrays.stream(change)
                                    .mapToDouble(row -> Dense.dot(row, row))
                                    .sum())
                    / 2;
        }
    }
}
