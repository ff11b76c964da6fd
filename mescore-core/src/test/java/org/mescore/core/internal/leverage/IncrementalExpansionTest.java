package org.mescore.core.internal.leverage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Kernels;
import org.mescore.contract.Sample;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.kernels.JavaKernels;
import org.mescore.core.internal.kernels.VectorKernels;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.model.Expansion;

/** Points whose information is changed in single precision, against plain evaluations on the Java kernels. */
class IncrementalExpansionTest {
    @BeforeAll
    static void needsWideVectors() {
        assumeFalse(new VectorKernels().unavailability().orElse("").contains("too narrow"));
    }

    private static Glm model(Family family, Link link, Kernels kernels) {
        return Glm.of(Sample.random(1, 1300, 19)
                .builder(family)
                .link(link)
                .weights(new Random(2).doubles(1300, 0.2, 5).toArray())
                .offset(new Random(3).doubles(1300, -0.5, 0.5).toArray())
                .execution(Execution.automatic().withKernels(kernels))
                .build());
    }

    /** The point at so many standard errors from another. */
    private static double[] away(Expansion from, double distance) {
        double[] direction =
                Dense.unit(new Random(4).doubles(from.point().length, -1, 1).toArray());
        return Dense.plus(from.point(), distance, from.metric().shrink(direction));
    }

    @ParameterizedTest
    @CsvSource({"BINOMIAL, LOGIT", "BINOMIAL, PROBIT", "POISSON, LOG"})
    void theInformationKeepsItsDigitsAndTheSlopeSeven(Family family, Link link) {
        Glm plain = model(family, link, new JavaKernels());
        Expansion top = Newton.maximize(plain, plain.origin(), Monitor.none()).local();
        IncrementalExpansion base = IncrementalExpansion.start(
                model(family, link, new VectorKernels()), top.point(), IncrementalExpansion.SideSum.NONE);
        for (double distance : new double[] {0, 0.01, 0.4, 3.9}) {
            Expansion exact = plain.at(away(top, distance));
            Expansion near = base.vicinity().orElseThrow().at(exact.point());
            assertThat(near.value()).isCloseTo(exact.value(), within(1e-9));
            assertThat(near.gradient()).containsExactly(exact.gradient(), within(1e-10));
            assertThat(near.metric().logDeterminant())
                    .isCloseTo(exact.metric().logDeterminant(), within(1e-12 + 1e-8 * distance));
            double[] missed = Dense.plus(
                    near.roughJeffreys().orElseThrow().gradient(),
                    -1,
                    exact.jeffreys().orElseThrow().gradient());
            assertThat(Dense.norm(exact.metric().whiten(missed))).isLessThan(1e-7);
        }
    }

    @Test
    void aFarPointIsEvaluatedInDoublePrecisionAndANearOneIsNot() {
        Glm glm = model(Family.BINOMIAL, Link.LOGIT, new VectorKernels());
        IncrementalExpansion base = IncrementalExpansion.start(glm, glm.origin(), IncrementalExpansion.SideSum.NONE);
        for (double distance : new double[] {0.4, 0.6}) {
            double[] point = away(base, distance);
            assertThat(Arrays.deepEquals(
                            base.next(point, IncrementalExpansion.SideSum.NONE).information(),
                            glm.at(point).information()))
                    .isEqualTo(distance > 0.5);
        }
    }
}
