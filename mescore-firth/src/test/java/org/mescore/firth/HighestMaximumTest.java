package org.mescore.firth;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.contract.Sample;
import org.mescore.core.Wald;

/** Sets the default fit against many scattered starts. {@code -Dsweep=2000} runs more sets of each kind. */
class HighestMaximumTest {
    private static final int FROM = Integer.getInteger("sweep.from", 0);
    private static final int COUNT = Integer.getInteger("sweep", 40);
    private static final int STARTS = 100;
    private static final int SLICE_STARTS = 15;

    /** Half the 95% point of chi-squared on one degree of freedom. */
    private static final double DROP = 3.841458820694124 / 2;

    /** The limits are found to 1e-4 in the root of twice the drop. */
    private static final double SLACK = 5e-4;

    enum Kind {
        SKEWED,
        FAR_VALUE,
        FAR_VALUES,
        REPEATED_CODE,
        FIFTEEN_ROWS,
        EQUAL_ROWS
    }

    static Sample sample(Kind kind, int seed) {
        Random random = new Random(new SplittableRandom(1000L * seed + kind.ordinal()).nextLong());
        int n = kind == Kind.FIFTEEN_ROWS ? 15 : 30 + random.nextInt(90);
        int p = 1 + random.nextInt(kind == Kind.FIFTEEN_ROWS ? 5 : 3);
        double[] beta = DoubleStream.generate(() -> (kind == Kind.FIFTEEN_ROWS ? 2 : 0.8) * random.nextGaussian())
                .limit(p + 1)
                .toArray();
        double[][] x = new double[n][p];
        double[] y = new double[n];
        for (int i = 0; i < n; i++) {
            double eta = beta[p];
            for (int j = 0; j < p; j++) {
                x[i][j] = kind == Kind.SKEWED && j != 1 ? Math.exp(2 * random.nextGaussian()) : random.nextGaussian();
                x[i][j] = kind == Kind.EQUAL_ROWS ? Math.floor(Math.exp(x[i][j]) / 2) : x[i][j];
                eta += beta[j] * x[i][j] * (kind == Kind.SKEWED && j != 1 ? 0.3 : 1);
            }
            y[i] = random.nextDouble() < 1 / (1 + Math.exp(-eta)) ? 1 : 0;
        }
        int far = switch (kind) {
            case FAR_VALUE -> 1;
            case FAR_VALUES -> 2 + random.nextInt(3);
            case REPEATED_CODE -> 2 + random.nextInt(9);
            default -> 0;
        };
        for (int i = 0; i < far; i++) {
            int j = kind == Kind.FAR_VALUES ? random.nextInt(p) : 0;
            x[i][j] = kind == Kind.REPEATED_CODE
                    ? 999
                    : Math.pow(10, 1 + 2 * random.nextDouble()) * (random.nextBoolean() ? 1 : -1);
            // A far row on the wrong side holds the slope by its likelihood, and leaves only one maximum.
            y[i] = kind == Kind.REPEATED_CODE || random.nextInt(4) > 0 ? (beta[j] * x[i][j] > 0 ? 1 : 0) : y[i];
        }
        return Sample.of(x, y);
    }

    @ParameterizedTest
    @EnumSource(Kind.class)
    void noStartFindsAHigherPointOrAFartherLimit(Kind kind) {
        List<String> faults = IntStream.range(FROM, FROM + COUNT)
                .parallel()
                .boxed()
                .flatMap(seed ->
                        faults(sample(kind, seed), seed).stream().map(fault -> "\n" + kind + " " + seed + ": " + fault))
                .toList();
        assertThat(faults).isEmpty();
    }

    private static List<String> faults(Sample sample, int seed) {
        Fit fit = new FirthSolver().fit(sample.logistic());
        Fit wald = new FirthSolver().fit(sample.logistic(), Settings.defaults().withIntervals(Intervals.WALD));
        List<String> faults = new ArrayList<>();
        if (!Arrays.equals(fit.estimates(), wald.estimates())) {
            faults.add("the estimate depends on the kind of interval");
        }
        PlainObjective objective = new PlainObjective(sample);
        Random random = new Random(seed);
        double top = objective.at(fit.estimates()).value();
        List<PlainObjective.Point> ends = Stream.generate(
                        () -> objective.climb(objective.scattered(fit.estimates(), random), -1))
                .limit(STARTS)
                .toList();
        ends.stream()
                .filter(end -> !(end.value() < top + 1e-6))
                .limit(1)
                .forEach(end -> faults.add("a point is higher by " + (end.value() - top)));
        for (int j = 0; j < fit.coefficients().size(); j++) {
            Coefficient c = fit.coefficients().get(j);
            int index = j;
            DoubleUnaryOperator profile = value -> IntStream.range(0, SLICE_STARTS)
                    .mapToDouble(k -> {
                        double[] start = k == 0 ? fit.estimates() : objective.scattered(fit.estimates(), random);
                        start[index] = value;
                        return objective.climb(start, index).value();
                    })
                    .max()
                    .orElseThrow();
            if (ends.stream()
                    .anyMatch(end -> end.value() > top - DROP + SLACK
                            && !(end.beta()[index] > c.lower() && end.beta()[index] < c.upper()))) {
                faults.add("a maximum above the cut lies outside the limits of " + c.term());
            }
            for (double limit : new double[] {c.lower(), c.upper()}) {
                DoubleStream.of(0, 0.3)
                        .map(past -> profile.applyAsDouble(limit + past * (limit - c.estimate())) - (top - DROP))
                        .filter(excess -> !(excess < SLACK) || Double.isNaN(limit))
                        .limit(1)
                        .forEach(excess -> faults.add("a point at or beyond the limit " + limit + " of " + c.term()
                                + " is above the cut by " + excess));
            }
            double reported = top - Math.pow(Wald.deviate(c.log10P()), 2) / 2;
            double excess = profile.applyAsDouble(0) - reported;
            if (!(excess < SLACK)) {
                faults.add("the test of " + c.term() + " missed a point higher by " + excess);
            }
        }
        return faults;
    }
}
