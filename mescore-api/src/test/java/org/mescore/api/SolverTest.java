package org.mescore.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolverTest {
    private static final Option<Double> SIZE =
            Option.positive("size", "How big.").withDefault("2").perTerm();
    private static final Problem PROBLEM = Equations.of(theta -> theta, "a", "b.c");

    /** Estimates each parameter as its own option's value. */
    private static final Solver ECHO = new Solver() {
        @Override
        public String id() {
            return "echo";
        }

        @Override
        public String summary() {
            return "Returns its options.";
        }

        @Override
        public List<Option<?>> options() {
            return List.of(SIZE);
        }

        @Override
        public Fit solve(Problem problem, Request request) {
            return Fit.builder(
                            Status.CONVERGED,
                            problem.terms().stream()
                                    .map(term -> Coefficient.of(
                                            term, request.find(SIZE, term).orElseThrow(), 1))
                                    .toList())
                    .build();
        }
    };

    @Test
    void aTermsOwnOptionBeatsTheDefaultAndBothAreRecorded() {
        Fit fit = ECHO.fit(PROBLEM, Settings.defaults().with("size.b.c", 5));
        assertThat(fit.estimates()).containsExactly(2, 5);
        assertThat(fit.method()).isEqualTo("echo");
        assertThat(fit.options()).isEqualTo(Map.of("size", "2", "size.b.c", "5"));
    }

    @ParameterizedTest
    @CsvSource({
        "szie, 1, Did you mean 'size'",
        "size, -1, must be a positive number",
        "size, NaN, must be a positive number",
        "size.z, 1, names no estimated term"
    })
    void aBadOptionIsRefusedBeforeSolving(String key, String value, String message) {
        assertThatThrownBy(() -> ECHO.fit(PROBLEM, Settings.defaults().with(key, value)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void intervalsThatASolverIgnoresAreReported() {
        assertThat(ECHO.fit(PROBLEM, Settings.defaults().withIntervals(Intervals.PROFILE))
                        .warnings())
                .singleElement()
                .asString()
                .contains("'profile' were asked for");
    }

    @Test
    void aCoefficientCannotClaimAnEstimateThatItsStateDenies() {
        assertThatThrownBy(() -> new Coefficient("a", State.PLUS_INFINITY, 18, 1, 0, 0, 0))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Coefficient.of("a", Double.NaN, 1)).isInstanceOf(IllegalArgumentException.class);
    }

    @ParameterizedTest
    @CsvSource({"2.92927, 2.929", "-0.00004213, -4.213e-5", "99999.7, 100000", "1234567, 1.235e6", "0.99996, 1.000"})
    void numbersKeepFourDigits(double value, String text) {
        assertThat(Wording.brief(value)).isEqualTo(text);
    }
}
