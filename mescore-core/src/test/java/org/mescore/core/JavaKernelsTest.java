package org.mescore.core;

import org.mescore.api.Kernels;
import org.mescore.contract.KernelsContract;
import org.mescore.core.internal.kernels.JavaKernels;

class JavaKernelsTest extends KernelsContract {
    @Override
    protected Kernels kernels() {
        return new JavaKernels();
    }
}
