package org.mescore.spark;

import java.util.List;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaRDD;
import org.mescore.api.Kernels;
import org.mescore.api.Registry;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Rows;
import org.mescore.core.rows.Scratch;

/** Blocks in a cached RDD. Each pass is one job, and only its small result reaches the driver. */
final class SparkRows implements Rows {
    private static final long MOST_LISTED = 10_000;

    private final JavaRDD<Block> blocks;
    private final int columns;
    private final Kernels kernels;

    SparkRows(JavaRDD<Block> blocks, int columns, Kernels kernels) {
        this.blocks = blocks;
        this.columns = columns;
        this.kernels = kernels;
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
        return 1;
    }

    @Override
    public long mostListed() {
        return MOST_LISTED;
    }

    /** An executor that lacks the driver's back end runs plain Java kernels, which give the same numbers. */
    private static Scratch scratch(String id, int columns) {
        Kernels backEnd = Registry.installed().kernels().stream()
                .filter(k -> k.id().equals(id) && k.unavailability().isEmpty())
                .findFirst()
                .orElseGet(() -> Registry.installed().kernels("java"));
        return new Scratch(backEnd, 2 * Block.ROWS, columns);
    }

    @Override
    public <T> T fold(Zero<T> zero, Step<T> step, Merge<T> merge) {
        String id = kernels.id();
        int width = columns;
        return blocks.mapPartitions(partition -> {
                    Scratch scratch = scratch(id, width);
                    T result = zero.get();
                    partition.forEachRemaining(block -> step.add(block, scratch, result));
                    return List.of(new Parcel<>(result)).iterator();
                })
                .treeReduce((a, b) -> new Parcel<>(merge.join(a.content(), b.content())))
                .content();
    }

    @Override
    public Rows map(int newColumns, Change change) {
        String id = kernels.id();
        int width = columns;
        return new SparkRows(
                blocks.mapPartitions(partition -> {
                    Scratch scratch = scratch(id, width);
                    Iterable<Block> all = () -> partition;
                    return StreamSupport.stream(all.spliterator(), false)
                            .map(block -> change.apply(block, scratch))
                            .filter(block -> block.rows() > 0)
                            .iterator();
                }),
                newColumns,
                kernels);
    }
}
