package org.mescore.firth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.contract.Sample;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Regression;

class MaximaTest {
    private static final Solver FIRTH = new FirthSolver();
    private static final Settings WALD = Settings.defaults().withIntervals(Intervals.WALD);

    /** The first rows' leverage holds a maximum near a slope of 0; the other rows' own lies higher. */
    private static Sample withFarRows(int rows, int far) {
        Sample sample = Sample.random(2, rows, 2).mapRows(row -> new double[] {row[0]});
        for (int i = 0; i < far; i++) {
            sample.x()[i][0] = 100;
            sample.y()[i] = 1;
        }
        return sample;
    }

    private static Sample without(Sample sample, int far) {
        return sample.rows(IntStream.range(far, sample.y().length).toArray());
    }

    @ParameterizedTest
    @CsvSource({"firth, 1", "firth, 2", "firth, 12", "flic, 1", "flac, 1"})
    void farRowsAreGivenUpAndNamed(String method, int far) {
        Solver solver = Registry.installed().solver(method);
        Sample sample = withFarRows(70 + 2 * far, far);
        Fit fit = solver.fit(sample.logistic(), WALD);
        // At the highest maximum the far rows have no weight, so it is that of the other rows alone.
        assertThat(fit.estimates())
                .containsExactly(
                        solver.fit(without(sample, far).logistic(), WALD).estimates(), within(1e-6));
        assertThat(fit.details().numbers("decidingRows"))
                .containsExactly(IntStream.rangeClosed(1, far).asDoubleStream().toArray());
        assertThat(fit.warnings())
                .anyMatch(warning -> warning.contains("several maxima") && warning.contains("typing error"));
    }

    @Test
    void theLeadIsTheObjectivesOwnDifference() {
        Sample sample = withFarRows(70, 1);
        Fit single = FIRTH.fit(sample.logistic(), WALD.with("search", "none"));
        Fit searched = FIRTH.fit(sample.logistic(), WALD);
        PlainObjective objective = new PlainObjective(sample);
        assertThat(single.coefficient("x1").estimate()).isBetween(0.0, 0.05);
        assertThat(searched.details().number("lead"))
                .isPositive()
                .isCloseTo(
                        objective.at(searched.estimates()).value()
                                - objective.at(single.estimates()).value(),
                        within(1e-8));
    }

    @Test
    void scatteredStartsFindItWithoutTheSearch() {
        Regression regression = withFarRows(70, 1).logistic();
        assertThat(FIRTH.fit(regression, WALD.with("search", "none").with("starts", 24))
                        .estimates())
                .containsExactly(FIRTH.fit(regression, WALD).estimates(), within(1e-6));
    }

    @Test
    void theOtherTypesStartFromTheHighestMaximum() {
        Sample sample = withFarRows(70, 1);
        Settings median = WALD.with("type", "median");
        assertThat(FIRTH.fit(sample.logistic(), median).estimates())
                .containsExactly(
                        FIRTH.fit(without(sample, 1).logistic(), median).estimates(), within(1e-6));
    }

    @Test
    void aFarCountOfZeroIsGivenUpToo() {
        Sample sample = withFarRows(300, 1).flipped();
        assertThat(FIRTH.fit(sample.builder(Family.POISSON).build(), WALD).estimates())
                .containsExactly(
                        FIRTH.fit(without(sample, 1).builder(Family.POISSON).build(), WALD)
                                .estimates(),
                        within(1e-6));
    }

    @Test
    void aStartThatHasLostAFarRowTakesItBackWhereThatIsHigher() {
        Sample sample = withFarRows(20, 1);
        sample.x()[0][0] = 1e6;
        Fit kept = FIRTH.fit(sample.logistic(), WALD.with("search", "none"));
        Fit lost = FIRTH.fit(without(sample, 1).logistic(), WALD);
        PlainObjective objective = new PlainObjective(sample);
        assertThat(objective.at(kept.estimates()).value())
                .isGreaterThan(objective.at(lost.estimates()).value());
        assertThat(FIRTH.fit(sample.logistic(), WALD.withWarmStart(lost)).estimates())
                .containsExactly(kept.estimates(), within(1e-7));
    }

    @Test
    void aBudgetThatEndsTheSearchIsInTheResult() {
        Regression regression = HighestMaximumTest.sample(HighestMaximumTest.Kind.FIFTEEN_ROWS, 45)
                .logistic();
        Fit fit = FIRTH.fit(regression, Settings.defaults().with("budget", 1));
        assertThat(fit.details().text("search")).isEqualTo("cut short");
        assertThat(fit.warnings())
                .anyMatch(warning -> warning.contains("used up its budget"))
                .anyMatch(warning -> warning.contains("search of the profile"));
        assertThat(FIRTH.fit(regression).warnings()).noneMatch(warning -> warning.contains("budget"));
    }

    @Test
    void aFoldSharesTheSearchUnlessItLacksADecidingRow() {
        Sample sample = withFarRows(200, 1);
        Settings warm = WALD.withWarmStart(FIRTH.fit(sample.logistic(), WALD.with("starts", 8)));
        Regression fold = sample.rows(IntStream.range(0, 199).toArray()).logistic();
        assertThat(FIRTH.fit(fold, warm).estimates())
                .containsExactly(FIRTH.fit(fold, WALD).estimates(), within(1e-7));
        Regression clean = without(sample, 1).logistic();
        assertThat(FIRTH.fit(clean, warm).details().asMap()).isEmpty();
    }

    @Test
    void threadsChangeNoDigit() {
        Sample sample = HighestMaximumTest.sample(HighestMaximumTest.Kind.FIFTEEN_ROWS, 527);
        List<Fit> fits = Stream.of(1, 3)
                .map(threads -> FIRTH.fit(sample.builder(Family.BINOMIAL)
                        .execution(Execution.automatic().withThreads(threads))
                        .build()))
                .toList();
        assertThat(fits.get(0).coefficients()).isEqualTo(fits.get(1).coefficients());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 1e-50, 1e-300})
    void rowsOfNextToNoExposureChangeNothing(double exposure) {
        double[] group = {0, 0, 0, 1, 1, 1};
        double[] offset = {Math.log(exposure), 0, 0, Math.log(exposure), 0, 0};
        Fit fit = FIRTH.fit(Regression.builder(Family.POISSON)
                .response("y", new double[] {0, 900, 1100, 0, 30, 10})
                .column("g", group)
                .offset(offset)
                .build());
        // Each group's total gets a half.
        assertThat(fit.estimates())
                .containsExactly(new double[] {Math.log(2000.5 / 2), Math.log(40.5 / 2000.5)}, within(1e-7));
    }
}
