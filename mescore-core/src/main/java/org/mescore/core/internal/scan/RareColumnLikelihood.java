package org.mescore.core.internal.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.core.Family;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.internal.model.PlainExpansion;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.internal.rowsum.Evaluation;
import org.mescore.core.internal.rowsum.HalfLeverages;
import org.mescore.core.internal.rowsum.RowExpansion;
import org.mescore.core.internal.rowsum.Totals;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.JeffreysSearch;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.Workload;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Rows;

/**
 * A fitted model with one more column that is at its usual value in most rows, as a rare variant is. All rows are summed by their
 * {@link TaylorSeries}, and the few that carry the column or lack it are then replaced exactly. Its coefficients are working ones, but for
 * the last. A result holds only where {@link #holdsAt} says so.
 */
@SuppressWarnings("deprecation") // Its overrides are of methods that only Likelihood deprecates.
public final class RareColumnLikelihood implements JeffreysSearch, Workload {

    /** With a larger share of such rows, plain passes cost less, or the series is seldom good enough: without a penalty, and with one. */
    private static final double FEW = 0.35;

    private static final double FEW_IF_PENALISED = 0.09;
    /** The most that the series may miss, in standard errors, by a bound that is several times too cautious. */
    private static final double MISSED = 1e-6;

    private final TaylorSeries series;
    private final FamilyRows model;
    private final Coordinates coordinates;
    private final long observations;
    private final long units;
    /** The rows that carry the column, and all that are taken out of the series, with the column at 0. */
    private final Rows added;

    private final Rows removed;

    private RareColumnLikelihood(
            TaylorSeries series, Coordinates coordinates, long observations, long units, Rows added, Rows removed) {
        this.series = series;
        this.coordinates = coordinates;
        this.observations = observations;
        this.units = units;
        this.added = added;
        this.removed = removed;
        model = series.glm.model();
    }

    static Optional<RareColumnLikelihood> of(
            TaylorSeries series,
            LocalRows template,
            String name,
            SparseColumn column,
            long observations,
            boolean penalised) {
        int[] carriers = column.present();
        if (carriers.length == 0
                || carriers.length + column.missing().length
                        > (penalised ? FEW_IF_PENALISED : FEW) * column.values().length
                || Arrays.stream(carriers).anyMatch(i -> Math.abs(column.at(i)) > 2)) {
            return Optional.empty();
        }
        List<Block> with = blocks(series, carriers, column::at);
        List<Block> without = new ArrayList<>();
        for (Block block : with) {
            double[][] x = block.x().clone();
            x[x.length - 1] = new double[block.rows()];
            without.add(block.withColumns(x));
        }
        without.addAll(blocks(series, column.missing(), i -> 0));
        List<String> terms = Stream.concat(
                        IntStream.range(0, series.centre.length).mapToObj(Integer::toString), Stream.of(name))
                .toList();
        return Optional.of(new RareColumnLikelihood(
                series,
                Coordinates.of(terms),
                observations,
                column.called(),
                template.withBlocks(with),
                template.withBlocks(without)));
    }

    private static List<Block> blocks(TaylorSeries series, int[] rows, IntToDoubleFunction value) {
        List<Block> blocks = new ArrayList<>();
        int p = series.centre.length;
        for (int from = 0; from < rows.length; from += Block.ROWS) {
            int n = Math.min(Block.ROWS, rows.length - from);
            int[] own = Arrays.copyOfRange(rows, from, from + n);
            double[][] x = new double[p + 1][];
            for (int j = 0; j < p; j++) {
                x[j] = Dense.select(series.x[j], own);
            }
            x[p] = new double[n];
            long[] numbers = new long[n];
            for (int k = 0; k < n; k++) {
                x[p][k] = value.applyAsDouble(own[k]);
                numbers[k] = series.numbers[own[k]];
            }
            blocks.add(Block.of(
                    x,
                    Dense.select(series.rest[0], own),
                    Dense.select(series.rest[1], own),
                    Dense.select(series.rest[2], own),
                    Dense.select(series.rest[3], own),
                    numbers));
        }
        return blocks;
    }

    /** Whether the series is as good as the rows themselves at a fit's estimates. */
    public boolean holdsAt(double[] estimates, boolean penalised) {
        Expansion there = at(estimates);
        int last = size() - 1;
        double link = Math.sqrt(Math.max(
                0,
                1
                        - 1
                                / (there.information()[last][last]
                                        * there.metric().solve(Dense.join(new double[last], 1))[last])));
        return series.error(series.move(estimates), link, penalised, MISSED) < MISSED;
    }

    /** The events and the non-events among the rows that carry the column, and then among the rest. */
    public double[] outcomes() {
        Totals own = Totals.of(added, model);
        Totals gone = Totals.of(removed, model);
        double events = series.glm.weight() * series.glm.meanResponse() - gone.weight() * gone.meanResponse();
        boolean binomial = model.family() == Family.BINOMIAL;
        return new double[] {
            own.weight() * own.meanResponse(),
            binomial ? own.weight() * (1 - own.meanResponse()) : Double.NaN,
            events,
            binomial ? series.glm.weight() - gone.weight() - events : Double.NaN
        };
    }

    @Override
    public Expansion at(double[] point) {
        double[] move = series.move(point);
        Evaluation all = series.at(move);
        Evaluation own = Evaluation.of(added, model, point, false);
        Evaluation gone = Evaluation.of(removed, model, point, false);
        double[][] information = all.information();
        for (int j = 0; j < information.length; j++) {
            for (int k = 0; k <= j; k++) {
                information[j][k] += own.information()[j][k] - gone.information()[j][k];
            }
        }
        return new PlainExpansion(
                point,
                all.value() + (own.value() - gone.value()),
                Dense.plus(all.score(), 1, Dense.plus(own.score(), -1, gone.score())),
                information,
                true,
                null) {
            @Override
            public Optional<Penalty> jeffreys() {
                double[][] root = metric().lowerInverse();
                Penalty carried = HalfLeverages.exact(added, model, point, root, false);
                double[] gradient = Dense.plus(
                        carried.gradient(),
                        -1,
                        HalfLeverages.exact(removed, model, point, root, false).gradient());
                Dense.add(gradient, 1, series.slope(move, metric().inverse()), 0, move.length);
                return Optional.of(new Penalty(gradient, carried.isConcave(), carried.hasPivot()));
            }

            @Override
            public <T> T fold(Rows.Zero<T> zero, Visit<T> visit, Rows.Merge<T> merge) {
                return RowExpansion.fold(added, model, point, metric().lowerInverse(), zero, visit, merge);
            }
        };
    }

    /** Only the rows that carry the column are units, so only those are ever left out. */
    @Override
    public Optional<Objective<Expansion>> without(Set<Long> numbers) {
        return Optional.of(new RareColumnLikelihood(
                series,
                coordinates,
                observations,
                units,
                added.map(size(), (block, s) -> block.filter(i -> !numbers.contains(block.number()[i]))),
                removed));
    }

    @Override
    public Optional<Objective<Expansion>> only(Set<Long> numbers) {
        Rows few = added.map(size(), (block, s) -> block.filter(i -> numbers.contains(block.number()[i])));
        return Optional.of(point -> few.expand(model, point));
    }

    /** The other rows overlap wherever the series holds, so only the column alone can separate; the caller rules that out. */
    @Override
    public Optional<Inequalities> inequalities() {
        return Optional.empty();
    }

    @Override
    public Coordinates coordinates() {
        return coordinates;
    }

    @Override
    public double[] origin() {
        return Dense.join(series.centre, 0);
    }

    @Override
    public boolean hasFittedOrigin() {
        return true;
    }

    @Override
    public boolean isCanonical() {
        return true;
    }

    @Override
    public long observations() {
        return observations;
    }

    @Override
    public long units() {
        return units;
    }

    @Override
    public Likelihood restrict(Inequalities.Face face, int[] kept) {
        return face.limit(this, kept);
    }
}
