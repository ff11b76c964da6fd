package org.mescore.core.internal.glm;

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
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.internal.solve.LastStep;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Rows;
import org.mescore.core.rows.Scratch;

/**
 * A point from which others near it are evaluated quickly. Their information is that of a base, which is in double
 * precision, plus X'(W − W₀)X in single precision, so rounding touches only the change. Values and scores are in double.
 */
final class Nearby extends RowExpansion {
    /** A climb takes a new base beyond this many standard errors, so that its last information keeps about nine digits. */
    private static final double CLIMB = 0.5;

    /** Profiles need only the determinant, and use the base up to this many standard errors. */
    private static final double PROFILE = 4;

    /** Up to this many cells, the copy in single precision is kept, and a point keeps its weights until it has its leverages. That changes no digit. */
    private static final long KEPT_CELLS = 1 << 20;

    /** A further job for a pass, which adds into the last two rows of its sums, and how a point then gets its penalty. */
    record Errand(Rows.Step<double[][]> step, Function<Nearby, Penalty> penalty) {
        static final Errand NONE = new Errand(HalfLeverages.NOTHING, point -> point.leverages(HalfLeverages.NOTHING));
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

    private final Glm glm;
    private final @Nullable Nearby base;
    private final Kept kept;
    private final Errand errand;
    private final double[][] sums;

    private Nearby(Glm glm, double[] gamma, double[][] sums, @Nullable Nearby base, Kept kept, Errand errand) {
        super(
                glm.rows(),
                glm.model(),
                gamma,
                new Evaluation(sums[gamma.length + 1][0], sums[gamma.length], Arrays.copyOf(sums, gamma.length), 0),
                1,
                1);
        this.glm = glm;
        this.base = base;
        this.kept = kept;
        this.errand = errand;
        this.sums = sums;
    }

    static boolean pays(Glm glm) {
        return LastStep.isCostly(glm)
                && glm.rows() instanceof LocalRows
                && !glm.model().hasDispersion();
    }

    /** The start of a climb. */
    static Nearby start(Glm glm, double[] gamma, Errand errand) {
        boolean single = SinglePrecision.pays(glm.rows());
        boolean small = single && glm.units() * glm.size() <= KEPT_CELLS;
        return pass(glm, gamma, null, small ? new ConcurrentHashMap<>() : null, single, errand);
    }

    /** The next point of a climb. */
    Nearby next(double[] gamma, Errand further) {
        return move(gamma, CLIMB, root().kept.weights != null, further);
    }

    @Override
    public Optional<Objective<Expansion>> vicinity() {
        Supplier<Nearby> centre = new Lazy<>(this::asBase);
        return root().kept.weights == null
                ? Optional.empty()
                : Optional.of(gamma -> centre.get().move(gamma, PROFILE, false, Errand.NONE));
    }

    /** With changes taken from here, their rounding shrinks with the distance, as the root of a small test statistic needs. */
    private Nearby asBase() {
        Kept own = new Kept(kept.copies, null, new ConcurrentHashMap<>());
        glm.rows().sum(0, 0, (block, s, out) -> {
            s.predict(block, point());
            glm.model().shape(block, s);
            own.note(block, s);
        });
        return new Nearby(glm, point(), sums, null, own, Errand.NONE);
    }

    private Nearby root() {
        return base == null ? this : base;
    }

    /** How many standard errors away a point lies. */
    double distance(double[] gamma) {
        return Dense.norm(metric().stretch(Dense.plus(gamma, -1, point())));
    }

    private Nearby move(double[] gamma, double reach, boolean asBase, Errand further) {
        Nearby root = root();
        if (root.kept.weights != null && root.suitsSingles() && root.distance(gamma) <= reach) {
            Nearby near = pass(glm, gamma, root, kept.copies, false, further);
            if (near.outweighsRounding(root)) {
                return near;
            }
        }
        return pass(glm, gamma, null, kept.copies, asBase, further);
    }

    /** Rounding is in proportion to the information at both ends, so it may hide what is left where much has gone. */
    private boolean outweighsRounding(Nearby root) {
        double[] variances = metric().variances();
        boolean clear = metric().isRegular();
        for (int j = 0; j < variances.length; j++) {
            clear &= (root.information()[j][j] + information()[j][j]) * variances[j] < 2 * MILD;
        }
        return clear;
    }

    private static Nearby pass(
            Glm glm,
            double[] gamma,
            @Nullable Nearby base,
            @Nullable Map<Block, float[]> copies,
            boolean asBase,
            Errand errand) {
        int p = gamma.length;
        Kept kept = new Kept(
                copies, copies == null ? null : new ConcurrentHashMap<>(), asBase ? new ConcurrentHashMap<>() : null);
        Map<Block, double[]> before = base == null ? null : base.kept.weights;
        double[][] sums = glm.rows()
                .fold(
                        () -> Evaluation.zeros(p, p, 2, p, 1),
                        (block, s, out) -> {
                            int rows = block.rows();
                            s.predict(block, gamma);
                            out[p + 1][0] += glm.model().shape(block, s);
                            s.kernels.addCrossProduct(block.x(), rows, s.score, out[p]);
                            kept.note(block, s);
                            errand.step.add(block, s, out);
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
        return new Nearby(glm, gamma, sums, base, kept, errand);
    }

    /** The vector that the errand added up, over the number that it did. */
    double[] errandMean() {
        return Dense.scaled(sums[sums.length - 2], 1 / sums[sums.length - 1][0]);
    }

    @Override
    public Optional<Penalty> roughJeffreys() {
        return Optional.of(errand.penalty.apply(this));
    }

    /** The penalty from this point's own leverages. */
    Penalty leverages(Rows.Step<double[][]> also) {
        Penalty penalty = roughLeverages(
                (block, s) -> {
                    double[][] shape = kept.shapes == null ? null : kept.shapes.get(block);
                    if (shape == null) {
                        s.predict(block, point());
                        glm.model().shape(block, s);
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
