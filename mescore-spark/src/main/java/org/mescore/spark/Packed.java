package org.mescore.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.Block;

/** A block whose mostly zero columns keep only their other values. It is unpacked for one pass at a time.
 *
 * @param places for each column, the rows of its values; empty for a column that is whole
 */
record Packed(Block rows, short[][] places, double[][] values) implements Serializable {
    /** A column with a smaller share of values that are not zero is packed. */
    private static final double SPARSE = 0.4;

    static Packed of(Block block) {
        double[][] values = block.x().clone();
        short[][] places = new short[values.length][];
        short[] none = {};
        double[] nothing = {};
        for (int j = 0; j < values.length; j++) {
            double[] column = values[j];
            int[] filled = IntStream.range(0, column.length)
                    .filter(i -> column[i] != 0)
                    .toArray();
            boolean sparse = filled.length < SPARSE * column.length;
            values[j] = !sparse ? column : filled.length == 0 ? nothing : Dense.select(column, filled);
            places[j] = sparse && filled.length > 0 ? new short[filled.length] : none;
            for (int k = 0; k < places[j].length; k++) {
                places[j][k] = (short) filled[k];
            }
        }
        return new Packed(block.withColumns(new double[0][]), places, values);
    }

    /** How many numbers it holds. */
    long cells() {
        return Arrays.stream(values).mapToLong(column -> column.length).sum();
    }

    Block unpack() {
        double[][] x = new double[values.length][];
        for (int j = 0; j < x.length; j++) {
            x[j] = values[j].length == rows.rows() ? values[j] : new double[rows.rows()];
            for (int k = 0; k < places[j].length; k++) {
                x[j][places[j][k]] = values[j][k];
            }
        }
        return rows.withColumns(x);
    }
}
