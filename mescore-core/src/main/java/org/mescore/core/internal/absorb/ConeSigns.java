package org.mescore.core.internal.absorb;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.State;
import org.mescore.core.internal.Lazy;
import org.mescore.core.kit.Dense;

/** The signs that linear functions take on the cone of recession. */
final class ConeSigns {
    /** Two functions that are in proportion on so many seeded directions of the cone's span are so on all. */
    private static final int DIRECTIONS = 3;

    private final GroupedRows grouped;
    private final byte[] signs;
    private final AbsorbedSeparation separation;
    private final Supplier<double[][]> nullDirections;
    /** Each separated row's inequality on those directions, at length 1. */
    private final Supplier<double[][]> rows;

    ConeSigns(GroupedRows grouped, byte[] signs, AbsorbedSeparation separation) {
        this.grouped = grouped;
        this.signs = signs;
        this.separation = separation;
        nullDirections = new Lazy<>(() -> separation.rest().nullDirections(DIRECTIONS));
        rows = new Lazy<>(() -> {
            double[][] moves =
                    Arrays.stream(nullDirections.get()).map(grouped::times).toArray(double[][]::new);
            return separation.separated().stream()
                    .mapToObj(i -> Dense.unit(Arrays.stream(moves)
                            .mapToDouble(own -> signs[i] * own[i])
                            .toArray()))
                    .toArray(double[][]::new);
        });
    }

    private static double tie(double[] function) {
        return AbsorbedSeparation.TIE * Arrays.stream(function).map(Math::abs).sum();
    }

    boolean isEstimable(double[] function) {
        // Where the rest determines every slope, a function of slopes alone needs no directions.
        return (separation.rest().redundancy().redundant().nextSetBit(grouped.effects()) < 0
                        && IntStream.range(0, grouped.effects()).allMatch(k -> function[k] == 0))
                || Dense.maxAbs(Dense.times(nullDirections.get(), function)) <= tie(function);
    }

    State of(double[] function) {
        if (isEstimable(function)) {
            return State.FINITE;
        }
        // The witness lies inside the cone, so a function that is zero on it, and not on all, takes both signs.
        double along = Dense.dot(function, separation.direction());
        if (Math.abs(along) <= tie(function) || canBeNegative(Dense.scaled(function, Math.signum(along)))) {
            return State.UNDETERMINED;
        }
        return along > 0 ? State.PLUS_INFINITY : State.MINUS_INFINITY;
    }

    private boolean canBeNegative(double[] function) {
        byte[] pure = separation.oneSided().pure();
        if (IntStream.range(0, pure.length).anyMatch(k -> pure[k] * function[k] < 0)) {
            return true;
        }
        double[] part = Dense.unit(Dense.times(nullDirections.get(), function));
        return Arrays.stream(rows.get())
                        .noneMatch(row -> Dense.norm(Dense.plus(row, -1, part)) < AbsorbedSeparation.TIE)
                && isSeparable(Dense.scaled(function, -1));
    }

    /**
     * Whether a function can be positive on the cone, or that is undecided. It is asked as one more row, in a level of its own that an
     * equality holds at 0. The rows of any levels that the function names move there too, with a column for each such level. If it names a level of a smaller factor, those factors become columns too.
     */
    private boolean isSeparable(double[] function) {
        int[] named =
                IntStream.range(0, grouped.levels).filter(g -> function[g] != 0).toArray();
        int n = grouped.rows;
        int[] level = new int[n + 2];
        Arrays.setAll(level, i -> i >= n || function[grouped.level[i]] != 0 ? grouped.levels : grouped.level[i]);
        int[] order = GroupedRows.order(level, grouped.levels + 1);
        double scale = 1 / Dense.maxAbs(function);
        boolean dense = IntStream.range(grouped.levels, grouped.effects()).anyMatch(k -> function[k] != 0);
        Stream<double[]> columns = Stream.concat(
                IntStream.range(0, grouped.columns.length)
                        .mapToObj(j -> Dense.join(grouped.columns[j], 0, scale * function[grouped.effects() + j])),
                IntStream.concat(Arrays.stream(named), IntStream.range(grouped.levels, dense ? grouped.effects() : 0))
                        .mapToObj(k -> Dense.join(indicator(k), 0, scale * function[k])));
        byte[] all = new byte[n + 2];
        IntStream.range(0, all.length)
                .forEach(k -> all[k] = order[k] > n
                        ? 1
                        : order[k] < n && separation.separated().get(order[k]) ? signs[order[k]] : 0);
        GroupedRows wider = new GroupedRows(
                grouped.levels + 1,
                dense ? 0 : grouped.others,
                GroupedRows.select(level, order),
                Arrays.stream(grouped.codes)
                        .filter(own -> !dense)
                        .map(own -> Arrays.stream(order)
                                .map(i -> own[i < n ? i : 0])
                                .toArray())
                        .toArray(int[][]::new),
                columns.map(column -> Dense.select(column, order)).toArray(double[][]::new),
                AbsorbedSeparation.blocks(all),
                grouped.kernels,
                grouped.threads);
        return AbsorbedSeparation.of(RowSubset.of(wider), all, null)
                .map(verdict -> verdict.separated().get(n + 1))
                .orElse(true);
    }

    private double[] indicator(int coordinate) {
        double[] axis = new double[grouped.size()];
        axis[coordinate] = 1;
        return grouped.times(axis);
    }
}
