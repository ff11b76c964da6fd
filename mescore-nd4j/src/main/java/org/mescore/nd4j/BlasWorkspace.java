package org.mescore.nd4j;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.bytedeco.openblas.global.openblas;

/** One thread's native buffers. They are direct, so the garbage collector frees them and counts them. */
final class BlasWorkspace extends NativeWorkspace {
    private final DoubleBuffer block;
    private final DoubleBuffer square;

    BlasWorkspace(int maxRows, int columns) {
        super(maxRows, columns);
        block = allocate(maxRows, columns);
        square = allocate(columns, columns);
    }

    static void load() {
        openblas.blas_set_num_threads(1);
    }

    private static DoubleBuffer allocate(int rows, int columns) {
        return ByteBuffer.allocateDirect(Math.multiplyExact(Math.multiplyExact(rows, columns), Double.BYTES))
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
    }

    // A row-major lower triangle is a column-major upper one, which is how both calls below see it.

    @Override
    public void addGram(double[][] x, int rows, double[] weights, double[][] out) {
        int p = x.length;
        if (p > 0 && rows > 0) {
            putWeighted(x, rows, weights, block);
            openblas.cblas_dsyrk(
                    openblas.CblasColMajor,
                    openblas.CblasUpper,
                    openblas.CblasTrans,
                    p,
                    rows,
                    1,
                    block,
                    rows,
                    0,
                    square,
                    p);
            addLower(square, p, out);
        }
    }

    @Override
    public void squaredNorms(double[][] x, int rows, double[][] lower, double[] out) {
        int p = x.length;
        if (p > 0 && rows > 0) {
            put(x, rows, block);
            put(lower, p, square);
            openblas.cblas_dtrmm(
                    openblas.CblasColMajor,
                    openblas.CblasRight,
                    openblas.CblasUpper,
                    openblas.CblasNoTrans,
                    openblas.CblasNonUnit,
                    rows,
                    p,
                    1,
                    square,
                    p,
                    block,
                    rows);
        }
        sumSquares(block, rows, p, out);
    }
}
