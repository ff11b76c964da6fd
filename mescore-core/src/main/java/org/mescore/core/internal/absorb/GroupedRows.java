package org.mescore.core.internal.absorb;

import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Kernels;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Scratch;

/** A model's rows, in the order of the largest factor's levels. Immutable. */
final class GroupedRows {
    /** Each thread takes so many blocks at a time. */
    private static final int CHUNK = 16;

    final int rows;
    /** The levels of the largest factor, and of all the others together. */
    final int levels;

    final int others;
    final int[] level;
    /** Where each level's rows start, and where the last ones end. */
    final int[] starts;
    /** For each other factor, each row's level, counted through all those factors. */
    final int[][] codes;
    /** The working columns. */
    final double[][] columns;
    /** The responses, weights and offsets, in blocks of {@link Block#ROWS} without columns. */
    final List<Block> blocks;

    final Kernels kernels;
    final int threads;
    private final Queue<Scratch> idle = new ConcurrentLinkedQueue<>();

    /** Receives one block, which starts at a row. */
    interface Visit<T> {
        void add(Block block, int from, Scratch scratch, T result);
    }

    GroupedRows(
            int levels,
            int others,
            int[] level,
            int[][] codes,
            double[][] columns,
            List<Block> blocks,
            Kernels kernels,
            int threads) {
        rows = level.length;
        this.levels = levels;
        this.others = others;
        this.level = level;
        this.codes = codes;
        this.columns = columns;
        this.blocks = blocks;
        this.kernels = kernels;
        this.threads = threads;
        starts = new int[levels + 1];
        for (int own : level) {
            starts[own + 1]++;
        }
        for (int g = 0; g < levels; g++) {
            starts[g + 1] += starts[g];
        }
    }

    /** The number of coordinates that are levels. */
    int effects() {
        return levels + others;
    }

    int size() {
        return effects() + columns.length;
    }

    /** Fewer rows than this are done sooner than a thread wakes. */
    int workers() {
        return rows < CHUNK * Block.ROWS ? 1 : threads;
    }

    /** A pass whose digits do not depend on the threads. */
    <T> T fold(Supplier<T> zero, Visit<T> visit, BinaryOperator<T> merge) {
        return Execution.map((blocks.size() + CHUNK - 1) / CHUNK, threads, chunk -> {
                    Scratch free = idle.poll();
                    Scratch scratch =
                            free != null ? free : new Scratch(kernels, Block.ROWS, Math.max(1, columns.length));
                    T result = zero.get();
                    for (int b = chunk * CHUNK; b < Math.min(blocks.size(), (chunk + 1) * CHUNK); b++) {
                        visit.add(blocks.get(b), b * Block.ROWS, scratch, result);
                    }
                    idle.add(scratch);
                    return result;
                })
                .stream()
                .reduce(merge)
                .orElseGet(zero);
    }

    /** Adds a multiple of what some levels' effects give to a run of rows. */
    void addEffects(double[] effects, double factor, int from, int count, double[] out) {
        for (int i = 0; i < count; i++) {
            out[i] += factor * effects[level[from + i]];
        }
        for (int[] own : codes) {
            for (int i = 0; i < count; i++) {
                out[i] += factor * effects[levels + own[from + i]];
            }
        }
    }

    /** Adds Xγ of a run of rows. */
    void addProduct(double[] point, int from, int count, double[] out) {
        addEffects(point, 1, from, count, out);
        int j = 0;
        for (; j + 1 < columns.length; j += 2) {
            addTwo(point[effects() + j], columns[j], point[effects() + j + 1], columns[j + 1], from, count, out);
        }
        if (j < columns.length) {
            addTwo(point[effects() + j], columns[j], 0, columns[j], from, count, out);
        }
    }

    private static void addTwo(double s, double[] a, double t, double[] b, int from, int count, double[] out) {
        for (int i = 0; i < count; i++) {
            out[i] += s * a[from + i] + t * b[from + i];
        }
    }

    /** Leaves a block's linear predictors in the scratch. */
    void predict(Block block, int from, double[] point, Scratch scratch) {
        System.arraycopy(block.offset(), 0, scratch.eta, 0, block.rows());
        addProduct(point, from, block.rows(), scratch.eta);
    }

    /** Returns Xγ. */
    double[] times(double[] point) {
        double[] product = new double[rows];
        return fold(
                () -> product,
                (block, from, s, out) -> {
                    Arrays.fill(s.eta, 0, block.rows(), 0);
                    addProduct(point, from, block.rows(), s.eta);
                    System.arraycopy(s.eta, 0, out, from, block.rows());
                },
                (earlier, later) -> earlier);
    }

    /** Each level's sum of some values times their weights, in an array of this length. */
    double[] sums(double[] values, double @Nullable [] weights, int length) {
        double[] sums = new double[length];
        for (int g = 0; g < levels; g++) {
            double sum = 0;
            for (int i = starts[g]; i < starts[g + 1]; i++) {
                sum += weights == null ? values[i] : weights[i] * values[i];
            }
            sums[g] = sum;
        }
        for (int[] own : codes) {
            for (int i = 0; i < rows; i++) {
                sums[levels + own[i]] += weights == null ? values[i] : weights[i] * values[i];
            }
        }
        return sums;
    }

    /** Returns X'v. */
    double[] cross(double[] values) {
        double[] sums = sums(values, null, size());
        List<Double> products = Execution.map(columns.length, workers(), j -> Dense.dot(columns[j], values));
        IntStream.range(0, columns.length).forEach(j -> sums[effects() + j] = products.get(j));
        return sums;
    }

    /** One row as a function of the coordinates. */
    double[] row(int i) {
        double[] row = new double[size()];
        row[level[i]] = 1;
        Arrays.stream(codes).forEach(own -> row[levels + own[i]] = 1);
        IntStream.range(0, columns.length).forEach(j -> row[effects() + j] = columns[j][i]);
        return row;
    }

    /** The coordinate of a row's level in a factor; the largest is number 0. */
    int coordinate(int factor, int i) {
        return factor == 0 ? level[i] : levels + codes[factor - 1][i];
    }

    long number(int i) {
        return blocks.get(i / Block.ROWS).number()[i % Block.ROWS];
    }

    /** One of the blocks' arrays, for all rows. */
    double[] flat(Function<Block, double[]> part) {
        double[] all = new double[rows];
        IntStream.range(0, blocks.size())
                .forEach(b -> System.arraycopy(
                        part.apply(blocks.get(b)),
                        0,
                        all,
                        b * Block.ROWS,
                        blocks.get(b).rows()));
        return all;
    }

    /** The rows with these ascending indices, in the same coordinates. */
    GroupedRows select(int[] chosen) {
        if (chosen.length == rows) {
            return this;
        }
        List<Block> parts = Execution.map((chosen.length + Block.ROWS - 1) / Block.ROWS, workers(), b -> {
            int[] own = Arrays.copyOfRange(chosen, b * Block.ROWS, Math.min(chosen.length, (b + 1) * Block.ROWS));
            Function<Function<Block, double[]>, double[]> gather = part -> {
                double[] values = new double[own.length];
                for (int k = 0; k < own.length; k++) {
                    values[k] = part.apply(blocks.get(own[k] / Block.ROWS))[own[k] % Block.ROWS];
                }
                return values;
            };
            return Block.of(
                    new double[0][],
                    gather.apply(Block::y),
                    gather.apply(Block::weight),
                    gather.apply(Block::frequency),
                    gather.apply(Block::offset),
                    Arrays.stream(own).mapToLong(this::number).toArray());
        });
        return new GroupedRows(
                levels,
                others,
                select(level, chosen),
                Arrays.stream(codes).map(own -> select(own, chosen)).toArray(int[][]::new),
                Arrays.stream(columns)
                        .map(column -> Dense.select(column, chosen))
                        .toArray(double[][]::new),
                parts,
                kernels,
                threads);
    }

    static int[] select(int[] values, int[] chosen) {
        int[] selected = new int[chosen.length];
        for (int k = 0; k < chosen.length; k++) {
            selected[k] = values[chosen[k]];
        }
        return selected;
    }

    GroupedRows withBlocks(List<Block> changed) {
        return new GroupedRows(levels, others, level, codes, columns, changed, kernels, threads);
    }

    /** The indices of some codes below a bound, in their order. */
    static int[] order(int[] codes, int bound) {
        int[] next = new int[bound + 1];
        for (int code : codes) {
            next[code + 1]++;
        }
        for (int code = 0; code < bound; code++) {
            next[code + 1] += next[code];
        }
        int[] order = new int[codes.length];
        for (int i = 0; i < codes.length; i++) {
            order[next[codes[i]]++] = i;
        }
        return order;
    }
}
