package org.mescore.core.internal.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mescore.contract.internal.Textbook.assertClose;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.contract.internal.Textbook;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Scratch;

class FamilyRowsTest {
    /** An exponent of 40 turns the last digit of its argument into about so much. */
    private static final double RELATIVE = 1e-12;

    private record Row(double value, double score, double weight, double weightSlope, double bend) {
        static Row of(RowModel model, double y, double weight, double eta) {
            Block block = Block.of(
                    new double[0][],
                    new double[] {y},
                    new double[] {weight},
                    new double[] {1},
                    new double[1],
                    new long[] {1});
            Scratch s = new Scratch(Execution.automatic().kernels(1, 1), Block.ROWS, 1);
            s.eta[0] = eta;
            return new Row(model.shape(block, s), s.score[0], s.weight[0], s.weightSlope[0], s.bend[0]);
        }
    }

    /** Values and relative slopes are only ever added to numbers of a size near 1. */
    private static void assertAdditive(double actual, double expected) {
        assertThat(actual).isCloseTo(expected, within(RELATIVE * (1e-3 + Math.abs(expected))));
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/binomial-rows.csv")
    void binomialRowsKeepTheirDigitsInBothTails(
            Link link,
            double eta,
            double event,
            double nonEvent,
            double up,
            double down,
            double weight,
            double weightSlope,
            double bend) {
        for (double trials : new double[] {1, 5}) {
            for (double y : new double[] {0, 0.2, 1}) {
                Row row = Row.of(RowModel.of(Family.BINOMIAL, link), y, trials, eta);
                assertAdditive(row.value / trials, y * event + (1 - y) * nonEvent);
                assertClose(row.score / trials, y * up + (1 - y) * down, RELATIVE);
                assertClose(row.weight / trials, weight, RELATIVE);
                assertAdditive(row.weightSlope, weightSlope);
                assertAdditive(row.bend, bend);
            }
        }
    }

    @Test
    void aCloglogRowPastOverflowIsCertainOrFiniteAndPulledBack() {
        RowModel model = RowModel.of(Family.BINOMIAL, Link.CLOGLOG);
        Row event = Row.of(model, 1, 1, 750);
        assertThat(new double[] {event.value, event.score, event.weight}).containsExactly(new double[3], within(0.0));
        Row nonEvent = Row.of(model, 0, 1, 750);
        assertThat(nonEvent.value).isFinite().isLessThan(Row.of(model, 0, 1, 749).value);
        assertThat(nonEvent.score).isFinite().isNegative();
    }

    @ParameterizedTest
    @ValueSource(doubles = {-750, -40, -1, 0, 2.5, 40})
    void poissonRowsAreMinusHalfTheirDeviance(double eta) {
        double mean = Math.exp(eta);
        for (double y : new double[] {0, 7}) {
            Row row = Row.of(RowModel.of(Family.POISSON, Link.LOG), y, 3, eta);
            assertAdditive(row.value, 3 * (y * eta - mean - (y == 0 ? 0 : 7 * Math.log(7) - 7)));
            assertClose(row.score, 3 * (y - mean), RELATIVE);
            assertClose(row.weight, 3 * mean, RELATIVE);
            assertThat(new double[] {row.weightSlope, row.bend}).containsOnly(1);
        }
    }

    @ParameterizedTest
    @CsvSource({"POISSON, LOG, 750", "GAMMA, LOG, 750", "GAMMA, LOG, -750", "GAMMA, INVERSE, -1", "GAMMA, INVERSE, 0"})
    void aMeanThatOverflowsOrIsNotPositiveHasNoFiniteValue(Family family, Link link, double eta) {
        assertThat(Double.isFinite(Row.of(RowModel.of(family, link), 2, 1, eta).value))
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(doubles = {-750, -40, 0.3, 40, 750})
    void gaussianRowsAreHalfTheirSquaredResidual(double eta) {
        Row row = Row.of(RowModel.of(Family.GAUSSIAN, Link.IDENTITY), 2, 3, eta);
        assertClose(row.value, -1.5 * (2 - eta) * (2 - eta), RELATIVE);
        assertClose(row.score, 3 * (2 - eta), RELATIVE);
        assertThat(new double[] {row.weight, row.weightSlope, row.bend}).containsExactly(3, 0, 0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-40, -1, 0.3, 40})
    void gammaRowsUnderTheLogLinkHaveAConstantWeight(double eta) {
        Row row = Row.of(RowModel.of(Family.GAMMA, Link.LOG), 2, 3, eta);
        assertClose(row.value, 3 * (Math.log(2) - eta + 1 - 2 * Math.exp(-eta)), RELATIVE);
        assertClose(row.score, 3 * (2 * Math.exp(-eta) - 1), RELATIVE);
        assertThat(new double[] {row.weight, row.weightSlope}).containsExactly(3, 0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 40, 750})
    void gammaRowsUnderTheInverseLinkHaveTheSquaredMeanAsTheirWeight(double eta) {
        Row row = Row.of(RowModel.of(Family.GAMMA, Link.INVERSE), 2, 3, eta);
        assertClose(row.value, 3 * (Math.log(2 * eta) + 1 - 2 * eta), RELATIVE);
        assertClose(row.score, 3 * (1 / eta - 2), RELATIVE);
        assertClose(row.weight, 3 / (eta * eta), RELATIVE);
        assertClose(row.weightSlope, -2 / eta, Textbook.DIFFERENCED);
    }

    @ParameterizedTest
    @EnumSource(Link.class)
    void aLinkUndoesItsMeanAndHasItsSlope(Link link) {
        for (double eta : new double[] {-2, 0.4, 1.5}) {
            assertClose(link.predictor(link.mean(eta)), eta, RELATIVE);
            assertClose(
                    link.slope(eta),
                    Textbook.slope(at -> link.mean(at[0]), new double[] {eta})[0],
                    Textbook.DIFFERENCED);
        }
    }
}
