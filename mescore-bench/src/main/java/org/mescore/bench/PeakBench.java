package org.mescore.bench;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.SplittableRandom;
import org.bytedeco.openblas.global.openblas;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** OpenBLAS's square matrix product on one thread: as near to the processor's peak as a program gets. */
@State(Scope.Benchmark)
public class PeakBench {
    private static final int SIZE = 1024;

    private final DoubleBuffer a = matrix();
    private final DoubleBuffer product = matrix();

    private static DoubleBuffer matrix() {
        DoubleBuffer buffer = ByteBuffer.allocateDirect(SIZE * SIZE * Double.BYTES)
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        return buffer.put(0, new SplittableRandom(1).doubles((long) SIZE * SIZE).toArray());
    }

    /** The GFLOP/s of a product that takes so long. */
    static double rate(double milliseconds) {
        return 2e-6 * Math.pow(SIZE, 3) / milliseconds;
    }

    @Setup
    public void load() {
        openblas.blas_set_num_threads(1);
    }

    @Benchmark
    public double dgemm() {
        openblas.cblas_dgemm(
                openblas.CblasColMajor,
                openblas.CblasNoTrans,
                openblas.CblasNoTrans,
                SIZE,
                SIZE,
                SIZE,
                1,
                a,
                SIZE,
                a,
                SIZE,
                0,
                product,
                SIZE);
        return product.get(0);
    }
}
