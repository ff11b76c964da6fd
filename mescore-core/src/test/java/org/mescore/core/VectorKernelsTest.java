package org.mescore.core;

import org.junit.jupiter.api.Assumptions;
import org.mescore.api.Kernels;
import org.mescore.contract.KernelsContract;
import org.mescore.core.internal.kernels.VectorKernels;

class VectorKernelsTest extends KernelsContract {
    @Override
    protected Kernels kernels() {
        Assumptions.assumeFalse(new VectorKernels().unavailability().orElse("").contains("too narrow"));
        return new VectorKernels();
    }
}
