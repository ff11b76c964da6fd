package org.mescore.nd4j;

import java.util.Optional;
import org.mescore.api.Kernels;

/**
 * Kernels on ND4J's arrays, through {@code Nd4j.gemm}. Each call has a fixed cost of tens of microseconds, so they are
 * slower than {@link BlasKernels} at every size measured and are never chosen automatically.
 */
public final class IndArrayKernels implements Kernels {
    private final Natives natives = new Natives(() -> IndArrayWorkspace.load());

    @Override
    public String id() {
        return "indarray";
    }

    @Override
    public Optional<String> unavailability() {
        return natives.unavailability();
    }

    @Override
    public Workspace newWorkspace(int maxRows, int columns) {
        natives.require();
        return new IndArrayWorkspace(maxRows, columns);
    }
}
