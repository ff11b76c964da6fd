package org.mescore.core.internal.absorb;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Solver;
import org.mescore.core.Execution;
import org.mescore.core.internal.Heap;
import org.mescore.core.internal.Lazy;
import org.mescore.core.internal.rowsum.Dispersion;
import org.mescore.core.internal.rowsum.ObservedWeights;
import org.mescore.core.internal.rowsum.RowUnits;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.WorkingRows;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;
import org.mescore.core.rows.Scratch;

/** A sum over rows with absorbed factors, near one point. */
final class AbsorbedExpansion implements Expansion {
    /** Up to so many coordinates, the search for maxima sees all of a row's leverage. Past that it sees the slopes' part. */
    private static final int SEARCHED = 400;

    /** Each row's score and weight. */
    final double[] scores;

    final double[] weights;
    private final RowSubset part;
    private final GroupedRows grouped;
    private final RowModel model;
    private final double[] point;
    private final double value;
    private final Dispersion spread;
    private final Supplier<double[]> gradient;
    private final Supplier<AbsorbedInformation> metric;

    /** Whether each row's share of an adjustment counts by its weight. That is the dense rule where a level's weights are equal. */
    private final boolean sampled;

    /** {@code dispersion} is given Pearson's statistic. */
    AbsorbedExpansion(RowSubset part, RowModel model, double[] point, @Nullable DoubleFunction<Dispersion> dispersion) {
        this.part = part;
        sampled = false;
        this.model = model;
        this.point = point;
        GroupedRows rows = part.grouped();
        grouped = rows;
        double[] u = new double[rows.rows];
        double[] w = new double[rows.rows];
        double[] sums = rows.fold(
                () -> new double[2],
                (block, from, s, out) -> {
                    rows.predict(block, from, point, s);
                    out[0] += model.evaluate(block, s);
                    System.arraycopy(s.score, 0, u, from, block.rows());
                    System.arraycopy(s.weight, 0, w, from, block.rows());
                    out[1] += dispersion == null ? 0 : Dispersion.pearson(block, s);
                },
                (earlier, later) -> Dense.plus(earlier, 1, later));
        scores = u;
        weights = w;
        value = sums[0];
        spread = dispersion == null ? Dispersion.FIXED : dispersion.apply(sums[1]);
        gradient = new Lazy<>(() -> rows.cross(u));
        metric = new Lazy<>(() -> part.information(w));
    }

    private AbsorbedExpansion(AbsorbedExpansion plain) {
        scores = plain.scores;
        weights = plain.weights;
        part = plain.part;
        grouped = plain.grouped;
        model = plain.model;
        point = plain.point;
        value = plain.value;
        spread = plain.spread;
        gradient = plain.gradient;
        metric = plain.metric;
        sampled = true;
    }

    @Override
    public Optional<Expansion> sampled() {
        return Optional.of(new AbsorbedExpansion(this));
    }

    @Override
    public Expansion observed() {
        return model.isCanonical() ? this : new AbsorbedExpansion(part, new ObservedWeights(model), point, null);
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
        return gradient.get();
    }

    @Override
    public AbsorbedInformation metric() {
        return metric.get();
    }

    @Override
    public boolean isExact() {
        return model.isCanonical();
    }

    @Override
    public double unit() {
        return spread.unit();
    }

    @Override
    public double dispersion() {
        return spread.estimate();
    }

    @Override
    public double[] times(double[] move) {
        return grouped.cross(Dense.elementwise(grouped.times(move), weights));
    }

    @Override
    public double[][] information() {
        Heap.require(
                8.0 * grouped.size() * grouped.size(),
                "A dense information matrix of " + grouped.size() + " coordinates");
        return Arrays.stream(Dense.identity(grouped.size())).map(this::times).toArray(double[][]::new);
    }

    /** A pass in which the scratch holds each block's shape, variances and leverages, as {@link Scratch#leverages} leaves them. */
    <T> T withLeverages(double[] variances, Supplier<T> zero, GroupedRows.Visit<T> visit, BinaryOperator<T> merge) {
        return grouped.fold(
                zero,
                (block, from, s, out) -> {
                    grouped.predict(block, from, point, s);
                    model.shape(block, s);
                    for (int i = 0; i < block.rows(); i++) {
                        s.variance[i] = variances[from + i];
                        s.spare[i] = s.variance[i] * s.weight[i];
                    }
                    visit.add(block, from, s, out);
                },
                merge);
    }

    double[] variances() {
        return Dense.plus(metric().slopeVariances(), 1, metric().effectVariances());
    }

    /** Leaves each row's ½h times its bend or its weight's slope in an array, and returns what {@link RowUnits#tally} saw. */
    private double[] halfLeverages(boolean byBend, double[] halves) {
        double[] slopes = metric().slopeVariances();
        double[] all = Dense.plus(slopes, 1, metric().effectVariances());
        return withLeverages(
                grouped.size() <= SEARCHED ? all : slopes,
                () -> new double[2],
                (block, from, s, seen) -> {
                    new RowUnits(block, s, model, i -> grouped.row(from + i)).tally(seen);
                    double[] factor = byBend ? s.bend : s.weightSlope;
                    for (int i = 0; i < block.rows(); i++) {
                        halves[from + i] =
                                all[from + i] * s.weight[i] * factor[i] / 2 * (sampled ? block.frequency()[i] : 1);
                    }
                },
                (earlier, later) -> Dense.plus(earlier, 1, later));
    }

    private Penalty adjustment(boolean byBend) {
        double[] halves = new double[grouped.rows];
        double[] seen = halfLeverages(byBend, halves);
        return RowUnits.penalty(grouped.cross(halves), seen);
    }

    @Override
    public Optional<Penalty> jeffreys() {
        return Optional.of(adjustment(false));
    }

    @Override
    public Optional<double[]> meanAdjustment() {
        return model.hasBend() ? Optional.of(adjustment(true).gradient()) : Optional.empty();
    }

    @Override
    public List<Scores> scores(double[][] directions, Solver.Adjustment adjustment) {
        double[] own = adjusted(adjustment);
        double[][] along = moves(directions);
        Arrays.setAll(along, j -> Dense.elementwise(along[j], own));
        return List.of(new Scores(numbers(), grouped.flat(Block::frequency), along));
    }

    /** Directions that outnumber the slopes hold the levels themselves. */
    @Override
    public List<WorkingRows> workingRows(double[][] directions, Solver.Adjustment adjustment) {
        WorkingRows rows = WorkingRows.of(
                numbers(), grouped.flat(Block::frequency), moves(directions), adjusted(adjustment), weights);
        return List.of(
                directions.length > grouped.columns.length
                        ? rows
                        : rows.withLevels(Stream.concat(Stream.of(grouped.level), Arrays.stream(grouped.codes))
                                .toArray(int[][]::new)));
    }

    private long[] numbers() {
        long[] numbers = new long[grouped.rows];
        for (int b = 0; b < grouped.blocks.size(); b++) {
            Block block = grouped.blocks.get(b);
            System.arraycopy(block.number(), 0, numbers, b * Block.ROWS, block.rows());
        }
        return numbers;
    }

    /** Each row's score, with its share of an adjustment. */
    private double[] adjusted(Solver.Adjustment adjustment) {
        double[] halves = new double[grouped.rows];
        if (adjustment != Solver.Adjustment.NONE) {
            halfLeverages(adjustment == Solver.Adjustment.MEAN_BIAS && model.hasBend(), halves);
        }
        return Dense.plus(halves, 1, scores);
    }

    private double[][] moves(double[][] directions) {
        Heap.require(
                8.0 * grouped.rows * directions.length,
                "Robust errors for " + directions.length + " coefficients of " + grouped.rows + " rows");
        return Execution.map(directions.length, grouped.workers(), j -> grouped.times(directions[j]))
                .toArray(double[][]::new);
    }

    @Override
    public <T> T fold(Rows.Zero<T> zero, Visit<T> visit, Rows.Merge<T> merge) {
        return withLeverages(
                grouped.size() <= SEARCHED ? variances() : metric().slopeVariances(),
                zero::get,
                (block, from, s, out) -> visit.add(new RowUnits(block, s, model, i -> grouped.row(from + i)), out),
                merge::join);
    }
}
