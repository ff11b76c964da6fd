package org.mescore.core.internal.vector;

import java.util.Optional;
import jdk.incubator.vector.DoubleVector;
import org.mescore.api.Kernels;

/** What {@code VectorKernels} delegates to, once the module is there. */
public final class SimdKernels implements Kernels {
    @Override
    public String id() {
        return "vector";
    }

    @Override
    public Optional<String> unavailability() {
        // Narrow x86 vectors come without fused multiply-add, which the API would then emulate very slowly.
        boolean fast = DoubleVector.SPECIES_PREFERRED.length() >= 4 || "aarch64".equals(System.getProperty("os.arch"));
        return fast ? Optional.empty() : Optional.of("this processor's vectors are too narrow");
    }

    @Override
    public Workspace newWorkspace(int maxRows, int columns) {
        return new SimdWorkspace(maxRows, columns);
    }
}
