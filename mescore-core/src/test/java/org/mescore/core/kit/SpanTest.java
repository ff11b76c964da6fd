package org.mescore.core.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mescore.contract.internal.Textbook.assertClose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mescore.contract.internal.Textbook;

class SpanTest {
    private static void assertOrthonormal(double[][] vectors) {
        for (int j = 0; j < vectors.length; j++) {
            assertThat(Textbook.times(vectors, vectors[j]))
                    .containsExactly(Textbook.axis(vectors.length, j), within(1e-14));
        }
    }

    @Test
    void aResidualIsWhatLiesOutside() {
        Span span = new Span(3);
        assertClose(span.add(new double[] {3, 4, 0}), new double[] {0.6, 0.8, 0}, 1e-15);
        assertClose(span.residual(new double[] {7, 1, 2}), new double[] {4, -3, 2}, 1e-15);
    }

    /** Läuchli's vectors, on which one pass of Gram–Schmidt loses half the digits or all. */
    @Test
    void nearlyParallelVectorsGiveAnOrthonormalBasis() {
        Span span = new Span(4);
        IntStream.range(1, 4)
                .forEach(k -> span.add(span.residual(Textbook.vector(4, j -> j == 0 ? 1 : j == k ? 1e-8 : 0))));
        assertOrthonormal(span.vectors());
    }

    @Test
    void pivotingTakesTheFarthestVectorUntilTheRestAreWithinTheTolerance() {
        double[][] vectors = {{4, 1e-9, 0}, {0, 0, 1}, {5, 0, 0}, {2, 0, 3}};
        List<Integer> taken = new ArrayList<>();
        assertThat(Span.pivoted(vectors, 3, 1e-8, taken::add).rank()).isEqualTo(2);
        assertThat(taken).containsExactly(2, 3);
        assertThat(Span.pivoted(vectors, 3, 1e-10, index -> {}).rank()).isEqualTo(3);
    }

    @Test
    void theComplementCompletesTheBasisAndLeavesTheSpanAsItWas() {
        Span span = Span.pivoted(new double[][] {Textbook.axis(5, 0), Textbook.noise(1, 5, 1)}, 5, 1e-9, index -> {});
        double[][] whole = Stream.concat(Arrays.stream(span.complement()), Arrays.stream(span.vectors()))
                .toArray(double[][]::new);
        assertThat(whole.length).isEqualTo(5);
        assertOrthonormal(whole);
    }
}
