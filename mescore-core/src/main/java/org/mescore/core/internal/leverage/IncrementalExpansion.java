package org.mescore.core.internal.leverage;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mescore.core.internal.Lazy;
import org.mescore.core.internal.kernels.SinglePrecision;
import org.mescore.core.internal.rowsum.Evaluation;
import org.mescore.core.internal.rowsum.HalfLeverages;
import org.mescore.core.internal.rowsum.RowExpansion;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.Rows;
import org.mescore.core.rows.Scratch;

/**
 * A point from which others near it are evaluated quickly. Their information is that of a base, which is in double
 * precision, plus X'(W − W₀)X in single precision, so rounding touches only the change. Values and scores are in double.
 */
public final class IncrementalExpansion extends RowExpansion {
    /** A climb takes a new base beyond this many standard errors, so that its last information keeps about nine digits. */
    private static final double CLIMB = 0.5;

    /** Profiles need only the determinant, and use the base up to this many standard errors. */
    private static final double PROFILE = 4;

    /** Up to this many cells, the copy in single precision is kept, and a point keeps its weights until it has its leverages. That changes no digit. */
    private static final long KEPT_CELLS = 1 << 20;

    /** A further sum that a pass adds into the last two rows of its result, and how a point then gets its penalty. */
    record SideSum(Rows.Step<double[][]> step, Function<IncrementalExpansion, Penalty> penalty) {
        static final SideSum NONE = new SideSum(HalfLeverages.NOTHING, point -> point.leverages(HalfLeverages.NOTHING));
    }

    /** What a pass keeps of each block, where a null map keeps nothing. */
    private record Kept(
            @Nullable Map<Block, float[]> copies,
            @Nullable Map<Block, double[][]> shapes,
            @Nullable Map<Block, double[]> weights) {
        void note(Block block, Scratch s) {
            if (shapes != null) {
                shapes.put(block, new double[][] {
                    Arrays.copyOf(s.weight, block.rows()), Arrays.copyOf(s.weightSlope, block.rows())
                });
            }
            if (weights != null) {
                weights.put(block, Arrays.copyOf(s.weight, block.rows()));
            }
        }

        float[] copy(Block block, Scratch s) {
            SinglePrecision kernels = (SinglePrecision) s.kernels;
            return copies == null
                    ? kernels.borrow(block.x(), block.rows())
                    : copies.computeIfAbsent(block, key -> kernels.copy(key.x(), key.rows()));
        }
    }

    private final RowLikelihood sum;
    private final @Nullable IncrementalExpansion base;
    private final Kept kept;
    private final SideSum sideSum;
    private final double[][] sums;

    private IncrementalExpansion(
            RowLikelihood sum,
            double[] gamma,
            double[][] sums,
            @Nullable IncrementalExpansion base,
            Kept kept,
            SideSum sideSum) {
        super(
                sum.rows(),
                sum.model(),
                gamma,
                new Evaluation(sums[gamma.length + 1][0], sums[gamma.length], Arrays.copyOf(sums, gamma.length), 0),
                1,
                1);
        this.sum = sum;
        this.base = base;
        this.kept = kept;
        this.sideSum = sideSum;
        this.sums = sums;
    }

    /** The start of a climb. */
    static IncrementalExpansion start(RowLikelihood sum, double[] gamma, SideSum sideSum) {
        boolean single = Evaluation.suitsSinglePrecision(sum.rows());
        boolean small = single && sum.units() * sum.size() <= KEPT_CELLS;
        return pass(sum, gamma, null, small ? new ConcurrentHashMap<>() : null, single, sideSum);
    }

    /** The next point of a climb. */
    IncrementalExpansion next(double[] gamma, SideSum further) {
        return move(gamma, CLIMB, root().kept.weights != null, further);
    }

    @Override
    public Optional<Objective<Expansion>> vicinity() {
        Supplier<IncrementalExpansion> centre = new Lazy<>(this::asBase);
        return root().kept.weights == null
                ? Optional.empty()
                : Optional.of(gamma -> centre.get().move(gamma, PROFILE, false, SideSum.NONE));
    }

    /** With changes taken from here, their rounding shrinks with the distance, as the root of a small test statistic needs. */
    private IncrementalExpansion asBase() {
        Kept own = new Kept(kept.copies, null, new ConcurrentHashMap<>());
        sum.rows().sum(0, 0, (block, s, out) -> {
            s.predict(block, point());
            sum.model().shape(block, s);
            own.note(block, s);
        });
        return new IncrementalExpansion(sum, point(), sums, null, own, SideSum.NONE);
    }

    private IncrementalExpansion root() {
        return base == null ? this : base;
    }

    /** How many standard errors away a point lies. */
    double distance(double[] gamma) {
        return Dense.norm(metric().stretch(Dense.plus(gamma, -1, point())));
    }

    private IncrementalExpansion move(double[] gamma, double reach, boolean asBase, SideSum further) {
        IncrementalExpansion root = root();
        if (root.kept.weights != null && root.suitsSingles() && root.distance(gamma) <= reach) {
            IncrementalExpansion near = pass(sum, gamma, root, kept.copies, false, further);
            if (near.outweighsRounding(root)) {
                return near;
            }
        }
        return pass(sum, gamma, null, kept.copies, asBase, further);
    }

    /** Rounding is in proportion to the information at both ends, so it may hide what is left where much has gone. */
    private boolean outweighsRounding(IncrementalExpansion root) {
        double[] variances = metric().variances();
        boolean clear = metric().isRegular();
        for (int j = 0; j < variances.length; j++) {
            clear &= (root.information()[j][j] + information()[j][j]) * variances[j] < 2 * MILD;
        }
        return clear;
    }

    private static IncrementalExpansion pass(
            RowLikelihood sum,
            double[] gamma,
            @Nullable IncrementalExpansion base,
            @Nullable Map<Block, float[]> copies,
            boolean asBase,
            SideSum sideSum) {
        int p = gamma.length;
        Kept kept = new Kept(
                copies, copies == null ? null : new ConcurrentHashMap<>(), asBase ? new ConcurrentHashMap<>() : null);
        Map<Block, double[]> before = base == null ? null : base.kept.weights;
        double[][] sums = sum.rows()
                .fold(
                        () -> Evaluation.zeros(p, p, 2, p, 1),
                        (block, s, out) -> {
                            int rows = block.rows();
                            s.predict(block, gamma);
                            out[p + 1][0] += sum.model().shape(block, s);
                            s.kernels.addCrossProduct(block.x(), rows, s.score, out[p]);
                            kept.note(block, s);
                            sideSum.step.add(block, s, out);
                            if (before == null) {
                                s.kernels.addGram(block.x(), rows, s.weight, out);
                            } else {
                                Dense.add(s.weight, -1, Objects.requireNonNull(before.get(block)), 0, rows);
                                ((SinglePrecision) s.kernels).addGram(kept.copy(block, s), rows, s.weight, out);
                            }
                        },
                        Dense::add);
        if (base != null) {
            Dense.add(Arrays.copyOf(sums, p), base.information());
        }
        return new IncrementalExpansion(sum, gamma, sums, base, kept, sideSum);
    }

    /** The side sum's vector over its total weight. */
    double[] sideMean() {
        return Dense.scaled(sums[sums.length - 2], 1 / sums[sums.length - 1][0]);
    }

    @Override
    public Optional<Penalty> roughJeffreys() {
        return Optional.of(sideSum.penalty.apply(this));
    }

    /** The penalty from this point's own leverages. */
    Penalty leverages(Rows.Step<double[][]> also) {
        Penalty penalty = roughLeverages(
                (block, s) -> {
                    double[][] shape = kept.shapes == null ? null : kept.shapes.get(block);
                    if (shape == null) {
                        s.predict(block, point());
                        sum.model().shape(block, s);
                    } else {
                        System.arraycopy(shape[0], 0, s.weight, 0, block.rows());
                        System.arraycopy(shape[1], 0, s.weightSlope, 0, block.rows());
                    }
                    return kept.copy(block, s);
                },
                also);
        if (kept.shapes != null) {
            kept.shapes.clear();
        }
        return penalty;
    }
}
