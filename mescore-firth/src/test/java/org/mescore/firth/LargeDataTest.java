package org.mescore.firth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.contract.Sample;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.Wald;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;

/** The short cuts that large fits take, against the objective written out plainly. */
class LargeDataTest {
    private static Fit fit(Sample sample, Intervals intervals, int threads) {
        return new FirthSolver()
                .fit(
                        Regression.builder(Family.BINOMIAL)
                                .response("y", sample.y())
                                .rows(sample.x())
                                .execution(Execution.automatic().withThreads(threads))
                                .build(),
                        Settings.defaults().withIntervals(intervals));
    }

    @ParameterizedTest
    @CsvSource({
        "1000, 20, plain",
        "1000, 50, plain",
        "5000, 6, separated",
        "40000, 17, plain",
        "40000, 17, separated",
        "40000, 17, sorted",
        "40000, 17, far",
        "40000, 17, rare"
    })
    void estimatesAndErrorsKeepSevenDigitsOnAnyThreads(int rows, int columns, String kind) {
        Sample drawn = kind.equals("separated") ? Sample.separated(1, rows, columns) : Sample.random(1, rows, columns);
        Sample sample = !kind.equals("sorted")
                ? drawn
                : drawn.rows(IntStream.range(0, rows)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> drawn.x()[i][0] + 10 * drawn.y()[i]))
                        .mapToInt(i -> i)
                        .toArray());
        // The leading rows are in no sample.
        sample.x()[0][1] = kind.equals("far") ? 300 : sample.x()[0][1];
        IntStream.range(0, kind.equals("rare") ? rows : 0).forEach(i -> sample.x()[i][2] = i < 9 ? 1 : 0);
        Fit fit = fit(sample, Intervals.WALD, 2);
        PlainObjective.Point there = new PlainObjective(sample).at(fit.estimates());
        Cholesky information = Cholesky.of(there.information());
        assertThat(Dense.norm(information.whiten(there.gradient()))).isLessThan(3e-7);
        double[] variances = information.variances();
        assertThat(IntStream.range(0, variances.length)
                        .mapToDouble(j -> fit.coefficients().get(j).stdError() / Math.sqrt(variances[j]))
                        .toArray())
                .containsOnly(new double[] {1}, within(2e-7));
        assertThat(fit(sample, Intervals.WALD, 1).coefficients()).isEqualTo(fit.coefficients());
    }

    @Test
    void aColumnThatRepeatsAnotherIsAliasedAndOneThatDiffersOutsideTheSampleIsNot() {
        Sample sample = Sample.random(2, 40_000, 3);
        Arrays.stream(sample.x()).forEach(row -> row[1] = row[0]);
        assertThat(fit(sample, Intervals.NONE, 2).coefficients().get(2).state()).isEqualTo(State.ALIASED);
        IntStream.range(0, 40).forEach(i -> sample.x()[i][1] = 0);
        assertThat(fit(sample, Intervals.NONE, 2).coefficients().get(2).state()).isEqualTo(State.FINITE);
    }

    @ParameterizedTest
    @CsvSource({"800, 18, false", "800, 18, true", "4000, 6, true"})
    void profileLimitsAndTestsMeetTheirDefinition(int rows, int columns, boolean separated) {
        Sample sample = separated ? Sample.separated(3, rows, columns) : Sample.random(3, rows, columns);
        Fit fit = fit(sample, Intervals.PROFILE, 2);
        PlainObjective plain = new PlainObjective(sample);
        double top = plain.at(fit.estimates()).value();
        for (int j = 0; j <= columns; j += 2) {
            Coefficient c = fit.coefficients().get(j);
            double[] wanted = {3.841458820694124, 3.841458820694124, Math.pow(Wald.deviate(c.log10P()), 2)};
            double[] values = {c.lower(), c.upper(), 0};
            for (int k = 0; k < values.length; k++) {
                double[] start = fit.estimates();
                start[j] = values[k];
                assertThat(2 * (top - plain.climb(start, j).value()))
                        .as(c.term())
                        .isCloseTo(wanted[k], within(3e-6));
            }
        }
    }
}
