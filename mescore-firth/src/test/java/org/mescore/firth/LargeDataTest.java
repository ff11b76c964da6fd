package org.mescore.firth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Kernels;
import org.mescore.api.Registry;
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
@ParameterizedClass
@ValueSource(strings = {"java", "vector"})
class LargeDataTest {
    private final Kernels kernels;

    LargeDataTest(String id) {
        Kernels named = Registry.installed().kernels().stream()
                .filter(k -> k.id().equals(id))
                .findFirst()
                .orElseThrow();
        assumeFalse(named.unavailability().orElse("").contains("too narrow"));
        kernels = named;
    }

    private Fit fit(Sample sample, Intervals intervals, int threads) {
        return new FirthSolver()
                .fit(
                        Regression.builder(Family.BINOMIAL)
                                .response("y", sample.y())
                                .rows(sample.x())
                                .execution(Execution.automatic()
                                        .withThreads(threads)
                                        .withKernels(kernels))
                                .build(),
                        Settings.defaults().withIntervals(intervals));
    }

    @ParameterizedTest
    @CsvSource({
        "1000, 20, plain",
        "1000, 50, plain",
        "1500, 20, correlated",
        "1500, 20, collinear",
        "3000, 24, binary",
        "60000, 17, correlated",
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
        for (double[] row : sample.x()) {
            row[3] = kind.equals("correlated")
                    ? row[0] + row[3] / 3
                    : kind.equals("collinear") ? row[0] + row[3] / 50 : row[3];
            Arrays.setAll(row, j -> kind.equals("binary") && j < columns - 1 ? Math.signum(row[j] - j % 3) : row[j]);
        }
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
    @CsvSource({"800, 18, false", "800, 18, true", "3000, 18, false", "4000, 6, true"})
    void profileLimitsAndTestsMeetTheirDefinition(int rows, int columns, boolean separated) {
        Sample sample = separated ? Sample.separated(3, rows, columns) : Sample.random(3, rows, columns);
        Fit fit = fit(sample, Intervals.PROFILE, 2);
        assertThat(fit(sample, Intervals.PROFILE, 1).coefficients()).isEqualTo(fit.coefficients());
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

    /** With one factor, Firth's fit adds a half to each count. Equal rows round alike, which is the worst case for single precision. */
    @ParameterizedTest
    @ValueSource(ints = {17, 40, 106})
    void oneFactorGivesTheLogOddsOfHalfCorrectedCounts(int size) {
        int levels = 27;
        double[][] x = new double[size * levels][levels - 1];
        double[] y = new double[x.length];
        double[] events =
                IntStream.range(0, levels).mapToDouble(k -> size / 3 + k % 5).toArray();
        for (int i = 0; i < y.length; i++) {
            int level = i % levels;
            Arrays.setAll(x[i], j -> j + 1 == level ? 1 : 0);
            y[i] = i / levels < events[level] ? 1 : 0;
        }
        double[] logOdds = Arrays.stream(events)
                .map(e -> Math.log((e + 0.5) / (size - e + 0.5)))
                .toArray();
        Fit fit = fit(Sample.of(x, y), Intervals.PROFILE, 2);
        for (int k = 1; k < levels; k++) {
            Coefficient c = fit.coefficients().get(k);
            assertThat(c.estimate()).isCloseTo(logOdds[k] - logOdds[0], within(1e-6 * c.stdError()));
            if (k % 5 == 0) {
                assertThat(c.pValue()).isCloseTo(1, within(1e-5));
            }
        }
    }
}
