package org.mescore.models.negbin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.RowLikelihood;

class CountsTest {
    /** At θ = 1 a count is geometric: p = μ^y/(1 + μ)^(y + 1), with the score (y − μ)/(1 + μ) and the weight μ/(1 + μ). Here μ is 1 or 3. */
    @Test
    void sixRowsByHand() {
        double[] y = {0, 1, 4, 0, 2, 9};
        LikelihoodProblem problem = LikelihoodProblem.of(RowLikelihood.of(
                new Counts(1), ModelData.of("y", y).withColumn("x", new double[] {0, 0, 0, 1, 1, 1}), y));
        double[] at = {0, Math.log(3)};
        assertThat(problem.logLikelihood().orElseThrow().at(at))
                .isCloseTo(11 * Math.log(3) - 8 * Math.log(2) - 14 * Math.log(4), within(1e-13));
        assertThat(problem.score().at(at)).containsExactly(new double[] {1.5, 0.5}, within(1e-13));
        assertThat(problem.hessian().orElseThrow().at(at)[0])
                .containsExactly(new double[] {-3.75, -2.25}, within(1e-13));
    }

    @ParameterizedTest
    @CsvSource({"1e-9, 3", "0.01, 200", "0.7, 0.2", "0.7, 500", "12, 40"})
    void theScoreInKappaHasMeanZeroAndTheMomentsOfItsPlainSum(double kappa, double mean) {
        Counts counts = new Counts(kappa);
        double[] sums = new double[4];
        double logP = -Math.log1p(kappa * mean) / kappa;
        double rising = 0;
        for (int y = 0; y < 60_000; y++) {
            double u = counts.score(y, mean);
            if (kappa > 1e-3 && y < 3000) {
                assertThat(u)
                        .isCloseTo(
                                rising
                                        + Math.log1p(kappa * mean) / kappa / kappa
                                        - (y + 1 / kappa) * mean / (1 + kappa * mean),
                                within(1e-9 * (1 + rising)));
                assertThat(counts.logProbability(y, Math.log(mean), mean)).isCloseTo(logP, within(1e-9));
            }
            for (int power = 0; power < sums.length; power++) {
                sums[power] += Math.exp(logP) * Math.pow(u, power);
            }
            logP += Math.log((1 + y * kappa) / (y + 1) * mean / (1 + kappa * mean));
            rising += y / (1 + y * kappa);
        }
        assertThat(sums[1] / Math.sqrt(sums[2])).isCloseTo(0, within(1e-8));
        for (boolean interpolates : List.of(false, true)) {
            double[] moments = new ScoreMoments(counts, interpolates).at(Math.log(mean));
            assertThat(new double[] {moments[0] / sums[2], moments[1] / sums[3]})
                    .containsExactly(new double[] {1, 1}, within(1e-5));
        }
    }
}
