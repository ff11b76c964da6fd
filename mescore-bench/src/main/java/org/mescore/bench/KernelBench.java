package org.mescore.bench;

import java.util.function.Supplier;
import org.mescore.api.Registry;
import org.mescore.core.Execution;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.RowModel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One pass of each kernel over a design, on one thread. A shape's columns include the intercept. */
@State(Scope.Benchmark)
public class KernelBench {
    @Param({"java", "vector", "nd4j", "indarray"})
    public String kernels = "java";

    @Param({"200x11", "1547x30", "100000x101"})
    public String shape = "200x11";

    private Supplier<RowLikelihood> model = () -> {
        throw new IllegalStateException("JMH sets the design up.");
    };
    private double[][] lower = {};

    @Setup
    public void build() {
        RowLikelihood likelihood = Data.of(shape)
                .builder()
                .intercept(false)
                .execution(Execution.automatic()
                        .withThreads(1)
                        .withKernels(Registry.installed().kernels(kernels)))
                .build()
                .likelihood();
        model = () -> likelihood;
        lower = Cholesky.of(gram()).lowerInverse();
    }

    @Benchmark
    public double[][] gram() {
        int p = model.get().size();
        return model.get()
                .rows()
                .sum(p, p, (block, s, out) -> s.kernels.addGram(block.x(), block.rows(), block.weight(), out));
    }

    @Benchmark
    public double[][] leverages() {
        return model.get().rows().sum(1, 1, (block, s, out) -> {
            s.kernels.squaredNorms(block.x(), block.rows(), lower, s.spare);
            out[0][0] += s.spare[0];
        });
    }

    /** The logit's mean, score, weight and log-likelihood, from given linear predictors. */
    @Benchmark
    public double[][] elementwise() {
        RowModel response = model.get().model();
        return model.get().rows().sum(1, 1, (block, s, out) -> {
            System.arraycopy(block.x()[0], 0, s.eta, 0, block.rows());
            out[0][0] += response.evaluate(block, s);
        });
    }
}
