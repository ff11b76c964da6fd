package org.mescore.core.internal.rows;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.core.rows.Block;

/** Merges rows that differ only in their weights. A sum over rows is the same on the merged ones, to rounding. */
final class EqualRows {
    /** Merging pays if it leaves at most this share of the rows, since weighted rows take longer. */
    private static final double LEFT = 0.7;

    /** The attempt ends once so many rows were kept, and they are nearly all that were seen. */
    private static final int PATIENCE = 2000;

    private static final double NEARLY_ALL = 0.9;

    /** A row that stands for all that equal it. */
    private static final class Row {
        private final Block block;
        private final int i;
        private double weight;
        private double frequency;

        Row(Block block, int i) {
            this.block = block;
            this.i = i;
        }

        @Override
        public int hashCode() {
            long hash = Double.doubleToLongBits(block.y()[i]) + 31 * Double.doubleToLongBits(block.offset()[i]);
            for (double[] column : block.x()) {
                hash = (Long.rotateLeft(hash, 27) + Double.doubleToLongBits(column[i])) * 0x9E3779B97F4A7C15L;
            }
            return Long.hashCode(hash);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            if (!(other instanceof Row row)) {
                return false;
            }
            boolean same = block.y()[i] == row.block.y()[row.i]
                    && block.offset()[i] == row.block.offset()[row.i];
            for (int j = 0; same && j < block.x().length; j++) {
                same = block.x()[j][i] == row.block.x()[j][row.i];
            }
            return same;
        }
    }

    private EqualRows() {}

    /** Empty if too few rows are equal. */
    static Optional<List<Block>> merged(List<Block> blocks, int columns) {
        Map<Row, Row> kept = new LinkedHashMap<>();
        long seen = 0;
        for (Block block : blocks) {
            if (block.extras() > 0 || (kept.size() > PATIENCE && kept.size() > NEARLY_ALL * seen)) {
                return Optional.empty();
            }
            for (int i = 0; i < block.rows(); i++) {
                Row row = kept.computeIfAbsent(new Row(block, i), own -> own);
                row.weight += block.weight()[i];
                row.frequency += block.frequency()[i];
            }
            seen += block.rows();
        }
        if (kept.size() > LEFT * seen) {
            return Optional.empty();
        }
        List<Row> rows = List.copyOf(kept.values());
        List<Block> merged = new ArrayList<>();
        for (int from = 0; from < rows.size(); from += Block.ROWS) {
            merged.add(block(rows.subList(from, Math.min(rows.size(), from + Block.ROWS)), columns));
        }
        return Optional.of(merged);
    }

    private static Block block(List<Row> rows, int columns) {
        int n = rows.size();
        double[][] x = new double[columns][n];
        double[] y = new double[n];
        double[] weight = new double[n];
        double[] frequency = new double[n];
        double[] offset = new double[n];
        long[] number = new long[n];
        for (int k = 0; k < n; k++) {
            Row row = rows.get(k);
            for (int j = 0; j < columns; j++) {
                x[j][k] = row.block.x()[j][row.i];
            }
            y[k] = row.block.y()[row.i];
            weight[k] = row.weight;
            frequency[k] = row.frequency;
            offset[k] = row.block.offset()[row.i];
            number[k] = row.block.number()[row.i];
        }
        return Block.of(x, y, weight, frequency, offset, number);
    }
}
