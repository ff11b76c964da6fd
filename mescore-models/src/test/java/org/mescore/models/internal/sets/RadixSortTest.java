package org.mescore.models.internal.sets;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the JDK's stable sort. Radix passes begin at 2,048 keys. */
class RadixSortTest {
    private static final double[] EDGES = {
        0.0,
        -0.0,
        Double.MIN_VALUE,
        -Double.MIN_VALUE,
        Double.MAX_VALUE,
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        1,
        Math.nextUp(1.0),
        -1,
        Math.nextDown(-1.0)
    };

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 100, 2047, 2048, 5000})
    void numbersRiseAndEqualOnesKeepTheirOrder(int size) {
        Random random = new Random(size);
        double[] keys = new double[size];
        Arrays.setAll(
                keys,
                i -> random.nextInt(3) == 0
                        ? EDGES[random.nextInt(EDGES.length)]
                        : Math.scalb(random.nextGaussian(), random.nextInt(200) - 100));
        assertThat(RadixSort.of(keys))
                .isEqualTo(IntStream.range(0, size)
                        .boxed()
                        .sorted((a, b) -> keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : 0)
                        .mapToInt(Integer::intValue)
                        .toArray());
    }

    @Test
    void someIndicesAreSortedByTheirCodesInTheOrderGiven() {
        assertThat(RadixSort.by(new int[] {5, 0, 4, 2, 1}, new int[] {3, 0, 3, 1, 0, 3}, 4))
                .containsExactly(4, 1, 5, 0, 2);
    }
}
