package org.mescore.core.internal.rowsum;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.mescore.contract.internal.Textbook;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.LinearRows;

class RowInequalitiesTest {
    /** Without an intercept, and with columns that reach 1, the working coordinates are the coefficients. */
    private static LinearRows model(Family family, double... y) {
        return LinearRows.of(
                family,
                family.links().get(0),
                ModelData.of("y", y)
                        .withIntercept(false)
                        .withColumn("a", new double[] {1, -1, 0, 0, 0.5})
                        .withColumn("b", new double[] {0, 1, 1, -1, 1}));
    }

    private static Inequalities binary(double... y) {
        return model(Family.BINOMIAL, y).inequalities().orElseThrow();
    }

    private static Inequalities.Face alongA(double[]... span) {
        return new Inequalities.Face(new double[] {1, 1}, 1e-9, new double[] {1, 0}, span);
    }

    @Test
    void aZeroCountTurnsItsRowAndAPositiveOneIsAnEquality() {
        Inequalities.Sample sample = model(Family.POISSON, 2, 0, 1, 0, 3)
                .inequalities()
                .orElseThrow()
                .sample(5);
        assertThat(sample.isAll()).isTrue();
        assertThat(sample.members())
                .extracting(Inequalities.Inequality::isEquality)
                .containsExactly(true, false, true, false, true);
        assertThat(sample.members().get(1).a()).containsExactly(1, -1);
        assertThat(sample.members().get(4).a()).containsExactly(0.5, 1);
    }

    @Test
    void violatorsComeWorstFirstByTheirAngle() {
        Inequalities inequalities = binary(0, 1, 0, 0, 0);
        assertThat(inequalities.violators(alongA(), 9))
                .extracting(Inequalities.Inequality::row)
                .containsExactly(1L, 2L, 5L);
        assertThat(inequalities.violators(alongA(), 2))
                .extracting(Inequalities.Inequality::row)
                .containsExactly(1L, 2L);
    }

    @Test
    void aTiedRowContradictsOnlyASpanThatMovesIt() {
        Inequalities inequalities = binary(1, 0, 1, 1, 1);
        assertThat(inequalities.violators(alongA(new double[] {1, 0}), 9)).isEmpty();
        assertThat(inequalities.violators(alongA(new double[] {1, 0}, new double[] {0, 1}), 9))
                .extracting(Inequalities.Inequality::row)
                .containsExactlyInAnyOrder(3L, 4L);
        Inequalities.Owners owners = inequalities.separated(alongA());
        assertThat(owners.rows()).containsExactly(1, 2, 5);
        assertThat(owners.isComplete()).isFalse();
    }

    @Test
    void aScoringStepProvesOverlapOnlyWhereThereIsOverlap() {
        LinearRows separated = model(Family.BINOMIAL, 1, 0, 1, 1, 1);
        assertThat(separated.inequalities().orElseThrow().areRuledOutAt(separated.at(new double[] {8, 0})))
                .isFalse();
        LinearRows overlapping = model(Family.BINOMIAL, 1, 1, 1, 1, 0);
        assertThat(overlapping.inequalities().orElseThrow().areRuledOutAt(overlapping.at(new double[2])))
                .isTrue();
    }

    @Test
    void aSampleHoldsRareEventsAsWellAsTheRest() {
        Inequalities.Sample sample = LinearRows.of(
                        Family.BINOMIAL,
                        Link.LOGIT,
                        ModelData.of("y", Textbook.vector(5000, i -> i % 250 == 0 ? 1 : 0)))
                .inequalities()
                .orElseThrow()
                .sample(100);
        assertThat(sample.isAll()).isFalse();
        assertThat(sample.members()).filteredOn(member -> member.a()[0] > 0).hasSize(20);
        assertThat(sample.members()).filteredOn(member -> member.a()[0] < 0).hasSizeBetween(45, 55);
    }
}
