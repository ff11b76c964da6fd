package org.mescore.mixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;

/**
 * Laplace's approximation, l = Σ lᵢ(ηᵢ) − ½u'u − ½ log det H at the modes u, with H = I + A'WA. A row of A holds its columns z'Λ, and W is
 * minus the second derivative in η. Under the cauchit link that can be negative, and det H can pass through 0, so its expectation stands in.
 *
 * <p>Factors are eliminated from the largest down, so only crossed ones leave a dense part.
 */
final class Laplace implements Integral {
    /** The most effects that may be linked to each other once the largest factor is eliminated. The work grows as their cube. */
    static final int MOST_LINKED = 2000;

    /** The modes are found to this many standard deviations of the effects, so that differences of the gradient keep six digits. */
    private static final double MODE_TOLERANCE = 1e-10;

    /** A step below this that does not shrink further is rounding. Values cannot judge such a step either. */
    private static final double MODE_NOISE = 1e-6;

    private static final int MAX_STEPS = 300;
    private static final int MAX_HALVINGS = 50;

    /** One effect of one grouping. Each row has one unknown in each slot. */
    private record Slot(Grouping grouping, int effect, int firstUnknown) {
        int unknown(int level) {
            return firstUnknown + level * grouping.covariance().size() + effect;
        }
    }

    private final MixedRows rows;
    private final List<Slot> slots;
    private final int size;
    private final int[][] unknowns;
    private final SparsePattern pattern;

    /** For slots s ≥ t and each row, the place of the one's unknown in the other's column. */
    private final int[][][] places;

    Laplace(MixedRows rows) {
        this.rows = rows;
        slots = new ArrayList<>();
        int count = 0;
        for (Grouping grouping : rows.groupings().stream()
                .sorted(Comparator.comparingInt(own -> -own.levels()))
                .toList()) {
            for (int effect = 0; effect < grouping.z().length; effect++) {
                slots.add(new Slot(grouping, effect, count));
            }
            count += grouping.levels() * grouping.z().length;
        }
        size = count;
        unknowns = slots.stream()
                .map(slot ->
                        Arrays.stream(slot.grouping.codes()).map(slot::unknown).toArray())
                .toArray(int[][]::new);
        pattern = SparsePattern.of(size, unknowns, MOST_LINKED)
                .orElseThrow(
                        () -> new InputException(
                                "The crossed groups "
                                        + Wording.all(rows.groupings().stream()
                                                .map(Grouping::name)
                                                .toList())
                                        + " link more than " + MOST_LINKED
                                        + " random effects besides those of the largest, the limit. Absorb them instead, as in y ~ x | a + b."));
        places = new int[unknowns.length][][];
        for (int s = 0; s < unknowns.length; s++) {
            places[s] = new int[s + 1][rows.count()];
            for (int t = 0; t <= s; t++) {
                for (int i = 0; i < rows.count(); i++) {
                    places[s][t][i] = pattern.place(unknowns[t][i], unknowns[s][i]);
                }
            }
        }
    }

    private Laplace(Laplace like, MixedRows rows) {
        this.rows = rows;
        slots = like.slots;
        size = like.size;
        unknowns = like.unknowns;
        pattern = like.pattern;
        places = like.places;
    }

    /** That of the same rows under other weights. */
    Laplace of(MixedRows reweighted) {
        return new Laplace(this, reweighted);
    }

    MixedRows rows() {
        return rows;
    }

    @Override
    public Evaluation at(double[] point, double[] modes) {
        return modes(point, modes).map(Modes::evaluation).orElseGet(() -> Evaluation.outside(point.length));
    }

    /** The modes at a point, by Newton's method from a start or from 0; empty if that fails. */
    Optional<Modes> modes(double[] point, double[] start) {
        Modes modes = new Modes(point, start.length == 0 ? new double[size] : start);
        return modes.climb() ? Optional.of(modes) : start.length == 0 ? Optional.empty() : modes(point, new double[0]);
    }

    /** The effects' conditional distribution at one point. */
    final class Modes {
        private final double[] point;
        private final double[] eta;

        /** A, slot by slot. */
        private final double[][] loadings = new double[unknowns.length][];

        private double[] u;
        private Responses.Run run;
        private double value;
        private double[] step = {};
        private double[][] factor = {};
        private double[][] inverse = {};
        private double logDeterminant;

        /** W and W′. */
        private double[][] weights = {};

        private Modes(double[] point, double[] start) {
            this.point = point;
            eta = rows.predictors(point, 0, rows.count());
            for (int s = 0; s < loadings.length; s++) {
                Slot slot = slots.get(s);
                double[] column = Dense.transpose(slot.grouping.covariance().factor(point))[slot.effect];
                loadings[s] = Dense.combine(slot.grouping.z(), column, rows.count());
            }
            u = start;
            moveTo(start);
        }

        private void moveTo(double[] next) {
            u = next;
            run = rows.responses().at(0, addTimes(eta.clone(), u));
            value = run.evaluate(0, rows.count(), 0) - Dense.dot(u, u) / 2;
        }

        /** Adds Av. */
        private double[] addTimes(double[] sum, double[] v) {
            for (int s = 0; s < loadings.length; s++) {
                int[] own = unknowns[s];
                double[] loading = loadings[s];
                for (int i = 0; i < sum.length; i++) {
                    sum[i] += loading[i] * v[own[i]];
                }
            }
            return sum;
        }

        /** Returns A'v. */
        private double[] transposeTimes(double[] v) {
            double[] sum = new double[size];
            for (int s = 0; s < loadings.length; s++) {
                scatter(s, loadings[s], v, sum);
            }
            return sum;
        }

        private void scatter(int slot, double[] a, double[] b, double[] sum) {
            int[] own = unknowns[slot];
            for (int i = 0; i < own.length; i++) {
                sum[own[i]] += a[i] * b[i];
            }
        }

        private boolean factor(double[] w) {
            factor = pattern.diagonal(1);
            for (int s = 0; s < loadings.length; s++) {
                for (int t = 0; t <= s; t++) {
                    addProducts(unknowns[t], places[s][t], w, loadings[s], loadings[t]);
                }
            }
            logDeterminant = pattern.factor(factor);
            return Double.isFinite(logDeterminant);
        }

        private void addProducts(int[] columns, int[] at, double[] w, double[] a, double[] b) {
            for (int i = 0; i < w.length; i++) {
                factor[columns[i]][at[i]] += w[i] * a[i] * b[i];
            }
        }

        private boolean climb() {
            double previous = Double.POSITIVE_INFINITY;
            for (int iteration = 0; iteration < MAX_STEPS && Double.isFinite(value); iteration++) {
                Execution.checkInterrupt();
                // Under the cauchit link, a row may curve the wrong way.
                boolean concave = factor(run.curvature);
                if (!concave
                        && !factor(Arrays.stream(run.curvature).map(Math::abs).toArray())) {
                    return false;
                }
                step = pattern.solve(factor, Dense.plus(transposeTimes(run.score), -1, u));
                double length = Dense.maxAbs(step);
                if (length < MODE_TOLERANCE || (length < MODE_NOISE && length > previous / 2)) {
                    invert();
                    return concave;
                }
                previous = length;
                double[] from = u;
                double least = value - MODE_TOLERANCE * (1 + Math.abs(value));
                moveTo(Dense.plus(from, 1, step));
                for (int halving = 1; !(value >= least) && length >= MODE_NOISE; halving++) {
                    if (halving > MAX_HALVINGS) {
                        return false;
                    }
                    moveTo(Dense.plus(from, Math.scalb(1.0, -halving), step));
                }
            }
            return false;
        }

        /** Takes the determinant's weights, and leaves the factor that of the true curvature, by which the modes move. */
        private void invert() {
            double[][] curved = factor;
            weights = run.determinantWeights();
            if (rows.responses().link() == Link.CAUCHIT) {
                factor(weights[0]);
            }
            inverse = pattern.inverse(factor);
            factor = curved;
        }

        /**
         * With hᵢ = aᵢ'H⁻¹aᵢ, the determinant adds tᵢ = −½W′ᵢhᵢ to a row's score r. The modes then move, by which it becomes
         * s = r + t − WAv with v = H⁻¹A't. The gradient is X's for γ, and Σ z(su + rv − WH⁻¹a) for Λ.
         */
        private Evaluation evaluation() {
            int count = rows.count();
            double[][] solved = new double[loadings.length][count];
            for (int s = 0; s < loadings.length; s++) {
                for (int t = 0; t <= s; t++) {
                    addEntries(unknowns[t], places[s][t], loadings[t], solved[s]);
                    if (t < s) {
                        addEntries(unknowns[t], places[s][t], loadings[s], solved[t]);
                    }
                }
            }
            double[] pull = new double[count];
            for (int s = 0; s < loadings.length; s++) {
                for (int i = 0; i < count; i++) {
                    pull[i] -= weights[1][i] * loadings[s][i] * solved[s][i] / 2;
                }
            }
            // The step that was left also belongs in v, and then spoils the gradient only by its square.
            double[] v = Dense.plus(pattern.solve(factor, transposeTimes(pull)), 1, step);
            double[] total = addTimes(new double[count], v);
            for (int i = 0; i < count; i++) {
                total[i] = run.score[i] + pull[i] - run.curvature[i] * total[i];
            }
            double[] gradient = Arrays.copyOf(Dense.times(rows.x(), total), point.length);
            for (int s = 0; s < loadings.length; s++) {
                int[] own = unknowns[s];
                double[] part = solved[s];
                for (int i = 0; i < count; i++) {
                    part[i] = total[i] * u[own[i]] + run.score[i] * v[own[i]] - weights[0][i] * part[i];
                }
                Slot slot = slots.get(s);
                Covariance covariance = slot.grouping.covariance();
                for (int r = slot.effect; r < covariance.size() && covariance.blocks()[r] <= slot.effect; r++) {
                    gradient[covariance.coordinate(r, slot.effect)] =
                            Dense.dot(slot.grouping.z()[r], part);
                }
            }
            return new Evaluation(value - logDeterminant / 2, gradient, null, Dense.plus(u, 1, step));
        }

        private void addEntries(int[] columns, int[] at, double[] loading, double[] sum) {
            for (int i = 0; i < sum.length; i++) {
                sum[i] += inverse[columns[i]][at[i]] * loading[i];
            }
        }

        /** The modes' derivatives, for each working coordinate: H⁻¹ times that of A'r. */
        double[][] slopes() {
            double[][] slopes = new double[point.length][];
            for (int j = 0; j < rows.x().length; j++) {
                slopes[j] = Dense.scaled(transposeTimes(Dense.elementwise(run.curvature, rows.x()[j])), -1);
            }
            for (int s = 0; s < loadings.length; s++) {
                Slot slot = slots.get(s);
                Covariance covariance = slot.grouping.covariance();
                double[] weighted = Dense.elementwise(run.curvature, Dense.select(u, unknowns[s]));
                for (int r = slot.effect; r < covariance.size() && covariance.blocks()[r] <= slot.effect; r++) {
                    double[] z = slot.grouping.z()[r];
                    double[] own = Dense.scaled(transposeTimes(Dense.elementwise(weighted, z)), -1);
                    scatter(s, z, run.score, own);
                    slopes[covariance.coordinate(r, slot.effect)] = own;
                }
            }
            return Arrays.stream(slopes).map(own -> pattern.solve(factor, own)).toArray(double[][]::new);
        }

        double[] values() {
            return u;
        }

        /** The conditional covariance of the so many unknowns from one on, which belong to one level. */
        double[][] covariance(int start, int count) {
            double[][] block = new double[count][count];
            for (int r = 0; r < count; r++) {
                for (int c = 0; c <= r; c++) {
                    block[r][c] = inverse[start + c][pattern.place(start + c, start + r)];
                }
            }
            return Dense.mirror(block);
        }

        /** How many parameters the effects amount to: the trace of I − H⁻¹. */
        double effectiveNumber() {
            return size
                    - Arrays.stream(inverse)
                            .mapToDouble(column -> column[column.length - 1])
                            .sum();
        }

        /** Pearson's statistic given the effects, under a canonical link. */
        double pearson() {
            return IntStream.range(0, rows.count())
                    .filter(i -> run.curvature[i] > 0)
                    .mapToDouble(i -> run.score[i] * run.score[i] / run.curvature[i])
                    .sum();
        }
    }

    /** The unknown of a grouping's first effect in its first level. Its other effects follow, and then its other levels'. */
    int firstUnknown(Grouping grouping) {
        return slots.stream()
                .filter(slot -> slot.grouping.name().equals(grouping.name()))
                .findFirst()
                .orElseThrow()
                .firstUnknown;
    }
}
