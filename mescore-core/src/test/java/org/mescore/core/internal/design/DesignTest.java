package org.mescore.core.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.mescore.contract.internal.Textbook.assertClose;
import static org.mescore.contract.internal.Textbook.vector;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.InputException;
import org.mescore.contract.internal.Textbook;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.ModelData;

class DesignTest {
    private static final int ROWS = 40;
    private static final double[] A = Textbook.noise(1, ROWS, 1);
    private static final double[] B = Textbook.noise(2, ROWS, 1);
    private static final ModelData DATA = ModelData.of("y", new double[ROWS]).withColumn("a", A);

    private static ModelData.Layout laidOut(ModelData data) {
        return data.layOut(new double[ROWS]);
    }

    private static double[][] workingRows(ModelData.Layout layout) {
        return layout.rows()
                .<double[]>collect(
                        (block, s, out) -> IntStream.range(0, block.rows()).forEach(i -> out.add(block.row(i))))
                .toArray(double[][]::new);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0x1p-400, 1, 0x1p400})
    void scalingIsExactAndFillsTheUnitRange(double unit) {
        double[] values = vector(5, i -> unit * new double[] {1e9 + 3, 1e9, 1e9 + 7, 1e9 + 3, 1e9 - 9}[i]);
        double[] scaled = workingRows(
                ModelData.of("y", new double[5]).withColumn("x", values).layOut(new double[5]))[4];
        assertThat(scaled).containsExactly(1, -12.0 / 16);
        assertThat(Scaling.of("x", values, true).apply(values, 0, 4)).containsExactly(0, -3.0 / 16, 4.0 / 16, 0);
    }

    @Test
    void anOutlierDoesNotMoveTheCentreAndNothingIsCentredWithoutAnIntercept() {
        double[] values = {2, 1e30, 1, 3, 4};
        assertThat(Scaling.of("x", values, true).centre()).isEqualTo(3);
        assertThat(Scaling.of("x", values, false).centre()).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-150, 1e150})
    void aColumnWhoseVarianceWouldNotFitADoubleIsRefused(double unit) {
        assertThatThrownBy(() -> laidOut(DATA.withColumn("b", vector(ROWS, i -> unit * B[i]))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Column b")
                .hasMessageContaining("change its unit");
    }

    @Test
    void anAliasIsTheCombinationThatIsZeroAndDecidesWhichRowsCanBePredicted() {
        Coordinates coordinates = laidOut(DATA.withColumn("b", B).withColumn("c", vector(ROWS, i -> 4 - 250 * A[i])))
                .coordinates();
        assertThat(coordinates.terms()).containsExactly("(Intercept)", "a", "b");
        assertThat(coordinates.aliases()).hasSize(1);
        double[] alias = coordinates.aliases().get(0);
        assertClose(vector(4, j -> alias[j] / alias[3]), new double[] {-4, 250, 0, 1}, Textbook.ROUNDING);
        assertThat(alias[2]).isZero();
        assertThat(coordinates.spans(new double[] {1, 2, 99, -496})).isTrue();
        assertThat(coordinates.spans(new double[] {1, 2, 99, -495.9})).isFalse();
    }

    @Test
    void aNearlyAliasedColumnIsStraightenedWithoutChangingTheModel() {
        double[] close = vector(ROWS, i -> A[i] + 1e-6 * B[i]);
        ModelData.Layout layout = laidOut(DATA.withColumn("close", close));
        double[][] x = workingRows(layout);
        double[][] gram = Textbook.gram(x, vector(ROWS, i -> 1));
        assertThat(gram[2][2] * Textbook.sweep(gram).inverse()[2][2]).isCloseTo(1, within(1e-6));
        assertClose(
                Textbook.times(x, layout.coordinates().toWorking(new double[] {1, 2, -3})),
                vector(ROWS, i -> 1 + 2 * A[i] - 3 * close[i]),
                Textbook.ROUNDING);
    }

    @Test
    void aCopyStoredInSinglePrecisionIsAliasedOnlyIfItSaysSo() {
        double[] copy = vector(ROWS, i -> (float) (3 * A[i]));
        assertThat(laidOut(DATA.withColumn("copy", copy)).coordinates().terms()).contains("copy");
        ModelData.Column declared = new ModelData.Column("copy", "copy", () -> copy, ModelData.Column.SINGLE_PRECISION);
        assertThat(laidOut(DATA.withColumns(List.of(declared))).coordinates().terms())
                .containsExactly("(Intercept)", "a");
    }

    @Test
    void aColumnThatVariesOnlyInRowsWithoutWeightIsAliased() {
        ModelData data = DATA.withColumn("rare", Textbook.axis(ROWS, 7)).withWeights(vector(ROWS, i -> i == 7 ? 0 : 1));
        assertThat(laidOut(data).coordinates().terms()).containsExactly("(Intercept)", "a");
    }
}
