package org.mescore.nd4j;

import org.mescore.api.Kernels;
import org.mescore.contract.KernelsContract;

class IndArrayKernelsTest extends KernelsContract {
    @Override
    protected Kernels kernels() {
        return new IndArrayKernels();
    }
}
