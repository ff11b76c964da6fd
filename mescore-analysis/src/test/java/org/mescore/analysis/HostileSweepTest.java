package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Registry;
import org.mescore.api.Separation;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.contract.Sample;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.separation.Separations;

/** A slice of the sweep. {@code -Dsweep=5000} runs the whole, and {@code -Dsweep.from} moves it. */
class HostileSweepTest {
    private static final int FROM = Integer.getInteger("sweep.from", 0);
    private static final int COUNT = Integer.getInteger("sweep", 120);
    private static final double SCORE_TOLERANCE = 1e-5;

    /** These may rightly have no finite estimate on data that are not separated. */
    private static final Set<String> ASYMPTOTES = Set.of("floor", "ceiling");

    private static final Set<String> LIKELIHOODS = Set.of("newton", "glmdr", "floor", "ceiling");

    @Test
    void everySolverAnswersOrSaysWhyNot() {
        List<String> faults = IntStream.range(FROM, FROM + COUNT)
                .parallel()
                .boxed()
                .flatMap(seed -> faults(seed).stream().map(fault -> "seed " + seed + ": " + fault))
                .toList();
        assertThat(faults).isEmpty();
    }

    static List<String> faults(int seed) {
        Sample sample = Hostile.sample(seed);
        Regression regression = sample.builder(Family.BINOMIAL)
                .execution(Execution.automatic().withThreads(1))
                .build();
        List<String> faults = new ArrayList<>();
        Separation separation = Separations.of(regression);
        if (separation.kind() == Separation.Kind.UNDECIDED) {
            faults.add("separation is undecided");
        }
        for (Solver solver : Registry.installed().accepting(regression)) {
            Fit fit = solver.fit(regression);
            fault(sample, regression, fit, separation).ifPresent(fault -> faults.add(solver.id() + " " + fault));
        }
        return faults;
    }

    private static Optional<String> fault(Sample sample, Regression regression, Fit fit, Separation separation) {
        if (fit.status() != Status.CONVERGED) {
            boolean due = fit.status() == Status.NO_FINITE_ESTIMATE
                    && !fit.method().equals("firth")
                    && (separation.isSeparated() || ASYMPTOTES.contains(fit.method()));
            // An estimate can exist and yet rest on probabilities below 1e-16, where no iteration can find it.
            due |= LIKELIHOODS.contains(fit.method())
                    && fit.warnings().stream().anyMatch(warning -> warning.contains("flat to the last digit"));
            return due ? Optional.empty() : Optional.of(fit.status().label());
        }
        if (fit.method().equals("glmdr") && separation.isSeparated()) {
            return fit.details().rows("meanIntervals").stream()
                    .filter(row -> !(row.number("lower") <= row.number("upper")))
                    .findFirst()
                    .map(row -> "has no limit: " + row);
        }
        // Least squares through every point has no error to estimate, and says so.
        boolean excused = fit.warnings().stream()
                .anyMatch(warning -> warning.contains("cannot be estimated") || warning.contains("no standard errors"));
        for (Coefficient c : fit.coefficients()) {
            if (c.state() != State.ALIASED
                    && !excused
                    && !(c.lower() < c.estimate()
                            && c.estimate() < c.upper()
                            && Double.isFinite(c.upper() - c.lower() + c.stdError() + c.log10P()))) {
                return Optional.of("has a bad row: " + c);
            }
            if (c.state() != State.ALIASED
                    && !excused
                    && (c.lower() > 0 || c.upper() < 0) != (c.pValue() < 0.05)
                    && fit.warnings().stream()
                            .noneMatch(warning -> c.pValue() < 0.05 && warning.contains("separate stretches"))) {
                return Optional.of("has a test that contradicts its interval: " + c);
            }
        }
        double error = new ScoreCheck(sample, regression, fit).error();
        return error < SCORE_TOLERANCE ? Optional.empty() : Optional.of("misses its equations by " + error);
    }

    @ParameterizedTest
    @CsvSource({"BINOMIAL, LOGIT, median", "POISSON, LOG, median", "BINOMIAL, CAUCHIT, mean"})
    void equationsWithoutAnObjectiveSeldomFail(Family family, Link link, String type) {
        Map<Status, Long> counts = IntStream.range(FROM, FROM + COUNT)
                .parallel()
                .mapToObj(seed -> Registry.installed()
                        .solver("firth")
                        .fit(
                                Hostile.sample(seed).builder(family).link(link).build(),
                                Settings.defaults().with("type", type)))
                .collect(Collectors.groupingBy(Fit::status, Collectors.counting()));
        System.out.println(link + ", " + type + ": " + counts);
        assertThat((double) counts.getOrDefault(Status.NOT_CONVERGED, 0L)).isLessThan(0.002 * COUNT);
    }

    /** In R, brglm2 0.9 and Newton's method from 150 scattered starts find no root of these sets' equations either. */
    @ParameterizedTest
    @CsvSource({"BINOMIAL, 488", "BINOMIAL, 357", "POISSON, 226", "POISSON, 172"})
    void aMedianRootThatDoesNotExistIsNoFiniteEstimate(Family family, int seed) {
        Fit fit = Registry.installed()
                .solver("firth")
                .fit(
                        Hostile.sample(seed).builder(family).build(),
                        Settings.defaults().with("type", "median"));
        assertThat(fit.status()).isEqualTo(Status.NO_FINITE_ESTIMATE);
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("runs to infinity"));
    }
}
