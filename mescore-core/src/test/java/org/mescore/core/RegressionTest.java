package org.mescore.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mescore.api.LogLikelihood;
import org.mescore.contract.Sample;
import org.mescore.core.internal.parallel.Workers;
import org.mescore.core.internal.wald.Tails;
import org.mescore.core.kit.Dense;

class RegressionTest {
    private static final double[] Y = {0, 1, 0, 1, 1, 0};

    @Test
    void aColumnThatEarlierOnesExplainIsAliasedAtAnyScale() {
        double[] a = {0.1, 0.7, 0.2, 0.9, 0.4, 0.3};
        double[] b = {1e9 + 1, 1e9 + 5, 1e9, 1e9 + 2, 1e9 + 9, 1e9 + 3};
        Regression regression = Regression.builder(Family.BINOMIAL)
                .response("y", Y)
                .column("a", a)
                .column("constant", Dense.filled(6, 7))
                .column("b", b)
                .column("sum", Dense.scaled(Dense.plus(b, 3, a), 1e-8))
                .column("square", Dense.elementwise(a, a))
                .build();
        assertThat(regression.terms()).containsExactly("(Intercept)", "a", "b", "square");
    }

    @Test
    void moreColumnsThanRowsIsAliasing() {
        assertThat(Sample.random(1, 6, 20).logistic().terms()).hasSize(6);
    }

    @Test
    void powersOfAYearAreKeptApart() {
        Sample sample = Sample.random(1, 200, 2)
                .mapRows(row -> DoubleStream.of(1, 2, 3)
                        .map(k -> Math.pow(2010 + Math.rint(6 * row[0]), k))
                        .toArray());
        assertThat(sample.logistic().terms()).hasSize(4);
        assertThat(sample.logistic().columns().get(3).mean())
                .isCloseTo(
                        Arrays.stream(sample.x())
                                .mapToDouble(row -> row[2])
                                .average()
                                .orElseThrow(),
                        withinPercentage(1e-6));
    }

    @Test
    void badInputNamesItsRowAndValue() {
        RegressionBuilder builder = Regression.builder(Family.BINOMIAL).response("y", Y);
        assertThatThrownBy(builder.weights(new double[] {1, 1, -2, 1, 1, 1})::build)
                .hasMessageContaining("row 3 has -2");
        assertThatThrownBy(builder.weights(new double[6])::build).hasMessageContaining("Every row has a weight of 0");
        assertThatThrownBy(
                        builder.weights(Dense.filled(6, 1)).column("x", new double[] {1, 2, 3, Double.NaN, 5, 6})
                                ::build)
                .hasMessageContaining("Column x must be finite, but row 4");
        assertThatThrownBy(() -> Regression.logistic(new double[][] {{1}, {2}}, new double[] {0, 0.5}))
                .hasMessageContaining("row 2 has 0.5");
    }

    private static Regression oneRow(Link link, double y) {
        return Regression.builder(Family.BINOMIAL)
                .link(link)
                .response("y", new double[] {y})
                .build();
    }

    /** The logarithms come from the links' asymptotic forms. */
    @ParameterizedTest
    @CsvSource({
        "LOGIT, -40, -40, 1",
        "LOGIT, -750, -750, 1",
        "CLOGLOG, -40, -40, 1",
        "CLOGLOG, -750, -750, 1",
        "PROBIT, -40, -804.6084420137538, 40.02496884720726",
        "CAUCHIT, -750, -7.764803684972, 0.001333331753"
    })
    void anEventFarInTheTailKeepsItsDigits(Link link, double eta, double logLikelihood, double score) {
        Regression event = oneRow(link, 1);
        assertThat(event.logLikelihood().orElseThrow().at(new double[] {eta}))
                .isCloseTo(logLikelihood, withinPercentage(1e-9));
        assertThat(event.score().at(new double[] {eta})[0]).isCloseTo(score, withinPercentage(1e-6));
    }

    @ParameterizedTest
    @EnumSource(names = {"LOGIT", "PROBIT", "CLOGLOG", "CAUCHIT"})
    void theScoreIsTheLikelihoodsSlopeAndNothingIsNaN(Link link) {
        for (double y = 0; y <= 1; y++) {
            Regression row = oneRow(link, y);
            LogLikelihood l = row.logLikelihood().orElseThrow();
            for (double eta : new double[] {-750, -40, -3, -1e-3, 0, 0.5, 3, 40, 750}) {
                double slope = (l.at(new double[] {eta + 1e-5}) - l.at(new double[] {eta - 1e-5})) / 2e-5;
                assertThat(row.score().at(new double[] {eta})[0])
                        .isCloseTo(slope, within(1e-6 * (1 + Math.abs(slope))));
                assertThat(row.hessian().orElseThrow().at(new double[] {eta})[0][0])
                        .isFinite()
                        .isLessThanOrEqualTo(0);
            }
        }
    }

    /** From R's pchisq, pt and pf with log = TRUE. */
    @ParameterizedTest
    @CsvSource({
        "5000, 3, Infinity, -1083.9846929",
        "6400, 1, 2000, -624.9389377",
        "3000, 1, Infinity, -653.2784881",
        "3600, 4, 3000, -510.7206409"
    })
    void tailsHoldPastTheRangeOfADouble(double statistic, int k, double degrees, double log10P) {
        assertThat(Tails.log10P(statistic, k, degrees)).isCloseTo(log10P, within(1e-6));
    }

    @Test
    void aDeviateIsRecoveredFromItsTail() {
        DoubleStream.of(0.01, 2, 30, 300)
                .forEach(z -> assertThat(Tails.normalDeviate(Tails.log10P(z * z, 1, Double.POSITIVE_INFINITY)))
                        .isCloseTo(z, withinPercentage(1e-8)));
    }

    @Test
    void theEarliestFailureAmongThreadsIsTheOneThrown() {
        assertThatThrownBy(() -> Workers.map(100, 4, i -> Link.named(i < 40 ? "logit" : "task" + i)))
                .hasMessageContaining("task40");
    }
}
