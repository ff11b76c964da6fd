package org.mescore.core.internal.leverage;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.internal.rowsum.HalfLeverages;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowLikelihood;

/**
 * A model on one climb to the top of Firth's objective. It keeps each row's variance q = x'I⁻¹x from the last leverages. Close to there, I⁻¹ has changed by
 * little but a factor, so the penalty's slope is (p/2) Σ qW′x / Σ qW, which the pass for the information gives on the side.
 */
public final class ReusedLeverages implements Objective<Expansion> {
    /** With fewer rows for each column, checking the bound costs as much as the leverages. */
    private static final int ROWS_PER_COLUMN = 40;

    /** The most that the slope may be off, in standard errors, by a bound. A lone factor reaches half of it, and most data a tenth. */
    private static final double MISSED = 1e-6;

    /** The bound is seldom met where the move times the largest q(W′/W)² exceeds this. */
    private static final double HOPELESS = 1e-4;

    /** Where leverages were last computed, and the largest q(W′/W)² there. */
    private record Anchor(
            IncrementalExpansion at, Expansion.Penalty penalty, double loosest, Map<Block, double[]> variances) {}

    private final RowLikelihood sum;
    private @Nullable Anchor anchor;
    private @Nullable IncrementalExpansion last;

    public ReusedLeverages(RowLikelihood sum) {
        this.sum = sum;
    }

    @Override
    public Expansion at(double[] gamma) {
        IncrementalExpansion.SideSum sideSum =
                sum.units() < (long) ROWS_PER_COLUMN * sum.size() ? IncrementalExpansion.SideSum.NONE : sideSum(gamma);
        last = last == null ? IncrementalExpansion.start(sum, gamma, sideSum) : last.next(gamma, sideSum);
        return last;
    }

    private IncrementalExpansion.SideSum sideSum(double[] gamma) {
        Anchor near = anchor;
        if (near == null
                || !near.penalty.isConcave()
                || near.penalty.hasPivot()
                || near.at.distance(gamma) * near.loosest > HOPELESS) {
            return new IncrementalExpansion.SideSum(HalfLeverages.NOTHING, this::anchor);
        }
        return new IncrementalExpansion.SideSum(
                (block, s, out) -> {
                    int rows = block.rows();
                    double[] q = Objects.requireNonNull(near.variances.get(block));
                    for (int i = 0; i < rows; i++) {
                        s.spare[i] = q[i] * s.weight[i] * s.weightSlope[i];
                    }
                    s.kernels.addCrossProduct(block.x(), rows, s.spare, out[out.length - 2]);
                    out[out.length - 1][0] += Dense.dot(q, s.weight);
                },
                point -> missed(near, point) < MISSED
                        ? new Expansion.Penalty(Dense.scaled(point.sideMean(), gamma.length / 2.0), true, false)
                        : anchor(point));
    }

    private Expansion.Penalty anchor(IncrementalExpansion point) {
        Map<Block, double[]> variances = new ConcurrentHashMap<>();
        DoubleAccumulator loosest = new DoubleAccumulator(Math::max, 0);
        Expansion.Penalty penalty = point.leverages((block, s, out) -> {
            double[] q = Arrays.copyOf(s.variance, block.rows());
            double most = 0;
            for (int i = 0; i < q.length; i++) {
                double own = q[i] * s.weightSlope[i] * s.weightSlope[i];
                most = own > most ? own : most;
            }
            variances.put(block, q);
            loosest.accumulate(most);
        });
        anchor = new Anchor(point, penalty, loosest.get(), variances);
        return penalty;
    }

    /** With E the information in the anchor's units, less its mean diagonal, the slope is off by at most ½‖E‖ times the root of the largest q(W′/W)². */
    private static double missed(Anchor old, IncrementalExpansion point) {
        double[][] change = Dense.sandwich(old.at.metric().lowerInverse(), Dense.symmetric(point.information()));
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
