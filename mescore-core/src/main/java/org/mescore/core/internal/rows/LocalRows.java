package org.mescore.core.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Kernels;
import org.mescore.core.internal.parallel.Workers;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Rows;
import org.mescore.core.rows.Scratch;

/** Blocks in this JVM's heap. They are grouped into chunks by the data's shape alone, and threads take whole chunks. */
public final class LocalRows implements Rows {
    /** More chunks would cost more in partial results than they gain in balance. */
    private static final int MAX_CHUNKS = 64;

    /** A chunk has at least this many blocks times columns, so that it outlasts handing it to another thread. */
    private static final int MIN_CHUNK_WORK = 64;

    /** A sample has at least so many blocks, and so many rows for each column, and takes at least one block in so many. */
    private static final int MIN_SAMPLE = 16;

    private static final int SAMPLE_PER_COLUMN = 150;
    private static final int MAX_STRIDE = 24;

    private static final int PROCESSORS = Runtime.getRuntime().availableProcessors();

    private final List<Block> blocks;
    private final int columns;
    private final Kernels kernels;
    private final int threads;
    private final int maxRows;
    private final Queue<Idle> idle;

    /** Buffers, and the thread in whose cache they still are. */
    private record Idle(Scratch scratch, long thread) {}

    public LocalRows(List<Block> blocks, int columns, Kernels kernels, int threads) {
        this(blocks, columns, kernels, threads, null);
    }

    /** Unweighted rows, given as {@code x[row][column]}, that share one response. They run on the calling thread. */
    public static LocalRows of(double[][] x, int columns, double y, double offset, Kernels kernels) {
        List<Block> blocks = new ArrayList<>();
        for (int from = 0; from < x.length; from += Block.ROWS) {
            int rows = Math.min(Block.ROWS, x.length - from);
            double[] ones = Dense.filled(rows, 1);
            double[][] transposed = Dense.transpose(Arrays.copyOfRange(x, from, from + rows));
            blocks.add(Block.of(
                    transposed, Dense.filled(rows, y), ones, ones, Dense.filled(rows, offset), new long[rows]));
        }
        return new LocalRows(blocks, columns, kernels, 1);
    }

    private LocalRows(List<Block> blocks, int columns, Kernels kernels, int threads, @Nullable LocalRows parent) {
        this.blocks = blocks;
        this.columns = columns;
        this.kernels = kernels;
        this.threads = threads;
        int most = 0;
        for (Block block : blocks) {
            most = Math.max(most, block.rows());
        }
        if (parent != null && parent.columns == columns && parent.maxRows >= most) {
            maxRows = parent.maxRows;
            idle = parent.idle;
        } else {
            maxRows = most;
            idle = new ConcurrentLinkedQueue<>();
        }
    }

    /** Evenly spread blocks with about 150 rows for each column, if those are at most a quarter of all. */
    public Optional<Rows> sample() {
        int stride = blocks.size() / Math.max(MIN_SAMPLE, columns * SAMPLE_PER_COLUMN / Block.ROWS);
        int step = Math.min(stride, MAX_STRIDE);
        return step < 4
                ? Optional.empty()
                : Optional.of(withBlocks(IntStream.range(0, blocks.size() / step)
                        .mapToObj(k -> blocks.get(k * step + step / 2))
                        .toList()));
    }

    @Override
    public Optional<Rows> distinct() {
        return EqualRows.merged(blocks, columns).map(this::withBlocks);
    }

    /** Other blocks of the same width, which share this one's buffers. */
    public LocalRows withBlocks(List<Block> others) {
        return new LocalRows(others, columns, kernels, threads, this);
    }

    @Override
    public int columns() {
        return columns;
    }

    @Override
    public Kernels kernels() {
        return kernels;
    }

    @Override
    public int threads() {
        return threads;
    }

    @Override
    public <T> T fold(Zero<T> zero, Step<T> step, Merge<T> merge) {
        // A chunk's partial result has about columns² entries, so wide data needs long chunks.
        int least = Math.max(MIN_CHUNK_WORK / (columns + 1), columns / 32);
        int usual = Math.max(Math.max(1, least), (blocks.size() + MAX_CHUNKS - 1) / MAX_CHUNKS);
        // Two or three blocks of some width are worth a second thread.
        int length = blocks.size() < 4 && columns >= 16 ? 1 : usual;
        int chunks = (blocks.size() + length - 1) / length;
        if (chunks <= 1) {
            return run(blocks, zero.get(), step);
        }
        List<T> parts = Workers.map(
                chunks,
                threads,
                c -> run(blocks.subList(c * length, Math.min(blocks.size(), (c + 1) * length)), zero.get(), step));
        T result = parts.get(0);
        for (T part : parts.subList(1, chunks)) {
            result = merge.join(result, part);
        }
        return result;
    }

    private <T> T run(List<Block> chunk, T result, Step<T> step) {
        Workers.checkInterrupt();
        long thread = Thread.currentThread().getId();
        Scratch scratch = take(thread);
        for (Block block : chunk) {
            step.add(block, scratch, result);
        }
        idle.add(new Idle(scratch, thread));
        return result;
    }

    /** The thread's own buffers. It takes another's only where so many are idle that their owner has likely gone. */
    private Scratch take(long thread) {
        int others = 0;
        Idle chosen = null;
        for (Idle own : idle) {
            if (own.thread == thread || ++others > Math.max(threads, PROCESSORS)) {
                chosen = own;
                break;
            }
        }
        return chosen != null && idle.remove(chosen) ? chosen.scratch : new Scratch(kernels, maxRows, columns);
    }

    @Override
    public Rows map(int newColumns, Change change) {
        List<Block> changed = collect((block, scratch, out) -> {
            Block result = change.apply(block, scratch);
            if (result.rows() > 0) {
                out.add(result);
            }
        });
        return new LocalRows(changed, newColumns, kernels, threads, this);
    }
}
