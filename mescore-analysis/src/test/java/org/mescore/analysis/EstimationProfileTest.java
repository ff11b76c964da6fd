package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Profile limits against the likelihoods' closed forms. */
class EstimationProfileTest {
    private static final double CRITICAL = 3.841458820694124;

    private static Fit fit(Distribution distribution, double... y) {
        Fit fit = Estimation.of(Table.of(Column.of("y", y)), "y", distribution)
                .fit(Method.AUTO, Settings.defaults().withIntervals(Intervals.PROFILE), Registry.installed());
        assertThat(fit.warnings()).noneMatch(warning -> warning.contains("converge"));
        return fit;
    }

    private static void crosses(Coefficient c, DoubleUnaryOperator twiceTheDrop) {
        assertThat(c.estimate()).isStrictlyBetween(c.lower(), c.upper());
        assertThat(DoubleStream.of(c.lower(), c.upper()).map(twiceTheDrop).toArray())
                .containsOnly(new double[] {CRITICAL}, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1, 1e9})
    void aNormalSampleInAnyUnit(double unit) {
        Fit fit = fit(Distribution.NORMAL, Dense.scaled(new double[] {1, 2, 6}, unit));
        double variance = 14.0 / 3;
        DoubleUnaryOperator ofMean = mean -> 3 * Math.log1p(Math.pow(mean / unit - 3, 2) / variance);
        crosses(fit.coefficient("mean"), ofMean);
        crosses(
                fit.coefficient("sd"),
                sd -> 3 * (Math.log(Math.pow(sd / unit, 2) / variance) + variance / Math.pow(sd / unit, 2) - 1));
        assertThat(Math.pow(Wald.deviate(fit.coefficient("mean").log10P()), 2))
                .isCloseTo(ofMean.applyAsDouble(0), within(1e-6));
        assertThat(fit.coefficient("sd").pValue()).isNaN();
    }

    @Test
    void oneEventKeepsTheLimitsInsideTheirRange() {
        crosses(
                fit(Distribution.POISSON, 0, 0, 1, 0).coefficient("rate"),
                rate -> 2 * (4 * rate - 1 - Math.log(4 * rate)));
        crosses(
                fit(Distribution.BINOMIAL, 1, 0, 1, 1).coefficient("probability"),
                p -> 2 * (3 * Math.log(0.75 / p) + Math.log(0.25 / (1 - p))));
    }

    @Test
    void aSampleOfOneOutcomeHasItsEstimateOnTheEdge() {
        Coefficient rate = fit(Distribution.POISSON, new double[10]).coefficient("rate");
        Coefficient share = fit(Distribution.BINOMIAL, 1, 1, 1, 1).coefficient("probability");
        assertThat(new double[] {
                    rate.estimate(),
                    rate.lower(),
                    20 * rate.upper(),
                    share.estimate(),
                    -8 * Math.log(share.lower()),
                    share.upper()
                })
                .containsExactly(new double[] {0, 0, CRITICAL, 1, CRITICAL, 1}, within(1e-9));
    }

    @Test
    void theDefaultOnAnEdgeHasTheLimitsOfTheLikelihood() {
        Estimation zeros = Estimation.of(Table.of(Column.of("y", new double[10])), "y", Distribution.BINOMIAL);
        Coefficient share = zeros.fit().coefficient("probability");
        assertThat(new double[] {share.lower(), share.upper()})
                .containsExactly(new double[] {0, 1 - Math.exp(-CRITICAL / 20)}, within(1e-9));
        assertThat(share.estimate()).isStrictlyBetween(0.0, share.upper());
        assertThat(zeros.fit(Method.AUTO, Settings.defaults().withIntervals(Intervals.WALD), Registry.installed())
                        .coefficients())
                .containsExactly(share);
    }
}
