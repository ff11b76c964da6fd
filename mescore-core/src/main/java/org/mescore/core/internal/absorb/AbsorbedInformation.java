package org.mescore.core.internal.absorb;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.api.InputException;
import org.mescore.core.Execution;
import org.mescore.core.internal.Lazy;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Scratch;

/**
 * The information X'WX with its levels eliminated. Each column z is regressed on the factors, with the effects a and the residual
 * z̃ = z − Fa. Then S = Z̃'WZ̃, log det I = Σ log D + log det Q + log det S, and a row's variance is its effects' plus z̃'S⁻¹z̃.
 */
final class AbsorbedInformation implements Information {
    private final GroupedRows grouped;
    private final double[] weights;
    private final BitSet redundant;
    private final SchurComplement levels;
    /** For each column, its regression on the factors. */
    private final double[][] effects;

    private final Supplier<Cholesky> slopes;
    /** This matrix with Q factored, which all but a solve needs. */
    private final Supplier<AbsorbedInformation> factored;

    private final Supplier<double[][]> variances;

    AbsorbedInformation(GroupedRows grouped, double[] weights, BitSet redundant, boolean direct) {
        this.grouped = grouped;
        this.weights = weights;
        this.redundant = redundant;
        levels = new SchurComplement(grouped, weights, redundant, direct);
        effects = Execution.map(
                        grouped.columns.length,
                        grouped.workers(),
                        j -> levels.solve(grouped.sums(grouped.columns[j], weights, grouped.effects())))
                .toArray(double[][]::new);
        slopes = new Lazy<>(() -> Cholesky.of(Redundancy.apply(remainder(), redundant, grouped.effects())));
        factored = direct
                ? () -> this
                : new Lazy<>(() -> new AbsorbedInformation(requireNarrow(grouped), weights, redundant, true));
        variances = new Lazy<>(levels::variances);
    }

    static GroupedRows requireNarrow(GroupedRows grouped) {
        if (grouped.others > Redundancy.WIDEST) {
            throw new InputException("Beside the largest, the absorbed factors have " + grouped.others
                    + " levels. Firth's method and leverages take up to " + Redundancy.WIDEST
                    + ", the limit; maximum likelihood, with Analysis.withMethod newton, takes any number.");
        }
        return grouped;
    }

    /** Receives a block's residual columns. */
    private interface Residuals {
        void visit(double[][] columns, int from, int count, Scratch scratch, double[][] sums);
    }

    private double[][] fold(Residuals visitor) {
        int p = effects.length;
        return p == 0
                ? new double[0][]
                : grouped.fold(
                                () -> new double[][][] {
                                    new double[p][p], new double[p][Math.min(grouped.rows, Block.ROWS)]
                                },
                                (block, from, scratch, own) -> {
                                    for (int j = 0; j < p; j++) {
                                        System.arraycopy(grouped.columns[j], from, own[1][j], 0, block.rows());
                                        grouped.addEffects(effects[j], -1, from, block.rows(), own[1][j]);
                                    }
                                    visitor.visit(own[1], from, block.rows(), scratch, own[0]);
                                },
                                (earlier, later) -> new double[][][] {Dense.add(earlier[0], later[0])})[0];
    }

    /** The lower triangle of S. */
    double[][] remainder() {
        return fold((columns, from, count, scratch, sums) -> {
            System.arraycopy(weights, from, scratch.weight, 0, count);
            scratch.kernels.addGram(columns, count, scratch.weight, sums);
        });
    }

    /** Each row's z̃'S⁻¹z̃. */
    double[] slopeVariances() {
        double[][] root = Dense.scaled(slopes.get().lowerInverse(), 1);
        redundant.stream()
                .filter(k -> k >= grouped.effects())
                .forEach(k -> Arrays.fill(root[k - grouped.effects()], 0));
        double[] all = new double[grouped.rows];
        fold((columns, from, count, scratch, sums) -> {
            scratch.kernels.squaredNorms(columns, count, root, scratch.variance);
            System.arraycopy(scratch.variance, 0, all, from, count);
        });
        return all;
    }

    /** The variance of each row's effects, given the slopes. */
    double[] effectVariances() {
        return factored.get().variances.get()[0];
    }

    /** The slopes' part of a function, once the levels' is eliminated. */
    private double[] reduce(double[] v) {
        double[] rest = new double[effects.length];
        Arrays.setAll(rest, j -> v[grouped.effects() + j] - Dense.dot(effects[j], v));
        return Redundancy.clear(rest, redundant, grouped.effects());
    }

    /** All coordinates, from the levels' effects given the slopes, and the slopes. */
    private double[] joined(double[] own, double[] theta) {
        return Dense.join(Dense.plus(own, -1, Dense.combine(effects, theta, own.length)), theta);
    }

    @Override
    public double[] solve(double[] v) {
        return joined(levels.solve(v), slopes.get().solve(reduce(v)));
    }

    @Override
    public int size() {
        return grouped.size();
    }

    @Override
    public boolean isRegular() {
        return slopes.get().isRegular() && levels.isRegular();
    }

    @Override
    public double logDeterminant() {
        return !isRegular()
                ? Double.NEGATIVE_INFINITY
                : IntStream.range(0, grouped.levels)
                                .filter(g -> !redundant.get(g))
                                .mapToDouble(g -> Math.log(levels.totals[g]))
                                .sum()
                        + factored.get().levels.factor().logDeterminant()
                        + slopes.get().logDeterminant();
    }

    private double root(int level) {
        return Math.sqrt(levels.totals[level]);
    }

    private double[] overRoots(double[] v) {
        return IntStream.range(0, grouped.levels)
                .mapToDouble(g -> root(g) > 0 ? v[g] / root(g) : 0)
                .toArray();
    }

    @Override
    public double[] whiten(double[] v) {
        SchurComplement own = factored.get().levels;
        return Dense.join(
                Dense.join(overRoots(v), own.factor().whiten(own.reduce(v))),
                slopes.get().whiten(reduce(v)));
    }

    @Override
    public double[] stretch(double[] v) {
        AbsorbedInformation own = factored.get();
        double[] theta =
                Redundancy.clear(Arrays.copyOfRange(v, grouped.effects(), v.length), redundant, grouped.effects());
        double[] moved = Dense.plus(Dense.combine(own.effects, theta, grouped.effects()), 1, v);
        double[] rest =
                Redundancy.clear(Arrays.copyOfRange(moved, grouped.levels, moved.length), redundant, grouped.levels);
        double[] means = levels.means(rest);
        Arrays.setAll(means, g -> root(g) * (moved[g] + means[g]));
        return Dense.join(
                Dense.join(means, own.levels.factor().stretch(rest)),
                slopes.get().stretch(theta));
    }

    @Override
    public double[] shrink(double[] z) {
        AbsorbedInformation own = factored.get();
        double[] free = Redundancy.clear(z.clone(), redundant, 0);
        double[] rest = own.levels.factor().shrink(Arrays.copyOfRange(free, grouped.levels, grouped.effects()));
        return own.joined(
                Dense.join(Dense.plus(overRoots(free), -1, levels.means(rest)), rest),
                slopes.get().shrink(Arrays.copyOfRange(free, grouped.effects(), z.length)));
    }

    @Override
    public double[] variances() {
        AbsorbedInformation own = factored.get();
        double[] all = Dense.join(own.variances.get()[1], slopes.get().variances());
        for (double[] row : slopes.get().lowerInverse()) {
            double[] moved = Dense.combine(
                    own.effects, Redundancy.clear(row.clone(), redundant, grouped.effects()), grouped.effects());
            Dense.add(all, 1, Dense.elementwise(moved, moved), 0, moved.length);
        }
        return Redundancy.clear(all, redundant, 0);
    }

    @Override
    public double inflation() {
        double[] diagonal = Dense.join(
                levels.totals,
                Arrays.stream(grouped.columns)
                        .mapToDouble(column -> Dense.dot(Dense.elementwise(column, weights), column))
                        .toArray());
        return isRegular() ? Dense.maxAbs(Dense.elementwise(variances(), diagonal)) : Double.POSITIVE_INFINITY;
    }

    /** Most functions have few entries that are not zero, which the product skips. */
    @Override
    public double[][] covariance(double[][] functions) {
        List<int[]> entries = Arrays.stream(functions)
                .map(own ->
                        IntStream.range(0, own.length).filter(k -> own[k] != 0).toArray())
                .toList();
        return Dense.mirror(Execution.map(functions.length, grouped.workers(), j -> {
                    double[] solved = solve(functions[j]);
                    double[] row = new double[functions.length];
                    for (int m = 0; m <= j; m++) {
                        for (int k : entries.get(m)) {
                            row[m] += functions[m][k] * solved[k];
                        }
                    }
                    return row;
                })
                .toArray(double[][]::new));
    }
}
