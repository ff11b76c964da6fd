package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.data.Column;
import org.mescore.data.Table;

class ExactTest {
    /** Figures are from R's mantelhaen.test, whose roots have four digits, and from counting in R. */
    @ParameterizedTest
    @ValueSource(strings = {"+ trial", "| trial", "+ strata(trial)"})
    void strataInAnyNotationGiveTheExactCommonOddsRatio(String strata) {
        Fit fit = Analysis.of(
                        Table.read(Path.of("../examples/trials.csv")), "cbind(events, n - events) ~ treated " + strata)
                .withMethod("exact(terms=treated)")
                .fit()
                .result();
        Coefficient c = fit.coefficient("treated");
        assertThat(new double[] {c.estimate(), c.lower(), c.upper(), c.pValue()})
                .containsExactly(
                        new double[] {-0.7967498593, -2.0061937545, 0.28877431315, 0.17613610689}, within(1e-7));
        assertThat(fit.intervals()).isEqualTo(Intervals.EXACT);
    }

    @Test
    void aFactorOfManyLevelsIsConditionedOutLikeStrata() {
        SplittableRandom random = new SplittableRandom(5);
        Table table = Table.of(
                Column.of("y", random.ints(600, 0, 2).asDoubleStream().toArray()),
                Column.of("x", random.ints(600, 0, 3).asDoubleStream().toArray()),
                Column.of(
                        "g", IntStream.range(0, 600).mapToObj(i -> "g" + i / 5).toList()));
        // With one term, the conditional likelihood of matched sets is the exact one.
        Coefficient matched =
                Analysis.of(table, "y ~ x + strata(g)").fit().result().coefficient("x");
        Fit exact = Analysis.of(table, "y ~ x + g")
                .withMethod("exact(terms=x,gg7)")
                .fit()
                .result();
        assertThat(exact.coefficient("x").estimate()).isCloseTo(matched.estimate(), within(1e-8));
        assertThat(exact.coefficient("x").stdError()).isCloseTo(matched.stdError(), within(1e-8));
        assertThat(exact.coefficient("gg7").state()).isEqualTo(State.FINITE);
    }
}
