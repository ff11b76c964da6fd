package org.mescore.maxent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.mescore.api.Constraint;
import org.mescore.api.Details;
import org.mescore.api.Equations;
import org.mescore.api.Fit;
import org.mescore.api.Problem;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.contract.Sample;
import org.mescore.contract.SolverContract;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;

class MaxEntSolverTest extends SolverContract {
    private static final Settings WIDE = Settings.defaults().with("support", "-10:10:7");

    @Override
    protected Solver solver() {
        return new MaxEntSolver();
    }

    private double[] solve(Problem problem, Settings settings) {
        Fit fit = solver().fit(problem, settings);
        assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.CONVERGED);
        return fit.estimates();
    }

    @Test
    void entropyChoosesAmongRootsAndAPriorMovesTheChoice() {
        Problem cubic = Equations.of(t -> new double[] {-(t[0] + 6) * (t[0] - 2) * (t[0] - 7)}, "a");
        assertThat(solve(cubic, WIDE)[0]).isCloseTo(2, within(1e-10));
        assertThat(solve(cubic, WIDE.with("prior", "20,20,5,1,1,1,1"))[0]).isCloseTo(-6, within(1e-10));
        assertThat(solve(Equations.of(t -> new double[] {Math.pow(t[0] - 1, 2)}, "a"), WIDE)[0])
                .isCloseTo(1, within(1e-6));
    }

    @Test
    void aBareScoreGivesWhatTheWholeRegressionGives() {
        for (Sample sample : List.of(Sample.endometrial(), Sample.finney())) {
            Regression regression = sample.logistic();
            Problem bare = Equations.of(regression.score(), regression.terms().toArray(String[]::new));
            assertThat(solve(bare, WIDE)).containsExactly(solve(regression, WIDE), within(1e-6));
        }
    }

    @Test
    void theTraceCountsThroughBothStages() {
        List<Integer> numbers = new ArrayList<>();
        solve(Sample.endometrial().logistic(), WIDE.withTrace(step -> numbers.add(step.number())));
        assertThat(numbers).hasSizeGreaterThan(12).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void aScoreThatOnlyFadesHasNoRoot() {
        Problem fading = Equations.of(t -> new double[] {1 - 1 / (1 + Math.exp(-t[0]))}, "a");
        assertThat(solver().fit(
                                fading,
                                Settings.defaults()
                                        .with("support", "-100:100:5")
                                        .with("mode", "exact"))
                        .status())
                .isEqualTo(Status.INFEASIBLE);
    }

    @Test
    void anEstimateThatPressesOnItsSupportStaysInsideAndSaysSo() {
        Fit fit = solver().fit(
                        Sample.random(1, 20_000, 2).logistic(),
                        Settings.defaults().with("support", "-0.2:0.2:5"));
        assertThat(fit.coefficient("x1").estimate()).isBetween(0.2 - 1e-12, 0.2);
        assertThat(fit.warnings()).singleElement().asString().contains("presses", "x1");
    }

    @Test
    void aNonlinearEqualityIsMetAtItsPointOfGreatestEntropy() {
        Problem circle = Equations.of(t -> new double[] {t[0] - t[1]}, "a", "b", "c")
                .withConstraint(Constraint.zero(
                        "sphere", t -> Math.pow(t[0] - 3, 2) + Math.pow(t[1] - 3, 2) + Math.pow(t[2] - 3, 2) - 3));
        assertThat(solve(circle, WIDE)).containsExactly(new double[] {2, 2, 2}, within(1e-6));
    }

    @Test
    void aNonlinearInequalityBindsWithItsMultiplier() {
        Regression regression = Sample.finney().logistic();
        Fit fit = solver().fit(
                        regression.withConstraints(
                                List.of(Constraint.atMostZero("disc", t -> t[1] * t[1] + t[2] * t[2] - 4))),
                        WIDE);
        double[] theta = fit.estimates();
        double nu = fit.details().rows("constraints").get(0).number("multiplier");
        double[] tilts = fit.details().rows("supports").stream()
                .mapToDouble(support -> support.number("multiplier"))
                .toArray();
        assertThat(Math.hypot(theta[1], theta[2])).isCloseTo(2, within(1e-8));
        assertThat(regression.score().at(theta))
                .containsExactly(Dense.plus(tilts, 2 * nu, new double[] {0, theta[1], theta[2]}), within(1e-6));
    }

    @Test
    void contradictoryConstraintsAreNamedAndInnocentOnesAreNot() {
        Fit fit = solver().fit(Sample.finney()
                .logistic()
                .withConstraints(List.of(
                        Constraint.linearAtMost("low", new double[] {0, 1, 0}, 1),
                        Constraint.linearAtMost("innocent", new double[] {0, 0, 1}, 9),
                        Constraint.linearAtMost("high", new double[] {0, -1, 0}, -2))));
        assertThat(fit.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(fit.warnings())
                .singleElement()
                .asString()
                .contains("'low' and 'high'")
                .doesNotContain("innocent");
    }

    @Test
    void randomLinearConstraintsThatCanBeMetAreMet() {
        Random random = new Random(7);
        for (int trial = 0; trial < 60; trial++) {
            double[] inside = random.doubles(4, -9, 9).toArray();
            List<Constraint> constraints = new ArrayList<>();
            for (int k = 0; k <= trial % 5; k++) {
                double[] a = random.ints(4, -2, 3).mapToDouble(v -> v).toArray();
                constraints.add(
                        k == 1
                                ? Constraint.linearEquality("e", a, Dense.dot(a, inside))
                                : Constraint.linearAtMost("i" + k, a, Dense.dot(a, inside) + random.nextInt(2)));
            }
            double[] theta = solve(Sample.separated(trial, 40, 3).logistic().withConstraints(constraints), WIDE);
            constraints.forEach(c -> assertThat(c.isEquality() ? Math.abs(c.value(theta)) : c.value(theta))
                    .isLessThan(1e-7));
        }
    }

    /** Two parameters and one equation a + 2b = 4, over all 2 × 5 probabilities, by Newton's method on ojAlgo. */
    @Test
    void theFullProgramOverAllProbabilitiesAgreesWithTheReducedOne() {
        double[] z = {-4, -2, 0, 2, 4};
        double[] p = Dense.filled(10, 0.2);
        for (int step = 0; step < 40; step++) {
            double[][] curvature = Dense.identity(10);
            double[] linear = new double[10];
            for (int k = 0; k < 10; k++) {
                curvature[k][k] = 1 / p[k];
                linear[k] = -Math.log(p[k]);
            }
            Optimisation.Options options = new Optimisation.Options();
            options.sparse = false;
            double[] next = ConvexSolver.newBuilder(RawStore.wrap(curvature))
                    .linear(linear)
                    .equality(1, Dense.join(Dense.filled(5, 1), new double[5]))
                    .equality(1, Dense.join(new double[5], Dense.filled(5, 1)))
                    .equality(4, Dense.join(z, Dense.scaled(z, 2)))
                    .build(options)
                    .solve()
                    .toRawCopy1D();
            p = Dense.plus(Dense.scaled(p, 0.5), 0.5, next);
        }
        Fit reduced = solver().fit(
                        Equations.of(t -> new double[] {4 - t[0] - 2 * t[1]}, "a", "b"),
                        Settings.defaults().with("support", "-4:4:5"));
        List<Details> supports = reduced.details().rows("supports");
        assertThat(Dense.join(
                        supports.get(0).numbers("probabilities"),
                        supports.get(1).numbers("probabilities")))
                .containsExactly(p, within(1e-7));
    }
}
