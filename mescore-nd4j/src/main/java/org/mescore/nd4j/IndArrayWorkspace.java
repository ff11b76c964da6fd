package org.mescore.nd4j;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** The block operations on column-major arrays of doubles, each of which is closed as soon as it has been read. */
final class IndArrayWorkspace extends NativeWorkspace {
    IndArrayWorkspace(int maxRows, int columns) {
        super(maxRows, columns);
    }

    static void load() {
        matrix(1, 1).close();
        BlasWorkspace.load();
    }

    private static INDArray matrix(int rows, int columns) {
        return Nd4j.create(DataType.DOUBLE, new long[] {rows, columns}, 'f');
    }

    private static DoubleBuffer buffer(INDArray array) {
        return array.data().asNioDouble();
    }

    @Override
    public void addGram(double[][] x, int rows, double[] weights, double[][] out) {
        int p = x.length;
        if (p == 0 || rows == 0) {
            return;
        }
        try (INDArray weighted = matrix(rows, p);
                INDArray gram = matrix(p, p)) {
            putWeighted(x, rows, weights, buffer(weighted));
            Nd4j.gemm(weighted, weighted, gram, true, false, 1, 0);
            addLower(buffer(gram), p, out);
        }
    }

    @Override
    public void squaredNorms(double[][] x, int rows, double[][] lower, double[] out) {
        int p = x.length;
        if (p == 0 || rows == 0) {
            Arrays.fill(out, 0, rows, 0);
            return;
        }
        try (INDArray block = matrix(rows, p);
                INDArray upper = matrix(p, p);
                INDArray product = matrix(rows, p)) {
            put(x, rows, buffer(block));
            put(lower, p, buffer(upper));
            Nd4j.gemm(block, upper, product, false, false, 1, 0);
            sumSquares(buffer(product), rows, p, out);
        }
    }
}
