package org.mescore.models.internal.sets;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Solver;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.WorkingRows;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Rows;
import org.mescore.models.internal.BaseExpansion;
import org.mescore.models.internal.OddsUnits;

/** A likelihood of sets near one point. A unit is a row, with the weight Σ m p(1 − p) on its own centred columns. */
final class SetExpansion extends BaseExpansion {
    private final SetLikelihood model;
    private final Members members;

    SetExpansion(SetLikelihood model, Expansion parts, @Nullable Information sampled) {
        super(parts, sampled);
        this.model = model;
        members = model.members();
    }

    @Override
    protected Expansion with(Information precision) {
        return new SetExpansion(model, this, precision);
    }

    private <T> List<T> map(BiFunction<MergeWeights, Buffers, T> work) {
        return model.map(point(), pools -> pools.count, work);
    }

    private JeffreysSlope skew(MergeWeights merges, Buffers buffers) {
        return JeffreysSlope.of(merges, precision().lowerInverse(), buffers);
    }

    private OddsUnits units(MergeWeights merges, Buffers buffers) {
        int from = merges.pools.from;
        double[] weights = merges.curvatures(model.scheme().choosesOne());
        // Strata are centred on their medians. Without them the columns' means would follow a far row that has no
        // weight.
        double total = Dense.sum(weights, weights.length);
        double[] centre = members.centres().isEmpty() && total > Double.MIN_NORMAL
                ? Dense.scaled(merges.combine(weights), 1 / total)
                : new double[members.width()];

        double[] variances = new double[merges.eta.length];
        double[][] columns = buffers.block(0);
        double[] part = new double[Block.ROWS];
        for (int start = 0; start < variances.length; start += Block.ROWS) {
            int length = Math.min(Block.ROWS, variances.length - start);
            for (int k = 0; k < length; k++) {
                int row = members.at()[from + start + k];
                for (int j = 0; j < columns.length; j++) {
                    columns[j][k] = members.x()[row + j] - centre[j];
                }
            }
            buffers.kernels.squaredNorms(columns, length, metric().lowerInverse(), part);
            System.arraycopy(part, 0, variances, start, length);
        }
        return new OddsUnits(
                variances.length,
                Arrays.copyOfRange(members.number(), from, merges.pools.to),
                Dense.elementwise(variances, weights),
                variances,
                logOdds(merges, Dense.dot(centre, point())),
                i -> Dense.plus(members.row(from + i), -1, centre));
    }

    /**
     * Roughly, each member's log odds of being chosen, where a typical predictor is {@code level}. An event has its full weight when it
     * matches all its rivals together, and those stand before it in its stratum.
     */
    private double[] logOdds(MergeWeights merges, double level) {
        int from = merges.pools.from;
        double[] odds = new double[merges.eta.length];
        for (int i = 0, first = 0; i < odds.length; i++) {
            first = members.stratum()[from + i] == members.stratum()[from + first] ? first : i;
            odds[i] = merges.eta[i] - level;
            if (members.events()[from + i] > 0 && i > first && model.scheme().choosesOne()) {
                odds[i] -= Math.log(i - first);
            }
        }
        return odds;
    }

    @Override
    public Optional<Penalty> jeffreys() {
        // A unit's centred length is at most twice the longest. Its variance is at most the square of that times the
        // largest eigenvalue,
        // which is at most the largest sum over a row of I⁻¹.
        double bound = 4
                * model.longest()
                * Arrays.stream(metric().covariance(Dense.identity(members.width())))
                        .mapToDouble(row -> Arrays.stream(row).map(Math::abs).sum())
                        .max()
                        .orElse(0);
        double[][] sums = map((merges, buffers) -> {
                    double[] seen = new double[2];
                    if (!(bound < 1 && bound * Dense.maxAbs(merges.expected) < Units.HIGH_LEVERAGE)) {
                        units(merges, buffers).tally(seen);
                    }
                    return new double[][] {merges.combine(skew(merges, buffers).slopes()), seen};
                })
                .stream()
                .reduce(new double[][] {new double[members.width()], new double[2]}, Dense::add);
        return Optional.of(OddsUnits.penalty(sums[0], sums[1]));
    }

    @Override
    public <T> T fold(Rows.Zero<T> zero, Visit<T> visit, Rows.Merge<T> merge) {
        return map((merges, buffers) -> {
                    T result = zero.get();
                    visit.add(units(merges, buffers), result);
                    return result;
                })
                .stream()
                .reduce(merge::join)
                .orElseGet(zero::get);
    }

    @Override
    public List<Scores> scores(double[][] directions, Solver.Adjustment adjustment) {
        return map((merges, buffers) -> {
            int from = merges.pools.from;
            int to = merges.pools.to;
            JeffreysSlope skew = adjustment == Solver.Adjustment.NONE ? null : skew(merges, buffers);
            if (model.scheme().choosesOne()) {
                double[] shares = skew == null ? null : Dense.scaled(skew.spreads(), 0.5);
                return new Scores(
                        Arrays.copyOfRange(members.number(), from, to),
                        Arrays.copyOfRange(members.copies(), from, to),
                        Arrays.stream(directions)
                                .map(direction -> merges.residuals(members.times(direction, from, to), shares))
                                .toArray(double[][]::new));
            }
            double[] plain = Dense.plus(Arrays.copyOfRange(members.events(), from, to), -1, merges.expected);
            double[] parts = skew == null ? plain : Dense.plus(plain, 1, skew.slopes());
            // Each stratum is one unit, under the number of its leading row.
            int[] starts =
                    IntStream.iterate(from, start -> start < to, members::end).toArray();
            return new Scores(
                    Arrays.stream(starts)
                            .mapToLong(start -> members.number()[start])
                            .toArray(),
                    Dense.filled(starts.length, 1),
                    Arrays.stream(directions)
                            .map(direction -> {
                                double[] values = members.times(direction, from, to);
                                return Arrays.stream(starts)
                                        .mapToDouble(start ->
                                                Dense.dot(values, parts, start - from, members.end(start) - from))
                                        .toArray();
                            })
                            .toArray(double[][]::new));
        });
    }

    /**
     * A member is a Poisson row with its expected events as its weight, and its columns less their mean over its sets. That
     * misses how those means vary from set to set, so the columns are then scaled to hold all the information.
     */
    @Override
    public List<WorkingRows> workingRows(double[][] directions, Solver.Adjustment adjustment) {
        List<WorkingRows> batches = map((merges, buffers) -> {
            int from = merges.pools.from;
            int to = merges.pools.to;
            boolean single = model.scheme().choosesOne();
            double[] scores = Dense.plus(Arrays.copyOfRange(members.events(), from, to), -1, merges.expected);
            if (adjustment != Solver.Adjustment.NONE) {
                Dense.add(scores, 1, skew(merges, buffers).slopes(), 0, scores.length);
            }
            long[] numbers = Arrays.copyOfRange(members.number(), from, to);
            for (int i = 1; i < numbers.length && !single; i++) {
                numbers[i] =
                        members.stratum()[from + i] == members.stratum()[from + i - 1] ? numbers[i - 1] : numbers[i];
            }
            return WorkingRows.of(
                            numbers,
                            single ? Arrays.copyOfRange(members.copies(), from, to) : Dense.filled(to - from, 1),
                            Arrays.stream(directions)
                                    .map(direction -> members.times(direction, from, to))
                                    .map(values -> single ? merges.centred(values) : centredInStrata(values, merges))
                                    .toArray(double[][]::new),
                            scores,
                            merges.expected)
                    .withLevels(new int[][] {Arrays.copyOfRange(members.stratum(), from, to)});
        });
        int count = directions.length;
        Cholesky held = Cholesky.of(WorkingRows.products(batches, count, false));
        Cholesky whole = Cholesky.of(Dense.sandwich(directions, Dense.symmetric(information())));
        if (held.isRegular() && whole.isRegular()) {
            double[][] scale = Dense.times(
                    Arrays.stream(Dense.identity(count)).map(whole::stretch).toArray(double[][]::new),
                    held.lowerInverse());
            batches.forEach(batch -> System.arraycopy(Dense.times(scale, batch.along()), 0, batch.along(), 0, count));
        }
        return batches;
    }

    private double[] centredInStrata(double[] values, MergeWeights merges) {
        int from = merges.pools.from;
        for (int start = 0, end; start < values.length; start = end) {
            end = members.end(from + start) - from;
            double total = Arrays.stream(merges.expected, start, end).sum();
            double mean = total > 0 ? Dense.dot(values, merges.expected, start, end) / total : 0;
            for (int i = start; i < end; i++) {
                values[i] -= mean;
            }
        }
        return values;
    }
}
