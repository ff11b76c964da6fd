package org.mescore.models.internal.sets;

import java.util.ArrayList;
import java.util.List;
import org.mescore.api.Kernels;
import org.mescore.core.rows.Block;

/** One thread's kernels and buffers, which are kept from pass to pass. */
final class Buffers {
    final Kernels.Workspace kernels;
    final double[] column = new double[Block.ROWS];
    private final int width;
    private final List<double[][]> blocks = new ArrayList<>();

    Buffers(Kernels backEnd, int width) {
        this.width = width;
        kernels = backEnd.newWorkspace(Block.ROWS, width);
    }

    /** A block of columns that stays this number's. */
    double[][] block(int number) {
        while (blocks.size() <= number) {
            blocks.add(new double[width][Block.ROWS]);
        }
        return blocks.get(number);
    }
}
