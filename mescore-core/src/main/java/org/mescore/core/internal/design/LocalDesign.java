package org.mescore.core.internal.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mescore.core.Execution;
import org.mescore.core.internal.Heap;
import org.mescore.core.internal.parallel.Workers;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Rows;

/** Builds a design from arrays, a column at a time, so that no unscaled copy of the whole matrix is held. */
public final class LocalDesign {
    /** Fewer cells than this are copied sooner than a thread wakes. */
    private static final long PARALLEL_CELLS = 30_000;

    private LocalDesign() {}

    public static Design build(ModelData data, Outcomes all) {
        return build(data, all, all.weighted());
    }

    /** The design of the rows with these indices, in their order; of all rows if null. */
    public static Design build(ModelData data, Outcomes all, int @Nullable [] kept) {
        boolean intercept = data.hasIntercept();
        List<ModelData.Column> sources = data.columns();
        Execution execution = data.execution();
        Layout layout = Layout.of(
                intercept,
                sources.stream().map(ModelData.Column::name).toList(),
                sources.stream().map(ModelData.Column::term).toList());

        Outcomes outcomes = kept == null ? all : all.select(kept);
        int n = outcomes.y().length;
        int width = layout.names().size();
        int first = intercept ? 1 : 0;
        Heap.require(
                ((double) n * (width + 2) + 6.0 * width * width) * Double.BYTES,
                "A design of " + n + " rows and " + width + " columns");
        double[][][] x = new double[(n + Block.ROWS - 1) / Block.ROWS][width][];
        int threads = (long) n * width < PARALLEL_CELLS ? 1 : execution.threads();
        List<Scaling> scalings = new ArrayList<>(Collections.nCopies(first, Scaling.NONE));
        scalings.addAll(Workers.map(sources.size(), threads, j -> {
            ModelData.Column source = sources.get(j);
            double[] given = source.values().get();
            all.checkLength("Column " + source.name(), given.length);
            double[] values = kept == null ? given : Dense.select(given, kept);
            Scaling scaling = Scaling.of(source.name(), values, intercept);
            if (scaling == null) {
                outcomes.check("Column " + source.name(), values, "must be finite", value -> true);
            }
            for (int b = 0; b < x.length; b++) {
                x[b][first + j] = Objects.requireNonNull(scaling)
                        .apply(values, b * Block.ROWS, Math.min(n, (b + 1) * Block.ROWS));
            }
            return Objects.requireNonNull(scaling).withRounding(source.rounding());
        }));
        List<Block> blocks = new ArrayList<>();
        double[] ones = {};
        double[] zeros = {};
        for (int b = 0; b < x.length; b++) {
            int rows = Math.min(Block.ROWS, n - b * Block.ROWS);
            if (rows != ones.length) {
                ones = new double[rows];
                zeros = new double[rows];
                Arrays.fill(ones, 1);
            }
            if (intercept) {
                x[b][0] = ones;
            }
            blocks.add(outcomes.block(x[b], b * Block.ROWS, ones, zeros));
        }
        Rows rows = new LocalRows(blocks, width, execution.kernels(n, width), execution.threads());
        return outcomes.trials() == null && outcomes.frequency() == null
                ? Design.ofUnitRows(layout, scalings, rows, all.y().length)
                : Design.of(layout, scalings, rows, all.y().length);
    }
}
