package org.mescore.core.internal.kernels;

import org.mescore.api.Kernels;

/** Kernels in plain Java, shaped so that the JIT compiler keeps sums in registers or vectorises the loop. */
public final class JavaKernels implements Kernels {
    @Override
    public String id() {
        return "java";
    }

    @Override
    public double secondsPerRow(int columns) {
        return 2.0 * (columns + 3) * (columns + 3) / 15e9;
    }

    @Override
    public Workspace newWorkspace(int maxRows, int columns) {
        return new JavaWorkspace(maxRows);
    }
}
