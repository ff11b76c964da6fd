package org.mescore.nd4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.mescore.api.InputException;
import org.mescore.api.Kernels;
import org.mescore.contract.KernelsContract;
import org.mescore.core.Execution;

class BlasKernelsTest extends KernelsContract {
    @Override
    protected Kernels kernels() {
        return new BlasKernels();
    }

    @Test
    void aSmallFitLoadsNoNativesAndAWideOneDoes() {
        assertThat(Execution.automatic().kernels(79, 4).id()).isEqualTo("java");
        assertThat(Execution.automatic().kernels(160_000, 500).id()).isEqualTo("nd4j");
    }

    @Test
    void missingNativesAreAReasonAndNoCrash() {
        Natives missing = new Natives(() -> System.loadLibrary("no-such-blas"));
        assertThat(missing.unavailability().orElseThrow()).contains("did not load");
        assertThatThrownBy(missing::require).isInstanceOf(InputException.class);
    }
}
