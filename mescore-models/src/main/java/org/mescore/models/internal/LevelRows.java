package org.mescore.models.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.mescore.api.Kernels;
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

/** A model of a response of levels, which is a sum over rows that each own a few inequalities. */
@SuppressWarnings("deprecation") // Its overrides are of methods that only Likelihood deprecates.
public abstract class LevelRows implements JeffreysSearch, Workload, Inequalities {
    protected final Rows rows;
    protected final Coordinates coordinates;
    protected final Categories categories;
    private final long units;

    protected LevelRows(Rows rows, Coordinates coordinates, Categories categories) {
        this.rows = rows;
        this.coordinates = coordinates;
        this.categories = categories;
        units = (long) rows.sum(1, 1, (block, scratch, out) -> out[0][0] += block.rows())[0][0];
    }

    /** The same model on other rows. */
    protected abstract LevelRows with(Rows others);

    /** A row's inequalities. */
    protected abstract List<Inequality> of(Block block, int i);

    public Categories categories() {
        return categories;
    }

    @Override
    public Coordinates coordinates() {
        return coordinates;
    }

    @Override
    public long observations() {
        return categories.codes().length;
    }

    @Override
    public long units() {
        return units;
    }

    @Override
    public double sampleSize() {
        return Arrays.stream(categories.totals()).sum();
    }

    @Override
    public int threads() {
        return rows.threads();
    }

    @Override
    public Kernels kernels() {
        return rows.kernels();
    }

    @Override
    public Optional<Inequalities> inequalities() {
        return Optional.of(this);
    }

    @Override
    public Optional<Objective<Expansion>> without(Set<Long> numbers) {
        return Optional.of(with(
                rows.map(rows.columns(), (block, scratch) -> block.filter(i -> !numbers.contains(block.number()[i])))));
    }

    @Override
    public Optional<Objective<Expansion>> only(Set<Long> numbers) {
        return Optional.of(with(
                rows.map(rows.columns(), (block, scratch) -> block.filter(i -> numbers.contains(block.number()[i])))));
    }

    @Override
    public Optional<Likelihood> merged() {
        return rows.distinct().map(this::with);
    }

    /** Takes about as many rows of each level, so that rare ones are as well represented as the rest. */
    @Override
    public Sample sample(int size) {
        int levels = categories.levels().size();
        double[] counts = rows.sum(
                        1,
                        levels,
                        (block, scratch, out) -> Arrays.stream(block.y()).forEach(level -> out[0][(int) level]++))[0];
        double each = (double) size / levels / Math.min(levels - 1, 2);
        return new Sample(
                rows.collect((block, scratch, out) -> {
                    for (int i = 0; i < block.rows(); i++) {
                        // Multiples of the golden ratio spread evenly over [0, 1), whatever the data's period.
                        if (((block.number()[i] * 0x9E3779B97F4A7C15L) >>> 11) * 0x1p-53 * counts[(int) block.y()[i]]
                                < each) {
                            out.addAll(of(block, i));
                        }
                    }
                }),
                Dense.maxAbs(counts) <= each);
    }

    @Override
    public List<Inequality> violators(Face face, int most) {
        Rows.Merge<List<Inequality>> worst = (earlier, later) -> {
            earlier.addAll(later);
            return new ArrayList<>(Inequalities.of(earlier).violators(face, most));
        };
        return worst.join(
                rows.fold(
                        ArrayList::new,
                        (block, scratch, out) -> {
                            IntStream.range(0, block.rows())
                                    .forEach(i -> of(block, i).stream()
                                            .filter(face::isContradictedBy)
                                            .forEach(out::add));
                            if (out.size() > 4 * most) {
                                List<Inequality> kept = worst.join(out, List.of());
                                out.clear();
                                out.addAll(kept);
                            }
                        },
                        worst),
                List.of());
    }

    @Override
    public Owners separated(Face face) {
        long[] owners = rows
                .<Long>collect((block, scratch, out) -> IntStream.range(0, block.rows())
                        .filter(i -> of(block, i).stream().anyMatch(face::separates))
                        .forEach(i -> out.add(block.number()[i])))
                .stream()
                .mapToLong(Long::longValue)
                .toArray();
        // An inequality that no direction makes strict is zero on the whole cone, which then lacks a dimension.
        return new Owners(owners.length, owners, face.span().length == size());
    }
}
